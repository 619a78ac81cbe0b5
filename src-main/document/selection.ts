/** The rows that a window shows: a table's records, through a filter and a sort, found in the background. */
import { isDeepStrictEqual } from 'node:util';
import { endingOf } from '../decode/ending';
import type { Table } from '../decode/table';
import type { Job, Runner } from '../jobs/job';
import { rowsBetween, type Rows } from '../jobs/rows';
import { TableRows } from '../jobs/table-rows';
import { toFault, type Fault } from '../messages/errors';
import { plural } from '../messages/wording';
import type { JobInfo, Sort } from '../protocol';
import { Matches, sortRows, type SortedRows } from '../query';
import { SummaryTable } from '../query/summary';
import type { JobList } from './job-list';
import { outlivingThreads } from '../worker/pool';
import { filtersAlike, holdsSameRecords, sortsAlike } from './reuse';
import { Shared } from './shared';
import { fillSummary } from './summaries';

export interface SelectionHost {
  runner: Runner;
  jobs: JobList;
  /** Tells the host that positions hold other rows than before. */
  reordered(selection: Selection): void;
  /** The background work has ended, by itself or with a fault. */
  ended(selection: Selection, fault: Fault | null): void;
}

/** The rows at one moment. Later growth, and the end of the selection, leave them as they are until they are released. */
export interface Snapshot {
  table: Table;
  /** The rows in the order shown. */
  rows: Rows;
  sorted: SortedRows | null;
  /** Gives the rows from `fromRow` up to `toRow`, in file order. */
  between(fromRow: number, toRow: number): Rows;
  release(): void;
}

export class Selection {
  /** Resolves when no work is going on, with the fault that ended it, if one did. */
  idle: Promise<Fault | null>;
  busy = true;
  /** Whether the work ended early. The rows found until then stay. */
  stopped = false;
  notes: string[] = [];
  #foundOnce = false;
  readonly #all: TableRows;
  readonly #matches: Shared<Matches> | null;
  #sorted: Shared<SortedRows> | null = null;
  #controller = new AbortController();

  /** The table, filter and sort must suit each other. What `earlier` has found is used again where it still holds. */
  constructor(
    public table: Table,
    readonly filter: string,
    public sort: Sort | null,
    private readonly host: SelectionHost,
    earlier?: Selection,
  ) {
    this.#all = new TableRows(table);
    const known = earlier && earlier.#hasRowsOf(table, filter) ? earlier : undefined;
    this.#matches = filter ? ((known && known.#matches?.hold()) ?? new Shared(new Matches(filter))) : null;
    if (known && sort && isDeepStrictEqual(known.sort, sort) && sortsAlike(known.table, table, sort.column)) {
      this.#sorted = known.#sorted?.hold() ?? null;
    }
    this.idle = this.#find(false);
  }

  /** The rows in the order shown. There are none while the first sort runs. */
  get rows(): Rows {
    if (!this.sort) return this.#inFileOrder;
    return this.#sorted?.value ?? rowsBetween(this.#all, 0, 0);
  }

