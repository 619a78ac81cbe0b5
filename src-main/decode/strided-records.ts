import { LIMITS } from '../layout/limits';
import { countFrom } from './arrays';
import { sliceLength, type RowSlice } from './batch';
import { mergeDamage, failureReason } from './damage';
import { UNSET } from './frame';
import { BATCH_BYTES, type RecordBatch } from './record-batch';
import { RecordWalker } from './record-walker';
import type { Stream } from './stream';

/** Loads the records of a uniform stream, where any row is a multiplication away. */
export class StridedRecords {
  readonly #stride: number;
  /** The bytes to load of each record. Of one that is mostly gap, that is just its fields. */
  readonly #reach: number;
  readonly #walker: RecordWalker | null;
  readonly #prepared = new WeakSet<RecordBatch>();

  constructor(private readonly stream: Stream) {
    const { plan } = stream;
    const stride = (this.#stride = plan.stride ?? 0);
    const fields = (plan.hasChecksums ? null : plan.root.size) ?? Math.min(stride, LIMITS.recordBytes);
    this.#reach = stride - fields > 256 ? fields : stride;
    this.#walker = plan.root.walked ? new RecordWalker(plan) : null;
  }

  /** Fills the batch with at least one of the slice's rows, from the one at `from` on. */
  load(batch: RecordBatch, slice: RowSlice, from: number): void {
    const { source, start, plan } = this.stream;
    const { frame } = batch;
    const reach = this.#reach;
    const most = Math.min(batch.capacity, Math.ceil(BATCH_BYTES / reach));
    const count = Math.min(most, sliceLength(slice) - from);
    batch.clear();
    frame.reserve(count * reach);
    const bytes = frame.bytes.subarray(0, count * reach);
    if ('first' in slice && reach === this.#stride) {
      batch.run = { row: slice.first + from, offset: start + (slice.first + from) * reach };
      if (reach > 0) source.read(batch.run.offset, bytes);
    } else {
      if ('rows' in slice) batch.rows.set(slice.rows.subarray(from, from + count));
      else countFrom(slice.first + from, batch.rows.subarray(0, count));
      for (let i = 0; i < count; i++) batch.offsets[i] = start + (batch.records[i] = batch.rows[i]) * this.#stride;
      if (reach > 0) source.gather(batch.offsets.subarray(0, count), reach, bytes);
    }
    batch.count = count;
    frame.top = bytes.length;
    if (plan.pointers.length > 0 || !this.#prepared.has(batch)) {
      frame.slots.fill(UNSET, 0, most * batch.slotCount);
      for (let i = 0; i < most; i++) frame.slots[i * batch.slotCount] = i * reach;
      this.#prepared.add(batch);
    }
    if (this.#walker) this.#walk(batch, this.#walker);
  }

  #walk(batch: RecordBatch, walker: RecordWalker): void {
    const { frame } = batch;
    for (let i = 0; i < batch.count; i++) {
      batch.select(i);
      frame.limit = (i + 1) * this.#reach;
      frame.end = i * this.#reach + this.stream.end - frame.offset;
      batch.faults[i] = walker.locate(frame, i * this.#reach) < 0 ? 1 : 0;
      if (batch.faults[i] === 0) continue;
      const first = {
        row: frame.row,
        offset: frame.offset,
        reason: failureReason(frame.failure, 'the end of the record'),
      };
      batch.damage = mergeDamage(batch.damage, { damaged: { count: 1, first } });
    }
  }
}
