import type { Column } from '../layout/column';
import type { Plan } from '../layout/plan';
import { columnReader, type ColumnReader, type Located } from './column-reader';
import type { Damage } from './damage';
import { Frame } from './frame';
import { reusable } from './arrays';
import type { Vector } from './vector';

const MOST_RECORDS = 8192;
/** Bounds the memory of a batch's vectors and slots, however many columns there are. */
const MOST_CELLS = 2 ** 20;

/** Some records' bytes, from which any column can be read. It and its vectors are good until the next batch. */
export class Batch implements Located {
  count = 0;
  damage: Damage | null = null;
  readonly capacity: number;
  readonly slotCount: number;
  readonly frame: Frame;
  /** The records are either neighbours from a first one, whose bytes start the frame, or listed one by one. */
  place: { row: number; offset: number } | { rows: Float64Array; offsets: Float64Array } = { row: 0, offset: 0 };
  readonly #readers = new Map<Column, ColumnReader>();
  readonly #getRows = reusable<Float64Array>(Float64Array);
  readonly #getOffsets = reusable<Float64Array>(Float64Array);
  #part: Batch | undefined;

  constructor(
    readonly plan: Plan,
    mostRecords = MOST_RECORDS,
  ) {
    this.slotCount = plan.slotCount;
    this.capacity = Math.min(mostRecords, Math.ceil(MOST_CELLS / Math.max(plan.columns.length, plan.slotCount)));
    this.frame = new Frame(new Int32Array(this.capacity * plan.slotCount).fill(-1));
  }

  /** Takes one of the plan's columns or its raw twin. Text, bytes and lists may be cut short past `limit` characters. */
  read(column: Column, limit = Infinity): Vector {
    let reader = this.#readers.get(column);
    if (!reader) this.#readers.set(column, (reader = columnReader(column, this.plan.leaves[column.index])));
    return reader(this, limit);
  }

  /** Some of the records as a batch of their own, which shares the bytes. It is good until the next call. */
  part(indexes: Int32Array): Batch {
    if (!this.#part || this.#part.capacity < indexes.length) this.#part = new Batch(this.plan, 2 * indexes.length);
    const [part, { slotCount, frame }] = [this.#part, this];
    const [rows, offsets] = [part.#getRows(indexes.length), part.#getOffsets(indexes.length)];
    const { slots } = part.frame;
    for (let i = 0; i < indexes.length; i++) {
      const index = indexes[i];
      for (let slot = 0; slot < slotCount; slot++) slots[i * slotCount + slot] = frame.slots[index * slotCount + slot];
      rows[i] = this.row(index);
      offsets[i] = this.offset(index);
    }
    part.frame.share(frame);
    part.place = { rows, offsets };
    part.count = indexes.length;
    return part;
  }

  row(index: number): number {
    const { place } = this;
    return 'rows' in place ? place.rows[index] : place.row + index;
  }

  /** Of the record, in the file. */
  offset(index: number): number {
    const { place } = this;
    return 'rows' in place ? place.offsets[index] : place.offset + this.frame.slots[index * this.slotCount];
  }

  /** A cell's bytes in the file, or null if the record has no such field. */
  span(column: Column, index: number): { offset: number; length: number } | null {
    const { frame } = this;
    const node = this.plan.leaves[column.index];
    this.select(index);
    const start = frame.startOf(node);
    const end = frame.endOf(node, start);
    return end < 0 ? null : { offset: frame.offset + start - frame.slots[frame.base], length: end - start };
  }

  select(index: number): void {
    const { frame } = this;
    frame.base = index * this.slotCount;
    frame.row = this.row(index);
    frame.offset = this.offset(index);
    frame.nextTick();
  }
}
