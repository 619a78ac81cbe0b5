/** Answers a window's calls on its file. It only coordinates: all reading of records is done in threads. */
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { damageNotes } from '../decode/damage';
import { endingOf } from '../decode/ending';
import type { Table } from '../decode/table';
import { cellsText, exportAll, exportRows, tablePaths } from '../export';
import { abortable, type Job, type Task } from '../jobs/job';
import { rowsBetween } from '../jobs/rows';
import { BytegridError, fromFault, toFault } from '../messages/errors';
import { grouped, plural } from '../messages/wording';
import type {
  AppCalls,
  DocumentCalls,
  ExportChoices,
  ExportManner,
  FilesExported,
  JobInfo,
  Location,
  Shape,
  Status,
} from '../protocol';
import { checkFilter, findBytes, findCell, positionOf, statistics } from '../query';
import type { Source } from '../source/source';
import { bytesTask, guessTask, locateTask, recordTask } from '../worker/byte-tasks';
import { cellTask, headerTask, pageTask } from '../worker/cell-tasks';
import { planRename, previewTask, storedExpression } from '../worker/column-edits';
import { DocumentState, type Emit } from './document-state';
import { entryOf } from './describe';
import { OtherFiles } from './other-files';
import { Plots } from './plots';
import { outlivingThreads } from '../worker/pool';
import { probeTask } from '../worker/probe';
import { interpretTask } from '../worker/readings';
import type { Summaries } from './summaries';
import type { Workers } from '../worker/workers';
import type { Snapshot } from './selection';

type Args<Name extends keyof DocumentCalls> = Parameters<DocumentCalls[Name]>[0];
type Answer<Name extends keyof DocumentCalls> = Promise<ReturnType<DocumentCalls[Name]>>;
type Answering = { [Name in keyof DocumentCalls]: (...args: Parameters<DocumentCalls[Name]>) => Answer<Name> };

interface Work {
  kind: JobInfo['kind'];
  label: string;
  /** How many positions must be known before the work starts. Without this it waits until all are. */
  needs?: number;
  /** This is false for work on the file's tables themselves, which need not wait for a filter or a sort. */
  needsView?: false;
}

interface TablesExported {
  tables: number;
  rows: number;
  notes: string[];
  firstPath: string | undefined;
}

export class Document implements Answering {
  readonly #state: DocumentState;
  readonly #plots: Plots;
  readonly #exports = new Set<Promise<unknown>>();

