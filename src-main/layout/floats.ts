/** The binary floats: which numbers each width can hold, and readers for those that a DataView does not know. */

/** The numbers of a float type, which decide the digits that it is shown with. A double must hold them all. */
export interface FloatFormat {
  /** The bits of the significand, with any hidden one. */
  precision: number;
  /** The smallest step between two numbers is 2 to this power. */
  least: number;
  /** Every finite number is below 2 to this power. */
  limit: number;
  /** Set for a type that also has numbers outside this format, which are shown as doubles. */
  exceeded?: boolean;
}

export const HALF: FloatFormat = { precision: 11, least: -24, limit: 16 };
export const SINGLE: FloatFormat = { precision: 24, least: -149, limit: 128 };
export const DOUBLE: FloatFormat = { precision: 53, least: -1074, limit: 1024 };

/** Whether an IEEE 754 single holds every number of the format. */
export function fitsSingle({ precision, least, limit, exceeded }: FloatFormat): boolean {
  return !exceeded && precision <= SINGLE.precision && least >= SINGLE.least && limit <= SINGLE.limit;
}

const scratch = new DataView(new ArrayBuffer(8));

/** The power of two that is the step between the format's numbers around `size`, which must be above 0. */
export function stepExponent(size: number, { precision, least }: FloatFormat): number {
  scratch.setFloat64(0, size);
  return Math.max(least, (scratch.getUint16(0) >> 4) - 1023 - (precision - 1));
}

/** 2^(n - 300), which covers the exponents of every narrow float without a call to pow. */
const POWERS = Float64Array.from({ length: 600 }, (_, n) => 2 ** (n - 300));

/** IEEE 754 binary16. */
export function readHalf(view: DataView, at: number, little: boolean): number {
  const bits = view.getUint16(at, little);
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const sign = bits & 0x8000 ? -1 : 1;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * POWERS[276] : (1024 + fraction) * POWERS[275 + exponent]);
}

/** The top half of a single. */
export function readBrainFloat(view: DataView, at: number, little: boolean): number {
  scratch.setInt32(0, view.getUint16(at, little) << 16);
  return scratch.getFloat32(0);
}

/** A sign, a power of 16 with a bias of 64, and a 24-bit fraction. */
export function readIbmFloat(view: DataView, at: number, little: boolean): number {
  const bits = view.getInt32(at, little);
  const size = (bits & 0xffffff) * POWERS[300 + 4 * (((bits >> 24) & 127) - 64) - 24];
  return bits < 0 ? -size : size;
}
