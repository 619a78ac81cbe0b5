/** The entries of any numeric vector as doubles, for loops that want one kind of array. */
import { reusable } from '../decode/arrays';
import type { Stored } from '../decode/cell-text';
import type { BoxedVector, Int64Vector, NumberVector } from '../decode/vector';
import { exactOf, nearestDouble } from './exact';

export type NumericVector = NumberVector | Int64Vector | BoxedVector;

export const isSigned = (vector: Int64Vector): boolean => vector.values instanceof BigInt64Array;

/**
 * Gives a function from a vector to its entries as doubles, with NaN for an empty cell. Integers are measured from
 * `origin` before they are rounded. The result is good until the next call, and must not be changed.
 */
export function doublesReader(origin = 0n): (vector: NumericVector) => Float64Array {
  const whole = Number(origin);
  const high = Number(origin >> 32n);
  const low = Number(origin & 0xffffffffn);
  const getOut = reusable<Float64Array>(Float64Array);
  return (vector) => {
    const { present } = vector;
    if (vector.storage === 'number' && !present && whole === 0) return vector.values;
    const out = getOut(vector.values.length);
    if (vector.storage === 'int64') wordsToDoubles(vector.words, isSigned(vector), high, low, out);
    else if (vector.storage === 'number') for (let i = 0; i < out.length; i++) out[i] = vector.values[i] - whole;
    else vector.values.forEach((value, i) => (out[i] = boxedToDouble(value, origin)));
    if (present) for (let i = 0; i < out.length; i++) if (present[i] === 0) out[i] = NaN;
    return out;
  };
}

export function wordsToDoubles(
  words: Uint32Array,
  signed: boolean,
  high: number,
  low: number,
  out: Float64Array,
): void {
  // Flipping the sign bit adds 2^31 to a signed word, so that one loop reads both kinds.
  const [flip, from] = signed ? [1 << 31, high + 2 ** 31] : [0, high];
  for (let i = 0; i < out.length; i++) {
    out[i] = (((words[2 * i + 1] ^ flip) >>> 0) - from) * 2 ** 32 + (words[2 * i] - low);
  }
}

function boxedToDouble(value: Stored, origin: bigint): number {
  if (typeof value !== 'string') return origin === 0n ? Number(value) : Number(BigInt(value) - origin);
  return /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : nearestDouble(exactOf(value));
}
