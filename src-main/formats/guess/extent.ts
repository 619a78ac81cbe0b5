/** Finds where records of a known size start and end: where the bytes begin to suit their columns, and cease to. */
import { readBytes, type Source } from '../../source/source';
import { eachColumn, EVEN_BITS, type Tally } from './columns';
import { isPrintable } from './letters';
import { LARGEST_RECORD } from './period';
import type { Stretch } from './sample';

/** The longest header or trailer that is looked for. */
const REACH = 2 ** 16 + 2 ** 12;
/** The bonus for a file that ends with a whole record, as most do. Like all scores here, it is in bits. */
const EVEN_END = 8;
const TRAILER = -2;
const MOST_BITS = 15;

export interface Extent {
  start: number;
  end: number;
  /** The logarithm of the extent's likelihood, up to a constant. */
  score: number;
}

/** The best extent for each way of cutting the columns into a record, best first. */
export function findExtents(source: Source, contentEnd: number, size: number, body: Stretch[]): Extent[] {
  const last = Math.min(source.size, contentEnd + Math.min(LARGEST_RECORD, 2 * size));
  const reach = Math.max(0, Math.min(REACH, last - 2 * size));

  const head = readBytes(source, 0, reach + size);
  const tail = readBytes(source, last - reach - size, reach + size).reverse();
  // What each of their bytes would cost as part of a record.
  const headBits = new Float64Array(reach);
  const tailBits = new Float64Array(reach);
  eachColumn(body, size, (values, steps, column) => {
    const cost = columnCost(values, steps);
    for (let i = column; i < reach; i += size) headBits[i] = cost(head[i], head[i + size] - head[i]);
    for (let i = (last - 1 - column) % size; i < reach; i += size)
      tailBits[i] = cost(tail[i], tail[i] - tail[i + size]);
  });
  const asHeader = savings(head, headBits);
  const asTrailer = savings(tail, tailBits);

  const extents: Extent[] = [];
  for (let phase = 0; phase < size && phase <= reach; phase++) {
    const start = best(phase, reach, size, (length) => asHeader[length] + headerPrior(length));
    const odd = (last - phase) % size;
    const room = Math.min(reach, last - start.length - 2 * size);
    const trailer = best(odd, room, size, (length) => asTrailer[length] + TRAILER);
    // Without a trailer, the last record is whole or was cut off.
    const plainEnd = last < source.size ? -Infinity : odd === 0 ? EVEN_END : 0;
    const end = last - (plainEnd >= trailer.score ? odd : trailer.length);
    const score = start.score + Math.max(plainEnd, trailer.score);
    if (end - start.length >= 2 * size) extents.push({ start: start.length, end, score });
  }
  return extents.sort((a, b) => b.score - a.score);
}

function best(
  from: number,
  to: number,
  step: number,
  scoreOf: (n: number) => number,
): { length: number; score: number } {
  let found = { length: from, score: -Infinity };
  for (let length = from; length <= to; length += step) {
    const score = scoreOf(length);
    if (score > found.score) found = { length, score };
  }
  return found;
}

/**
 * Scores a header's length before its bytes are seen. No header at all is likeliest, and then one of a round length.
 */
function headerPrior(length: number): number {
  if (length === 0) return 8;
  const isPower = length >= 8 && (length & (length - 1)) === 0;
  return isPower || length % 512 === 0 ? 4 : length % 4 === 0 ? 2 : 0;
}

/** The bits that a byte costs in a column with these tallies, given its step from the row before. */
function columnCost(values: Tally, steps: Tally): (byte: number, step: number) => number {
  const valueBits = values.bits(EVEN_BITS);
  const stepBits = steps.bits(EVEN_BITS);
  const isStepped = stepBits < valueBits;
  const { counts, distinct, total } = isStepped ? steps : values;
  // A column of noise is even, however its few samples fell.
  const unseen = Math.min(valueBits, stepBits) > 7.9 ? 1e9 : distinct;
  return (byte, step) =>
    Math.min(MOST_BITS, Math.log2((total + unseen) / (counts[isStepped ? step & 255 : byte] + unseen / 256)));
}

/**
 * Gives, for each length, the bits saved by taking that many bytes as something other than records. Headers and
 * trailers are modelled as runs of fill, of text and of anything: a hidden Markov model with those three states.
 */
function savings(bytes: Uint8Array, recordBits: Float64Array): Float64Array {
  const { length } = recordBits;
  const saved = new Float64Array(length + 1);
  const stay = 0.94;
  const move = 0.03;
  let fill = 1 / 3;
  let text = 1 / 3;
  let other = 1 / 3;
  let previous = 0;
  for (let i = 0; i < length; i++) {
    const byte = bytes[i];
    const asFill = (fill * stay + (1 - fill) * move) * (byte === 0 ? 0.9 : byte === previous ? 0.1 : 0);
    const asText = (text * stay + (1 - text) * move) * (isPrintable(byte) ? 1 / 98 : 0);
    const asOther = (other * stay + (1 - other) * move) / 256;
    const chance = asFill + asText + asOther;
    fill = asFill / chance;
    text = asText / chance;
    other = asOther / chance;
    previous = byte;
    saved[i + 1] = saved[i] + recordBits[i] + Math.log2(chance);
  }
  return saved;
}
