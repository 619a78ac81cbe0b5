/** A column reduced to the least and greatest value of each stretch of rows, so that no spike is averaged away. */
import { firstWhere } from '../decode/arrays';
import type { Batch } from '../decode/batch';
import type { RowSlice } from '../decode/table';
import { scan, type Job, type Task } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import type { Column } from '../layout/column';
import { BytegridError } from '../layout/errors';
import { quoted } from '../layout/wording';
import { completion } from './steps';
import type { Plot } from './answers';
import { doublesReader } from './doubles';
import { approximation, numbersOf, type Numbers } from './shown';

interface PlotArgs {
  column: number;
  against: number | null;
  fromRow: number;
  toRow: number;
  buckets: number;
}

type Bucket = Record<keyof Plot | 'index', number>;

const FIELDS = ['x', 'firstRow', 'lastRow', 'min', 'max', 'minRow', 'maxRow'] as const;

/** `rows` are in file order, and lie within the range. NaN and the infinities cannot be drawn, and are left out. */
export async function plot(job: Job, rows: Rows, args: PlotArgs): Promise<Plot> {
  const { column, against, fromRow } = args;
  for (const index of [column, against ?? column]) plotted(job.table.columns[index]);
  await completion(job, rows);
  const range = { column, against, fromRow, toRow: Math.min(args.toRow, job.table.count) };
  const buckets: Bucket[] = [];
  for await (const parts of scan(job, rows, plotTask, { ...range, buckets: Math.max(1, args.buckets) })) {
    for (const part of parts) add(buckets, part);
  }
  const entries = FIELDS.map((field) => [field, buckets.map((bucket) => bucket[field])]);
  return Object.fromEntries(entries) as Record<keyof Plot, number[]>;
}

export const plotTask: Task<PlotArgs & { slice: RowSlice }, Bucket[]> = {
  name: 'plot',
  run(table, { column, against, fromRow, toRow, buckets: count, slice }) {
    const y = axisOf(table.columns[column]);
    const x = against === null ? null : axisOf(table.columns[against]);
    const buckets: Bucket[] = [];
    for (const batch of table.batches(slice)) {
      const entries = y.read(batch);
      const bucketOf = (i: number): number => Math.floor(((batch.row(i) - fromRow) * count) / (toRow - fromRow));
      let times: Float64Array | undefined;
      for (let from = 0, to: number; from < batch.count; from = to) {
        const index = bucketOf(from);
        to = firstWhere(batch.count, (i) => bucketOf(i) > index);
        const found = extremes(entries, from, to);
        if (!found) continue;
        const [lowest, highest] = y.falls ? [found.most, found.least] : [found.least, found.most];
        const [firstRow, lastRow, minRow, maxRow] = [found.first, found.last, lowest, highest].map((i) => batch.row(i));
        const last = buckets.at(-1);
        let place = x ? NaN : firstRow;
        // The first row that has a time stands for the bucket.
        if (x && (last?.index !== index || Number.isNaN(last.x))) {
          times ??= x.read(batch);
          place = x.valueOf(times.subarray(found.first, found.last + 1).find(Number.isFinite) ?? NaN);
        }
        const [min, max] = [y.valueOf(entries[lowest]), y.valueOf(entries[highest])];
        add(buckets, { index, x: place, firstRow, lastRow, min, max, minRow, maxRow });
      }
    }
    return buckets;
  },
};

function plotted(column: Column): Numbers {
  const numbers = numbersOf(column);
  if (!numbers) throw new BytegridError('usage', `${quoted(column.name)} holds no numbers, so it cannot be plotted.`);
  return numbers;
}

interface Axis {
  read(batch: Batch): Float64Array;
  valueOf(entry: number): number;
  /** Whether a greater entry is a lesser value. */
  falls: boolean;
}

function axisOf(column: Column): Axis {
  const [{ read, scale }, toDoubles] = [plotted(column), doublesReader()];
  const falls = scale.kind === 'whole' && scale.factor < 0n;
  return { read: (batch) => toDoubles(read(batch)), valueOf: approximation(scale), falls };
}

/** The places of the first, last, least and greatest finite values. */
function extremes(
  values: Float64Array,
  from: number,
  to: number,
): Record<'first' | 'last' | 'least' | 'most', number> | null {
  let [first, last] = [from, to - 1];
  while (first < to && !Number.isFinite(values[first])) first++;
  if (first === to) return null;
  while (!Number.isFinite(values[last])) last--;
  let least = first;
  let most = first;
  for (let i = first, min = values[i], max = min; i <= last; i++) {
    const value = values[i];
    if (value < min && value !== -Infinity) {
      min = value;
      least = i;
    } else if (value > max && value !== Infinity) {
      max = value;
      most = i;
    }
  }
  return { first, last, least, most };
}

function add(buckets: Bucket[], part: Bucket): void {
  const last = buckets.at(-1);
  if (last?.index !== part.index) return void buckets.push(part);
  last.lastRow = part.lastRow;
  if (Number.isNaN(last.x)) last.x = part.x;
  if (part.min < last.min) [last.min, last.minRow] = [part.min, part.minRow];
  if (part.max > last.max) [last.max, last.maxRow] = [part.max, part.maxRow];
}
