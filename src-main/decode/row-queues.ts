/**
 * Sorts the rows of known records by table before they are copied, so that each table's batch is filled in one tight loop.
 * A queued row is only a place in the framer's window and a leaf of its shape cache, so the queues must be emptied before
 * the framer examines another record.
 */
import type { Framer } from './framing';
import { bytesTaken } from './known-records';
import { BATCH_BYTES, type RecordBatch } from './record-batch';
import type { ShapeCache } from './shape-cache';

const MOST_ROWS = 4096;

// The items of a row. `NEXT` is the index of the same table's next row, or `NONE`.
const START = 0;
const LEAF = 1;
const RECORD = 2;
const NEXT = 3;
const WIDTH = 4;
const NONE = -1;

export class RowQueues {
  /** The tables that have been given rows since the queues were cleared. */
  readonly tables: number[] = [];
  readonly #items = new Int32Array(MOST_ROWS * WIDTH);
  readonly #first: Int32Array;
  readonly #last: Int32Array;
  #end = 0;
  /** Records are numbered from this one, so that their numbers fit in the items. */
  #firstRecord = 0;

  constructor(
    private readonly framer: Framer,
    private readonly cache: ShapeCache,
  ) {
    this.#first = new Int32Array(framer.plan.tables.length).fill(NONE);
    this.#last = this.#first.slice();
  }

  clear(firstRecord: number): void {
    for (const table of this.tables.splice(0)) this.#first[table] = NONE;
    this.#end = 0;
    this.#firstRecord = firstRecord;
  }

  hasRoomFor(rows: number): boolean {
    return this.#end + rows * WIDTH <= this.#items.length;
  }

  isEmpty(table: number): boolean {
    return this.#first[table] === NONE;
  }

  /** Gives a table a row of the record at `start`, whose number is the frame's `row`. */
  push(table: number, leaf: number, start: number): void {
    const items = this.#items;
    const item = this.#end;
    items[item + START] = start;
    items[item + LEAF] = leaf;
    items[item + RECORD] = this.framer.frame.row - this.#firstRecord;
    items[item + NEXT] = NONE;
    if (this.isEmpty(table)) {
      this.tables.push(table);
      this.#first[table] = item;
    } else {
      items[this.#last[table] + NEXT] = item;
    }
    this.#last[table] = item;
    this.#end = item + WIDTH;
  }

  /** Moves as many of a table's rows as there is room for into its batch, from number `row` on. Gives the next number. */
  moveTo(batch: RecordBatch, table: number, row: number): number {
    const { cache } = this;
    const { frame: window, plan } = this.framer;
    const { rows, records, offsets, sizes, faults, slotCount, capacity, frame } = batch;
    const { slots } = frame;
    const items = this.#items;
    const firstRecord = this.#firstRecord;
    const firstRow = row - batch.count;
    const { origin } = window;
    let item = this.#first[table];
    let index = batch.count | 0;
    let top = frame.top | 0;
    // Records that follow one another are copied together. These are the bytes that are still to be copied.
    let from = items[item + START];
    let to = from;
    for (; item !== NONE && index < capacity && top < BATCH_BYTES; item = items[item + NEXT], index++) {
      const start = items[item + START];
      const leaf = items[item + LEAF];
      const size = cache.sizeAt(leaf);
      const taken = bytesTaken(plan, size) | 0;
      if (start !== to) {
        frame.append(window, from, to - from);
        from = start;
      }
      cache.restore(leaf, slots, index * slotCount, top);
      to = start + taken;
      top += taken;
      rows[index] = firstRow + index;
      records[index] = firstRecord + items[item + RECORD];
      offsets[index] = origin + start;
      sizes[index] = plan.stride ?? size;
      faults[index] = 0;
    }
    frame.append(window, from, to - from);
    this.#first[table] = item;
    batch.count = index;
    return firstRow + index;
  }
}
