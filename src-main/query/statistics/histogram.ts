/** Equal bins between a column's least and greatest finite values. */
import type { RowSlice } from '../../decode/table';
import type { Task } from '../../jobs/job';
import { exactOf, nearestDouble } from '../exact';
import { doublesReader } from '../doubles';
import { approximation, numbersOf, scaled, type Numbers } from '../shown';
import type { Moments } from './moments';

const MOST_BINS = 48;

/** An entry's bin is ((entry - origin) / 2 - halfStart) / halfWidth. Halves, as a range of doubles can overflow. */
export interface Bins {
  count: number;
  origin: bigint;
  halfStart: number;
  halfWidth: number;
  /** `from`, `to` and `most` are values as the column shows them, and not stored numbers. */
  from: number;
  to: number;
  most: number;
}

export function binsOf({ scale }: Numbers, { min, max }: Moments): Bins | null {
  if (scale.kind === 'whole') {
    // Each bin takes the same number of integers, or an even spread would look like a comb.
    const span = BigInt(max) - BigInt(min) + 1n;
    const width = (span - 1n) / BigInt(MOST_BINS) + 1n;
    const count = (span - 1n) / width + 1n;
    const [origin, step] = scale.factor > 0n ? [BigInt(min), width] : [BigInt(max), -width];
    const [from, to, most] = [origin, origin + step * count, BigInt(scale.factor > 0n ? max : min)].map((units) =>
      nearestDouble(scaled(scale, { units, places: 0 })),
    );
    const bins = { count: Number(count), origin, halfStart: 0, halfWidth: Number(step) / 2, from, to, most };
    return Number.isFinite(from) && Number.isFinite(to) ? bins : null;
  }
  const [least, most] = [min, max].map((entry) => (typeof entry === 'number' ? entry : nearestDouble(exactOf(entry))));
  if (!Number.isFinite(least) || !Number.isFinite(most)) return null;
  const [from, to] = [least, most].map(approximation(scale));
  const halfWidth = (most / 2 - least / 2) / MOST_BINS;
  return {
    count: halfWidth > 0 ? MOST_BINS : 1,
    origin: 0n,
    halfStart: least / 2,
    halfWidth: halfWidth || 1,
    from,
    to,
    most: to,
  };
}

export const histogramTask: Task<{ column: number; bins: Bins; slice: RowSlice }, Int32Array> = {
  name: 'histogram',
  run(table, { column, bins, slice }) {
    const { read } = numbersOf(table.columns[column]) as Numbers;
    const counts = new Int32Array(bins.count);
    const toDoubles = doublesReader(bins.origin);
    for (const batch of table.batches(slice)) countInBins(toDoubles(read(batch)), bins, counts);
    return counts;
  },
};

function countInBins(values: Float64Array, { halfStart, halfWidth }: Bins, counts: Int32Array): void {
  const last = counts.length - 1;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    const bin = ((values[i] * 0.5 - halfStart) / halfWidth) | 0;
    counts[bin < last ? bin : last]++;
  }
}
