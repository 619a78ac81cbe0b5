import { damageNotes, mergeDamage, type Damage } from '../decode/damage';
import { openDataset, type Dataset } from '../decode/dataset';
import { endingOf } from '../decode/ending';
import { BytegridError } from '../messages/errors';
import type { Layout } from '../layout/format';
import type { Source } from '../source/source';
import type { Extent } from '../struct/extent';
import { LayoutReader } from '../struct/layout-reader';
import { RecordIterator } from '../struct/record-iterator';
import type { AnyValue } from '../struct/struct-decoder';
import { textRows, valueRows } from './row-objects';
import { closedError } from './unmapped-file';

/** A row's stored values, by the names of their columns. */
export type Row = Record<string, AnyValue>;

/** The text that the window shows for each cell of a row, or null for an empty one. */
export type TextRow = Record<string, string | null>;

export interface RowOptions {
  /** Give each cell's text, with its enum, scale, time and missing value applied, in place of its stored value. */
  text?: boolean;
  /** End quietly where the file is cut short. Without this, that throws after the rows before it. */
  allowLeftover?: boolean;
}

export interface TableDescription {
  name: string;
  /** Each column's `type` is written as in a layout. */
  columns: { name: string; type: string }[];
}

export interface Closable {
  close(): void;
}

/** How much is scanned at a time for more rows. */
const SCAN_BYTES = 2 ** 20;

/** An open file, seen through a layout. It is read as it is iterated over, so it may have any size. */
export class DataFile<T = Row, Flawed = T> {
  readonly tables: TableDescription[];
  readonly #dataset: Dataset;
  readonly #notes: Set<string>;
  readonly #resources: Closable[];
  #reader: LayoutReader | undefined;
  #isClosed = false;

  /** @internal */
  constructor(
    source: Source,
    readonly layout: Layout,
    notes: string[],
    resources: Closable[],
  ) {
    this.#dataset = openDataset(source, layout);
    this.#notes = new Set([...notes, ...(source.flaw ? [source.flaw.note] : [])]);
    this.#resources = resources;
    this.tables = this.#dataset.tables.map(({ name, columns }) => ({
      name,
      columns: columns.map(({ name, type }) => ({ name, type })),
    }));
  }

  /** What the command line would say of the file. Those on its records are added when `rows` reaches the end of a table. */
  get notes(): string[] {
    return [...this.#notes];
  }

  /** The values of the layout's `header`, without its sections. */
  header(): Row {
    return this.#layoutReader.header(this.#source);
  }

  /** The rows of the table that has this name or, without one, of the main table. */
  rows(table: string | undefined, options: RowOptions & { text: true }): Generator<TextRow, void>;
  rows(table?: string, options?: RowOptions): Generator<Row, void>;
  *rows(name?: string, { text = false, allowLeftover = false }: RowOptions = {}): Generator<Row, void> {
    const dataset = this.#dataset;
    const table = dataset.table(name);
    const readerOf = text ? textRows(table) : valueRows(table);
    let damage: Damage | null = null;
    for (let first = 0; first < table.count || !dataset.complete;) {
      this.#checkOpen();
      const count = table.count - first;
      if (count === 0) dataset.extend(dataset.scan(SCAN_BYTES));
      for (const batch of count === 0 ? [] : table.batches({ first, count })) {
        const read = readerOf(batch);
        for (let index = 0; index < batch.count; index++) {
          yield read(index);
          this.#checkOpen();
        }
        damage = mergeDamage(damage, batch.damage);
      }
      first += count;
    }
    this.#conclude(damage, allowLeftover);
  }

  /** Whole nested records, as a decoder's `records` gives them. */
  records(extent: Extent & Required<Pick<Extent, 'onFlaw'>>): Generator<Flawed, void>;
  records(extent?: Extent): Generator<T, void>;
  records(extent: Extent = {}): Generator<unknown, void> {
    return RecordIterator.of(() => {
      const { flaw } = this.#source;
      if (flaw && (flaw.verdict === 'fatal' || !extent.allowLeftover)) throw new BytegridError('data', flaw.note);
      return this.#layoutReader.records(this.#source, extent);
    });
  }

  close(): void {
    this.#isClosed = true;
    for (const resource of this.#resources.splice(0).reverse()) resource.close();
  }

  #conclude(damage: Damage | null, allowLeftover: boolean): void {
    const dataset = this.#dataset;
    const { flaw } = dataset.source;
    const { verdict, leftover, notes } = endingOf(dataset);
    for (const note of [...damageNotes(damage), ...notes]) this.#notes.add(note);
    const lacksRecords = dataset.streams.some(({ bounds, index, count }) => {
      return bounds.count < Infinity && count + index.progress.mark.leftOut < bounds.count;
    });
    const isCutShort = leftover > 0 || lacksRecords || dataset.header.notes.length > 0 || flaw !== undefined;
    if (verdict === 'fatal' || flaw?.verdict === 'fatal' || (isCutShort && !allowLeftover)) {
      throw new BytegridError('data', [...(flaw ? [flaw.note] : []), ...notes].join(' '));
    }
  }

  get #source(): Source {
    this.#checkOpen();
    return this.#dataset.source;
  }

  get #layoutReader(): LayoutReader {
    return (this.#reader ??= new LayoutReader(this.layout));
  }

  #checkOpen(): void {
    if (this.#isClosed) throw closedError();
  }
}
