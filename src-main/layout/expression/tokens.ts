import { BytegridError, rangeIn } from '../../messages/errors';
import { quoted } from '../../messages/wording';

export interface Span {
  from: number;
  to: number;
}

/** A `word` is a bare name or a keyword. A `name` was in backticks, so it is never a keyword. */
export interface Token extends Span {
  kind: 'number' | 'string' | 'word' | 'name' | 'operator' | 'end';
  text: string;
}

const NUMBER = /0x[\da-f_]+|0b[01_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d+)?/iy;
/** Matches a word. It takes any non-ASCII letter too, without the start-up cost of Unicode classes. */
const WORD = /[\w$\u00aa-\u00d6\u00d8-\u00f6\u00f8-\u1fff\u3040-\ufdff]+/y;
const OPERATOR = /<<|>>|<=|>=|==|!=|&&|\|\||[-+*/%&|^~!<>=?:(),.[\]]/y;
const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', 0: '\0', '\\': '\\', '"': '"', "'": "'" }));

/** A mistake in an expression, placed within the expression's own text. */
export function mistakeAt(source: string, { from, to }: Span, message: string, choices?: string[]): BytegridError {
  return new BytegridError('usage', message, { range: rangeIn(source, from, to), ...(choices && { choices }) });
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const take = (kind: Token['kind'], pattern: RegExp): Token | null => {
    pattern.lastIndex = at;
    const text = pattern.exec(source)?.[0];
    return text === undefined ? null : { kind, text, from: at, to: at + text.length };
  };
  for (;;) {
    while (/\s/.test(source.charAt(at))) at++;
    if (at >= source.length) return [...tokens, { kind: 'end', text: '', from: at, to: at }];
    const token = '"\'`'.includes(source[at])
      ? takeQuoted(source, at)
      : (take('number', NUMBER) ?? take('word', WORD) ?? take('operator', OPERATOR));
    if (!token) {
      const hint = '“”‘’'.includes(source[at])
        ? 'Use straight quotes round text.'
        : 'Put text in quotes, and an unusual name in backticks.';
      throw mistakeAt(source, { from: at, to: at + 1 }, `${quoted(source[at])} has no meaning here. ${hint}`);
    }
    tokens.push(token);
    at = token.to;
  }
}

/**
 * Reads a quoted name or text. In a name, a doubled backtick is one backtick. In text, an unknown escape keeps its
 * backslash, as `\xFF` in a cell does.
 */
function takeQuoted(source: string, from: number): Token {
  const quote = source[from];
  const isName = quote === '`';
  let text = '';
  for (let at = from + 1; at < source.length; at++) {
    const escaped = !isName && source[at] === '\\' ? ESCAPES.get(source[at + 1]) : undefined;
    if (escaped !== undefined || (isName && source.startsWith('``', at))) {
      text += escaped ?? quote;
      at++;
    } else if (source[at] === quote) {
      return { kind: isName ? 'name' : 'string', text, from, to: at + 1 };
    } else {
      text += source[at];
    }
  }
  throw mistakeAt(source, { from, to: source.length }, `The closing ${quote} is missing.`);
}

/** Text as a literal that reads back to it. */
export function stringLiteral(text: string): string {
  const escapes = new Map([...ESCAPES].map(([letter, character]) => [character, `\\${letter}`]));
  return `"${text.replace(/[\n\r\t\0\\"]/g, (character) => escapes.get(character) ?? character)}"`;
}

/** Takes off the backticks that a name with a comma or a bracket needs. */
export function unquotedName(written: string): string {
  const name = written.trim();
  return /^`.*`$/s.test(name) ? name.slice(1, -1).replaceAll('``', '`') : name;
}