  constructor(
    private readonly workers: Workers,
    emit: Emit,
  ) {
    this.#state = new DocumentState(workers, emit);
    this.#plots = new Plots({
      runner: workers.runner,
      jobs: this.#state.jobs,
      selectionOf: (name) => this.#state.views.selectionOf(name).value,
      sawChange: () => this.#state.refresh(true),
    });
  }

  get source(): Source | null {
    return this.#state.file?.source ?? null;
  }

  get table(): Table | null {
    return this.#state.selection?.value.table ?? null;
  }

  get shape(): Shape {
    return this.#state.shape;
  }

  get status(): Status {
    return this.#state.status;
  }

  get exporting(): boolean {
    return this.#state.jobs.has('export');
  }

  async open(path: string): Promise<void> {
    this.#state.open(path);
  }

  /** Resolves when any export has stopped and removed its temporary file. */
  async close(): Promise<void> {
    this.#state.close();
    await Promise.allSettled(this.#exports);
    this.workers.closeTables();
  }

  async setLayout({ layout }: Args<'setLayout'>): Answer<'setLayout'> {
    await this.#state.unpackFor(layout);
    this.#state.setLayout(layout);
  }

  showContents(shown: boolean): Promise<void> {
    return this.#state.showContents(shown);
  }

  unpacked(): Promise<void> {
    return this.#state.unpacked();
  }

  async showTable({ name }: Args<'showTable'>): Answer<'showTable'> {
    this.#state.showTable(name);
  }

  /** Asks for this table to be shown whenever the layout has it, from the next layout on. */
  wantTable(name: string): void {
    this.#state.wantTable(name);
  }

  get summaries(): Summaries {
    return this.#state.views.summaries;
  }

  async addSummary(request: Args<'addSummary'>): Answer<'addSummary'> {
    this.#state.addSummary(request);
  }

  async removeSummary({ name }: Args<'removeSummary'>): Answer<'removeSummary'> {
    this.#state.removeSummary(name);
  }

  async setFilter({ filter }: Args<'setFilter'>): Answer<'setFilter'> {
    // Checked as it was typed, so that a mistake's range is right.
    await this.checkFilter({ filter });
    this.#state.select({ filter: filter.trim() });
  }

  async checkFilter({ filter }: Args<'checkFilter'>): Answer<'checkFilter'> {
    if (filter.trim()) checkFilter(this.#state.current.value.table, filter);
  }

  async setSort({ sort }: Args<'setSort'>): Answer<'setSort'> {
    this.#state.select({ sort });
  }

  async cancel({ job }: Args<'cancel'>): Answer<'cancel'> {
    const isIndex = this.status.jobs.some(({ id, kind }) => id === job && kind === 'index');
    this.#state.jobs.cancel(({ id, kind }) => id === job || (isIndex && kind === 'index'));
  }

  async page({ from, to, columns }: Args<'page'>): Answer<'page'> {
    const { epoch } = this.#state;
    const selection = this.#state.selection?.value;
    const end = Math.min(to, selection?.rows.count ?? 0);
    if (!selection || from >= end) return { epoch, rows: [], offsets: [], invalid: [], cells: [] };
    const args = { slice: selection.rows.slice(from, end), columns: this.#known(columns) };
    const { damage, ...page } = await this.#onScreen(selection.table, pageTask, args);
    this.#state.noteDamage(damage);
    return { epoch, ...page };
  }

  async cell({ position, column }: Args<'cell'>): Answer<'cell'> {
    const selection = this.#state.selection?.value;
    if (!selection || position >= selection.rows.count) throw outdated();
    this.#known([column]);
    return this.#onScreen(selection.table, cellTask, { slice: selection.rows.slice(position, position + 1), column });
  }

  async bytes({ offset, length, marks }: Args<'bytes'>): Answer<'bytes'> {
    const { epoch, byteTable } = this.#state;
    const table = this.table ?? byteTable;
    if (!table) return { epoch, bytes: new Uint8Array(), marks: [], flaws: [] };
    return { epoch, ...(await this.#onScreen(table, bytesTask, { offset, length, marks: marks && !!this.table })) };
  }

  async headerValues(): Answer<'headerValues'> {
    return this.table ? this.#onScreen(this.table, headerTask, null) : [];
  }

  async interpret(args: Args<'interpret'>): Answer<'interpret'> {
    const { byteTable } = this.#state;
    return byteTable ? this.#onScreen(byteTable, interpretTask, args) : [];
  }

  async recordAt({ offset }: Args<'recordAt'>): Answer<'recordAt'> {
    return this.table && this.#onScreen(this.table, recordTask, offset);
  }

  async probe(probe: Args<'probe'>): Answer<'probe'> {
    const table = this.#byteTable;
    return outlivingThreads(() => this.workers.runner.run(table, probeTask, probe));
  }

  async locate(place: Args<'locate'>): Answer<'locate'> {
    const selection = this.#state.selection?.value;
    if ('offset' in place && !selection)
      return { table: null, position: null, row: null, column: null, offset: place.offset };
    const { table } = this.#state.current.value;
    if ('row' in place && place.row >= table.count) {
      const found = `${table.complete ? `the ${this.shape.tables.length > 1 ? 'table' : 'file'} has` : 'so far there are'} ${grouped(table.count)}`;
      throw new BytegridError('usage', `There is no row ${grouped(place.row)}: ${found}, counted from 0.`);
    }
    const location = await this.#onScreen(table, locateTask, place);
    const row = location.table === table.name ? location.row : null;
    return { ...location, position: row === null ? null : await this.#positionOf(row) };
  }

  async find(search: Args<'find'>): Answer<'find'> {
    if (search.kind === 'bytes') {
      const work = { kind: 'find', label: 'Searching', needsView: false } as const;
      if (this.#state.file?.isUnpacking) await this.#untilUnpacked(work);
      const offset = await this.#job(this.#byteTable, work, (job) => findBytes(job, search.query, search.after));
      return offset === null ? null : this.locate({ offset });
    }
    if (search.column !== null) this.#known([search.column]);
    const found = await this.#scan({ kind: 'find', label: 'Searching' }, (job, { rows }) =>
      findCell(job, rows, search),
    );
    if (!found) return null;
    const { row, offset } = await this.cell(found);
    return { ...found, table: this.shape.shown, row, offset } satisfies Location;
  }

  async statistics({ column }: Args<'statistics'>): Answer<'statistics'> {
    this.#known([column]);
    // In file order, which is quicker to read than a sort's.
    return this.#scan({ kind: 'statistics', label: 'Working out statistics' }, (job, { between }) =>
      statistics(job, between(0, Infinity), column),
    );
  }

  plot(request: Args<'plot'>): Answer<'plot'> {
    return this.#plots.plot(request);
  }

  plotValues({ series, place }: Args<'plotValues'>): Answer<'plotValues'> {
    return this.#plots.values(series, place);
  }

  async plotColumns({ table }: Args<'plotColumns'>): Answer<'plotColumns'> {
    return this.#plots.columns(table);
  }

  async tableChoices(): Answer<'tableChoices'> {
    return this.#state.views.choices;
  }

  async setTableChoices({ choices }: Args<'setTableChoices'>): Answer<'setTableChoices'> {
    this.#state.views.restoreAll(choices);
  }

  async previewColumn(args: Args<'previewColumn'>): Answer<'previewColumn'> {
    return outlivingThreads(() => this.workers.screen.run(this.#state.current.value.table, previewTask, args));
  }

  async storedExpression({ expression }: Args<'storedExpression'>): Answer<'storedExpression'> {
    return storedExpression(this.#state.current.value.table, expression);
  }

  async planRename({ path, name }: Args<'planRename'>): Answer<'planRename'> {
    return planRename(this.#state.current.value.table, path, name, this.#state.views.choices);
  }

  async guess(): Answer<'guess'> {
    const table = this.#byteTable;
    return outlivingThreads(() => this.workers.runner.run(table, guessTask, null));
  }

  /** Writes the view as it is now, whatever the user does to the layout, filter or sort in the meantime. */
  exportRows(path: string, { range, ...options }: ExportChoices): Promise<{ rows: number; notes: string[] }> {
    const work = { kind: 'export', label: `Exporting ${basename(path)}`, needs: range?.to } as const;
    const done = this.#scan(work, async (job, { rows }, viewNotes) => {
      const chosen = rowsBetween(rows, range?.from ?? 0, range?.to ?? Infinity);
      const beforeCommit = (): void => job.table.source.origin?.assertUnchanged();
      const result = await exportRows(job, chosen, { ...options, beforeCommit }, { path });
      const flaw = job.table.source.flaw ? [job.table.source.flaw.note] : [];
      const damage = damageNotes(result.damage);
      return { rows: result.rows, notes: [...flaw, ...result.notes, ...damage, ...(range ? [] : viewNotes)] };
    });
    return this.#awaitedOnClose(done);
  }

  /** The files that `exportTables` may write. A table that has no rows so far counts, unless all are found. */
  tablePaths(folder: string, format: ExportManner['format']): string[] {
    const paths = tablePaths(this.#state.current.value.table.dataset, folder, format);
    return [...paths].filter(([table]) => table.count > 0 || !this.status.complete).map(([, path]) => path);
  }

  /** Writes all rows and columns of each table that has rows, whatever the filters. */
  exportTables(folder: string, manner: ExportManner): Promise<TablesExported> {
    const work = { kind: 'export', label: `Exporting to ${basename(folder)}`, needsView: false } as const;
    const done = this.#scan(work, async (job) => {
      const { source, dataset } = job.table;
      const beforeCommit = (): void => source.origin?.assertUnchanged();
      const { tables, notes, damage } = await exportAll(job, folder, { ...manner, beforeCommit });
      return {
        tables: tables.length,
        rows: tables.reduce((sum, { rows }) => sum + rows, 0),
        notes: [
          ...(source.flaw ? [source.flaw.note] : []),
          ...notes,
          ...damageNotes(damage),
          ...endingOf(dataset).notes,
        ],
        firstPath: tables.at(0)?.path,
      };
    });
    return this.#awaitedOnClose(done);
  }

  /** Runs an export of other files, which are read as the table on show is now. */
  exportFiles(
    paths: string[],
    { columns, manner, isKnownFormat }: { columns: number[]; manner: ExportManner; isKnownFormat: boolean },
    work: (files: OtherFiles) => Promise<FilesExported>,
  ): Promise<FilesExported> {
    const { table, filter, sort } = this.#state.current.value;
    const { layout } = table.dataset;
    const { file } = this.status;
    const treatment = {
      layout: isKnownFormat ? null : layout,
      unpack: layout.unpack ?? (isKnownFormat || file?.packing?.isUnpacked ? 'auto' : undefined),
      table: entryOf(table).summary ?? table.name,
      filter,
      sort,
      columns: this.#known(columns).map((index) => table.columns[index].name),
      manner,
    };
    const label = `Exporting ${plural(paths.length, 'file')}`;
    const done = this.#job(table, { kind: 'export', label }, (job) =>
      work(new OtherFiles(job, paths, treatment, file?.path ?? '')),
    );
    return this.#awaitedOnClose(done.finally(() => this.workers.closeTables()));
  }

  async cellsText({ from, to, ...options }: Parameters<AppCalls['copyCells']>[0]): ReturnType<typeof cellsText> {
    const snapshot = this.#state.current.value.snapshot();
    // A few cells must not wait behind an export.
    const runner = (to - from) * options.columns.length <= 100_000 ? this.workers.screen : this.workers.runner;
    const job = { table: snapshot.table, runner, signal: new AbortController().signal, progress: () => {} };
    try {
      return await outlivingThreads(() => cellsText(job, rowsBetween(snapshot.rows, from, to), options));
    } finally {
      snapshot.release();
    }
  }

  /** Closing waits for an export, which has a temporary file to remove. */
  #awaitedOnClose<T>(done: Promise<T>): Promise<T> {
    const ended: Promise<unknown> = Promise.allSettled([done]).then(() => this.#exports.delete(ended));
    this.#exports.add(ended);
    return done;
  }

  get #byteTable(): Table {
    return this.#state.byteTable ?? this.#state.current.value.table;
  }

  /** A call can cross with a change of layout that leaves it asking for a column that is gone. */
  #known(columns: number[]): number[] {
    if (columns.some((column) => column >= (this.table?.columns.length ?? 0))) throw outdated();
    return columns;
  }

  async #positionOf(row: number): Promise<number | null> {
    const selection = this.#state.current.value;
    const { table, sorted, between, release } = selection.snapshot();
    try {
      if (between(row, row + 1).count === 0) return null;
      if (!selection.sort) return selection.countBefore(row);
      const job = { table, runner: this.workers.runner, signal: new AbortController().signal, progress: () => {} };
      return sorted && (await outlivingThreads(() => positionOf(job, sorted, row)));
    } finally {
      release();
    }
  }

  /** Fails as `cancelled` if the answer would be for an earlier epoch. */
  async #onScreen<Input, Result>(table: Table, task: Task<Input, Result>, input: Input): Promise<Result> {
    const { epoch } = this.#state;
    try {
      const result = await outlivingThreads(() => this.workers.screen.run(table, task, input));
      if (epoch === this.#state.epoch) return result;
    } catch (error) {
      if (epoch === this.#state.epoch && toFault(error).kind !== 'changed') throw error;
      if (epoch === this.#state.epoch) this.#state.refresh(true);
    }
    throw outdated();
  }

  /** A job over the view, once the rows that it needs are found. */
  async #scan<T>(work: Work, run: (job: Job, snapshot: Snapshot, notes: string[]) => Promise<T>): Promise<T> {
    if (this.#state.file?.isUnpacking && this.status.positions < (work.needs ?? Infinity))
      await this.#untilUnpacked(work);
    const held = this.#state.current.hold();
    const selection = held.value;
    const releaseFile = this.#state.file?.hold();
    try {
      return await this.#job(selection.table, work, async (job) => {
        const mustWait = work.needsView !== false && selection.busy && selection.rows.count < (work.needs ?? Infinity);
        const fault = mustWait && (await abortable(selection.idle, job.signal));
        if (fault) throw fromFault(fault);
        const snapshot = selection.snapshot();
        try {
          return await run({ ...job, table: snapshot.table }, snapshot, selection.notes);
        } finally {
          snapshot.release();
        }
      });
    } finally {
      held.release();
      releaseFile?.();
    }
  }

  /** Waits for the rest of a packed file, so that work on all of it does not pass off a part as the whole. */
  async #untilUnpacked(work: Work): Promise<void> {
    const view = (): unknown[] => {
      const { file, filter, sort } = this.status;
      return [this.shape.layout, file?.packing, work.needsView !== false && [this.shape.shown, filter, sort]];
    };
    const asked = view();
    await this.#job(this.#byteTable, work, ({ signal }) => abortable(this.#state.unpacked(), signal));
    if (!isDeepStrictEqual(asked, view())) {
      throw new BytegridError('usage', 'The view changed while the file was being unpacked. Try again.');
    }
    const flaw = this.source?.flaw;
    if (work.kind === 'export' && flaw?.verdict === 'fatal') throw new BytegridError('data', flaw.note);
  }

  /** Runs a job in place of the last one of its kind. An export replaces none, and is never started again. */
  #job<T>(table: Table, { kind, label }: Work, run: (job: Job) => Promise<T>): Promise<T> {
    const { jobs } = this.#state;
    const controller = new AbortController();
    if (kind !== 'export') jobs.cancel((other) => other.kind === kind);
    return jobs.track({ kind, label, controller, quiet: kind !== 'export' }, async (progress) => {
      const job = { table, runner: this.workers.runner, signal: controller.signal, progress };
      if (kind === 'export') return run(job);
      const [outcome] = await Promise.allSettled([outlivingThreads(() => run(job))]);
      // A change to the file cancels the job, so that no answer mixes two versions.
      const sawChange = outcome.status === 'rejected' && toFault(outcome.reason).kind === 'changed';
      if (!job.signal.aborted) this.#state.refresh(sawChange);
      job.signal.throwIfAborted();
      if (outcome.status === 'rejected') throw outcome.reason;
      return outcome.value;
    });
  }
}

function outdated(): BytegridError {
  return new BytegridError('cancelled', 'The view has changed.');
}
