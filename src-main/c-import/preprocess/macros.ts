import { plural, quoted } from '../../messages/wording';
import { type Assumed, joined, NOTHING } from '../assumption';
import { spelling, type Token, tokenAt, tokensOf } from '../lexer';
import { checkLimit } from '../limits';
import { Problem } from '../problem';

export interface Macro {
  /** The position of each parameter, by name. Absent for a macro that takes no brackets. */
  readonly parameters?: ReadonlyMap<string, number>;
  readonly variadic: boolean;
  readonly body: readonly Token[];
  /** Why a compiler might have had another definition, or none. */
  readonly doubt?: Problem;
  /** What the choice of this definition hangs on. */
  readonly assumed?: Assumed;
}

/** Reads the tokens that follow the name in a `#define`. */
export function readMacro(tokens: readonly Token[], doubt?: Problem): Macro {
  if (tokens[0]?.text !== '(' || tokens[0].spaceBefore) return { variadic: false, body: tokens, doubt };
  const close = tokens.findIndex((token) => token.text === ')');
  if (close < 0) return { variadic: false, body: [], doubt: new Problem(tokens[0], 'This "(" is never closed.') };
  const names = tokens.slice(1, close).flatMap((token) => (token.kind === 'word' ? [token.text] : []));
  const variadic = tokens[close - 1].text === '...';
  if (variadic && tokens[close - 2].kind !== 'word') names.push('__VA_ARGS__');
  return { parameters: new Map(names.map((name, i) => [name, i])), variadic, body: tokens.slice(close + 1), doubt };
}

/** The macros in force, and what their expansion has cost so far. */
export class Macros {
  /** The macros by name. A name that an `#undef` removed has null. */
  readonly defined = new Map<string, Macro | null>();
  /** These macros stand in for names that the header never defines. */
  readonly fallbacks = new Map<string, Macro>();
  /** The macros whose expansion is being read. */
  readonly active = new Set<Macro>();
  /** What the macros expanded lately hang on. Whoever takes their tokens clears it. */
  assumed = NOTHING;
  depth = 0;
  private spent = 0;

  find(name: string): Macro | undefined {
    return this.defined.get(name) ?? this.fallbacks.get(name);
  }

  spend(cost: number, at: Token): void {
    checkLimit('expansion', (this.spent += cost), at);
  }

  expandAll(tokens: readonly Token[]): Token[] {
    const expander = Expander.over(this, tokens);
    const result: Token[] = [];
    for (let token; (token = expander.next());) result.push(token);
    return result;
  }
}

/** Expands a stream of tokens as section 6.10.3 of the C standard says. What a macro makes is placed at its use. */
export class Expander {
  /** Expansions still being read, innermost last, each with its tokens in reverse. */
  private readonly open: { macro?: Macro; rest: Token[] }[] = [];

  constructor(
    private readonly macros: Macros,
    private readonly pull: () => Token | undefined,
  ) {}

  static over(macros: Macros, tokens: readonly Token[]): Expander {
    let index = 0;
    return new Expander(macros, () => tokens[index++]);
  }

  next(): Token | undefined {
    for (;;) {
      const token = this.nextUnexpanded();
      const macro = token?.kind === 'word' && !token.frozen ? this.macros.find(token.text) : undefined;
      if (!token || !macro) return token;
      const made = macro.parameters ? this.call(token, macro) : this.substitute(token, macro, []);
      if (!made) return token;
      this.macros.assumed = joined(this.macros.assumed, macro.assumed);
      this.macros.active.add(macro);
      this.open.push({ macro, rest: made.reverse() });
    }
  }

  /** Whether all that macros have made so far has been read. */
  get isIdle(): boolean {
    return this.open.findLast(({ rest }) => rest.length > 0) === undefined;
  }

  nextUnexpanded(): Token | undefined {
    const { macros, open } = this;
    while (open.at(-1)?.rest.length === 0) {
      const macro = open.pop()?.macro;
      if (macro) macros.active.delete(macro);
    }
    const token = open.at(-1)?.rest.pop() ?? this.pull();
    const macro = token?.kind === 'word' && macros.active.size > 0 ? macros.find(token.text) : undefined;
    return token && macro && macros.active.has(macro) ? { ...token, frozen: true } : token;
  }

