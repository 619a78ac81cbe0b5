/**
 * A slice's keys as one block of bytes, in a piece for each bucket. A piece is the rows, the high words and the low
 * words of its entries, and then, unless they are all empty, their suffixes as JSON, padded with spaces to eight bytes.
 */
import { copyBlock, type Block } from '../spill';
import { newKeys, type Keys } from './keys';

export const ENTRY_BYTES = 16;

/**
 * Says where each bucket's piece starts in the block, and how many entries it has. One more start ends the last piece.
 */
export interface Directory {
  starts: Float64Array;
  counts: Int32Array;
}

export interface Piece {
  block: Block;
  count: number;
}

export interface Packed extends Directory {
  bytes: Uint8Array;
}

/** Keys with no suffixes can be given `room` of just their size. */
export function pack(keys: Keys, buckets: Uint16Array, bucketCount: number, room?: Uint8Array): Packed {
  const counts = new Int32Array(bucketCount);
  countEach(buckets, counts);
  const texts = suffixTexts(keys.suffixes, buckets, bucketCount);
  const starts = new Float64Array(bucketCount + 1);
  counts.forEach((count, bucket) => {
    const textBytes = Math.ceil(Buffer.byteLength(texts[bucket] ?? '') / 8) * 8;
    starts[bucket + 1] = starts[bucket] + count * ENTRY_BYTES + textBytes;
  });
  const bytes = room ?? new Uint8Array(starts[bucketCount]);
  scatter(keys, buckets, { starts, counts }, bytes);
  texts.forEach((text, bucket) => {
    const from = starts[bucket] + counts[bucket] * ENTRY_BYTES;
    Buffer.from(bytes.buffer, from, starts[bucket + 1] - from)
      .fill(' ')
      .write(text);
  });
  return { bytes, starts, counts };
}

/** The entries of all the pieces, one after another. */
export function unpack(pieces: Piece[]): Keys {
  const keys = newKeys(pieces.reduce((sum, { count }) => sum + count, 0));
  const bytes = Buffer.from(new ArrayBuffer(pieces.reduce((most, { block }) => Math.max(most, block.length), 0)));
  let at = 0;
  for (const { block, count } of pieces) {
    copyBlock(block, bytes);
    keys.rows.set(new Float64Array(bytes.buffer, 0, count), at);
    keys.high.set(new Uint32Array(bytes.buffer, count * 8, count), at);
    keys.low.set(new Uint32Array(bytes.buffer, count * 12, count), at);
    if (block.length > count * ENTRY_BYTES) {
      if (keys.suffixes.length === 0) keys.suffixes = new Array<string>(keys.rows.length).fill('');
      const suffixes = JSON.parse(bytes.toString('utf8', count * ENTRY_BYTES, block.length)) as string[];
      for (let i = 0; i < count; i++) keys.suffixes[at + i] = suffixes[i];
    }
    at += count;
  }
  return keys;
}

function countEach(buckets: Uint16Array, counts: Int32Array): void {
  for (let i = 0; i < buckets.length; i++) counts[buckets[i]]++;
}

function suffixTexts(suffixes: string[], buckets: Uint16Array, bucketCount: number): string[] {
  if (!suffixes.some(Boolean)) return [];
  const groups = Array.from({ length: bucketCount }, (): string[] => []);
  suffixes.forEach((suffix, i) => groups[buckets[i]].push(suffix));
  return groups.map((group) => (group.some(Boolean) ? JSON.stringify(group) : ''));
}

function scatter(keys: Keys, buckets: Uint16Array, { starts, counts }: Directory, bytes: Uint8Array): void {
  const { rows, high, low } = keys;
  const doubles = new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8);
  const words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const nextRow = Int32Array.from(counts, (_, bucket) => starts[bucket] / 8);
  const nextHigh = Int32Array.from(counts, (count, bucket) => starts[bucket] / 4 + count * 2);
  for (let i = 0; i < buckets.length; i++) {
    const bucket = buckets[i];
    const at = nextHigh[bucket]++;
    doubles[nextRow[bucket]++] = rows[i];
    words[at] = high[i];
    words[at + counts[bucket]] = low[i];
  }
}
