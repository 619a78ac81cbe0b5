/** The values of one field down the rows, and what they cost to write down. */
import { timesLog } from './reading';
import type { Rows } from './rows';

/** Integers as their distance from the first, which keeps the low bits of 64-bit ones. */
export interface Series {
  first: number;
  values: Float64Array;
  steps: Float64Array;
  low: number;
  high: number;
}

/** Good until the next call for these rows with the same `signed`, whose arrays it shares. */
export function seriesOf(
  { view, places, follows, room }: Rows,
  at: number,
  size: number,
  little: boolean,
  signed: boolean,
): Series {
  const { values, steps } = signed ? room.signed : room.unsigned;
  const topAt = size === 8 && little ? at + 4 : at;
  const bottomAt = little ? at : at + 4;
  const topSize = Math.min(size, 4);
  const shift = 32 - topSize * 8;
  const topOf = (place: number): number => {
    const word = wordAt(view, place + topAt, topSize, little);
    return signed ? (word << shift) >> shift : word;
  };
  const bottomOf = (place: number): number => (size < 8 ? 0 : view.getUint32(place + bottomAt, little));
  const weight = size < 8 ? 1 : 2 ** 32;
  const top = topOf(0);
  const bottom = bottomOf(0);
  let low = 0;
  let high = 0;
  let count = 0;
  values[0] = 0;
  for (let i = 1; i < places.length; i++) {
    const value = (topOf(places[i]) - top) * weight + (bottomOf(places[i]) - bottom);
    if (value < low) low = value;
    if (value > high) high = value;
    if (follows[i]) steps[count++] = value - values[i - 1];
    values[i] = value;
  }
  return { first: top * weight + bottom, values, steps, low, high };
}

/** An unsigned integer of 1 to 4 bytes. */
function wordAt(view: DataView, at: number, size: number, little: boolean): number {
  if (size === 1) return view.getUint8(at);
  if (size === 2) return view.getUint16(at, little);
  if (size === 4) return view.getUint32(at, little);
  return (view.getUint8(little ? at + 2 : at) << 16) | view.getUint16(little ? at : at + 1, little);
}

const DIGIT_COUNTS = new Uint16Array(140);

/** Bits a value for a code that gives the sign and the number of digits by their frequency, and then the digits. */
export function magnitudeBits(values: Float64Array, origin: number): number {
  let bits = 0;
  let longest = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i] + origin;
    const size = Math.abs(value);
    const digits = size < 2 ** 32 ? 32 - Math.clz32(size) : Math.floor(Math.log2(size)) + 1;
    DIGIT_COUNTS[digits * 2 + Number(value < 0)]++;
    if (digits > 1) bits += digits - 1;
    if (digits > longest) longest = digits;
  }
  for (let code = 0; code <= longest * 2 + 1; code++) {
    bits -= timesLog(DIGIT_COUNTS[code]);
    DIGIT_COUNTS[code] = 0;
  }
  return (bits + timesLog(values.length)) / values.length;
}

const FEW = new Float64Array(15);

/**
 * Gives the median of a few of the values, which is near enough. They are sorted by insertion, which for so few is much
 * quicker than `sort`.
 */
export function median(values: Float64Array): number {
  for (let i = 0; i < FEW.length; i++) {
    const value = values[Math.floor((i * values.length) / FEW.length)];
    let place = i;
    for (; place > 0 && FEW[place - 1] > value; place--) FEW[place] = FEW[place - 1];
    FEW[place] = value;
  }
  return FEW[FEW.length >> 1];
}

export function steppedBits(steps: Float64Array, usual: number): number {
  return Math.min(magnitudeBits(steps, 0), magnitudeBits(steps, -usual));
}

export function share(values: Float64Array, test: (value: number) => boolean): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (test(values[i])) count++;
  return count / values.length;
}
