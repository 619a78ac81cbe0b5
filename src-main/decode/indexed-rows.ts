import { BytegridError } from '../messages/errors';
import type { RowSlice } from './batch';
import type { Cursor } from './cursor';
import type { Framer } from './framing';
import type { KnownUse } from './known-records';
import { BATCH_BYTES, type RecordBatch } from './record-batch';
import { OFFSET, ROWS } from './record-index';
import { rowVisitor } from './row-visitor';
import type { Block, Stream } from './stream';

/** Listed rows that are this close to the next few are worth loading together. */
const NEAR_ROWS = 4096;

/** Loads the rows of one table of a stream, each of which is a short walk from an entry of the index. */
export class IndexedRows {
  readonly #cursor: Cursor;
  readonly #item: number;
  readonly #countRows: ((framer: Framer) => boolean) | null;
  readonly #addRows: ((framer: Framer) => boolean) | null;
  /** The cursor's record has the table's rows from `#first` up to `#next`. Its block has those up to `#blockEnd`. */
  #first = 0;
  #next = 0;
  #blockEnd = 0;
  // These hold the state of `#addRows`: the number of the next row that it meets, and those that it is to add.
  #met = 0;
  #from = 0;
  #to = 0;
  #batch: RecordBatch | null = null;
  /** Passes the records whose rows all come before the one that is `#sought`. */
  readonly #passEarlier: KnownUse = {
    visitsLists: false,
    take: ({ counts }) => {
      let next = this.#next;
      for (let i = 0; i < counts.length; i += 2) if (ROWS + counts[i] === this.#item) next += counts[i + 1];
      if (next > this.#sought) return false;
      this.#next = next;
      return true;
    },
  };
  #sought = 0;

  /** `number` is the table's in the plan. */
  constructor(
    private readonly stream: Stream,
    number: number,
  ) {
    const { plan } = stream;
    const cursor = (this.#cursor = stream.newCursor());
    const wanted = [plan.tables[number]];
    this.#item = ROWS + number;
    this.#countRows = number === 0 ? null : rowVisitor(plan, (_table, count) => (this.#next += count) >= 0, wanted);
    this.#addRows =
      number === 0
        ? null
        : rowVisitor(
            plan,
            (_table, count, list) => {
              const skipped = Math.max(0, this.#from - this.#met);
              const taken = Math.min(count, this.#to - this.#met) - skipped;
              if (taken > 0) this.#batch?.add(cursor.framer, this.#met + skipped, list, skipped, taken);
              return (this.#met += count) < this.#to;
            },
            wanted,
          );
  }

  /** Fills the batch with at least one of the slice's rows, from the one at `from` on. */
  load(batch: RecordBatch, slice: RowSlice, from: number): void {
    batch.clear();
    this.#batch = batch;
    try {
      if ('first' in slice && this.#loadRun(batch, slice.first + from, slice.count - from)) return;
      if ('first' in slice)
        return this.#collect(batch, slice.first + from, slice.first + slice.count, slice.count > 256);
      const { rows } = slice;
      for (let i = from; i < rows.length && batch.hasRoom; i++) {
        const ahead = rows[Math.min(i + 64, rows.length - 1)] - rows[i];
        this.#collect(batch, rows[i], rows[i] + 1, ahead > 0 && ahead < NEAR_ROWS);
      }
    } catch (error) {
      this.#blockEnd = 0; // Where the cursor is now is not known.
      throw error;
    }
  }

  /** Adds the rows from `from` up to `to`, or as many as the batch has room for. */
  #collect(batch: RecordBatch, from: number, to: number, readsAhead: boolean): void {
    const cursor = this.#cursor;
    const { framer } = cursor;
    for (let row = from; row < to && batch.hasRoom;) {
      this.#seek(row, readsAhead);
      if (this.#addRows === null) {
        batch.add(framer, row++);
        continue;
      }
      framer.frame.remembered = cursor.remembered;
      this.#met = this.#first;
      this.#from = row;
      this.#to = row = Math.min(to, this.#next, row + batch.capacity - batch.count);
      this.#addRows(framer);
    }
  }

  /** Reads plain records straight into the batch, with no copy of each. Gives false if it took none. */
  #loadRun(batch: RecordBatch, row: number, most: number): boolean {
    const cursor = this.#cursor;
    if (this.#item !== ROWS || !cursor.isPlain) return false;
    this.#seek(row, false);
    const { source, reached, end } = this.stream;
    const { offset } = cursor;
    const { frame } = batch;
    const count = Math.min(most, batch.capacity);
    const length =
      Math.min(BATCH_BYTES, reached - offset, this.stream.blockAt(ROWS, row + count - 1).after(OFFSET) - offset) | 0;
    frame.reserve(length);
    source.read(offset, frame.bytes.subarray(0, length));
    Object.assign(frame, { row, offset, base: 0, limit: length, top: length, end: end - offset });
    cursor.framer.walker.walkRun(frame, 0, count, true);
    if (frame.row === row) {
      batch.clear();
      return false;
    }
    batch.run = { row, offset };
    batch.count = frame.row - row;
    return true;
  }

  /** Puts the cursor on the record that has a row. */
  #seek(row: number, readsAhead: boolean): void {
    const cursor = this.#cursor;
    if (row < this.#first || row >= this.#blockEnd) this.#enter(this.stream.blockAt(this.#item, row), readsAhead);
    this.#sought = row;
    while (row >= this.#next) {
      if (this.#countRows !== null) cursor.passOver(Infinity, Infinity, this.#passEarlier);
      else if (row > this.#next) cursor.passOver(row);
      if (!cursor.next()) throw changed();
      this.#first = this.#countRows === null ? cursor.row : this.#next;
      if (this.#countRows === null) this.#next = cursor.row + 1;
      else this.#countRows(cursor.framer);
    }
  }

  #enter(block: Block, readsAhead: boolean): void {
    enterBlock(this.#cursor, block, readsAhead);
    this.#first = this.#next = block.before(this.#item);
    this.#blockEnd = block.after(this.#item);
  }
}

/** Puts a cursor at the start of a block. Unless it `readsAhead`, it loads no more of the file than the block. */
export function enterBlock(cursor: Cursor, block: Block, readsAhead: boolean): void {
  cursor.moveTo(block.mark);
  cursor.framer.checksRecords = !block.isClean;
  cursor.framer.readAhead = readsAhead ? BATCH_BYTES : Math.min(BATCH_BYTES, block.after(OFFSET) - block.mark.offset);
}

/** A record that was whole when it was indexed can fail now only if its bytes are different. */
export function changed(): BytegridError {
  return new BytegridError('changed', 'The file was rewritten while it was being read.');
}
