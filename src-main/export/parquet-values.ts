/** Gathers one column's values for a row group, and chooses their encoding. Empty cells are not among them. */
import { bytesOf } from '../decode/arrays';
import type { Vector } from '../decode/vector';
import type { Arena } from './parquet-arena';
import type { ParquetType, ParquetValue } from './parquet-columns';
import { packedBits, packedDeltas, packedPlaces } from './parquet-encodings';
import { PlaceMemo } from './parquet-memo';

export interface EncodedValues {
  bytes: Uint8Array;
  encoding: 'PLAIN' | 'RLE_DICTIONARY' | 'DELTA_BINARY_PACKED';
  dictionary?: { count: number; bytes: Uint8Array };
  bounds?: { min_value: number | bigint; max_value: number | bigint };
}

export interface Values {
  push(value: ParquetValue): void;
  /** Takes all of a vector's cells that are not empty, and gives true, if it has a quicker way than `push`. */
  pushAll?(vector: Vector, count: number): boolean;
  encode(): EncodedValues;
}

export function valuesFor(type: ParquetType, rows: number, arena: Arena): Values {
  const { type: physical } = type.element;
  if (physical === 'INT64') return int64s(type, rows, arena);
  if (physical === 'BYTE_ARRAY') return byteArrays(type, rows, arena);
  return physical === 'FIXED_LEN_BYTE_ARRAY' ? sixteenBytes(rows) : numbers(type, rows, arena);
}

/** Bools, floats and integers of up to 32 bits, whose `linear` is always the stored value. */
function numbers({ element: { type, converted_type }, linear }: ParquetType, rows: number, arena: Arena): Values {
  const Integers = converted_type === 'UINT_32' ? Uint32Array : Int32Array;
  const Numbers = type === 'DOUBLE' ? Float64Array : type === 'FLOAT' ? Float32Array : Integers;
  const all = arena.take<InstanceType<typeof Numbers>>(Numbers, rows);
  const extremes = Float64Array.of(Infinity, -Infinity);
  const one = new Float64Array(1);
  let count = 0;
  return {
    push(value) {
      all[count++] = one[0] = Number(value);
      widen(extremes, one);
    },
    pushAll(vector) {
      if (!linear || vector.storage !== 'number') return false;
      const values = vector.present ? presentValues(vector.values, vector.present) : vector.values;
      widen(extremes, values);
      all.set(values, count);
      count += values.length;
      return true;
    },
    encode() {
      const plain = bytesOf(all.subarray(0, count));
      const words = new Int32Array(all.buffer, all.byteOffset, count);
      if (type === 'BOOLEAN') return { bytes: packedBits(words), encoding: 'PLAIN' };
      const [min, max] = extremes;
      // Bounds leave out NaN, so with them DuckDB would skip a group that has the NaN that it looks for.
      const bounds = min <= max ? { min_value: min || -0, max_value: max || 0 } : undefined;
      if (type !== 'INT32' || !bounds) return { bytes: plain, encoding: 'PLAIN', bounds };
      const span = max - min + 1;
      if (!suitsDictionary(span, count)) return { ...integers(words, 1, arena), bounds };
      const dictionary = { count: span, bytes: bytesOf(new Int32Array(span).map((_, i) => min + i)) };
      return { bytes: packedPlaces(words, min | 0, span), encoding: 'RLE_DICTIONARY', dictionary, bounds };
    },
  };
}

function presentValues(values: Float64Array, present: Uint8Array): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (present[i] !== 0) kept[count++] = values[i];
  return kept.subarray(0, count);
}

/** Takes some values into the least and the greatest so far. Both are NaN for good once any value is. */
function widen(extremes: Float64Array, values: Float64Array): void {
  let min = extremes[0];
  let max = extremes[1];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < min) min = value;
    if (value > max) max = value;
    if (value !== value) min = max = NaN;
  }
  extremes[0] = min;
  extremes[1] = max;
}

function integers(words: Int32Array, stride: 1 | 2, arena: Arena): EncodedValues {
  const deltas = packedDeltas(words, stride, arena);
  return deltas ? { bytes: deltas, encoding: 'DELTA_BINARY_PACKED' } : { bytes: bytesOf(words), encoding: 'PLAIN' };
}

