import type { Column } from '../layout/column';
import { compilePlan } from '../layout/compile';
import { BytegridError } from '../layout/errors';
import type { Layout } from '../layout/format';
import type { Plan } from '../layout/plan';
import { Scope } from '../layout/scope';
import { Site } from '../layout/site';
import { didYouMean, quoted } from '../layout/wording';
import { readBytes, type Source } from '../source/source';
import { Batch } from './batch';
import { Cursor } from './cursor';
import { readHeader, type Header } from './header';
import { IndexedRecords } from './indexed-records';
import { emptyIndex, scanRecords, type IndexStep, type RecordIndex } from './record-index';
import { RecordWalker } from './record-walker';
import { sliceLength, type Records, type RowSlice } from './records';
import { StridedRecords } from './strided-records';

export type { RowSlice } from './records';

/** Takes a valid layout. It reads only the header and at most the last byte, so it costs the same at any size. */
export function openTable(source: Source, layout: Layout): Table {
  return new Table(source, layout);
}

/** A source seen through a layout. */
export class Table {
  readonly header: Header;
  readonly plan: Plan;
  readonly columns: Column[];
  readonly start: number;
  /** The layout's `end`, which may lie past the file's. */
  readonly givenEnd: number | null;
  readonly end: number;
  /** The layout's `count`, or infinity. */
  readonly maxCount: number;
  /** Of the file, if the layout's `count` or `end` can leave it out. */
  readonly lastByte: number | undefined;
  /** The records known so far. With a stride it is complete from the start; otherwise `scan` gives its next step. */
  index: RecordIndex;
  readonly #walker: RecordWalker;
  readonly #records: Records;
  readonly #spareBatches: Batch[] = [];
  #scanner: Cursor | undefined;

  constructor(
    readonly source: Source,
    readonly layout: Layout,
  ) {
    this.header = readHeader(source, layout);
    this.plan = compilePlan(layout, 'record', this.header.constants);
    this.columns = this.plan.columns;
    const scope = new Scope(this.header.constants, 'file');
    const [start, end, count] = (['start', 'end', 'count'] as const).map((key) =>
      layout[key] === undefined ? null : Number(scope.measure(layout[key], new Site().at(key))),
    );
    this.start = start ?? this.header.size;
    this.givenEnd = end;
    this.end = Math.min(end ?? Infinity, source.size);
    this.maxCount = count ?? Infinity;
    if (count !== null || end !== null) [this.lastByte] = readBytes(source, Math.max(0, source.size - 1), 1);
    if (end !== null && end < this.start) {
      const kind = typeof layout.end === 'number' ? 'layout' : 'data';
      new Site().at('end').fail(`The records end at ${end}, before they start at ${this.start}.`, undefined, kind);
    }

    const { stride } = this.plan;
    this.#walker = new RecordWalker(this.plan);
    this.index = emptyIndex(this.start);
    if (stride === null) {
      this.#records = new IndexedRecords(this.#newCursor(), () => this.index);
    } else {
      this.#records = new StridedRecords(source, this.#walker, this.start, stride);
      const fitting = Math.min(this.maxCount, Math.floor(Math.max(0, this.end - this.start) / stride));
      this.index = { ...this.index, count: fitting, offset: this.start + fitting * stride, complete: true };
    }
  }

  /** Records known so far. */
  get count(): number {
    return this.index.count;
  }

  /** The end of the last known record. */
  get recordsEnd(): number {
    return this.index.offset;
  }

  /** About how many rows are as much work as `bytes` of plain fields; at least one. */
  rowsIn(bytes: number): number {
    const size = this.plan.stride ?? (this.recordsEnd - this.start) / Math.max(1, this.count);
    return Math.max(1, Math.floor(bytes / Math.max(size, this.columns.length, 4)));
  }

  /** The slice's records, in its order, a cache-sized batch at a time. */
  *batches(slice: RowSlice): Generator<Batch> {
    const batch = this.#spareBatches.pop() ?? new Batch(this.plan);
    try {
      for (let from = 0; from < sliceLength(slice); from += batch.count) {
        this.#records.load(batch, slice, from);
        yield batch;
      }
    } finally {
      this.#spareBatches.push(batch);
    }
  }

  offsetOf(row: number): number {
    return this.#records.offsetOf(row);
  }

  /** The known record that holds a byte. */
  rowAt(offset: number): number | null {
    return offset >= this.start && offset < this.recordsEnd ? this.#records.rowAt(offset) : null;
  }

  /** Finds the records in about `bytes` after the known ones. */
  scan(bytes: number): IndexStep {
    const cursor = (this.#scanner ??= this.#newCursor());
    cursor.row = this.count;
    cursor.offset = this.recordsEnd;
    return scanRecords(cursor, bytes, this.maxCount);
  }

  /** Throws a usage error that suggests the nearest name. */
  column(name: string): Column {
    const column = this.columns.find((candidate) => candidate.name === name);
    if (column) return column;
    const names = this.columns.map((candidate) => candidate.name);
    throw new BytegridError('usage', `There is no column ${quoted(name)}.${didYouMean(name, names)}`);
  }

  /**
   * Takes over the known records of a table with the same layout, on the same file before that grew. Gives false, and
   * takes nothing, if the layout reads them differently now.
   */
  continueFrom(earlier: Table): boolean {
    const isSame = !this.plan.usesFileSize && !this.header.batch.plan.usesFileSize && this.start === earlier.start;
    if (!isSame || this.end < earlier.recordsEnd || this.maxCount < earlier.count) return false;
    if (this.plan.stride === null) this.index = { ...earlier.index, complete: false, stop: null };
    return true;
  }

  #newCursor(): Cursor {
    return new Cursor(this.source, this.#walker, this.end);
  }
}
