/** The one pass over a table's rows that builds the pyramids of its series. */
import { sliceLength } from '../../decode/batch';
import type { RowSlice } from '../../decode/table';
import { mapSlices, SLICE_BYTES, type Job } from '../../jobs/job';
import { rowsBetween, type Rows } from '../../jobs/rows';
import type { PlotAxis } from '../../layout/view';
import { rowAt } from '../steps';
import type { Axes } from './axes';
import { Boxes } from './boxes';
import type { Pyramid } from './pyramid';
import { boxesTask, pointsTask } from './tasks';

/** The series that share a table and an x axis, and so are read together. */
export interface SeriesGroup {
  /** The rows to plot, which are in file order and are all known. */
  rows: Rows;
  x: PlotAxis;
  members: { column: string; pyramid: Pyramid }[];
}

/** Each sampled row may be a seek of the disk, so there are only enough to show the shape. */
const SAMPLED_ROWS = 512;
/** A step is short, so that a series that is added or removed meanwhile is noticed soon. */
const STEP_SLICES_PER_THREAD = 8;

export function axesOf({ x, members }: Pick<SeriesGroup, 'x' | 'members'>): Axes {
  return { x, columns: members.map(({ column }) => column) };
}

export function isSummedUp({ rows, members }: SeriesGroup): boolean {
  return members.every(({ pyramid }) => pyramid.done >= rows.count);
}

/** Takes the pass one step on. The series that are furthest behind go first, until they catch up with the others. */
export async function stepFirstPass(job: Job, group: SeriesGroup): Promise<void> {
  const { rows, x } = group;
  const sliceRows = job.table.rowsIn(SLICE_BYTES);
  const positions = group.members.map(({ pyramid }) => pyramid.done);
  const from = Math.min(...positions);
  const ahead = positions.filter((done) => done > from);
  const to = Math.min(rows.count, from + sliceRows * STEP_SLICES_PER_THREAD * job.runner.threads, ...ahead);
  const members = group.members.filter(({ pyramid }) => pyramid.done === from);
  if (rows.count - from > 2 * sliceRows) await sample(job, { rows, x, members });

  for (const { pyramid } of members) pyramid.reserve(rows.count);
  const block = Math.min(...members.map(({ pyramid }) => pyramid.block));
  const args = { ...axesOf({ x, members }), block };
  const read = async (slice: RowSlice, position: number): Promise<[Float64Array<ArrayBuffer>[], number]> => [
    await job.runner.run(job.table, boxesTask, { ...args, slice, position: from + position }),
    sliceLength(slice),
  ];
  for await (const [results, count] of mapSlices(job, rowsBetween(rows, from, to), read)) {
    members.forEach(({ pyramid }, i) => pyramid.append(new Boxes(results[i]), block, count));
  }
}

/** Samples the rows for a first picture, and again whenever they have doubled while they are being found. */
async function sample(job: Job, group: SeriesGroup): Promise<void> {
  const { count } = group.rows;
  if (group.members.every(({ pyramid }) => pyramid.sample && pyramid.sample.count * 2 > count)) return;
  const length = Math.min(count, SAMPLED_ROWS);
  const rows = Float64Array.from({ length }, (_, i) => rowAt(group.rows, Math.round((i * (count - 1)) / (length - 1))));
  const results = await job.runner.run(job.table, pointsTask, { ...axesOf(group), slices: [{ rows }] });
  group.members.forEach(({ pyramid }, i) => (pyramid.sample = { count, points: results[i] }));
}
