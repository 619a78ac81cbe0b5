import type { Column } from '../layout/column';
import type { Framing } from '../layout/format';
import type { Leaf, ListNode, Plan, TablePlan } from '../layout/plan';
import { readBytes, type Source } from '../source/source';
import type { Batch, Span } from './batch';
import { BatchPointers, FETCHED_BYTES } from './batch-pointers';
import { columnReader, type ColumnReader, type Located } from './column-reader';
import type { Damage } from './damage';
import { ESCAPINGS } from './escaping';
import { Frame, slotForNumber, UNSET, type Remembered } from './frame';
import { PointerReader } from './pointers';
import { offsetGetter } from './values';
import type { Vector } from './vector';

const MOST_ROWS = 8192;
/** Bounds the memory of a batch's vectors and slots, however many columns there are. */
const MOST_CELLS = 2 ** 20;
/** Small enough to stay in the processor's cache between the copy and the reading. */
export const BATCH_BYTES = 256 * 1024;

/** What a batch reads: a table of a plan, in a file. */
export interface Subject {
  source: Source;
  plan: Plan;
  table: TablePlan;
  framing?: Framing;
}

/** A record that a walk has been over, in a frame of its own. */
export interface FoundRecord {
  readonly frame: Frame;
  /** The position of its first byte, and how many bytes from there on its fields and formulas can read. */
  readonly start: number;
  readonly taken: number;
  /** The first position of the frame's bytes from elsewhere. */
  readonly spare: number;
  readonly isValid: boolean;
}

/** Rows whose records' bytes and slots are in a frame. */
export class RecordBatch implements Batch, Located {
  count = 0;
  damage: Damage | null = null;
  readonly capacity: number;
  readonly slotCount: number;
  readonly frame: Frame;
  /**
   * This is set while the rows are whole records, one after another from this one, whose bytes start the frame.
   * Otherwise each row's particulars are listed in the arrays below.
   */
  run: { row: number; offset: number } | null = null;
  readonly rows: Float64Array;
  /** The number of each row's record, its offset in the file, and its size in the frame. */
  readonly records: Float64Array;
  readonly offsets: Float64Array;
  readonly sizes: Float64Array;
  /** Holds 1 for a row whose record is invalid or damaged. */
  readonly faults: Uint8Array;
  /** If the rows are equal elements of lists, this has the index at which each stretch of neighbours starts. */
  readonly stretches: number[] = [];
  readonly #remembers: boolean;
  readonly #remembered: Remembered[] = [];
  readonly #readers = new Map<Column, ColumnReader>();
  readonly #pointerReader: PointerReader;
  readonly #pointers: BatchPointers;
  /** The record that was copied in last: its offset, and how far its bytes and those from elsewhere have moved. */
  readonly #held = { offset: -1, shift: 0, spareShift: 0, top: 0 };
  #part: RecordBatch | undefined;

