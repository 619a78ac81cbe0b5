/**
 * A sample sort. A sample of the keys gives borders between buckets of about equal size, one pass over the rows deals
 * their keys into those buckets, and each bucket is then sorted alone. Every step runs on all threads, none needs more
 * memory than a slice or a bucket, and what spills is written once and read once. A key ends in its row's number, so
 * equal values stay in file order, and spread over buckets as well as any others.
 */
import { sliceLength } from '../../decode/batch';
import type { RowSlice } from '../../decode/table';
import { mapSlices, SLICE_BYTES, type Job } from '../../jobs/job';
import type { Rows } from '../../jobs/rows';
import { preferLargePages } from '../../source/mapping';
import { RowList } from '../row-list';
import { completion, mapSteps, rowAt, stage } from '../steps';
import { MEMORY_BUDGET, partOf, Spill, type Block } from '../spill';
import { hasSuffixes, type Keys, type SortOrder } from './keys';
import { ENTRY_BYTES, type Directory, type Packed, type Piece } from './pieces';
import { bordersTask, bucketTask, dealTask, rankTask, sampleTask } from './tasks';

export interface SortedRows extends Rows {
  readonly by: SortOrder;
  /** Frees its memory and its temporary file. */
  close(): void;
}

/** A bucket of this many rows is sorted within the processor's cache. */
const BUCKET_ROWS = 2 ** 16;
/** Each slice has a piece in each bucket, so more buckets would mean very many small reads. */
const MOST_BUCKETS = 1024;
const SAMPLES_PER_BUCKET = 16;
const SAMPLES_PER_TASK = 256;
const MOST_SLICE_ROWS = 2 ** 19;

type Dealt = Directory & { block: Block };

/** Stable in both directions, with NaN and then empty cells last. `rows` are in file order; it waits for all of them. */
export async function sortRows(job: Job, rows: Rows, by: SortOrder, budget = MEMORY_BUDGET): Promise<SortedRows> {
  await completion(job, rows);
  const { table, runner } = job;
  const { descending } = by;
  // A key with a suffix can be as large as its record.
  const withSuffixes = hasSuffixes(table.columns[by.column]);
  const mostRows = table.rowsIn(SLICE_BYTES * (withSuffixes ? 1 : 4));
  const bucketRows = Math.max(1, Math.min(BUCKET_ROWS, mostRows, Math.floor(budget / ENTRY_BYTES)));
  const sliceRows = Math.min(MOST_SLICE_ROWS, mostRows, bucketRows * 8);
  // A key takes twice the bytes of a row's number.
  const spill = new Spill(2 * budget);
  const list = new RowList(budget);
  const keyBytes = withSuffixes ? Infinity : rows.count * ENTRY_BYTES;
  const shared = keyBytes <= 2 * budget ? borrowShared(keyBytes) : undefined;
  try {
    const borders = await findBorders(stage(job, 0, 0.02), rows, by, Math.ceil(rows.count / bucketRows));
    const slices: Dealt[] = [];
    const deal = (slice: RowSlice, position: number): Promise<Packed> => {
      const room = shared?.subarray(position * ENTRY_BYTES, (position + sliceLength(slice)) * ENTRY_BYTES);
      return runner.run(table, dealTask, { by, borders, slice, room });
    };
    const dealing = mapSlices(stage(job, 0.02, 0.6), rows, deal, () => sliceRows);
    for await (const { bytes, ...directory } of dealing) slices.push({ ...directory, block: await spill.keep(bytes) });

    const steps = stepsOf(slices, borders.rows.length + 1);
    const sorting = mapSteps(stage(job, 0.6, 1), steps.length, (step) =>
      runner.run(table, bucketTask, { pieces: piecesOf(steps[step]), descending }),
    );
    for await (const sorted of sorting) await list.append(sorted);
  } catch (error) {
    list.close();
    throw error;
  } finally {
    spill.close();
    if (shared) spareShared = new WeakRef(shared.buffer);
  }
  return sortedRows(list, by);
}

/** Shared memory does not hurry the collector, so each sort takes over the last one's, or many could pile up. */
let spareShared: WeakRef<SharedArrayBuffer> | undefined;

