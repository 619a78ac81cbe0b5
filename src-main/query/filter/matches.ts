import { firstWhere } from '../../decode/arrays';
import { sliceLength } from '../../decode/batch';
import type { RowSlice } from '../../decode/table';
import { mapSlices, scan, type Job, type Task } from '../../jobs/job';
import { GrowingRows, rowsBetween, type Rows } from '../../jobs/rows';
import { RowList } from '../row-list';
import { MEMORY_BUDGET } from '../spill';
import { compileFilter } from './compile';
import { countTrue, TRUE, withMemory } from './truth';

interface FilterArgs {
  filter: string;
  slice: RowSlice;
}

export const countTask: Task<FilterArgs, number> = {
  name: 'count-matches',
  run(table, { filter, slice }) {
    const test = withMemory(compileFilter(table, filter));
    let count = 0;
    for (const batch of table.batches(slice)) count += countTrue(test(batch));
    return count;
  },
};

export const matchTask: Task<FilterArgs, Float64Array<ArrayBuffer>> = {
  name: 'find-matches',
  run(table, { filter, slice }) {
    const test = withMemory(compileFilter(table, filter));
    const rows = new Float64Array(sliceLength(slice));
    let count = 0;
    for (const batch of table.batches(slice)) {
      const truths = test(batch);
      for (let i = 0; i < truths.length; i++) if (truths[i] === TRUE) rows[count++] = batch.row(i);
    }
    return rows.slice(0, count);
  },
  transfer: (rows) => [rows.buffer],
};

export async function countMatches(job: Job, all: Rows, filter: string): Promise<number> {
  let total = 0;
  for await (const count of scan(job, all, countTask, { filter })) total += count;
  return total;
}

/** The rows that pass a filter, in file order. */
export class Matches extends GrowingRows {
  readonly #list: RowList;
  #scanned = 0;
  #all: Rows | null = null;

  constructor(
    readonly filter: string,
    budget = MEMORY_BUDGET,
  ) {
    super();
    this.#list = new RowList(budget);
  }

  get expected(): number {
    if (this.complete || !this.#all || this.#scanned === 0) return this.count;
    return Math.max(this.count, Math.ceil((this.count / this.#scanned) * this.#all.expected));
  }

  slice(from: number, to: number): RowSlice {
    const rows = this.#list.read(from, to);
    // Neighbours are quicker to read.
    return rows[rows.length - 1] - rows[0] === rows.length - 1 ? { first: rows[0], count: rows.length } : { rows };
  }

  /**
   * Scans the rows of `all` that it has not seen yet. Call it again, once it has ended, to go on after a failure or
   * with a later table: the matches are incomplete again as soon as it is called. Known rows stay usable.
   */
  async find(job: Job, all: Rows): Promise<void> {
    this.#all = all;
    this.advance(this.count, false);
    const search = async (slice: RowSlice): Promise<{ rows: Float64Array; scanned: number }> => ({
      scanned: sliceLength(slice),
      rows: await job.runner.run(job.table, matchTask, { filter: this.filter, slice }),
    });
    try {
      for await (const { rows, scanned } of mapSlices(job, rowsBetween(all, this.#scanned, Infinity), search)) {
        await this.#list.append(rows);
        this.#scanned += scanned;
        this.advance(this.#list.count, false);
      }
      this.advance(this.count, true);
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  /** The number of known matches whose row is less than `row`. */
  countBefore(row: number): number {
    return firstWhere(this.count, (position) => this.#list.read(position, position + 1)[0] >= row);
  }

  /** Frees its memory and its temporary file. */
  close(): void {
    this.#list.close();
  }
}
