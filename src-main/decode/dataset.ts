/** A dataset is a file as a layout reads it: the values of its header, and all of its tables. */
import { compileRecord } from '../layout/compile';
import { BytegridError } from '../messages/errors';
import type { Layout } from '../layout/format';
import type { TablePlan } from '../layout/plan';
import { Scope } from '../layout/scope';
import { LayoutLocation } from '../layout/location';
import { didYouMean, oneOf, quoted } from '../messages/wording';
import { companionOf } from '../source/beside';
import { readBytes, type Source } from '../source/source';
import type { Span } from './batch';
import { Header } from './header';
import { recordsOf } from './navigation';
import { extendIndex, OFFSET, type IndexStep, type RecordIndex } from './record-index';
import { RecordTable } from './record-table';
import { SkippedTable } from './skipped-table';
import { Stream } from './stream';
import type { Table } from './table';

/** Takes a valid layout. It reads only the header and at most the last byte, so it costs the same at any size. */
export function openDataset(source: Source, layout: Layout): Dataset {
  return new Dataset(source, layout);
}

/** Opens the table of that name or, without one, the layout's main table. */
export function openTable(source: Source, layout: Layout, name?: string): Table {
  return openDataset(source, layout).table(name);
}

/** The index of each stream, or null for one whose start is not yet known. It is plain data, which crosses threads. */
export type DatasetIndex = (RecordIndex | null)[];

export interface DatasetStep extends IndexStep {
  stream: number;
}

/** The most names that a message lists. */
const LISTED_TABLES = 200;

/** A file seen through a layout: its header and its tables. */
export class Dataset {
  readonly header: Header;
  /** The sections, and then the records if the layout has any. */
  readonly streams: Stream[];
  /** The records' own table. It is left out of `tables` if it has no columns and there are others. */
  readonly records: RecordTable | null = null;
  /**
   * The tables of the fields come first, in the order of the layout, then the table of records, then that of the
   * skipped bytes.
   */
  readonly tables: Table[];
  /** The table that is taken when none is asked for, or null if there are several to choose from. */
  readonly main: Table | null;
  /** The size of the layout's `trailer`, or 0 if it has none. */
  readonly trailer: number;
  /** The last byte of the file, if the layout can leave it out. */
  readonly lastByte: number | undefined;
  readonly #byName = new Map<string, Table>();