  constructor(
    readonly subject: Subject,
    mostRows = MOST_ROWS,
  ) {
    const { plan, table, source } = subject;
    this.#pointerReader = new PointerReader(source);
    this.#pointers = new BatchPointers(table.leaves, this.#pointerReader);
    const cells = Math.max(
      table.columns.length,
      plan.slotCount,
      this.#pointers.rowBytes * (MOST_CELLS / FETCHED_BYTES),
    );
    this.#remembers = plan.memoryCount > 0;
    this.slotCount = plan.slotCount;
    this.capacity = Math.min(mostRows, Math.ceil(MOST_CELLS / cells));
    this.frame = new Frame(new Int32Array(this.capacity * plan.slotCount).fill(UNSET), this.#pointerReader.fetch);
    this.rows = new Float64Array(this.capacity);
    this.records = new Float64Array(this.capacity);
    this.offsets = new Float64Array(this.capacity);
    this.sizes = new Float64Array(this.capacity).fill(plan.stride ?? 0);
    this.faults = new Uint8Array(this.capacity);
  }

  get located(): this {
    return this;
  }

  /** Whether a row of another record may be added. */
  get hasRoom(): boolean {
    return this.count < this.capacity && this.frame.top < BATCH_BYTES;
  }

  /** A record that has been copied in already needs no more bytes, however large it is. */
  hasRoomFor({ frame }: FoundRecord): boolean {
    return this.count < this.capacity && (this.frame.top < BATCH_BYTES || frame.offset === this.#held.offset);
  }

  clear(): void {
    this.count = 0;
    this.damage = null;
    this.run = null;
    this.stretches.length = 0;
    this.frame.top = 0;
    this.#held.offset = -1;
  }

  /**
   * Adds the row that a record's frame is on, as number `row` of the table. Given a list of equal elements, the frame is
   * on its first one, and this adds `count` of them from the one at `first` on. The batch must have room for them.
   */
  add(record: FoundRecord, row: number, list: ListNode | null = null, first = 0, count = 1): void {
    const { slotCount, rows, records, offsets, sizes, faults } = this;
    const { frame: from, spare } = record;
    const held = this.#held;
    if (held.offset !== from.offset || from.top > held.top) this.#hold(record);
    const { shift, spareShift } = held;
    const { slots } = this.frame;
    const given = from.slots;
    const start = this.count * slotCount;
    for (let slot = 0; slot < slotCount; slot++) {
      const at = given[slot];
      slots[start + slot] = at < 0 ? at : at + (at < spare ? shift : spareShift);
    }
    if (list !== null) this.#spread(list, start, first, count);
    const { row: number, offset, size } = from;
    const fault = record.isValid ? 0 : 1;
    const end = this.count + count;
    for (let i = this.count; i < end; i++) {
      rows[i] = row++;
      records[i] = number;
      offsets[i] = offset;
      sizes[i] = size;
      faults[i] = fault;
    }
    if (this.#remembers) for (let i = this.count; i < end; i++) this.#remembered[i] = from.remembered;
    this.count = end;
  }

  /** Fetches what the rows' pointers lead to, and yields the batch. If that is too much for one, it yields it in parts. */
  *completed(): Generator<this> {
    const { frame } = this;
    const { top } = frame;
    for (let left = this.count; left > 0;) {
      this.#pointers.fetch(this);
      frame.limit = frame.top;
      yield this;
      left -= this.count;
      if (left > 0) this.#dropFirst(left, top);
    }
  }

  read(column: Column, limit = Infinity): Vector {
    let reader = this.#readers.get(column);
    if (!reader) this.#readers.set(column, (reader = columnReader(column, this.subject.table.leaves[column.index])));
    return reader(this, limit);
  }

  part(indexes: Int32Array): Batch {
    if (!this.#part || this.#part.capacity < indexes.length)
      this.#part = new RecordBatch(this.subject, 2 * indexes.length);
    const part = this.#part;
    const { slotCount, frame } = this;
    const { slots } = part.frame;
    for (let i = 0; i < indexes.length; i++) {
      const index = indexes[i];
      for (let slot = 0; slot < slotCount; slot++) slots[i * slotCount + slot] = frame.slots[index * slotCount + slot];
      part.rows[i] = this.row(index);
      part.records[i] = this.record(index);
      part.offsets[i] = this.offset(index);
      part.sizes[i] = this.sizes[index];
      part.faults[i] = this.faults[index];
      if (this.#remembers) part.#remembered[i] = this.#remembered[index];
    }
    part.frame.share(frame);
    part.count = indexes.length;
    return part;
  }

  row(index: number): number {
    return this.run ? this.run.row + index : this.rows[index];
  }

  /** The number of the row's record. */
  record(index: number): number {
    return this.run ? this.run.row + index : this.records[index];
  }

  offset(index: number): number {
    return this.run ? this.run.offset + this.frame.slots[index * this.slotCount] : this.offsets[index];
  }

  valid(index: number): boolean {
    return this.faults[index] === 0;
  }

  span(column: Column, index: number): Span | null {
    const { frame } = this;
    const node = this.subject.table.leaves[column.index];
    this.select(index);
    const start = frame.startOf(node);
    const length = frame.endOf(node, start) - start;
    if (start < 0 || length < 0) return null;
    if (node.pointer && this.#pointerReader.sourceOf(node.pointer) !== this.subject.source) return null;
    return this.#inFile(node, Number(offsetGetter(node)(frame)), Math.min(length, storedBytesFrom(frame, node, start)));
  }

  select(index: number): void {
    const { frame } = this;
    frame.base = index * this.slotCount;
    frame.row = this.record(index);
    frame.offset = this.offset(index);
    frame.size = this.sizes[index];
    if (this.#remembers) frame.remembered = this.#remembered[index];
    frame.nextGeneration();
  }

  /** Takes an offset in the selected record, which may have been unescaped. */
  #inFile(node: Leaf, inRecord: number, length: number): Span {
    const { source, framing } = this.subject;
    const { offset, size } = this.frame;
    if (!framing || node.pointer) return { offset: offset + inRecord, length };
    const escaped = readBytes(source, offset, 2 * size + 2);
    const [from, to] = [inRecord, inRecord + length].map((at) => ESCAPINGS[framing].placeOf(escaped, at));
    return { offset: offset + from, length: length === 0 ? 0 : to - from };
  }

  /** Copies in what it does not yet have of a record's bytes, and of those that the record has from elsewhere. */
  #hold({ frame: from, start, taken, spare }: FoundRecord): void {
    const held = this.#held;
    if (held.offset !== from.offset) {
      held.offset = from.offset;
      held.shift = this.frame.append(from, start, taken) - start;
      held.spareShift = this.frame.top - spare;
      held.top = spare;
    }
    if (from.top > held.top) this.frame.append(from, held.top, from.top - held.top);
    held.top = from.top;
  }

  /** Makes `count` rows of the slots at `start`, which are on a list's first element, for the elements from `first` on. */
  #spread({ slots: [elementSlot], indexSlot, element }: ListNode, start: number, first: number, count: number): void {
    const { slotCount } = this;
    const { slots } = this.frame;
    const minBytes = element.minBytes | 0;
    const firstAt = slots[start + elementSlot];
    this.stretches.push(this.count);
    for (let rows = 1; rows < count; rows *= 2) {
      slots.copyWithin(start + rows * slotCount, start, start + Math.min(rows, count - rows) * slotCount);
    }
    for (let index = first, base = start; index < first + count; index++, base += slotCount) {
      slots[base + elementSlot] = firstAt + index * minBytes;
      if (indexSlot !== null) slots[base + indexSlot] = slotForNumber(index);
    }
  }

  /** Keeps only the last `left` rows, which come after those that have been yielded. */
  #dropFirst(left: number, top: number): void {
    const { count, slotCount, frame } = this;
    frame.slots.copyWithin(0, count * slotCount, (count + left) * slotCount);
    for (const array of [this.rows, this.records, this.offsets, this.sizes, this.faults, this.#remembered]) {
      array.copyWithin(0, count, count + left);
    }
    if (this.run) this.run = { row: this.run.row + count, offset: this.run.offset };
    this.stretches.length = 0;
    this.count = left;
    this.damage = null;
    frame.top = top;
  }
}

/** How many bytes from `start` on are the file's own, and not zeros that `fill` has added. */
function storedBytesFrom(frame: Frame, { filled }: Leaf, start: number): number {
  return filled ? Math.max(0, frame.slots[frame.base + filled.endSlot] - start) : Infinity;
}
