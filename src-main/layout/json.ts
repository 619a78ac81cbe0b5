/**
 * JSON as people type it: comments, trailing commas, single quotes, bare keys, hex and digit separators.
 *
 * No library does all of what this must: keep every value's place, refuse a repeated key, and keep large integers exact.
 */
import { BytegridError, rangeIn, type LayoutPath } from '../messages/errors';
import { LIMITS, pastLimit } from './limits';
import { quoted } from '../messages/wording';

export interface JsonNode {
  /** An integer too large for a double is its digits, as a string, which a layout reads as an expression. */
  value: unknown;
  from: number;
  to: number;
  children?: Map<string | number, JsonNode>;
}

const BLANK = /\s+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const BARE = /[\w$.+-]+/y;
const NUMBER = /^([+-]?)(0x[\da-f]+|0b[01]+|(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)$/i;
const WORDS = new Map(Object.entries({ true: true, false: false, null: null }));
const ESCAPES = new Map(
  Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', '/': '/', '\\': '\\', '"': '"', "'": "'" }),
);
/** A nested struct takes two levels of JSON. */
const MAX_DEPTH = LIMITS.nesting * 2 + 8;

export function parseJson(text: string): JsonNode {
  if (text.length > LIMITS.layoutCharacters) {
    throw pastLimit('The layout is too long', LIMITS.layoutCharacters, 'characters');
  }
  return new Parser(text).whole();
}

/** The node at the path, or the deepest one on the way to it. */
export function nodeAt(root: JsonNode, path: LayoutPath): JsonNode {
  const child = path.length > 0 ? root.children?.get(path[0]) : undefined;
  return child ? nodeAt(child, path.slice(1)) : root;
}

class Parser {
  #at = 0;

  constructor(readonly text: string) {}

  whole(): JsonNode {
    const root = this.#value(0);
    if (this.#peek() !== '') this.#expected('the end of the layout');
    return root;
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.text)?.[0];
    if (found !== undefined) this.#at += found.length;
    return found;
  }

  #peek(): string {
    while (this.#match(BLANK) !== undefined);
    return this.text.charAt(this.#at);
  }

  #accept(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#at++;
    return true;
  }

  #fail(message: string, from = this.#at, to = Math.min(from + 1, this.text.length)): never {
    throw new BytegridError('layout', message, { range: rangeIn(this.text, from, to) });
  }

  #expected(what: string): never {
    const found = this.#peek();
    if (found === '') this.#fail(`Expected ${what}, but the text ends.`);
    if (this.text.startsWith('/*', this.#at)) this.#fail('This comment has no closing */.');
    const hint = '“”‘’'.includes(found) ? ' Use straight quotes.' : '';
    this.#fail(`Expected ${what}, but found ${found === '"' ? 'a quote' : quoted(found)}.${hint}`);
  }

  #value(depth: number): JsonNode {
    const first = this.#peek();
    const from = this.#at;
    if (first === '[' || first === '{') return this.#container(first, depth);
    const value = first === '"' || first === "'" ? this.#string() : this.#bare();
    return { value, from, to: this.#at };
  }

  #container(open: string, depth: number): JsonNode {
    const from = this.#at++;
    if (depth >= MAX_DEPTH) {
      const range = rangeIn(this.text, from, from + 1);
      throw pastLimit('The layout is nested too deeply', LIMITS.nesting, 'levels', { range });
    }
    const close = open === '[' ? ']' : '}';
    const children = new Map<string | number, JsonNode>();
    while (!this.#accept(close)) {
      const key = open === '[' ? children.size : this.#key(children);
      children.set(key, this.#value(depth + 1));
      if (!this.#accept(',') && this.#peek() !== close) this.#expected(`a comma or ${close}`);
    }
    const entries = [...children].map(([key, { value }]) => [key, value] as const);
    const value = open === '[' ? entries.map((entry) => entry[1]) : Object.fromEntries(entries);
    return { value, from, to: this.#at, children };
  }

  #key(taken: Map<string | number, JsonNode>): string {
    const first = this.#peek();
    const from = this.#at;
    const key = first === '"' || first === "'" ? this.#string() : (this.#match(BARE) ?? this.#expected('a key or }'));
    if (taken.has(key)) this.#fail(`The key ${quoted(key)} is given twice.`, from, this.#at);
    if (!this.#accept(':')) this.#expected('a colon');
    return key;
  }

  #string(): string {
    const from = this.#at;
    const quote = this.text[this.#at++];
    const plain = quote === '"' ? /[^"\\\r\n]*/y : /[^'\\\r\n]*/y;
    for (let value = ''; ;) {
      value += this.#match(plain);
      const stop = this.text.charAt(this.#at++);
      if (stop === quote) return value;
      if (stop !== '\\') this.#fail(`The closing ${quote} is missing.`, from, this.#at - 1);
      const code = this.#match(/u[\da-fA-F]{4}/y);
      const escaped = code ? String.fromCharCode(parseInt(code.slice(1), 16)) : ESCAPES.get(this.text[this.#at++]);
      value += escaped ?? this.#fail('A backslash in text is written twice: \\\\.', this.#at - 2);
    }
  }

  #bare(): unknown {
    const from = this.#at;
    const word = this.#match(BARE) ?? this.#expected('a value');
    if (WORDS.has(word.toLowerCase())) return WORDS.get(word.toLowerCase());
    const [, sign, digits] =
      NUMBER.exec(word.replace(/(?<=[\da-f])_(?=[\da-f])/gi, '')) ??
      this.#fail(`Text needs quotes: write ${quoted(word)}.`, from, this.#at);
    const size = Number(digits);
    if (!Number.isFinite(size)) this.#fail('This number is too large.', from, this.#at);
    if (!Number.isSafeInteger(size) && /^(\d+$|0[xb])/i.test(digits)) return sign + digits;
    return sign === '-' ? -size : size;
  }
}