  /** Expands a call of a function-like macro. Gives undefined if no bracket follows the name. */
  private call(name: Token, macro: Macro): Token[] | undefined {
    const bracket = this.nextUnexpanded();
    if (bracket?.text !== '(') {
      if (bracket) this.open.push({ rest: [bracket] });
      return undefined;
    }
    const wanted = macro.parameters?.size ?? 0;
    const values: Token[][] = [[]];
    for (let depth = 0; ;) {
      const token = this.nextUnexpanded();
      if (!token) return spoiled(name, values, `The "(" after ${quoted(name.text)} is never closed.`);
      this.macros.spend(1, name);
      if (token.text === '(') depth++;
      if (token.text === ')' && depth-- === 0) break;
      if (token.text === ',' && depth === 0 && !(macro.variadic && values.length === wanted)) values.push([]);
      else values[values.length - 1].push(token);
    }
    if (wanted === 0 && values.length === 1 && values[0].length === 0) values.pop();
    if (macro.variadic && values.length === wanted - 1) values.push([]);
    if (values.length === wanted) return this.substitute(name, macro, values);
    return spoiled(name, values, `${quoted(name.text)} takes ${plural(wanted, 'argument')}, not ${values.length}.`);
  }

  private substitute(use: Token, macro: Macro, values: Token[][]): Token[] {
    const { body, parameters, variadic } = macro;
    const valueOf = (token?: Token): Token[] | undefined => values[parameters?.get(token?.text ?? '') ?? -1];
    const expanded = new Map<Token[], Token[]>();
    const made: Token[] = [];
    let leftIsEmpty = true;
    this.macros.spend(body.length + 1, use);
    for (let i = 0; i < body.length; i++) {
      const token = body[i];
      if (token.text === '##') continue;
      const pasted = body[i - 1]?.text === '##';
      const value = valueOf(token);
      const toQuote = token.text === '#' ? valueOf(body[i + 1]) : undefined;
      let piece: Token[];
      if (toQuote) {
        piece = this.fromText(JSON.stringify(spelling(toQuote)), use);
        i++;
      } else if (!value) piece = [tokenAt(use, token.kind, token.text, token.spaceBefore)];
      else if (pasted || body[i + 1]?.text === '##') piece = value;
      else expanded.set(value, (piece = expanded.get(value) ?? this.expandArgument(value, use)));
      if (value) this.macros.spend(piece.length, use);

      const left: Token | undefined = pasted && !leftIsEmpty ? made.at(-1) : undefined;
      if (left?.text === ',' && variadic && value === values.at(-1)) {
        // GNU's `, ## __VA_ARGS__` drops the comma when there is nothing to follow it.
        if (piece.length === 0) made.pop();
      } else if (left && piece.length > 0) {
        made.pop();
        const joined = this.fromText(left.text + piece[0].text, use);
        for (const part of joined) part.doubt = left.doubt ?? piece[0].doubt;
        piece = joined.concat(piece.slice(1));
      }
      for (const part of piece) made.push(part);
      leftIsEmpty = piece.length === 0 && !left;
    }
    const doubt = use.doubt ?? macro.doubt;
    return doubt ? inDoubt(use, made, doubt) : made;
  }

  private expandArgument(value: Token[], use: Token): Token[] {
    checkLimit('nesting', ++this.macros.depth, use);
    const result = this.macros.expandAll(value);
    this.macros.depth--;
    return result;
  }

  /** Pasting and quoting are charged by length, since each can double it. */
  private fromText(text: string, use: Token): Token[] {
    this.macros.spend(text.length >> 3, use);
    return tokensOf(text, use);
  }
}

/** Keeps the arguments of a call that went wrong, so that a struct among them is listed and gives the reason. */
function spoiled(name: Token, values: Token[][], message: string): Token[] {
  return inDoubt(name, values.flat(), new Problem(name, message));
}

function inDoubt(use: Token, tokens: Token[], doubt: Problem): Token[] {
  return (tokens.length > 0 ? tokens : [tokenAt(use, 'blank', '')]).map((token) => ({ ...token, doubt }));
}
