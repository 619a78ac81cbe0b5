/** The one expression language of layouts and filters: text to a tree. */
import { LIMITS } from '../limits';
import { grouped, quoted } from '../../messages/wording';
import { mistakeAt, tokenize, type Span, type Token } from './tokens';

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>';
export type BinaryOperator = Comparison | Arithmetic | '&&' | '||';

export type Expression = Span &
  (
    | { kind: 'integer'; value: bigint }
    /** `text` has no separators, and keeps every digit that was typed. */
    | { kind: 'decimal'; value: number; text: string }
    | { kind: 'string'; value: string }
    /** A whole path, `points[2].y`, or `$row`. */
    | { kind: 'name'; name: string }
    | { kind: 'unary'; operator: '-' | '!' | '~'; operand: Expression }
    | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
    | { kind: 'choice'; test: Expression; yes: Expression; no: Expression }
    | { kind: 'call'; name: string; args: Expression[] }
  );

/** C's binary operators, loosest first. */
const LEVELS: BinaryOperator[][] = [
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '<=', '>', '>='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
];
const LEVEL_OF = new Map(LEVELS.flatMap((operators, level) => operators.map((name) => [name as string, level])));
/** `not a > 1` denies the whole comparison, as in SQL and Python, while `!` binds tightly, as in C. */
const NOT_LEVEL = 2;
const SPELLINGS = new Map(Object.entries({ and: '&&', or: '||', '=': '==' }));
const KEYWORDS = ['and', 'or', 'not', 'true', 'false'];

export function parseExpression(source: string): Expression {
  if (source.length > LIMITS.expressionCharacters) {
    const message = `The expression is too long: the limit is ${grouped(LIMITS.expressionCharacters)} characters.`;
    throw mistakeAt(source, { from: 0, to: source.length }, message);
  }
  return new Parser(source).whole();
}

/** A column's name as an expression writes it. */
export function nameReference(name: string): string {
  const isPlain = /^[a-z_]\w*(\.[a-z_]\w*|\[(0|[1-9]\d*)\])*$/i.test(name);
  return isPlain && !KEYWORDS.includes(name.split(/[.[]/)[0].toLowerCase())
    ? name
    : `\`${name.replaceAll('`', '``')}\``;
}

export function partsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'unary':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    case 'choice':
      return [expression.test, expression.yes, expression.no];
    case 'call':
      return expression.args;
    default:
      return [];
  }
}

export function namesIn(expression: Expression): (Expression & { kind: 'name' })[] {
  return expression.kind === 'name' ? [expression] : partsOf(expression).flatMap(namesIn);
}

/** Whether the function of this name is called anywhere in the expression. */
export function calls(expression: Expression, name: string): boolean {
  if (expression.kind === 'call' && expression.name === name) return true;
  return partsOf(expression).some((part) => calls(part, name));
}

export function depthOf(expression: Expression): number {
  let depth = 0;
  for (let level = [expression]; level.length > 0; level = level.flatMap(partsOf)) depth++;
  return depth;
}

class Parser {
  readonly #tokens: Token[];
  #next = 0;
  #depth = 0;

  constructor(readonly source: string) {
    this.#tokens = tokenize(source);
  }

  whole(): Expression {
    const expression = this.#choice();
    if (this.#peek.kind !== 'end') this.#expected('an operator such as == or &&');
    if (depthOf(expression) > LIMITS.expressionDepth) this.#tooDeep(expression);
    return expression;
  }

  get #peek(): Token {
    return this.#tokens[this.#next];
  }

