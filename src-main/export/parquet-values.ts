/** One column's values for a row group, in the encodings of Parquet's Encodings.md. Empty cells are not among them. */
import { bytesOf } from '../decode/arrays';
import type { Vector } from '../decode/vector';
import type { ParquetColumn, ParquetValue } from './parquet-columns';

export interface EncodedValues {
  /** Plain values or, with a dictionary, their places in it. */
  bytes: Uint8Array;
  dictionary?: { count: number; bytes: Uint8Array };
  bounds?: { min_value: number | bigint; max_value: number | bigint };
}

export interface Values {
  push(value: NonNullable<ParquetValue>): void;
  /** Takes a whole vector's stored values as they are, if it can. */
  pushAll?(vector: Vector): boolean;
  encode(): EncodedValues;
}

export function valuesFor({ element: { type, converted_type } }: ParquetColumn, rows: number): Values {
  if (type === 'INT64')
    return int64s(converted_type === 'UINT_64' ? new BigUint64Array(rows) : new BigInt64Array(rows));
  if (type === 'BYTE_ARRAY') return byteArrays(rows);
  if (type === 'FIXED_LEN_BYTE_ARRAY') return sixteenBytes(rows);
  return numbers(type, new Float64Array(rows));
}

function numbers(type: ParquetColumn['element']['type'], all: Float64Array): Values {
  let count = 0;
  return {
    push: (value) => (all[count++] = Number(value)),
    pushAll(vector) {
      if (vector.storage !== 'number') return false;
      all.set(vector.values, count);
      count += vector.values.length;
      return true;
    },
    encode() {
      const values = all.subarray(0, count);
      if (type === 'BOOLEAN') return { bytes: packedBits(new Uint8Array(values)) };
      const [min, max] = extremes(values);
      // Bounds leave out NaN, so with them DuckDB would skip a group that has the NaN that it looks for.
      const bounds = min <= max ? { min_value: min || -0, max_value: max || 0 } : undefined;
      if (type !== 'INT32') return { bytes: bytesOf(type === 'FLOAT' ? new Float32Array(values) : values), bounds };
      const span = max - min + 1;
      if (!bounds || !suitsDictionary(span, count)) return { bytes: bytesOf(new Int32Array(values)), bounds };
      const dictionary = { count: span, bytes: bytesOf(new Int32Array(span).map((_, i) => min + i)) };
      for (let i = 0; i < count; i++) values[i] -= min;
      return { bytes: packedPlaces(values, span), dictionary, bounds };
    },
  };
}

/** Both are NaN if any value is. */
function extremes(values: Float64Array): [number, number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < min) min = value;
    if (value > max) max = value;
    if (value !== value) return [NaN, NaN];
  }
  return [min, max];
}

function int64s(all: BigInt64Array | BigUint64Array): Values {
  let count = 0;
  return {
    push: (value) => (all[count++] = value as bigint),
    pushAll(vector) {
      if (vector.storage !== 'int64') return false;
      all.set(vector.values, count);
      count += vector.values.length;
      return true;
    },
    encode() {
      const words = new Int32Array(all.buffer, 0, 2 * count);
      const [least, greatest] = placesOfExtremes(words, all instanceof BigInt64Array);
      return {
        bytes: bytesOf(words),
        bounds: count > 0 ? { min_value: all[least], max_value: all[greatest] } : undefined,
      };
    },
  };
}

/** Compares by halves, to make no BigInt. Flipping its top bit puts an unsigned half in signed order. */
function placesOfExtremes(words: Int32Array, signed: boolean): [number, number] {
  const TOP = 1 << 31;
  const flip = signed ? 0 : TOP;
  const isLess = (a: number, b: number): boolean =>
    words[a + 1] === words[b + 1] ? (words[a] ^ TOP) < (words[b] ^ TOP) : (words[a + 1] ^ flip) < (words[b + 1] ^ flip);
  let least = 0;
  let greatest = 0;
  for (let at = 2; at < words.length; at += 2) {
    if (isLess(at, least)) least = at;
    if (isLess(greatest, at)) greatest = at;
  }
  return [least / 2, greatest / 2];
}

/** These have no bounds, as the least and the greatest text would stay in memory until the footer is written. */
function byteArrays(rows: number): Values {
  const known = new Map<string | Uint8Array, number>();
  const places = new Uint16Array(rows);
  let count = 0;
  /** The values after those that the dictionary holds, once it has become too large. */
  const rest: (string | Uint8Array)[] = [];
  return {
    push(given) {
      const value = given as string | Uint8Array;
      const place = rest.length > 0 ? undefined : known.get(value);
      if (place !== undefined) places[count++] = place;
      else if (suitsDictionary(known.size + 1, rows)) known.set(value, (places[count++] = known.size));
      else rest.push(value);
    },
    encode() {
      const [entries, used] = [[...known.keys()], places.subarray(0, count)];
      if (rest.length > 0 || count === 0) {
        return { bytes: withLengths(Array.from(used, (place) => entries[place]).concat(rest)) };
      }
      return { bytes: packedPlaces(used, known.size), dictionary: { count: known.size, bytes: withLengths(entries) } };
    },
  };
}

/** UUIDs, and decimals of more than 18 digits. */
function sixteenBytes(rows: number): Values {
  const bytes = Buffer.alloc(16 * rows);
  let at = 0;
  return {
    push(value) {
      if (typeof value === 'bigint') {
        bytes.writeBigInt64BE(value >> 64n, at);
        bytes.writeBigUInt64BE(BigInt.asUintN(64, value), at + 8);
      } else {
        bytes.set(value as Uint8Array, at);
      }
      at += 16;
    },
    encode: () => ({ bytes: bytes.subarray(0, at) }),
  };
}

function withLengths(values: (string | Uint8Array)[]): Uint8Array {
  const bytes = Buffer.allocUnsafe(values.reduce((sum, value) => sum + 4 + Buffer.byteLength(value), 0));
  let at = 0;
  for (const value of values) {
    const length = typeof value === 'string' ? bytes.write(value, at + 4) : value.length;
    if (typeof value !== 'string') bytes.set(value, at + 4);
    at = bytes.writeUInt32LE(length, at) + length;
  }
  return bytes;
}

function suitsDictionary(entries: number, values: number): boolean {
  return entries <= Math.min(2 ** 16, values / 4);
}

/** A bit width of 8 or 16, then one bit-packed run, which at those widths is a plain array. */
function packedPlaces(places: Float64Array | Uint16Array, entries: number): Uint8Array {
  const groups = Math.ceil(places.length / 8);
  const packed = entries <= 256 ? new Uint8Array(groups * 8) : new Uint16Array(groups * 8);
  packed.set(places);
  return Buffer.concat([Uint8Array.of(8 * packed.BYTES_PER_ELEMENT, ...varint(groups * 2 + 1)), bytesOf(packed)]);
}

/** The definition levels of a version 1 page, from a 1 for each row with a value and a 0 for each without. */
export function encodeLevels(present: Uint8Array): Uint8Array {
  const bits = present.includes(0) ? packedBits(present) : null;
  const header = bits ? varint(bits.length * 2 + 1) : varint(present.length * 2);
  const levels = Buffer.concat([Buffer.alloc(4), Uint8Array.from(header), bits ?? Uint8Array.of(1)]);
  levels.writeUInt32LE(levels.length - 4);
  return levels;
}

function packedBits(bits: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) bytes[i >> 3] |= bits[i] << (i & 7);
  return bytes;
}

function varint(value: number): number[] {
  return value < 128 ? [value] : [128 | (value & 127), ...varint(value >> 7)];
}