function int64s({ element, linear }: ParquetType, rows: number, arena: Arena): Values {
  const signed = element.converted_type !== 'UINT_64';
  const all = signed ? arena.take(BigInt64Array, rows) : arena.take(BigUint64Array, rows);
  const words = new Int32Array(all.buffer, all.byteOffset, 2 * rows);
  let count = 0;
  return {
    push: (value) => (all[count++] = value as bigint),
    pushAll(vector, length) {
      if (!linear) return false;
      const { present } = vector;
      const { factor, addend } = linear;
      if (vector.storage === 'number') {
        for (let i = 0; i < length; i++) {
          if (present !== null && present[i] === 0) continue;
          const value = vector.values[i] * factor + addend;
          words[2 * count] = value;
          words[2 * count++ + 1] = Math.floor(value / 2 ** 32);
        }
        return true;
      }
      if (vector.storage !== 'int64' || present || factor !== 1 || addend !== 0) return false;
      words.set(vector.words, 2 * count);
      count += length;
      return true;
    },
    encode() {
      const used = words.subarray(0, 2 * count);
      const [least, greatest] = placesOfExtremes(used, signed);
      const bounds = count > 0 ? { min_value: all[least], max_value: all[greatest] } : undefined;
      return { ...integers(used, 2, arena), bounds };
    },
  };
}

/** The places of the least and the greatest 64-bit integer. It compares by halves, to make no BigInt. */
export function placesOfExtremes(halves: Int32Array | Uint32Array, signed: boolean): [number, number] {
  const words = new Int32Array(halves.buffer, halves.byteOffset, halves.length);
  // Flipping its top bit puts an unsigned half in signed order.
  const TOP = 1 << 31;
  const flip = signed ? 0 : TOP;
  let least = 0;
  let greatest = 0;
  for (let at = 2; at < words.length; at += 2) {
    const low = words[at] ^ TOP;
    const high = words[at + 1] ^ flip;
    const leastHigh = words[least + 1] ^ flip;
    const greatestHigh = words[greatest + 1] ^ flip;
    if (high < leastHigh || (high === leastHigh && low < (words[least] ^ TOP))) least = at;
    if (high > greatestHigh || (high === greatestHigh && low > (words[greatest] ^ TOP))) greatest = at;
  }
  return [least / 2, greatest / 2];
}

/**
 * Collects byte arrays. They have no bounds, as the least and the greatest text would stay in memory until the footer
 * is written.
 */
function byteArrays(type: ParquetType, rows: number, arena: Arena): Values {
  const known = new Map<string | Uint8Array, number>();
  const places = arena.take(Int32Array, rows);
  // A wide table has few rows in a group, and a memo for each of its columns would cost more than it saves.
  const memo = rows >= MEMO_ROWS ? new PlaceMemo() : null;
  let count = 0;
  /** The values after those that the dictionary holds, once it has become too large. */
  const rest: (string | Uint8Array)[] = [];
  const push = (given: ParquetValue): void => {
    const value = given as string | Uint8Array;
    const place = rest.length > 0 ? undefined : known.get(value);
    if (place !== undefined) places[count++] = place;
    else if (suitsDictionary(known.size + 1, rows)) known.set(value, (places[count++] = known.size));
    else rest.push(value);
  };
  return {
    push,
    pushAll(vector, length) {
      if (!memo || rest.length > 0) return false;
      const { present } = vector;
      for (let i = 0; i < length; i++) {
        if (present !== null && present[i] === 0) continue;
        const place = rest.length > 0 ? -1 : memo.find(vector, i);
        if (place >= 0) {
          places[count++] = place;
          continue;
        }
        push(type.value(vector, i) as ParquetValue);
        if (rest.length === 0) memo.remember(places[count - 1]);
      }
      return true;
    },
    encode() {
      const entries = [...known.keys()];
      const used = places.subarray(0, count);
      if (rest.length > 0 || count === 0) {
        return { bytes: withLengths(Array.from(used, (place) => entries[place]).concat(rest)), encoding: 'PLAIN' };
      }
      const dictionary = { count: known.size, bytes: withLengths(entries) };
      return { bytes: packedPlaces(used, 0, known.size), encoding: 'RLE_DICTIONARY', dictionary };
    },
  };
}

const MEMO_ROWS = 4096;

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
    encode: () => ({ bytes: bytes.subarray(0, at), encoding: 'PLAIN' }),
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
