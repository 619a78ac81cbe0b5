/** The encodings of Parquet's Encodings.md that take fewer bytes than plain values do. */
import type { Arena } from './parquet-arena';

/** `pack` gathers its bits in a 32-bit word, of which up to 7 are left over from the value before. */
const WIDEST_PACKED = 24;

const bitsFor = (greatest: number): number => 32 - Math.clz32(greatest);

/** Writes each value less `least` in `width` bits, low bits first, and gives the place after them. */
function pack(values: Int32Array, least: number, width: number, out: Uint8Array, at: number): number {
  let word = 0;
  let bits = 0;
  for (let i = 0; i < values.length; i++) {
    word |= (values[i] - least) << bits;
    for (bits += width; bits >= 8; bits -= 8, word >>>= 8) out[at++] = word;
  }
  if (bits > 0) out[at++] = word;
  return at;
}

/** Writes a ULEB128, and gives the place after it. */
function putVarint(value: number, out: Uint8Array, at: number): number {
  for (; value >= 128; value = Math.floor(value / 128)) out[at++] = 128 | (value & 127);
  out[at] = value;
  return at + 1;
}

/** One bit for each value, which is 0 or 1. */
export function packedBits(values: Int32Array): Uint8Array {
  const out = new Uint8Array(Math.ceil(values.length / 8));
  pack(values, 0, 1, out, 0);
  return out;
}

/** Places in a dictionary of `entries` values, which count from `first`: their width, and then one bit-packed run. */
export function packedPlaces(places: Int32Array, first: number, entries: number): Uint8Array {
  const width = Math.max(1, bitsFor(entries - 1));
  const groups = Math.ceil(places.length / 8);
  const out = new Uint8Array(6 + groups * width);
  out[0] = width;
  const start = putVarint(groups * 2 + 1, out, 1);
  pack(places, first, width, out, start);
  return out.subarray(0, start + groups * width);
}

/** The definition levels of a version 1 page. `present` has a 1 for each row with a value, or is null if all have one. */
export function definitionLevels(present: Uint8Array | null, rows: number): Uint8Array {
  const run = present ? packedBits(new Int32Array(present)) : Uint8Array.of(1);
  const out = Buffer.alloc(9 + run.length);
  const start = putVarint(present ? run.length * 2 + 1 : rows * 2, out, 4);
  out.set(run, start);
  out.writeUInt32LE(start + run.length - 4);
  return out.subarray(0, start + run.length);
}

const BLOCK = 128;
const MINIBLOCKS = 4;

/**
 * DELTA_BINARY_PACKED, which makes counters and times several times smaller. Each value has `stride` of the words, low
 * word first. Gives null unless the steps between values are small enough to save a quarter of the plain bytes.
 */
export function packedDeltas(words: Int32Array, stride: 1 | 2, arena: Arena): Uint8Array | null {
  const count = words.length / stride;
  if (count <= BLOCK) return null;
  const most = (words.byteLength * 3) / 4;
  const out = arena.take(Uint8Array, most + 4 * BLOCK);
  let at = 0;
  for (const number of [BLOCK, MINIBLOCKS, count]) at = putVarint(number, out, at);
  const first = stride === 1 ? BigInt(words[0]) : (BigInt(words[1]) << 32n) | BigInt(words[0] >>> 0);
  let zigzag = (first << 1n) ^ (first >> 63n);
  for (; zigzag >= 128n; zigzag >>= 7n) out[at++] = 128 | Number(zigzag & 127n);
  out[at++] = Number(zigzag);

  const deltas = new Int32Array(BLOCK);
  for (let from = 1; from < count; from += BLOCK) {
    const length = Math.min(BLOCK, count - from);
    let least = 0x7fffffff;
    let greatest = -0x80000000;
    for (let i = 0, word = from * stride; i < length; i++, word += stride) {
      const delta = (words[word] - words[word - stride]) | 0;
      if (stride === 2) {
        const borrow = words[word] >>> 0 < words[word - 2] >>> 0 ? 1 : 0;
        if (((words[word + 1] - words[word - 1] - borrow) | 0) !== delta >> 31) return null;
      }
      deltas[i] = delta;
      if (delta < least) least = delta;
      if (delta > greatest) greatest = delta;
    }
    const width = bitsFor(greatest - least);
    if (width > WIDEST_PACKED) return null;
    at = putVarint(least < 0 ? -2 * least - 1 : 2 * least, out, at);
    for (let i = 0; i < MINIBLOCKS; i++) out[at++] = width;
    // The last miniblock that has values is padded to its full size, and any after it are left out.
    const padded = Math.ceil(length / (BLOCK / MINIBLOCKS)) * (BLOCK / MINIBLOCKS);
    at = pack(length === BLOCK ? deltas : deltas.fill(least, length).subarray(0, padded), least, width, out, at);
    if (at > most) return null;
  }
  return out.subarray(0, at);
}
