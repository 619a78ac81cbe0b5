/** Reads several tables of one stream in a single pass over its records. */
import type { Batch } from './batch';
import type { Cursor } from './cursor';
import type { Framer } from './framing';
import { changed, enterBlock } from './indexed-rows';
import type { KnownUse } from './known-records';
import { RecordBatch } from './record-batch';
import { ROWS } from './record-index';
import type { RecordTable } from './record-table';
import { RowQueues } from './row-queues';
import { rowVisitor, tablesInLists, type RecordRows, type TakeRows } from './row-visitor';
import type { Stream } from './stream';
import type { RowRange } from './table';

/** Bounds the rows that all the tables' batches can hold between them. */
const MOST_ROWS = 2 ** 17;

/** Gives false to end the pass. */
type UseBatch = (table: RecordTable, batch: Batch) => boolean;

/** A stream keeps its reader from one call to the next, as setting it up costs more than a slice does. */
const readers = new WeakMap<Stream, Reader>();

/**
 * Hands over the rows that some known records give the tables, a batch at a time, and each table's in order. Gives false
 * if `use` did, which ends it early.
 */
export function interleavedBatches(tables: RecordTable[], records: RowRange, use: UseBatch): boolean {
  if (tables.length === 0) return true;
  const [{ stream }] = tables;
  const reader = readers.get(stream) ?? new Reader(stream);
  readers.set(stream, reader);
  return reader.read(tables, records, use);
}

/** The rows of a known record go through the queues. Those in lists, and those of any other record, are visited. */
class Reader implements KnownUse {
  readonly visitsLists = true;
  readonly #cursor: Cursor;
  readonly #queues: RowQueues | null;
  readonly #visitAll: (framer: Framer) => boolean;
  readonly #visitLists: (framer: Framer) => boolean;
  readonly #batches: (RecordBatch | undefined)[] = [];
  // These have an item for each of the plan's tables.
  readonly #isInList: boolean[];
  readonly #wanted: (RecordTable | null)[];
  readonly #nextRows: Float64Array;
  // The rest is the state of the pass that is running.
  #firstRecord = 0;
  #use: UseBatch = () => false;
  #goesOn = true;

  constructor(private readonly stream: Stream) {
    const { plan } = stream;
    const { framer } = (this.#cursor = stream.newCursor());
    const inLists = new Set(tablesInLists(plan.root));
    this.#queues = framer.walker.cache && new RowQueues(framer, framer.walker.cache);
    this.#visitAll = rowVisitor(plan, this.#addVisited);
    this.#visitLists = rowVisitor(plan, this.#addVisited, [...inLists]);
    this.#isInList = plan.tables.map((table) => inLists.has(table));
    this.#wanted = plan.tables.map(() => null);
    this.#nextRows = new Float64Array(plan.tables.length);
  }

  read(tables: RecordTable[], records: RowRange, use: UseBatch): boolean {
    const cursor = this.#cursor;
    const next = this.#nextRows;
    this.#wanted.fill(null);
    for (const table of tables) this.#wanted[table.number] = table;
    for (const batch of this.#batches) batch?.clear();
    this.#firstRecord = records.first;
    this.#use = use;
    this.#goesOn = true;

    const end = records.first + records.count;
    for (let row = records.first; row < end;) {
      const block = this.stream.blockAt(ROWS, row);
      next.forEach((_, number) => (next[number] = block.before(ROWS + number)));
      enterBlock(cursor, block, true);
      for (row = Math.min(end, block.after(ROWS)); next[0] < row;) {
        if (!cursor.next()) throw changed();
        if (!this.#visitAll(cursor.framer)) return false;
        this.#queues?.clear(cursor.row);
        cursor.passOver(row, Infinity, this);
        if (!this.#goesOn || !this.#emptyQueues()) return false;
      }
    }
    return tables.every((table) => this.#handOver(table));
  }

  take({ counts, needsVisit }: RecordRows, leaf: number, start: number): boolean {
    const queues = this.#queues;
    if (!queues?.hasRoomFor(1 + counts.length)) return false;
    const { framer } = this.#cursor;
    const isInSlice = framer.frame.row >= this.#firstRecord;
    // The record's own row, in table 0, comes before those that are counted.
    for (let i = -2; i < counts.length; i += 2) {
      const number = i < 0 ? 0 : counts[i];
      if (needsVisit && this.#isInList[number]) continue;
      if (isInSlice && this.#wanted[number] !== null) queues.push(number, leaf, start);
      else this.#nextRows[number]++;
    }
    return !needsVisit || (this.#goesOn = this.#visitLists(framer));
  }

  #emptyQueues(): boolean {
    const queues = this.#queues;
    if (queues === null) return true;
    for (const number of queues.tables) {
      const table = this.#wanted[number] as RecordTable;
      const batch = this.#batchOf(table);
      while (!queues.isEmpty(number)) {
        if (!batch.hasRoom && !this.#handOver(table)) return false;
        this.#nextRows[number] = queues.moveTo(batch, number, this.#nextRows[number]);
      }
    }
    return true;
  }

  readonly #addVisited: TakeRows = (number, count, list) => {
    const { framer } = this.#cursor;
    const table = this.#wanted[number];
    const row = this.#nextRows[number];
    this.#nextRows[number] += count;
    if (table === null || framer.frame.row < this.#firstRecord) return true;
    const batch = this.#batchOf(table);
    for (let done = 0; done < count;) {
      if (!batch.hasRoomFor(framer) && !this.#handOver(table)) return false;
      const taken = Math.min(count - done, batch.capacity - batch.count);
      batch.add(framer, row + done, list, done, taken);
      done += taken;
    }
    return true;
  };

  #batchOf({ number, subject }: RecordTable): RecordBatch {
    return (this.#batches[number] ??= new RecordBatch(
      subject,
      Math.max(256, Math.min(8192, Math.floor(MOST_ROWS / this.#wanted.length))),
    ));
  }

  #handOver(table: RecordTable): boolean {
    const batch = this.#batches[table.number];
    for (const part of batch?.completed() ?? []) if (!this.#use(table, part)) return false;
    batch?.clear();
    return true;
  }
}
