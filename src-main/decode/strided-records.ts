import { LIMITS } from '../layout/limits';
import type { Source } from '../source/source';
import { countFrom } from './arrays';
import type { Batch } from './batch';
import { WINDOW_BYTES } from './cursor';
import { mergeDamage, snagReason } from './damage';
import type { RecordWalker } from './record-walker';
import { sliceLength, type Records, type RowSlice } from './records';

/** Records of one size, where any row is a multiplication away. */
export class StridedRecords implements Records {
  /** The bytes to load of each record. Of one that is mostly gap, that is just its fields. */
  readonly #reach: number;
  readonly #prepared = new WeakSet<Batch>();

  constructor(
    readonly source: Source,
    readonly walker: RecordWalker,
    readonly start: number,
    readonly stride: number,
  ) {
    const fields = walker.plan.root.size ?? Math.min(stride, LIMITS.recordBytes);
    this.#reach = stride - fields > 256 ? fields : stride;
  }

  offsetOf(row: number): number {
    return this.start + row * this.stride;
  }

  rowAt(offset: number): number {
    return Math.floor((offset - this.start) / this.stride);
  }

  load(batch: Batch, slice: RowSlice, from: number): void {
    const { frame } = batch;
    const reach = this.#reach;
    const most = Math.min(batch.capacity, Math.ceil(WINDOW_BYTES / reach));
    const count = Math.min(most, sliceLength(slice) - from);
    frame.reserve(count * reach);
    const bytes = frame.bytes.subarray(0, count * reach);
    if ('first' in slice && reach === this.stride) {
      batch.place = { row: slice.first + from, offset: this.offsetOf(slice.first + from) };
      this.source.read(batch.place.offset, bytes);
    } else {
      const rows =
        'rows' in slice
          ? slice.rows.subarray(from, from + count)
          : countFrom(slice.first + from, new Float64Array(count));
      const offsets = new Float64Array(count);
      for (let i = 0; i < count; i++) offsets[i] = this.offsetOf(rows[i]);
      batch.place = { rows, offsets };
      this.source.gather(offsets, reach, bytes);
    }
    batch.count = count;
    batch.damage = null;
    if (!this.#prepared.has(batch)) for (let i = 0; i < most; i++) frame.slots[i * batch.slotCount] = i * reach;
    this.#prepared.add(batch);
    if (this.walker.plan.root.walked) this.#walk(batch);
    frame.limit = bytes.length;
  }

  #walk(batch: Batch): void {
    const { frame } = batch;
    for (let i = 0; i < batch.count; i++) {
      batch.select(i);
      frame.limit = (i + 1) * this.#reach;
      if (this.walker.locate(frame, i * this.#reach) >= 0) continue;
      const first = { row: frame.row, offset: frame.offset, reason: snagReason(frame.snag, 'the end of the record') };
      batch.damage = mergeDamage(batch.damage, { count: 1, first });
    }
  }
}
