import { quoted } from '../messages/wording';
import { type Token, tokenAt } from './lexer';
import { checkLimit } from './limits';
import { fail, type Place } from './problem';

const OPENERS = new Map([
  [')', '('],
  [']', '['],
  ['}', '{'],
]);

/** A position in a list of tokens. Brackets are paired up front, so that any group is skipped in one step. */
export class TokenCursor {
  index = 0;
  private depth = 0;
  private readonly end: Token;
  private readonly closers = new Map<number, number>();

  /** `start` is where an error points when there are no tokens. */
  constructor(
    readonly tokens: readonly Token[],
    start: Place,
  ) {
    this.end = tokenAt(tokens.at(-1) ?? start, 'end', '');
    const open: number[] = [];
    tokens.forEach((token, index) => {
      const { text } = token;
      if (text === '(' || text === '[' || text === '{') open.push(index);
      const opener = OPENERS.get(text);
      if (opener === undefined) return;
      // A bracket left open inside braces does no harm outside them.
      while (text === '}' && open.length > 0 && tokens[open[open.length - 1]].text !== '{') open.pop();
      const last = open.at(-1);
      if (last === undefined || tokens[last].text !== opener) return;
      this.closers.set(last, index);
      open.pop();
    });
  }

  at(index: number): Token {
    return this.tokens[index] ?? this.end;
  }

  peek(ahead = 0): Token {
    return this.at(this.index + ahead);
  }

  is(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  next(): Token {
    return this.at(this.index++);
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.index++;
    return true;
  }

  expect(text: string): Token {
    return this.is(text) ? this.next() : this.unexpected(quoted(text));
  }

  expectWord(): Token {
    return this.peek().kind === 'word' ? this.next() : this.unexpected('a name');
  }

  unexpected(wanted: string): never {
    const token = this.peek();
    return fail(
      token,
      `Expected ${wanted}, but ${token.kind === 'end' ? 'nothing follows' : `found ${quoted(token.text)}`}.`,
    );
  }

  /** The index past the token at `index`, or past its whole group when it opens one. */
  after(index: number): number {
    return (this.closers.get(index) ?? index) + 1;
  }

  /** The index of the bracket that closes the one at the cursor. */
  closer(): number {
    return this.closers.get(this.index) ?? fail(this.peek(), `This ${quoted(this.peek().text)} is never closed.`);
  }

  skipGroup(): void {
    this.index = this.closer() + 1;
  }

  /** Moves to the next of `stops` outside brackets, or to `end`. */
  skipTo(stops: readonly string[], end: number): void {
    while (this.index < end && !stops.includes(this.peek().text)) this.index = this.after(this.index);
  }

  /** All recursion goes through here, so that no input overflows the stack. */
  nested<T>(work: () => T): T {
    checkLimit('nesting', ++this.depth, this.peek());
    try {
      return work();
    } finally {
      this.depth--;
    }
  }
}
