/** A file, its layout, filter and sort, kept true to the file as it changes, and reported as `shape` and `status`. */
import { damageNotes, earliestDamage, type Damage } from '../decode/damage';
import { keepsRowsOf, openDataset, openTable } from '../decode/dataset';
import type { Table } from '../decode/table';
import { BytegridError, toFault, type Fault } from '../layout/errors';
import type { Layout } from '../layout/format';
import { RECORDS } from '../layout/table-names';
import { quoted } from '../layout/wording';
import type { Events, Shape, Sort, Status } from '../protocol';
import { checkFilter } from '../query';
import { describeTable } from './describe';
import { JobList } from './job-list';
import type { Workers } from './workers';
import { holdsSameRecords } from './reuse';
import { Selection, type SelectionHost } from './selection';
import { Shared } from './shared';
import { eventText, WatchedFile, type FileEvent } from './watched-file';

export type Emit = <Name extends 'shape' | 'status' | 'notice'>(event: Name, payload: Events[Name]) => void;

/** For reading bytes, with or without a layout of the user's. */
const BYTES: Layout = { format: 1, record: [['byte', 'u8']] };
/** Progress is reported no more often than this. */
const STATUS_MS = 50;
/** A file that is rewritten all the time gets one notice in this time. */
const REPEAT_MS = 10_000;

export class DocumentState {
  readonly jobs = new JobList(() => this.#sendSoon());
  epoch = 0;
  shape: Shape = { layout: null, tables: [], shown: null, table: null };
  file: WatchedFile | null = null;
  /** The file as rows of one byte. */
  byteTable: Table | null = null;
  /** Null with no layout or no file, and when the file has changed so that the layout does not fit it. */
  selection: Shared<Selection> | null = null;
  /** The filter and sort to come back to while there is no selection. */
  #parked: { filter: string; sort: Sort | null } = { filter: '', sort: null };
  #misfit: string | null = null;
  #damage: Damage | null = null;
  #timer: NodeJS.Timeout | undefined;
  #lastEvent = { event: '', at: 0 };
  readonly #host: SelectionHost;

  constructor(
    private readonly workers: Workers,
    private readonly emit: Emit,
  ) {
    const isCurrent = (selection: Selection): boolean => selection === this.selection?.value;
    this.#host = {
      runner: workers.runner,
      jobs: this.jobs,
      reordered: (selection) => isCurrent(selection) && this.#newEpoch(),
      ended: (selection, fault) => isCurrent(selection) && this.#selectionEnded(fault),
    };
  }

