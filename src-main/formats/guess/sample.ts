/** The bounded parts of a file that guessing looks at. */
import { readBytes, type Source } from '../../source/source';

export interface Stretch {
  offset: number;
  bytes: Uint8Array;
}

export const SAMPLE_BYTES = 2 ** 18;
const STRETCHES = 4;
const WIDE_LOOK = { bytes: 2 ** 21, stretches: 32 };
const FILL_PROBE = 2 ** 15;

/** About `budget` bytes, spread evenly from `from` to `to`. With a `unit`, each stretch is whole units from `from`. */
export function sample(
  source: Source,
  from: number,
  to: number,
  budget: number,
  unit = 1,
  count = STRETCHES,
): Stretch[] {
  const units = Math.floor((to - from) / unit);
  const each = Math.ceil(budget / count / unit);
  if (units <= each * count) return [{ offset: from, bytes: readBytes(source, from, units * unit) }];
  return Array.from({ length: count }, (_, i) => {
    const offset = from + Math.floor(((units - each) * i) / (count - 1)) * unit;
    return { offset, bytes: readBytes(source, offset, each * unit) };
  });
}

export function joinStretches(stretches: Stretch[]): Uint8Array {
  const all = Buffer.concat(stretches.map(({ bytes }) => bytes));
  // A plain array's `subarray` is several times as quick as a buffer's.
  return new Uint8Array(all.buffer, all.byteOffset, all.length);
}

export function joinedSample(source: Source, from: number, to: number, budget: number, unit = 1): Uint8Array {
  return joinStretches(sample(source, from, to, budget, unit));
}

/** The bits that are ever set in each byte of a record, in many more places than the fields were cut from. */
export function usedBits(source: Source, from: number, to: number, size: number): Uint8Array {
  const used = new Uint8Array(size);
  for (const { bytes } of sample(source, from, to, WIDE_LOOK.bytes, size, WIDE_LOOK.stretches)) {
    for (let row = 0; row < bytes.length; row += size) for (let at = 0; at < size; at++) used[at] |= bytes[row + at];
  }
  return used;
}

export function lengthOf(stretches: Stretch[]): number {
  return stretches.reduce((sum, { bytes }) => sum + bytes.length, 0);
}

/** Where the run of one byte that ends the file begins. Logs made at their full size, and flash dumps, end in a long one. */
export function contentEnd(source: Source): number {
  const [fill] = readBytes(source, Math.max(0, source.size - 1), 1);
  let [low, high] = [0, source.size];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (readBytes(source, middle, FILL_PROBE).every((byte) => byte === fill)) high = middle;
    else low = middle + 1;
  }
  return low;
}
