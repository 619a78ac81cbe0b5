/** Finds blocks of one size that hold a count and that many samples, by the unused bytes that follow the samples. */
import { isPrintable } from '../letters';
import { commonest, endOf, FEWEST_FRAMES, fieldsIn, spread, valueAt, type Frame, type HeaderField } from './frames';

export const SMALLEST_BLOCK = 24;
const LAST_COUNT_OFFSET = 32;
const TRAILER_SIZES = [0, 1, 2, 4, 8];
/** A block must have room for this many samples, or it is a plain record. */
const FEWEST_SAMPLES = 4;
/** Blocks must differ in their samples by more than this many bytes, or any small number would pass for the count. */
const LEAST_DIFFERENCE = 7;
const SHORTEST_FILL = 8;

export interface Samples {
  count: HeaderField;
  /** The samples start at this offset, take `size` bytes each, and have room up to `end`. */
  start: number;
  size: number;
  end: number;
}

/** The count is looked for from `from`, and the samples up to `to`. */
export function findSamples(bytes: Uint8Array, all: Frame[], from: number, to: number): Samples | null {
  const blocks = spread(all, 300);
  if (blocks.length < FEWEST_FRAMES || to < SMALLEST_BLOCK) return null;
  for (const end of TRAILER_SIZES.map((size) => to - size)) {
    const fill = commonest(blocks.map(({ at }) => bytes[at + end - 1]))[0].value;
    const filled = ({ at }: Frame): number => usedBytes(end, (i) => bytes[at + i] === fill);
    // A logger that does not clear its buffer leaves the samples of the block before.
    const stale = ({ at, size }: Frame): number => usedBytes(end, (i) => bytes[at + i] === bytes[at - size + i]);
    const filler = [0, 255]
      .filter((byte) => byte !== fill)
      .map(
        (byte) =>
          ({ at }: Frame) =>
            usedBytes(end, (i) => bytes[at + i] === byte),
      );
    for (const used of [filled, ...filler, stale].map((measure) => blocks.map(measure))) {
      if (new Set(used).size < 3) continue;
      for (const count of fieldsIn(from, Math.min(LAST_COUNT_OFFSET, end / 2))) {
        const samples = fitCount(bytes, blocks, used, count, end);
        if (samples) return samples;
      }
    }
  }
  return null;
}

function usedBytes(end: number, isUnused: (offset: number) => boolean): number {
  let used = end;
  while (used > 0 && isUnused(used - 1)) used--;
  return used;
}

function fitCount(bytes: Uint8Array, blocks: Frame[], used: number[], count: HeaderField, end: number): Samples | null {
  const rows = blocks
    .map(({ at }, i) => ({ at, count: valueAt(bytes, at, count), used: used[i] }))
    .filter((row) => row.count > 0 && row.count < end);
  if (rows.length < 0.7 * blocks.length) return null;
  const slopes = rows.slice(1).map((row, i) => Math.round((row.used - rows[i].used) / (row.count - rows[i].count)));
  const size = commonest(slopes.filter(Number.isFinite))[0]?.value;
  if (!(size > 0)) return null;
  // The last bytes of the last sample may look unused, so the samples start at the latest offset that is at all common.
  const starts = commonest(rows.map((row) => row.used - row.count * size));
  const earliest = Math.max(...starts.filter((each) => each.count >= 0.1 * rows.length).map(({ value }) => value));
  const fitting = rows.filter(
    (row) => row.used - row.count * size <= earliest && row.used - row.count * size >= earliest - Math.max(3, size / 2),
  );
  const counts = commonest(fitting.map((row) => row.count));
  const isUnusual = (row: { count: number }): boolean =>
    Math.abs(row.count - counts[0]?.value) * size > LEAST_DIFFERENCE;
  const telling = fitting.filter(isUnusual).length;
  if (
    fitting.length < 0.85 * rows.length ||
    counts.length < 3 ||
    telling < Math.max(3, 0.7 * rows.filter(isUnusual).length)
  )
    return null;

  // Samples that end in a byte which is always zero seem to start that much earlier.
  const isIdle = (offset: number): boolean => fitting.every(({ at }) => bytes[at + offset + size] === 0);
  let latest = earliest;
  while (latest < earliest + Math.min(3, size - 1) && isIdle(latest)) latest++;
  const options = Array.from({ length: latest - earliest + 1 }, (_, i) => earliest + i).filter(
    (at) => at >= endOf(count),
  );
  const start = options.find((at) => (end - at) % size === 0) ?? options.find((at) => at % 2 === 0) ?? options[0];
  if (start === undefined || start > end / 2 || (end - start) / size < FEWEST_SAMPLES) return null;
  const isText = size === 1 && fitting.every(({ at }) => isPrintable(bytes[at + start]));
  return isText ? null : { count, start, size, end };
}

/** The offsets at which runs of one byte end, as a block's unused bytes do. */
export function fillEnds(bytes: Uint8Array): number[] {
  const ends: number[] = [];
  for (let at = 1, run = 1; at < bytes.length; at++, run++) {
    if (bytes[at] === bytes[at - 1]) continue;
    if (run >= SHORTEST_FILL) ends.push(at);
    run = 0;
  }
  return ends;
}