  constructor(
    readonly source: Source,
    readonly layout: Layout,
  ) {
    this.header = new Header(source, layout);
    const scope = new Scope(this.header.constants, 'file');
    const [start, end, count, trailer] = (['start', 'end', 'count', 'trailer'] as const).map((key) =>
      layout[key] === undefined
        ? null
        : scope.fixed(layout[key], new LayoutLocation().at(key), this.header.notes.length > 0),
    );
    this.trailer = trailer ?? 0;
    this.streams = [...this.header.sections];
    const fields = this.streams.flatMap((stream) => this.#tablesOf(stream, 'header'));
    const others: Table[] = [];
    if (layout.record.length > 0) {
      const bounds = { start: start === null ? this.header.end : () => start, end, count: count ?? Infinity };
      const stream = new Stream(source, compileRecord(layout, this.header.constants), bounds, layout);
      if (end !== null && stream.hasStarted && end < stream.start) {
        const kind = typeof layout.end === 'number' ? 'layout' : 'data';
        new LayoutLocation()
          .at('end')
          .fail(`The records end at ${end}, before they start at ${stream.start}.`, undefined, kind);
      }
      const [records, ...inner] = this.#tablesOf(stream, 'record');
      this.streams.push(stream);
      this.records = records;
      fields.push(...inner);
      if (records.columns.length > 0 || fields.length === 0) others.push(records);
      if (stream.skipsBytes) others.push(new SkippedTable(this, stream));
    }
    // A file beside this one is looked for now, so that its lack is told at once and an export never replaces it.
    for (const { file } of this.streams.flatMap(({ plan }) => plan.pointers)) if (file) companionOf(source, file);
    this.tables = [...fields, ...others];
    for (const table of [...(this.records ? [this.records] : []), ...this.tables]) this.#byName.set(table.name, table);
    this.main =
      layout.main === undefined ? (fields.length > 1 ? null : (fields[0] ?? this.records)) : this.table(layout.main);
    if (count !== null || end !== null || !this.records)
      [this.lastByte] = readBytes(source, Math.max(0, source.size - 1), 1);
  }

  /** Whether the rows of all tables have been found. */
  get complete(): boolean {
    return this.streams.every((stream) => stream.index.complete);
  }

  /** How much of the work of finding the rows is done, from 0 to 1. */
  get fractionFound(): number {
    return this.streams.reduce((sum, stream) => sum + stream.fractionFound, 0) / this.streams.length;
  }

  get index(): DatasetIndex {
    return this.streams.map((stream) => (stream.hasStarted ? stream.index : null));
  }

  /** Takes the index of a dataset that finds the same records. */
  set index(index: DatasetIndex) {
    index.forEach((known, i) => known && (this.streams[i].index = known));
  }

  /** The table to show when none is asked for: the main one, or else the first that is known to have rows. */
  get firstTable(): Table {
    return this.main ?? this.tables.find(({ count }) => count > 0) ?? this.tables[0];
  }

  /**
   * Finds a table by name, or gives the main table if there is no name. Throws a usage error that says what there is to
   * choose from.
   */
  table(name?: string): Table {
    const table = name === undefined ? this.main : this.#byName.get(name);
    if (table) return table;
    const names = this.tables.map((each) => each.name);
    const more = names.length > LISTED_TABLES ? [`${names.length - LISTED_TABLES} more`] : [];
    const choices = oneOf([...names.slice(0, LISTED_TABLES), ...more]);
    if (name === undefined) throw new BytegridError('usage', `The file has several tables. Choose ${choices}.`);
    throw new BytegridError('usage', `There is no table ${quoted(name)}.${didYouMean(name, names)} Choose ${choices}.`);
  }

  /** Finds the records in about `bytes` after the known ones, for all tables at once. It must not be complete. */
  scan(bytes: number): DatasetStep {
    const stream = this.streams.findIndex(({ index }) => !index.complete);
    return { ...this.streams[stream].scan(bytes), stream };
  }

  /** Takes a step that `scan` gave, here or in another thread, and that follows on from the present index. */
  extend({ stream, ...step }: DatasetStep): void {
    this.streams[stream].index = extendIndex(this.streams[stream].index, step);
  }

  /** The known record that holds a byte, as a row of the records' table or of a section. */
  recordAt(offset: number): (Span & { table: RecordTable; row: number; valid: boolean }) | null {
    for (const table of new Set([this.records, ...this.tables])) {
      if (!(table instanceof RecordTable) || table.parent) continue;
      const { stream } = table;
      if (offset < stream.start || offset >= stream.reached) continue;
      for (const { cursor } of recordsOf(stream, stream.blockAt(OFFSET, offset))) {
        const { length, isValid: valid } = cursor.framer;
        if (cursor.offset > offset) break;
        if (cursor.offset + length > offset) return { table, row: cursor.row, offset: cursor.offset, length, valid };
      }
    }
    return null;
  }

  /**
   * Takes over the known records of a dataset with the same layout, on the same file before that grew. What depended on
   * where the file ended, such as half a frame, is taken back. Gives false, and takes nothing, if the layout reads the
   * records differently now.
   */
  continueFrom(earlier: Dataset): boolean {
    if (this.header.usesFileSize || !this.streams.every((stream, i) => stream.canContinueFrom(earlier.streams[i])))
      return false;
    this.streams.forEach((stream, i) => stream.continueFrom(earlier.streams[i]));
    return true;
  }

  #tablesOf(stream: Stream, part: 'header' | 'record'): RecordTable[] {
    const made = new Map<TablePlan | null, RecordTable>();
    stream.plan.tables.forEach((plan, number) => {
      made.set(plan, new RecordTable(this, stream, number, part, made.get(plan.parent) ?? null));
    });
    return [...made.values()];
  }
}

/** Whether a table, whose dataset has just continued from the other's, still has all of that one's rows as they were. */
export function keepsRowsOf(table: Table, earlier: Table): boolean {
  return table.count >= earlier.count && !table.leaves?.some((leaf) => leaf?.pointer);
}
