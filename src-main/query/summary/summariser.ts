import { mergeDamage, type Damage } from '../../decode/damage';
import type { RowSlice } from '../../decode/table';
import { abortable, mapSlices, SLICE_BYTES, type Job, type Task } from '../../jobs/job';
import type { Rows } from '../../jobs/rows';
import type { Grouping } from './grouping';
import { MOST_ADDED_ROWS } from './sums';
import { finishTask, groupTask, mergeTask, type PartialSummary, type SummaryRows } from './tasks';

/** A summary is held in memory, where a group takes some hundreds of bytes while it is worked out. */
const MOST_GROUPS = 4_000_000;

/** Grouping is quick, and each slice has its own set-up and its own groups to merge, so slices are longer than usual. */
const GROUPED_BYTES = 3 * SLICE_BYTES;

/** Fewer groups than this are not worth a merge of their own. */
const LEAST_MERGED = 2 ** 18;
const MOST_PARTIALS = 1024;

/** Works out a summary from the rows of one table, or of several that have the same columns. */
export class Summariser {
  /** What was found to be wrong in reading the rows. */
  damage: Damage | null = null;
  #partials: PartialSummary[] = [];
  #groups = 0;

  constructor(
    private readonly grouping: Grouping,
    private readonly mostGroups = MOST_GROUPS,
  ) {}

  /** The rows are in file order, and may still be growing. Throws once there are too many groups. */
  async add(job: Job, rows: Rows): Promise<void> {
    const { table, runner } = job;
    const group = (slice: RowSlice): Promise<ReturnType<typeof groupTask.run>> =>
      runner.run(table, groupTask, { grouping: this.grouping, slice });
    const sliceRows = (): number => Math.min(MOST_ADDED_ROWS, table.rowsIn(GROUPED_BYTES));
    for await (const { damage, ...partial } of mapSlices(job, rows, group, sliceRows)) {
      this.damage = mergeDamage(this.damage, damage);
      this.#partials.push(partial);
      this.#groups += partial.groups;
      // A merge waits for several times as many groups as it has already, so that all merges together take linear time.
      const merged = this.#partials[0].groups;
      const isDue = this.#groups - merged > Math.min(this.mostGroups, Math.max(LEAST_MERGED, 3 * merged));
      if (!isDue && this.#partials.length < MOST_PARTIALS) continue;
      this.#partials = [await this.#merge(job, mergeTask)];
      this.#groups = this.#partials[0].groups;
    }
  }

  finish(job: Job): Promise<SummaryRows> {
    return this.#merge(job, finishTask);
  }

  #merge<Result>(job: Job, task: Task<Parameters<typeof mergeTask.run>[1], Result>): Promise<Result> {
    const { grouping, mostGroups } = this;
    return abortable(job.runner.run(job.table, task, { grouping, partials: this.#partials, mostGroups }), job.signal);
  }
}