/** Memory that all threads see, so that keys which fit in it are never copied. */
function borrowShared(length: number): Uint8Array<SharedArrayBuffer> {
  const spare = spareShared?.deref();
  spareShared = undefined;
  const fits = spare && spare.byteLength >= length;
  const memory = new Uint8Array(fits ? spare : new SharedArrayBuffer(2 ** Math.ceil(Math.log2(length + 1))), 0, length);
  preferLargePages(memory);
  return memory;
}

/** Apart from `sortRows`, so that these closures do not keep its keys alive. */
function sortedRows(list: RowList, by: SortOrder): SortedRows {
  return {
    by,
    count: list.count,
    expected: list.count,
    complete: true,
    slice: (from, to): RowSlice => ({ rows: list.read(from, to) }),
    reach: () => Promise.resolve(),
    close: () => list.close(),
  };
}

async function findBorders(job: Job, rows: Rows, by: SortOrder, wantedBuckets: number): Promise<Keys> {
  const buckets = Math.min(MOST_BUCKETS, wantedBuckets);
  const count = buckets > 1 ? Math.min(rows.count, buckets * SAMPLES_PER_BUCKET) : 0;
  const edge = (i: number): number => Math.floor((i * rows.count) / count);
  // One row at random from each stretch, as an even step could keep time with a period in the data.
  const pick = (i: number): number => rowAt(rows, edge(i) + Math.floor(Math.random() * (edge(i + 1) - edge(i))));
  const sampling = mapSteps(job, Math.ceil(count / SAMPLES_PER_TASK), (step) => {
    const first = step * SAMPLES_PER_TASK;
    const chosen = Float64Array.from({ length: Math.min(SAMPLES_PER_TASK, count - first) }, (_, i) => pick(first + i));
    return job.runner.run(job.table, sampleTask, { by, rows: chosen });
  });
  const sample: Piece[] = [];
  for await (const piece of sampling) sample.push(piece);
  const every = Math.ceil(count / Math.max(1, buckets));
  return job.runner.run(job.table, bordersTask, { sample, every, descending: by.descending });
}

interface Step {
  bucket: number;
  slices: Dealt[];
}

/** The buckets of NaN and empty cells can be of any size, but are in order already, so they go a slice at a time. */
function stepsOf(slices: Dealt[], valueBuckets: number): Step[] {
  const bySlice = (bucket: number): Step[] =>
    slices.filter(({ counts }) => counts[bucket] > 0).map((slice) => ({ bucket, slices: [slice] }));
  const values = Array.from({ length: valueBuckets }, (_, bucket) => ({ bucket, slices }));
  return [...values, ...bySlice(valueBuckets), ...bySlice(valueBuckets + 1)];
}

function piecesOf({ bucket, slices }: Step): Piece[] {
  return slices
    .filter(({ counts }) => counts[bucket] > 0)
    .map(({ block, starts, counts }) => {
      const part = partOf(block, starts[bucket], starts[bucket + 1]);
      // A view of memory that is not shared would take all of its block along to the thread.
      return {
        block: 'fd' in part || part.buffer instanceof SharedArrayBuffer ? part : part.slice(),
        count: counts[bucket],
      };
    });
}

const PROBES = 64;

/**
 * Finds a row's position among the sorted rows, or gives null if it is not among them. It narrows the range by
 * comparing keys, so it reads only a few hundred rows.
 */
export async function positionOf(job: Job, sorted: SortedRows, row: number): Promise<number | null> {
  if (row >= job.table.count) return null;
  let from = 0;
  let to = sorted.count;
  while (to - from > PROBES) {
    job.signal.throwIfAborted();
    const probes = Array.from({ length: PROBES }, (_, i) => from + Math.floor(((to - from) * i) / PROBES));
    const rows = Float64Array.of(row, ...probes.map((position) => rowAt(sorted, position)));
    const before = await job.runner.run(job.table, rankTask, { by: sorted.by, rows });
    [from, to] = [before === 0 ? from : probes[before - 1] + 1, before === PROBES ? to : probes[before] + 1];
  }
  for (let position = from; position < to; position++) if (rowAt(sorted, position) === row) return position;
  return null;
}
