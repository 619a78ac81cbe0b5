import type { Arithmetic } from './parse';

/** An exact integer: a number while that is safe, and a bigint only beyond, so that equal integers are `===`. */
export type Integer = number | bigint;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
/** Results past this many bits have no value, so that no expression can eat the machine's memory. */
const MAX_BITS = 4096;
const TOO_LARGE = 1n << BigInt(MAX_BITS);

export function toInteger(value: bigint): Integer {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

type IntegerOperation = (a: Integer, b: Integer) => Integer | null;

/** Tries doubles first. `small` gives any unsafe value, such as NaN, where it cannot be exact. */
function exact(
  small: (a: number, b: number) => number,
  large: (a: bigint, b: bigint) => bigint | null,
): IntegerOperation {
  return (a, b) => {
    if (typeof a === 'number' && typeof b === 'number') {
      const result = small(a, b);
      if (Number.isSafeInteger(result)) return result + 0; // The sum turns -0 into 0.
    }
    const result = large(BigInt(a), BigInt(b));
    return result === null || result >= TOO_LARGE || result <= -TOO_LARGE ? null : toInteger(result);
  };
}

const fit32 = (a: number, b: number): boolean => a === (a | 0) && b === (b | 0);
const isShift = (count: Integer, most: number): boolean => count >= 0 && count <= most;

/** An operation gives null when it has no value: a division by zero, or a shift by a negative count. */
export const INTEGER_OPERATIONS: Record<Arithmetic, IntegerOperation> = {
  '+': exact(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  '-': exact(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  '*': exact(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  '/': exact(
    (a, b) => (a - (a % b)) / b,
    (a, b) => (b === 0n ? null : a / b),
  ),
  '%': exact(
    (a, b) => a % b,
    (a, b) => (b === 0n ? null : a % b),
  ),
  // `&` keeps the low 32 bits of any safe integer, which is all that a small mask can select.
  '&': exact(
    (a, b) => (fit32(a, b) || (b >= 0 && fit32(b, b)) ? a & b : NaN),
    (a, b) => a & b,
  ),
  '|': exact(
    (a, b) => (fit32(a, b) ? a | b : NaN),
    (a, b) => a | b,
  ),
  '^': exact(
    (a, b) => (fit32(a, b) ? a ^ b : NaN),
    (a, b) => a ^ b,
  ),
  '<<': exact(
    (a, b) => (isShift(b, 53) ? a * 2 ** b : NaN),
    (a, b) => (isShift(b, MAX_BITS) ? a << b : null),
  ),
  '>>': exact(
    (a, b) => (isShift(b, 53) ? Math.floor(a / 2 ** b) : NaN),
    (a, b) => (b < 0n ? null : a >> b),
  ),
};

export const FLOAT_OPERATIONS: Partial<Record<Arithmetic, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};
