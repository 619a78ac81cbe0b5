/** Scans a file for the rows of its tables, a step at a time. */
import type { Dataset, DatasetStep } from '../decode/dataset';
import type { RowSlice, Table } from '../decode/table';
import type { Job, Task } from './job';
import { GrowingRows } from './rows';

export const indexTask: Task<number, DatasetStep> = {
  name: 'index',
  run: (table, bytes) => table.dataset.scan(bytes),
  transfer: ({ entries, heap }) => [entries.buffer, heap.buffer],
};

/** The first step is small, so that the first rows show at once. */
const FIRST_STEP_BYTES = 64 * 1024;
const LARGEST_STEP_BYTES = 32 * 2 ** 20;

/** Each dataset's scan: the step that is running, if one is, and the size of the next. */
const scans = new WeakMap<Dataset, { running: Promise<void> | null; bytes: number }>();

/** Finds the rows of all tables of the job's dataset. However many callers there are at once, they share one pass. */
export async function findRows({ table, runner, signal, progress }: Job, onStep = (): void => {}): Promise<void> {
  const { dataset } = table;
  const scan = scans.get(dataset) ?? { running: null, bytes: FIRST_STEP_BYTES };
  scans.set(dataset, scan);
  while (!dataset.complete) {
    await (scan.running ??= runner
      .run(table, indexTask, scan.bytes)
      .then((step) => {
        dataset.extend(step);
        scan.bytes = Math.min(scan.bytes * 4, LARGEST_STEP_BYTES);
      })
      .finally(() => (scan.running = null)));
    signal.throwIfAborted();
    onStep();
    progress(dataset.fractionFound);
  }
}

/** All the rows of a table, in file order. */
export class TableRows extends GrowingRows {
  #table: Table;

  constructor(table: Table) {
    super();
    this.#table = table;
    this.#catchUp();
  }

  get expected(): number {
    return this.complete ? this.count : this.#table.expected;
  }

  slice(from: number, to: number): RowSlice {
    return { first: from, count: to - from };
  }

  /**
   * Finds whatever rows of the dataset are not yet known. Call it again with a later table, which keeps the rows of this
   * one, when the file has grown: the rows are incomplete again, or longer, as soon as it is called.
   */
  async find(job: Job): Promise<void> {
    this.#table = job.table;
    this.#catchUp();
    try {
      await findRows(job, () => this.#catchUp());
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  #catchUp(): void {
    this.advance(this.#table.count, this.#table.complete);
  }
}
