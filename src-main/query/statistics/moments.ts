/** The extremes, mean and spread of finite numbers, in a form in which two sets can be joined without loss. */
import type { Stored } from '../../decode/cell-text';
import type { Decimal } from '../../layout/decimal';
import { compareExact, exactOf, minus, nearestDouble, plus, times } from '../exact';
import { wordsToDoubles } from '../doubles';

export interface Moments {
  /** The number of values, which is at least one. */
  count: number;
  min: Stored;
  max: Stored;
  /** Integers and decimals have their exact sum. The mean of floats is `near` + `rest`, which is finer than a double. */
  centre: { sum: Decimal } | { near: number; rest: number };
  /** The sum of the squared distances from the mean. */
  squares: Squares;
}

/** sum × unit². The unit is 1 unless the squares would leave the range of a double. */
interface Squares {
  sum: number;
  unit: number;
}

function unitFor(size: number): number {
  return size > 2 ** 400 ? 2 ** 700 : size > 0 && size < 2 ** -400 ? 2 ** -700 : 1;
}

function addSquares(a: Squares, b: Squares): Squares {
  if (a.sum === 0 || b.sum === 0) return a.sum === 0 ? b : a;
  const unit = Math.max(a.unit, b.unit);
  const x = a.unit / unit;
  const y = b.unit / unit;
  return { sum: a.sum * x * x + b.sum * y * y, unit };
}

/** The sample's, for two values or more. */
export function standardDeviation({ squares, count }: Moments): number {
  return Math.sqrt(squares.sum / (count - 1)) * squares.unit;
}

/** Merges the moments of two sets by the formula of Chan, Golub and LeVeque. Both sets are of floats, or neither is. */
export function joinMoments(a: Moments | null, b: Moments | null): Moments | null {
  if (!a || !b) return a ?? b;
  const count = a.count + b.count;
  const shareA = a.count / count;
  const shareB = b.count / count;
  let centre: Moments['centre'];
  let halfGap: number;
  if ('sum' in a.centre) {
    const x = a.centre.sum;
    const y = (b.centre as typeof a.centre).sum;
    centre = { sum: plus(x, y) };
    halfGap = nearestDouble(minus(times(y, a.count), times(x, b.count))) / a.count / b.count / 2;
  } else {
    const x = a.centre;
    const y = b.centre as typeof a.centre;
    const near = x.near === y.near ? x.near : x.near * shareA + y.near * shareB;
    const halfFrom = (side: typeof x, point: number): number => side.near / 2 - point / 2 + side.rest / 2;
    centre = { near, rest: 2 * (halfFrom(x, near) * shareA + halfFrom(y, near) * shareB) };
    halfGap = halfFrom(y, x.near) - x.rest / 2;
  }
  const unit = unitFor(Math.abs(halfGap));
  const between = { sum: (4 * (halfGap / unit) ** 2 * a.count * b.count) / count, unit };
  const min = isLess(b.min, a.min) ? b.min : a.min;
  const max = isLess(a.max, b.max) ? b.max : a.max;
  return { count, min, max, centre, squares: addSquares(addSquares(a.squares, b.squares), between) };
}

function isLess(a: Stored, b: Stored): boolean {
  return typeof a === 'string' ? compareExact(exactOf(a), exactOf(b)) < 0 : a < (b as number | bigint);
}

/** Gives the moments of one or more floats, or null if any is NaN or infinite. */
export function floatMoments(values: Float64Array): Moments | null {
  const { min, max, sum } = extentOf(values);
  const size = Math.max(-min, max);
  if (!(size < Infinity) || (Number.isNaN(sum) && values.includes(NaN))) return null;
  const count = values.length;
  const unit = unitFor(size);
  const small = unit === 1 ? values : values.map((value) => value / unit);
  const near = min === max ? small[0] : (unit === 1 ? sum : extentOf(small).sum) / count;
  const { mean, squares } = deviations(small, near, unit);
  return { count, min, max, centre: { near: near * unit, rest: mean * unit }, squares };
}

