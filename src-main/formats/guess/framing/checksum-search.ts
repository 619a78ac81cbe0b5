/** Finds the checksum at the end of some frames, by trying every one that a layout can express. */
import { CRC_MODELS, crcOf, fletcher, sum, xor, type Checksum } from '../../../layout/checksums';
import { constantOf, endOf, groupBy, LONGEST_HEADER, spread, valueAt, type Frame } from './frames';

interface Algorithm {
  name: string;
  size: number;
  compute: Checksum;
  /** Its expression over a range, spelled as the field editor spells it. */
  over(range: string): string;
}

export interface FrameChecksum {
  algorithm: Algorithm;
  /** It covers the bytes from this offset up to itself. */
  from: number;
  little: boolean;
  /** The number of end bytes that follow it. */
  after: number;
}

const LONGEST_END = 4;
const FIRST_TRIALS = 3;
const TRIALS = 300;
const LEAST_SHARE = 0.6;
/** So many bits of checksum must match, in different values, that no search could find as many by chance. */
const LEAST_BITS = 48;

function sums(size: number): Algorithm[] {
  const span = 256 ** size;
  const mask = `0x${'FF'.repeat(size)}`;
  const variant = (name: string, sign: string, change: (total: number) => number): Algorithm => ({
    name: `${name}${size * 8}-bit sum`,
    size,
    compute: (bytes, view, from, to) => (change(Number(sum(bytes, view, from, to))) >>> 0) % span,
    over: (range) => `(${sign}sum(${range}) & ${mask})`,
  });
  return [
    variant('', '', (total) => total),
    variant('negated ', '-', (total) => -total),
    variant('inverted ', '~', (total) => ~total),
  ];
}

/** The widest come first, since a part of one can pass for a narrower one. */
function algorithms(): Algorithm[] {
  const crcs = CRC_MODELS.filter(({ width }) => width >= 7 && width <= 32).map((model) => ({
    name: model.name,
    size: Math.ceil(model.width / 8),
    compute: crcOf(model),
    over: (range: string) => `crc('${model.name}', ${range})`,
  }));
  const all: Algorithm[] = [
    ...[1, 2, 4].flatMap(sums),
    { name: 'XOR', size: 1, compute: xor, over: (range) => `xor(${range})` },
    {
      name: 'inverted XOR',
      size: 1,
      compute: (...range) => Number(xor(...range)) ^ 255,
      over: (range) => `(xor(${range}) ^ 0xFF)`,
    },
    { name: 'Fletcher checksum', size: 2, compute: fletcher, over: (range) => `fletcher(${range})` },
    ...crcs,
  ];
  return all.sort((a, b) => b.size - a.size);
}

/** The bytes that every frame ends with. */
export function endBytesOf(bytes: Uint8Array, frames: Frame[]): number[] {
  const rows = spread(frames, 1000);
  const end: number[] = [];
  while (end.length < LONGEST_END) {
    const value = constantOf(rows.map((frame) => bytes[endOf(frame) - end.length - 1]));
    if (value === undefined) break;
    end.unshift(value);
  }
  return end;
}

function storedIn(bytes: Uint8Array, frame: Frame, { algorithm: { size }, little, after }: FrameChecksum): number {
  return valueAt(bytes, endOf(frame), { at: -after - size, size, little });
}

export function checksumTest(bytes: Uint8Array): (frame: Frame, checksum: FrameChecksum) => boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return (frame, checksum) => {
    const { algorithm, from, after } = checksum;
    const to = endOf(frame) - after - algorithm.size;
    return (
      frame.at + from <= to && algorithm.compute(bytes, view, frame.at + from, to) === storedIn(bytes, frame, checksum)
    );
  };
}

/** Where constant bytes add nothing, several ranges hold. The one that starts after the sync word is then taken. */
export function findChecksum(bytes: Uint8Array, frames: Frame[], syncSize: number): FrameChecksum | null {
  const holds = checksumTest(bytes);
  const trials = spread(frames, TRIALS);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const bySize = trials.toSorted((a, b) => a.size - b.size);
  const firstTrials = spread(bySize.slice(bySize.length / 8, bySize.length * 0.6), FIRST_TRIALS);
  const secondTrials = spread(trials, 4 * FIRST_TRIALS);
  const starts = new Set([syncSize, ...Array(LONGEST_HEADER).keys()]);
  const all = algorithms();
  let best: { checksum: FrameChecksum; count: number } | null = null;
  for (let after = endBytesOf(bytes, frames).length; after >= 0; after--) {
    for (const algorithm of all) {
      for (const from of starts) {
        const orders = (algorithm.size > 1 ? [true, false] : [true]).map((little) => ({
          algorithm,
          from,
          little,
          after,
        }));
        const isWorthTrying = firstTrials.some((frame) => {
          const to = endOf(frame) - after - algorithm.size;
          const value = frame.at + from <= to && algorithm.compute(bytes, view, frame.at + from, to);
          return orders.some((checksum) => storedIn(bytes, frame, checksum) === value);
        });
        for (const checksum of isWorthTrying ? orders : []) {
          if (secondTrials.filter((frame) => holds(frame, checksum)).length < secondTrials.length / 3) continue;
          const passing = trials.filter((frame) => holds(frame, checksum));
          if (passing.length > (best?.count ?? 0) && isProven(bytes, trials, passing, checksum)) {
            best = { checksum, count: passing.length };
          }
        }
      }
    }
  }
  return best?.checksum ?? null;
}

function isProven(bytes: Uint8Array, trials: Frame[], passing: Frame[], checksum: FrameChecksum): boolean {
  if (passing.length < LEAST_SHARE * trials.length) return false;
  const { algorithm, from, after } = checksum;
  // The sum of a single byte is only a copy of it.
  const telling = passing.filter(({ size }) => size - after - algorithm.size - from > 2);
  const values = new Set(telling.map((frame) => storedIn(bytes, frame, checksum)));
  if ((values.size - 1) * algorithm.size * 8 < LEAST_BITS) return false;
  // Damage strikes frames of all sizes. What fails for a whole size is some other rule, unless those are the damaged.
  const passingSizes = new Set(passing.map(({ size }) => size));
  return [...groupBy(trials, ({ size }) => size)].every(
    ([size, group]) => passingSizes.has(size) || group.length < Math.max(6, 0.08 * trials.length),
  );
}