  /** Stays true while rows are added for a file that grows. */
  get complete(): boolean {
    return !this.stopped && (this.#foundOnce || (!this.sort && this.#inFileOrder.complete));
  }

  /** Goes on with a table that has continued from this one. The selection must be neither busy nor stopped. */
  grow(table: Table): void {
    this.table = table;
    this.busy = true;
    this.#controller = new AbortController();
    this.idle = this.#find(true);
  }

  /** The position that a row has, or would have, with no sort. */
  countBefore(row: number): number {
    return this.#matches?.value.countBefore(row) ?? Math.min(row, this.#all.count);
  }

  snapshot(): Snapshot {
    const matches = this.#matches?.hold();
    const sorted = this.#sorted?.hold();
    const inFileOrder = rowsBetween(this.#inFileOrder, 0, this.#inFileOrder.count);
    return {
      table: this.table,
      rows: rowsBetween(this.rows, 0, this.rows.count),
      sorted: sorted?.value ?? null,
      between: (fromRow, toRow) =>
        rowsBetween(inFileOrder, this.countBefore(fromRow), this.countBefore(Math.max(fromRow, toRow))),
      release() {
        matches?.release();
        sorted?.release();
      },
    };
  }

  close(): void {
    this.#controller.abort();
    void this.idle.then(() => {
      this.#matches?.release();
      this.#sorted?.release();
    });
  }

  get #inFileOrder(): Rows {
    return this.#matches?.value ?? this.#all;
  }

  /** Whether it has all the rows that would pass a filter in a table. */
  #hasRowsOf(table: Table, filter: string): boolean {
    if (filter !== this.filter || this.#matches?.value.complete === false) return false;
    return holdsSameRecords(this.table, table) && filtersAlike(this.table, table, filter);
  }

  async #find(isGrowth: boolean): Promise<Fault | null> {
    let fault: Fault | null = null;
    try {
      await outlivingThreads(() => this.#findRows(isGrowth));
      const { table } = this;
      this.notes = [...(table instanceof SummaryTable ? table.notes : []), ...endingOf(table.dataset).notes];
      if (this.sort) await this.#sortRows(this.sort, isGrowth);
      this.#foundOnce = true;
    } catch (error) {
      fault = toFault(error);
      this.#stop();
      if (!this.table.complete && this.table.kind === 'summary') {
        this.notes = [fault.kind === 'cancelled' ? 'Summarising was stopped.' : fault.message];
      }
    }
    this.busy = false;
    this.host.ended(this, fault);
    return fault;
  }

  async #findRows(isGrowth: boolean): Promise<void> {
    const all = this.#all;
    const matches = this.#matches?.value;
    const run = (kind: JobInfo['kind'], label: string, work: (job: Job) => Promise<void>): Promise<void> =>
      this.#job(kind, label, isGrowth, work);
    const { table } = this;
    if (table instanceof SummaryTable && !table.complete) {
      await run('summary', 'Summarising', (job) => fillSummary(table, job).then(() => all.find(job)));
    }
    const outcomes = await Promise.allSettled([
      (isGrowth || !this.table.dataset.complete) && run('index', 'Finding records', (job) => all.find(job)),
      matches && (isGrowth || !matches.complete) && run('filter', 'Filtering', (job) => matches.find(job, all)),
    ]);
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  /** Sorts the rows. After the file has grown, the earlier order stays on show until the new one is ready. */
  async #sortRows({ column, descending }: Sort, isGrowth: boolean): Promise<void> {
    if (this.#sorted?.value.count === this.#inFileOrder.count) return;
    const by = { column: this.table.column(column).index, descending };
    await this.#job('sort', `Sorting by ${column}`, isGrowth, async (job) => {
      const sorted = await outlivingThreads(() => sortRows(job, this.#inFileOrder, by));
      this.#sorted?.release();
      this.#sorted = new Shared(sorted);
      this.host.reordered(this);
    });
  }

  #stop(): void {
    if (this.sort && !this.#sorted) {
      this.sort = null;
      this.host.reordered(this);
      // If only the sort was given up, the rows are whole without it.
      this.#foundOnce = this.#inFileOrder.complete;
      if (this.#foundOnce) return;
    }
    this.stopped = true;
    const what = this.filter ? 'Filtering' : this.sort ? 'Sorting' : 'Finding records';
    this.notes = [`${what} was stopped, so these are only the ${plural(this.rows.count, 'row')} found until then.`];
  }

  #job<T>(kind: JobInfo['kind'], label: string, quiet: boolean, work: (job: Job) => Promise<T>): Promise<T> {
    const { table } = this;
    const { runner, jobs } = this.host;
    const controller = this.#controller;
    const { signal } = controller;
    return jobs.track({ kind, label, controller, quiet }, (progress) => work({ table, runner, signal, progress }));
  }
}
