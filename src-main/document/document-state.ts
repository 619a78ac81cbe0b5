/** A file, its layout and the table on show, kept true to the file as it changes, and reported as `shape` and `status`. */
import { damageNotes, earliestDamage, type Damage } from '../decode/damage';
import { openTable, type Dataset } from '../decode/dataset';
import type { Table } from '../decode/table';
import { BytegridError, toFault, type Fault } from '../messages/errors';
import type { Layout } from '../layout/format';
import { placesRecordsAlike } from '../layout/likeness';
import type { Events, Shape, Status, SummaryRequest } from '../protocol';
import { describeTable, entryOf } from './describe';
import { JobList } from './job-list';
import type { Workers } from '../worker/workers';
import type { Selection } from './selection';
import type { Shared } from './shared';
import { ShownTable } from './shown-table';
import { TableViews, type Choice } from './table-views';
import { eventText, WatchedFile, type FileEvent } from './watched-file';

export type Emit = <Name extends 'shape' | 'status' | 'notice'>(event: Name, payload: Events[Name]) => void;

/** This layout serves for reading bytes, with or without a layout of the user's. */
const BYTES: Layout = { format: 1, record: [['byte', 'u8']] };
/** Progress is reported no more often than this. */
const STATUS_MS = 50;
/** A file that is rewritten all the time gets one notice in this time. */
const REPEAT_MS = 10_000;