  get #end(): number {
    return this.#tokens[this.#next - 1].to;
  }

  /** The next token as an operator or keyword, in its usual spelling. */
  get #symbol(): string {
    const { kind, text } = this.#peek;
    if (kind !== 'operator' && kind !== 'word') return '';
    return SPELLINGS.get(text.toLowerCase()) ?? text.toLowerCase();
  }

  #accept(symbol: string): boolean {
    if (this.#symbol !== symbol) return false;
    this.#next++;
    return true;
  }

  #require(symbol: string): void {
    if (!this.#accept(symbol)) this.#expected(quoted(symbol));
  }

  #expected(what: string): never {
    const token = this.#peek;
    const found = token.kind === 'end' ? 'the expression ends' : `found ${quoted(token.text)}`;
    throw mistakeAt(this.source, token, `Expected ${what}, but ${found}.`);
  }

  #tooDeep(span: Span): never {
    const message = `The expression is nested too deeply: the limit is ${LIMITS.expressionDepth} levels.`;
    throw mistakeAt(this.source, span, message);
  }

  #nested(parse: () => Expression): Expression {
    if (++this.#depth > LIMITS.expressionDepth) this.#tooDeep(this.#peek);
    const expression = parse();
    this.#depth--;
    return expression;
  }

  #choice(): Expression {
    const { from } = this.#peek;
    const test = this.#binary(0);
    if (!this.#accept('?')) return test;
    const yes = this.#nested(() => this.#choice());
    this.#require(':');
    const no = this.#nested(() => this.#choice());
    return { kind: 'choice', test, yes, no, from, to: this.#end };
  }

  #binary(lowest: number): Expression {
    const { from } = this.#peek;
    let left = this.#unary();
    for (;;) {
      const operator = this.#symbol as BinaryOperator;
      const level = LEVEL_OF.get(operator);
      if (level === undefined || level < lowest) return left;
      this.#next++;
      const right = this.#nested(() => this.#binary(level + 1));
      left = { kind: 'binary', operator, left, right, from, to: this.#end };
    }
  }

  #unary(): Expression {
    const { from } = this.#peek;
    const symbol = this.#symbol;
    if (!['not', '!', '-', '~', '+'].includes(symbol)) return this.#primary();
    this.#next++;
    const operand = this.#nested(() => (symbol === 'not' ? this.#binary(NOT_LEVEL) : this.#unary()));
    if (symbol === '+') return operand;
    const operator = symbol === '-' || symbol === '~' ? symbol : '!';
    return { kind: 'unary', operator, operand, from, to: this.#end };
  }

  #primary(): Expression {
    const token = this.#peek;
    const { kind, text, from, to } = token;
    if (this.#accept('(')) {
      const inner = this.#nested(() => this.#choice());
      this.#require(')');
      return inner;
    }
    if (this.#accept('true')) return { kind: 'integer', value: 1n, from, to };
    if (this.#accept('false')) return { kind: 'integer', value: 0n, from, to };
    if (kind === 'operator' || kind === 'end' || LEVEL_OF.has(this.#symbol)) this.#expected('a value or a name');
    this.#next++;
    if (kind === 'number') return this.#number(token);
    if (kind === 'string') return { kind: 'string', value: text, from, to };
    return kind === 'word' && this.#accept('(') ? this.#call(token) : this.#path(token);
  }

  #number(token: Token): Expression {
    const { from, to } = token;
    const text = token.text.replaceAll('_', '');
    if (/^(0x[\da-f]+|0b[01]+|\d+)$/i.test(text)) return { kind: 'integer', value: BigInt(text), from, to };
    if (Number.isNaN(Number(text))) throw mistakeAt(this.source, token, `${quoted(token.text)} is not a number.`);
    return { kind: 'decimal', value: Number(text), text, from, to };
  }

  #call({ text, from }: Token): Expression {
    const args: Expression[] = [];
    do args.push(this.#nested(() => this.#choice()));
    while (this.#accept(','));
    this.#require(')');
    return { kind: 'call', name: text.toLowerCase(), args, from, to: this.#end };
  }

  #path({ text, from }: Token): Expression {
    let name = text;
    for (;;) {
      if (this.#accept('.')) {
        if (this.#peek.kind !== 'word' && this.#peek.kind !== 'name') this.#expected('a name after the dot');
        name += `.${this.#tokens[this.#next++].text}`;
      } else if (this.#accept('[')) {
        if (this.#peek.kind !== 'number' || !/^\d+$/.test(this.#peek.text)) this.#expected('a whole number as index');
        name += `[${Number(this.#tokens[this.#next++].text)}]`;
        this.#require(']');
      } else {
        return { kind: 'name', name, from, to: this.#end };
      }
    }
  }
}
