/** C's integer constant expressions, with its types and wrap-around: `~0u >> 28` is 15, and `-1 < 0u` is false. */
import { quoted } from '../messages/wording';
import type { TokenCursor } from './token-cursor';
import type { Token } from './lexer';
import { fail } from './problem';

export interface Integer {
  readonly value: bigint;
  readonly bits: number;
  readonly signed: boolean;
}

/** What differs between an `#if` and a declaration. */
export interface Dialect {
  readonly intBits: number;
  readonly longBits: number;
  readonly signedChar: boolean;
  /** Whether the expression is a template's argument, where a `>` outside brackets ends it. */
  readonly inAngles?: boolean;
  /** Reads the operand that starts with the word at the cursor. It is not `live` when its value cannot matter. */
  word(live: boolean): Integer;
  /** Reads a cast, if one is at the cursor, and gives its conversion. */
  cast?(): ((operand: Integer) => Integer) | undefined;
}

export function integer(value: bigint, bits: number, signed: boolean): Integer {
  return { value: signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value), bits, signed };
}

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(' ').map((symbol) => [symbol, rank] as const)));

const OPERATIONS: Record<string, (a: bigint, b: bigint) => bigint | boolean> = {
  '||': (a, b) => a !== 0n || b !== 0n,
  '&&': (a, b) => a !== 0n && b !== 0n,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

export function readConstant(cursor: TokenCursor, dialect: Dialect): Integer {
  return new Evaluation(cursor, dialect).conditional(true);
}

/** `live` is false in a branch that `&&`, `||` or `?:` passes over, where dividing by zero is no fault. */
class Evaluation {
  private brackets = 0;

  constructor(
    private readonly cursor: TokenCursor,
    private readonly dialect: Dialect,
  ) {}

  conditional(live: boolean): Integer {
    const test = this.binary(0, live);
    if (!this.cursor.accept('?')) return test;
    return this.cursor.nested(() => {
      const first = this.conditional(live && test.value !== 0n);
      this.cursor.expect(':');
      const second = this.conditional(live && test.value === 0n);
      return inCommonType(first, second)[test.value !== 0n ? 0 : 1];
    });
  }

  private binary(lowest: number, live: boolean): Integer {
    let left = this.unary(live);
    for (;;) {
      const { text } = this.cursor.peek();
      const rank = PRECEDENCE.get(text);
      if (rank === undefined || rank < lowest) return left;
      if (this.dialect.inAngles && this.brackets === 0 && (text === '>' || text === '>>')) return left;
      const operator = this.cursor.next();
      const settled = operator.text === (left.value === 0n ? '&&' : '||');
      const right = this.cursor.nested(() => this.binary(rank + 1, live && !settled));
      left = this.apply(operator, left, right, live);
    }
  }

  private apply(operator: Token, left: Integer, right: Integer, live: boolean): Integer {
    const { text } = operator;
    if (text === '<<' || text === '>>') {
      if (right.value < 0 || right.value >= left.bits) {
        return live ? fail(operator, `A ${left.bits}-bit number cannot be shifted by ${right.value}.`) : left;
      }
      return integer(text === '<<' ? left.value << right.value : left.value >> right.value, left.bits, left.signed);
    }
    const [a, b] = inCommonType(left, right);
    if ((text === '/' || text === '%') && b.value === 0n) return live ? fail(operator, 'This divides by zero.') : a;
    const result = OPERATIONS[text](a.value, b.value);
    return typeof result === 'boolean' ? this.int(BigInt(result)) : integer(result, a.bits, a.signed);
  }

  private unary(live: boolean): Integer {
    const { cursor, dialect } = this;
    const { kind, text } = cursor.peek();
    if (kind === 'number') return this.number(cursor.next());
    if (kind === 'character') return this.character(cursor.next());
    if (kind === 'word' || text === '::') return this.promoted(dialect.word(live));
    return cursor.nested(() => {
      const convert = dialect.cast?.();
      if (convert) return this.promoted(convert(this.unary(live)));
      if (cursor.accept('(')) {
        this.brackets++;
        const inner = this.conditional(live);
        this.brackets--;
        cursor.expect(')');
        return inner;
      }
      if (!['+', '-', '~', '!'].includes(text)) cursor.unexpected('a whole number');
      cursor.next();
      const { value, bits, signed } = this.unary(live);
      if (text === '!') return this.int(BigInt(value === 0n));
      return integer(text === '-' ? -value : text === '~' ? ~value : value, bits, signed);
    });
  }

  private number(token: Token): Integer {
    const pattern = /^(0x[\da-f]{1,64}|0b[01]{1,128}|0[0-7]{0,64}|[1-9]\d{0,64})(u?(?:l{0,2}|i8|i16|i32|i64)|ll?u)$/;
    const match = pattern.exec(token.text.replaceAll("'", '').toLowerCase());
    if (!match) fail(token, `${quoted(token.text)} is not a whole number.`);
    const [, digits, suffix] = match;
    const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
    const { intBits, longBits } = this.dialect;
    const widths = /ll|64/.test(suffix) ? [64] : suffix.includes('l') ? [longBits, 64] : [intBits, longBits, 64];
    for (const bits of widths) {
      if (!suffix.includes('u') && value < 1n << BigInt(bits - 1)) return { value, bits, signed: true };
      const mayBeUnsigned = suffix.includes('u') || digits.startsWith('0') || bits === 64;
      if (mayBeUnsigned && value < 1n << BigInt(bits)) return { value, bits, signed: false };
    }
    return fail(token, `${quoted(token.text)} does not fit in 64 bits.`);
  }

  /** Several characters, as in `'RIFF'`, make one number with the first in its highest byte. */
  private character(token: Token): Integer {
    const parts = token.text.slice(1, -1).match(/\\x[\da-fA-F]{1,2}|\\[0-7]{1,3}|\\?[^]/g) ?? [];
    if (parts.length < 1 || parts.length > 4 || /[^\t -~]/.test(token.text)) {
      fail(token, `The value of ${quoted(token.text)} depends on the compiler.`);
    }
    const value = parts.reduce((sum, part) => sum * 256n + BigInt(characterCode(part)), 0n);
    return this.int(BigInt.asIntN(parts.length === 1 && this.dialect.signedChar ? 8 : 32, value));
  }

  private promoted(operand: Integer): Integer {
    return operand.bits < Math.min(32, this.dialect.intBits) ? this.int(operand.value) : operand;
  }

  private int(value: bigint): Integer {
    return { value, bits: this.dialect.intBits, signed: true };
  }
}

function characterCode(part: string): number {
  if (part.length === 1) return part.charCodeAt(0);
  if (/^\\x./.test(part)) return parseInt(part.slice(2), 16);
  if (/^\\[0-7]/.test(part)) return parseInt(part.slice(1), 8);
  return ESCAPES[part[1]] ?? part.charCodeAt(1);
}

function inCommonType(a: Integer, b: Integer): [Integer, Integer] {
  const bits = Math.max(a.bits, b.bits);
  const signed = (a.signed || a.bits < bits) && (b.signed || b.bits < bits);
  return [integer(a.value, bits, signed), integer(b.value, bits, signed)];
}
