/** The binary floats: which numbers each width can hold, and readers for those that a DataView does not know. */

/** The numbers of a float type, which decide the digits that it is shown with. A double must hold them all. */
export interface FloatFormat {
  /** The bits of the significand, with any hidden one. */
  precision: number;
  /** The smallest step between two numbers is 2 to this power. */
  least: number;
  /** Every finite number is below 2 to this power. */
  limit: number;
  /** Whether the type also has numbers outside this format, which are shown as doubles. */
  exceeded?: boolean;
}

export const HALF: FloatFormat = { precision: 11, least: -24, limit: 16 };
export const SINGLE: FloatFormat = { precision: 24, least: -149, limit: 128 };
export const DOUBLE: FloatFormat = { precision: 53, least: -1074, limit: 1024 };
/**
 * The VAX's single, whose numbers Microsoft BASIC's single has too. They reach two powers of two lower than IEEE's, and
 * end one sooner.
 */
export const VAX_SINGLE: FloatFormat = { precision: 24, least: -151, limit: 127 };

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

/** The format's nearest number, with ties going to the even one. A number outside its range stays as it is. */
export function nearestFloat(value: number, format: FloatFormat): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const step = 2 ** stepExponent(Math.abs(value), format);
  const below = Math.floor(value / step);
  const rest = value / step - below;
  const nearest = (rest > 0.5 || (rest === 0.5 && below % 2 !== 0) ? below + 1 : below) * step;
  return nearest === 0 || Math.abs(nearest) >= 2 ** format.limit ? value : nearest;
}

/** Entry n is 2^(n - 300), which covers the exponents of every narrow float without a call to pow. */
const POWERS = Float64Array.from({ length: 600 }, (_, n) => 2 ** (n - 300));

/** Reads a half-precision float, IEEE 754's binary16. */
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

/** The nearest double to the long form of IBM's float, whose fraction has 56 bits. */
export function readIbmDouble(view: DataView, at: number, little: boolean): number {
  const high = view.getInt32(little ? at + 4 : at, little);
  const low = view.getUint32(little ? at : at + 4, little);
  const size = ((high & 0xffffff) + low / 2 ** 32) * POWERS[300 + 4 * (((high >> 24) & 127) - 64) - 24];
  return high < 0 ? -size : size;
}

/** Turbo Pascal's Real: an exponent byte with a bias of 129, in which 0 means zero, then 39 bits of fraction and a sign. */
export function readReal48(view: DataView, at: number): number {
  const exponent = view.getUint8(at);
  if (exponent === 0) return 0;
  const top = view.getUint8(at + 5);
  const size = ((top | 0x80) * 2 ** 32 + view.getUint32(at + 1, true)) * POWERS[300 + exponent - 129 - 39];
  return top & 0x80 ? -size : size;
}

/** Microsoft Binary Format, from the top: an exponent with a bias of 129, in which 0 means zero, a sign and 23 bits. */
export function readMbf32(view: DataView, at: number): number {
  const bits = view.getInt32(at, true);
  if (bits >>> 24 === 0) return 0;
  const size = ((bits & 0x7fffff) | 0x800000) * POWERS[300 + (bits >>> 24) - 129 - 23];
  return bits & 0x800000 ? -size : size;
}

/**
 * VAX F_floating: two little-endian words, the high one first, with a sign, an exponent with a bias of 129 and 23 bits.
 * An exponent of 0 means zero or, with the sign set, the "reserved operand" that is no number.
 */
export function readVax32(view: DataView, at: number): number {
  const bits = (view.getUint16(at, true) << 16) | view.getUint16(at + 2, true);
  const exponent = (bits >>> 23) & 255;
  if (exponent === 0) return bits < 0 ? NaN : 0;
  const size = ((bits & 0x7fffff) | 0x800000) * POWERS[300 + exponent - 129 - 23];
  return bits < 0 ? -size : size;
}

/** The nearest double to an x87 extended float: a sign, an exponent with a bias of 16,383, and 64 bits with none hidden. */
export function readExtended(view: DataView, at: number, little: boolean): number {
  const top = view.getUint16(little ? at + 8 : at, little);
  const high = view.getUint32(little ? at + 4 : at + 2, little);
  const low = view.getUint32(little ? at : at + 6, little);
  const sign = top & 0x8000 ? -1 : 1;
  if ((top & 0x7fff) === 0x7fff) return ((high << 1) | low) === 0 ? sign * Infinity : NaN;
  const exponent = (top & 0x7fff) - 16_383 - 63;
  if (high === 0 && low === 0) return sign * 0;
  // The sum is the one step that rounds.
  if (exponent >= DOUBLE.least) return sign * (high * 2 ** 32 + low) * 2 ** exponent;

  // The result may be subnormal, with fewer bits, so the significand is rounded straight to those.
  const significand = (BigInt(high) << 32n) | BigInt(low);
  const dropped = Math.max(DOUBLE.least - exponent, significand.toString(2).length - DOUBLE.precision);
  if (dropped > 64) return sign * 0;
  const shift = BigInt(dropped);
  const kept = (significand + (1n << (shift - 1n)) - 1n + ((significand >> shift) & 1n)) >> shift;
  return sign * Number(kept) * 2 ** (exponent + dropped);
}

/** A big-endian double whose bytes sort as its values do: a positive one has its sign bit flipped, a negative one every bit. */
export function readSortable(view: DataView, at: number): number {
  const high = view.getInt32(at);
  const low = view.getInt32(at + 4);
  scratch.setInt32(0, high < 0 ? high & 0x7fffffff : ~high);
  scratch.setInt32(4, high < 0 ? low : ~low);
  return scratch.getFloat64(0);
}