export class DocumentState {
  readonly jobs = new JobList(() => this.#sendSoon());
  readonly views: TableViews;
  epoch = 0;
  shape: Shape = { layout: null, tables: [], shown: null, table: null };
  file: WatchedFile | null = null;
  /** The file as rows of one byte. */
  byteTable: Table | null = null;
  #layoutProblem: string | null = null;
  #damage: Damage | null = null;
  #timer: NodeJS.Timeout | undefined;
  #lastEvent = { event: '', at: 0 };
  readonly #shown = new ShownTable();

  constructor(
    private readonly workers: Workers,
    private readonly emit: Emit,
  ) {
    const isCurrent = (selection: Selection): boolean => selection === this.selection?.value;
    this.views = new TableViews({
      runner: workers.runner,
      jobs: this.jobs,
      reordered: (selection) => isCurrent(selection) && this.#newEpoch(),
      ended: (selection, fault) => isCurrent(selection) && this.#selectionEnded(fault),
      shown: () => this.#shown.name,
      notify: (message) => this.emit('notice', { level: 'info', message }),
    });
  }

  /** The rows of the table on show. Null with no layout or no file, and when the layout no longer fits the file. */
  get selection(): Shared<Selection> | null {
    return this.views.kept(this.#shown.name ?? '') ?? null;
  }

  get status(): Status {
    const { file } = this;
    const selection = this.selection?.value;
    const { filter, sort } = this.views.choiceOf(this.#shown.name ?? '');
    const notes = [
      file?.note,
      this.#layoutProblem,
      ...damageNotes(this.#damage),
      ...(file?.isUnpacking && !selection?.stopped ? [] : (selection?.notes ?? [])),
    ];
    return {
      epoch: this.epoch,
      file: file?.status ?? null,
      tables: this.shape.tables.map(({ name, kind }) => {
        const table = this.views.dataset && this.views.table(name);
        const counted = { rows: table?.count ?? 0, filtered: this.views.choiceOf(name).filter !== '' };
        return kind === 'summary' && !table?.complete ? { ...counted, pending: true } : counted;
      }),
      records: selection?.table.count ?? 0,
      positions: selection?.rows.count ?? 0,
      complete: !file?.isUnpacking && (selection?.complete ?? true),
      filter,
      sort,
      notes: notes.filter((note) => typeof note === 'string'),
      jobs: this.jobs.shown,
    };
  }

  open(path: string): void {
    const file = new WatchedFile(path, this.jobs, () => this.refresh());
    this.file?.close();
    this.file = file;
    this.#reload();
  }

  /** Changes to the bytes that a layout reads. `setLayout` must follow. */
  async unpackFor(layout: Layout | null): Promise<void> {
    const { file } = this;
    if (!(await file?.unpack(layout?.unpack, layout)) || !file?.source) return;
    this.workers.closeTables();
    this.byteTable = openTable(file.source, BYTES);
  }

  /** Shows a packed file's contents or its own bytes, whether or not the layout suits them. */
  async showContents(shown: boolean): Promise<void> {
    const { file } = this;
    if (!file) return;
    file.wantsContents = shown;
    if (!(await file.unpack(shown ? this.shape.layout?.unpack : undefined))) return;
    this.workers.closeTables();
    this.#reload();
  }

  /** Waits until the file is unpacked, and the view has caught up with it. */
  async unpacked(): Promise<void> {
    while (this.file?.isUnpacking && !this.selection?.value.stopped) {
      await Promise.all([this.file.unpacked, this.selection?.value.idle]);
      this.refresh();
      await new Promise(setImmediate);
    }
  }

  /** Throws, and changes nothing, if the layout does not suit the file. */
  setLayout(layout: Layout | null): void {
    const dataset = layout && this.file && this.file.through(layout);
    const earlier = this.views.dataset;
    if (dataset && dataset.source === earlier?.source && placesRecordsAlike(dataset.layout, earlier.layout)) {
      dataset.index = earlier.index;
    }
    if (!layout) this.views.clear();
    this.#layoutProblem = null;
    this.#show(layout, dataset);
  }

  /** Asks for this table to be shown whenever the layout has it, from the next layout on. */
  wantTable(name: string): void {
    this.#shown.want(name);
  }

  /** Throws, and changes nothing, if the layout has no such table. */
  showTable(name: string): void {
    const { dataset } = this.current.value.table;
    if (this.views.table(name).kind !== 'summary' && !dataset.tables.includes(dataset.table(name))) {
      throw new BytegridError('usage', 'The records have no columns of their own. Choose one of the tables in them.');
    }
    this.wantTable(name);
    if (name !== this.#shown.name) this.#switchTo(name);
  }

  /** Shows a new summary. Throws, and changes nothing, if it does not suit its table. */
  addSummary(request: SummaryRequest): void {
    const name = this.views.addSummary(request);
    this.wantTable(name);
    this.#switchTo(name);
  }

  /** If the summary is on show, the table that it was made from takes its place. */
  removeSummary(name: string): void {
    const base = this.shape.tables.find((table) => table.name === name)?.summary?.table;
    if (base === undefined) return;
    const next = name === this.#shown.name ? base : (this.#shown.name ?? base);
    this.views.removeSummary(name);
    this.wantTable(next);
    this.#switchTo(next);
  }

  /** Throws, and changes nothing, if the filter or sort does not suit the table on show. */
  select(change: Partial<Choice>): void {
    this.views.select(this.current.value.table.name, change);
    this.#dropAnswers();
    this.#newEpoch();
  }

  get current(): Shared<Selection> {
    if (this.selection) return this.selection;
    const reason = this.file && !this.file.source ? this.file.problem : this.#layoutProblem;
    throw new BytegridError('usage', reason ?? (this.file ? 'The file has no layout yet.' : 'Open a file first.'));
  }

  /** Keeps the first damaged record that has been on screen as a note. */
  noteDamage(damage: Damage | null): void {
    if (!damage) return;
    this.#damage = earliestDamage(this.#damage, damage);
    this.#sendSoon();
  }

  /** Catches up with the file. `seen` is for a reader that found it changed, which the stamp can miss. */
  refresh(seen = false): void {
    const { file } = this;
    const selection = this.selection?.value;
    const change = file?.change();
    let event = seen && (!change || change === 'grew') ? 'rewritten' : change;
    // Rows are added once those before them are all found, and the end of that work looks again.
    if (!file || !event || (event === 'grew' && (selection?.busy || selection?.stopped))) return;
    const onlyGrew = file.reopen();
    if (event === 'returned' && !file.source) return;
    if (event === 'grew' && onlyGrew) return this.#grow();
    if (!file.source) event = 'deleted';
    this.#announce(file.name, event === 'grew' ? 'rewritten' : event);
    this.workers.closeTables();
    this.#reload();
  }

  close(): void {
    this.jobs.cancel(() => true);
    this.views.clear();
    this.file?.close();
    this.file = this.byteTable = null;
    clearTimeout(this.#timer);
  }

  #grow(): void {
    const source = this.file?.source;
    const selection = this.selection?.value;
    if (!source) return;
    this.byteTable = openTable(source, BYTES);
    if (!this.shape.layout) return this.#send();
    const earlier = this.views.dataset;
    const dataset = this.#fittingDataset();
    if (!selection || !earlier || !dataset?.continueFrom(earlier)) return this.#show(this.shape.layout, dataset);
    this.views.grow(dataset);
    // The status is left to the work that this starts, so that no count dips while half a frame is read again.
    if (this.views.selectionOf(selection.table.name).value === selection) return;
    this.#dropAnswers();
    this.#newEpoch();
  }

  #reload(): void {
    const source = this.file?.source;
    this.byteTable = source ? openTable(source, BYTES) : null;
    this.#show(this.shape.layout, this.#fittingDataset());
  }

  #fittingDataset(): Dataset | null {
    const { layout } = this.shape;
    this.#layoutProblem = null;
    try {
      return layout && this.file && this.file.through(layout);
    } catch (error) {
      this.#layoutProblem = toFault(error).message;
      return null;
    }
  }

  /**
   * Shows a layout's dataset. With no dataset, the tables and columns of the same layout stay, so that the user's place
   * does too.
   */
  #show(layout: Layout | null, dataset: Dataset | null): void {
    const choices = dataset && { tables: this.views.tablesIn(dataset), firstTable: dataset.firstTable };
    this.views.replace(dataset, choices ? this.#shown.choose(choices, this.shape.tables) : undefined);
    if (layout !== this.shape.layout) this.shape = { layout, tables: [], shown: null, table: null };
    this.#damage = null;
    this.#dropAnswers();
    this.#describe();
  }

  #switchTo(name: string): void {
    this.#shown.name = name;
    this.views.dropIfStopped(name);
    this.views.selectionOf(name);
    this.#damage = null;
    this.#dropAnswers();
    this.#describe();
    // The file may have grown while the earlier table was at work, and the end of that work is no longer waited for.
    setImmediate(() => this.refresh());
  }

  #describe(): void {
    const table = this.selection?.value.table;
    if (table) {
      const tables = this.views.tablesIn(this.views.dataset ?? table.dataset).map(entryOf);
      this.shape = { layout: this.shape.layout, tables, shown: table.name, table: describeTable(table) };
    }
    this.emit('shape', this.shape);
    this.#newEpoch();
  }

  /** Stops the work whose answer would be for rows that are no longer on show. */
  #dropAnswers(): void {
    this.jobs.cancel(({ kind }) => kind === 'find' || kind === 'statistics');
  }