  get status(): Status {
    const [{ file }, selection] = [this, this.selection?.value];
    const { filter, sort } = selection ?? this.#parked;
    const notes = [
      file && !file.source && file.problem,
      this.#misfit,
      ...damageNotes(this.#damage),
      ...(selection?.notes ?? []),
    ];
    return {
      epoch: this.epoch,
      file: file && { name: file.name, path: file.path, size: file.source?.size ?? 0, missing: !file.source },
      tables: this.shape.tables.map(() => ({ rows: selection?.table.count ?? 0, filtered: filter !== '' })),
      records: selection?.table.count ?? 0,
      positions: selection?.rows.count ?? 0,
      complete: selection?.complete ?? true,
      filter,
      sort,
      notes: notes.filter((note) => typeof note === 'string'),
      jobs: this.jobs.shown,
    };
  }

  open(path: string): void {
    const file = new WatchedFile(path, () => this.refresh());
    this.file?.close();
    this.file = file;
    this.#reload();
  }

  /** Throws, and changes nothing, if the layout does not suit the file. */
  setLayout(layout: Layout | null): void {
    const source = this.file?.source;
    const table = layout && source ? openDataset(source, layout).firstTable : null;
    const earlier = this.selection?.value.table;
    if (table && earlier && holdsSameRecords(table, earlier)) table.dataset.index = earlier.dataset.index;
    if (!layout) this.#parked = { filter: '', sort: null };
    this.#misfit = null;
    this.#show(layout, table);
  }

  showTable(name: string): void {
    if (name !== this.shape.shown) throw new BytegridError('usage', `There is no table ${quoted(name)}.`);
  }

  /** Throws, and changes nothing, if the filter or sort does not suit the table. */
  select(change: { filter: string } | { sort: Sort | null }): void {
    const { table, ...current } = this.current.value;
    const { filter, sort } = { ...current, ...change };
    if (filter) checkFilter(table, filter);
    if (sort) table.column(sort.column);
    this.#replace(new Selection(table, filter, sort, this.#host, this.current.value));
    this.#newEpoch();
  }

  get current(): Shared<Selection> {
    if (this.selection) return this.selection;
    const reason = this.file && !this.file.source ? this.file.problem : this.#misfit;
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
    const [{ file }, selection] = [this, this.selection?.value];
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
    this.#replace(null);
    this.file?.close();
    this.file = this.byteTable = null;
    clearTimeout(this.#timer);
  }

  #grow(): void {
    const [source, selection] = [this.file?.source, this.selection?.value];
    if (!source) return;
    this.byteTable = openTable(source, BYTES);
    if (!this.shape.layout) return this.#send();
    const table = this.#fittingTable();
    const goesOn =
      selection && table?.dataset.continueFrom(selection.table.dataset) && keepsRowsOf(table, selection.table);
    if (!table || !goesOn) return this.#show(this.shape.layout, table);
    selection.grow(table);
    this.#send();
  }

  #reload(): void {
    const source = this.file?.source;
    this.byteTable = source ? openTable(source, BYTES) : null;
    this.#show(this.shape.layout, this.#fittingTable());
  }

  #fittingTable(): Table | null {
    const [source, { layout }] = [this.file?.source, this.shape];
    this.#misfit = null;
    try {
      return source && layout ? openDataset(source, layout).firstTable : null;
    } catch (error) {
      this.#misfit = toFault(error).message;
      return null;
    }
  }

  /** With no table, the columns of the same layout stay, so that the user's place does too. */
  #show(layout: Layout | null, table: Table | null): void {
    const wanted = (layout && this.selection?.value) ?? this.#parked;
    const { filter, sort } = table ? this.#stillValid(table, wanted.filter, wanted.sort) : wanted;
    this.#replace(table && new Selection(table, filter, sort, this.#host, this.selection?.value));
    this.#parked = { filter, sort };
    this.#damage = null;
    this.shape = {
      layout,
      tables: layout ? [{ name: RECORDS, kind: 'records', parent: null, section: 'record', field: [] }] : [],
      shown: layout && RECORDS,
      table: table ? describeTable(table) : layout === this.shape.layout ? this.shape.table : null,
    };
    this.emit('shape', this.shape);
    this.#newEpoch();
  }

  #stillValid(table: Table, filter: string, sort: Sort | null): { filter: string; sort: Sort | null } {
    const isSortable = table.columns.some(({ name }) => name === sort?.column);
    try {
      if (filter) checkFilter(table, filter);
      return { filter, sort: isSortable ? sort : null };
    } catch (error) {
      const message = `The filter ${quoted(filter)} no longer fits the layout, so it is off. ${toFault(error).message}`;
      this.emit('notice', { level: 'info', message });
      return { filter: '', sort: isSortable ? sort : null };
    }
  }

  /** An export may still hold the selection that goes. */
  #replace(selection: Selection | null): void {
    this.jobs.cancel(({ kind }) => kind === 'find' || kind === 'statistics');
    this.selection?.release();
    this.selection = selection && new Shared(selection);
  }

  #selectionEnded(fault: Fault | null): void {
    if (fault && fault.kind !== 'cancelled' && fault.kind !== 'changed') {
      this.emit('notice', { level: 'error', message: fault.message });
    }
    this.#send();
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
    this.emit('status', this.status);
  }
}