/** Gives the moments of one or more safe integers, or null if any is NaN. */
export function integerMoments(values: Float64Array): Moments | null {
  const { min, max, sum } = extentOf(values);
  if (Number.isNaN(sum)) return null;
  const count = values.length;
  const units = Math.max(-min, max) * count <= Number.MAX_SAFE_INTEGER ? BigInt(sum) : wideSum(values);
  return { count, min, max, centre: { sum: { units, places: 0 } }, squares: deviations(values, sum / count).squares };
}

/** Gives the moments of one or more 64-bit integers, from their halves. `scratch` has a place for each integer. */
export function wordMoments(words: Uint32Array, signed: boolean, scratch: Float64Array): Moments {
  const count = scratch.length;
  const flip = signed ? 1 << 31 : 0;
  const { minAt, maxAt, highSum, lowSum } = wordExtent(words, flip);
  const bias = signed ? 1n << 63n : 0n;
  const at = (i: number): bigint => (BigInt((words[i + 1] ^ flip) >>> 0) << 32n) + BigInt(words[i]) - bias;
  const units = (BigInt(highSum) << 32n) + BigInt(lowSum) - bias * BigInt(count);
  const origin = units / BigInt(count);
  wordsToDoubles(words, signed, Number(origin >> 32n), Number(origin & 0xffffffffn), scratch);
  const { squares } = deviations(scratch, 0);
  return { count, min: at(minAt), max: at(maxAt), centre: { sum: { units, places: 0 } }, squares };
}

/** Gives the moments of one or more integers of any size or decimal texts. `values` has the value of each entry. */
export function decimalMoments(entries: Stored[], values: Decimal[]): Moments {
  let minAt = 0;
  let maxAt = 0;
  values.forEach((value, i) => {
    if (compareExact(value, values[minAt]) < 0) minAt = i;
    else if (compareExact(value, values[maxAt]) > 0) maxAt = i;
  });
  const distances = new Float64Array(values.map((value) => nearestDouble(minus(value, values[0]))));
  const squares = floatMoments(distances)?.squares ?? { sum: Infinity, unit: 1 };
  return {
    count: values.length,
    min: entries[minAt],
    max: entries[maxAt],
    centre: { sum: values.reduce(plus) },
    squares,
  };
}

function extentOf(values: Float64Array): { min: number; max: number; sum: number } {
  let min = values[0];
  let max = min;
  let sum = 0;
  for (let i = 0, count = values.length; i < count; i++) {
    const value = values[i];
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
  }
  return { min, max, sum };
}

/** The mean distance from a point, which must be close to the mean, and the squares about that mean. */
function deviations(values: Float64Array, point: number, unit = 1): { mean: number; squares: Squares } {
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const distance = values[i] - point;
    sum += distance;
    squares += distance * distance;
  }
  const mean = sum / values.length;
  return { mean, squares: { sum: Math.max(0, squares - sum * mean), unit } };
}

function wideSum(values: Float64Array): bigint {
  let highs = 0;
  let lows = 0;
  for (let i = 0; i < values.length; i++) {
    const high = Math.floor(values[i] / 2 ** 32);
    highs += high;
    lows += values[i] - high * 2 ** 32;
  }
  return (BigInt(highs) << 32n) + BigInt(lows);
}

/**
 * Finds the extremes and sums of 64-bit integers. With its sign bit flipped, a signed number is in order as an unsigned
 * one. The sums are exact for a batch.
 */
function wordExtent(words: Uint32Array, flip: number): Record<'minAt' | 'maxAt' | 'highSum' | 'lowSum', number> {
  let minAt = 0;
  let maxAt = 0;
  let minHigh = (words[1] ^ flip) >>> 0;
  let maxHigh = minHigh;
  let highSum = 0;
  let lowSum = 0;
  for (let i = 0; i < words.length; i += 2) {
    const high = (words[i + 1] ^ flip) >>> 0;
    const low = words[i];
    highSum += high;
    lowSum += low;
    if (high <= minHigh && (high < minHigh || low < words[minAt])) {
      minAt = i;
      minHigh = high;
    }
    if (high >= maxHigh && (high > maxHigh || low > words[maxAt])) {
      maxAt = i;
      maxHigh = high;
    }
  }
  return { minAt, maxAt, highSum, lowSum };
}