  #selectionEnded(fault: Fault | null): void {
    if (fault && fault.kind !== 'cancelled' && fault.kind !== 'changed') {
      this.emit('notice', { level: 'error', message: fault.message });
    }
    // Records that follow a section of varying size have a start only once that is found.
    if (this.selection && describeTable(this.selection.value.table).start !== this.shape.table?.start) this.#describe();
    else this.#send();
    // Later, so that whoever waits for the selection finds it at rest.
    const { epoch } = this;
    setImmediate(() => this.refresh(fault?.kind === 'changed' && epoch === this.epoch));
  }

  #announce(name: string, event: Exclude<FileEvent, 'grew'>): void {
    const at = Date.now();
    if (event === this.#lastEvent.event && at - this.#lastEvent.at < REPEAT_MS) return;
    this.#lastEvent = { event, at };
    this.emit('notice', { level: 'info', message: eventText(name, event) });
  }

  #newEpoch(): void {
    this.epoch++;
    this.#send();
  }

  #sendSoon(): void {
    this.#timer ??= setTimeout(() => this.#send(), STATUS_MS).unref();
  }

  #send(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const withRows = this.views.dataset && this.#shown.reconsider(this.views.dataset);
    if (withRows) return this.#switchTo(withRows);
    this.emit('status', this.status);
  }
}
