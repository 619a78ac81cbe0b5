/**
 * Reads the Python of NPY headers and dtypes: literals, dotted names and calls. Nothing is run. The npm parsers for it
 * are unkept, or turn the text into code.
 */

/** An expression, with the part of the text that it takes. */
export type PythonNode = { from: number; to: number } & (
  | { kind: 'value'; value: string | number | boolean | null }
  | { kind: 'name'; name: string }
  | { kind: 'list' | 'tuple'; items: PythonNode[] }
  | { kind: 'dict'; entries: [PythonNode, PythonNode][] }
  | { kind: 'call'; name: string; items: PythonNode[]; keywords: Map<string, PythonNode> }
);

/** The value of a Python literal. Lists and tuples are both arrays. */
export type Literal = string | number | boolean | null | Literal[] | Map<Literal, Literal>;

const DEEPEST_PYTHON = 32;

const BLANK = /[\s\\]+|#.*/y;
const TOKEN = /[ub]?(['"])|(0x[\da-fA-F]{1,13}|-?\d[\d_]{0,30})L?|([A-Za-z_][\w.]*)|[()[\]{}:,=]/y;
const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|U(00(?:0[\da-f]|10)[\da-f]{4})|([^]))/g;
const LETTERS = new Map(Object.entries({ n: '\n', r: '\r', t: '\t' }));
const WORDS = new Map<string, boolean | null>(Object.entries({ True: true, False: false, None: null }));

/** `fail` is called with the position at which the text stops making sense, and with what was expected there. */
export class PythonReader {
  constructor(
    private readonly text: string,
    private readonly fail: (at: number, expected: string) => never,
    private at = 0,
  ) {}

  /** Moves past blanks and comments, and gives the position of what follows them. */
  skipBlanks(): number {
    for (BLANK.lastIndex = this.at; BLANK.test(this.text);) this.at = BLANK.lastIndex;
    return this.at;
  }

  expression(depth = 0): PythonNode {
    const from = (TOKEN.lastIndex = this.skipBlanks());
    const [mark, quote, digits, name] = TOKEN.exec(this.text) ?? this.fail(from, 'a value');
    this.at = TOKEN.lastIndex;
    if (depth > DEEPEST_PYTHON) this.fail(from, `no more than ${DEEPEST_PYTHON} levels of brackets`);
    const inner = (): PythonNode => this.expression(depth + 1);
    if (quote) return { kind: 'value', from, value: this.#string(quote, from), to: this.at };
    if (digits) return { kind: 'value', from, to: this.at, value: Number(digits.replaceAll('_', '')) };
    if (name) return this.#named(name, from, inner);
    if (mark === '[') return { kind: 'list', from, items: this.#until(']', inner), to: this.at };
    if (mark === '{') {
      const entry = (): [PythonNode, PythonNode] => [
        inner(),
        this.#takes(':') ? inner() : this.fail(this.at, 'a colon'),
      ];
      return { kind: 'dict', from, entries: this.#until('}', entry), to: this.at };
    }
    if (mark !== '(') this.fail(from, 'a value');
    let hasComma = false;
    const items = this.#until(')', () => {
      const item = inner();
      hasComma ||= this.text[this.skipBlanks()] === ',';
      return item;
    });
    return items.length === 1 && !hasComma ? items[0] : { kind: 'tuple', from, to: this.at, items };
  }

  #named(name: string, from: number, inner: () => PythonNode): PythonNode {
    const to = this.at;
    const value = WORDS.get(name);
    if (value !== undefined) return { kind: 'value', from, to, value };
    if (!this.#takes('(')) return { kind: 'name', from, to, name };
    const items: PythonNode[] = [];
    const keywords = new Map<string, PythonNode>();
    this.#until(')', () => {
      const item = inner();
      if (item.kind === 'name' && this.#takes('=')) keywords.set(item.name, inner());
      else items.push(item);
    });
    return { kind: 'call', from, to: this.at, name, items, keywords };
  }

  #until<T>(closer: string, read: () => T): T[] {
    const items: T[] = [];
    while (!this.#takes(closer)) {
      items.push(read());
      if (this.#takes(closer)) break;
      if (!this.#takes(',')) this.fail(this.at, `a comma or ${closer}`);
    }
    return items;
  }

  #takes(mark: string): boolean {
    const isThere = this.text[this.skipBlanks()] === mark;
    if (isThere) this.at++;
    return isThere;
  }

  #string(quote: string, opening: number): string {
    const { text, at: from } = this;
    while (text[this.at] !== quote) {
      if (this.at >= text.length) this.fail(opening, 'a text with its closing quote');
      this.at += text[this.at] === '\\' ? 2 : 1;
    }
    return text
      .slice(from, this.at++)
      .replace(ESCAPE, (_, x?: string, u?: string, wide?: string, letter: string = '') =>
        letter ? (LETTERS.get(letter) ?? letter) : String.fromCodePoint(parseInt(x ?? u ?? wide ?? '', 16)),
      );
  }
}

/** The value of the literal that `text` starts with. `fail` is called with the position at which it stops being one. */
export function parseLiteral(text: string, fail: (at: number) => never): Literal {
  const valueOf = (node: PythonNode): Literal => {
    if (node.kind === 'value') return node.value;
    if (node.kind === 'dict') return new Map(node.entries.map(([key, value]) => [valueOf(key), valueOf(value)]));
    return node.kind === 'name' || node.kind === 'call' ? fail(node.from) : node.items.map(valueOf);
  };
  return valueOf(new PythonReader(text, fail).expression());
}
