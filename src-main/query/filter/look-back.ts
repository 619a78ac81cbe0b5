/** `previous(x)` in a filter: a column like `x`, whose cell is that of the nearest earlier valid row with a value. */
import type { Batch, Span } from '../../decode/batch';
import type { Table } from '../../decode/table';
import type { Vector } from '../../decode/vector';
import type { Column } from '../../layout/column';
import type { Test } from './truth';

/**
 * Remembers, for each column, a row and the last valid row with a value before it. This saves a thread from searching
 * twice.
 */
const known = new WeakMap<Table, Map<Column, { before: number; last: number }>>();

const LONGEST_SEARCH_STEP = 65_536;

export class LookBack {
  /** The column that each made column, or its raw twin, looks back along. */
  readonly #origins = new Map<Column, { shown: Column; read: Column }>();
  readonly #made = new Map<Column, Column>();

  constructor(private readonly table: Table) {}

  previousOf(column: Column): Column {
    const earlier = this.#made.get(column);
    if (earlier) return earlier;
    const raw: Column = { ...column.raw, optional: true };
    const made = column === column.raw ? raw : { ...column, optional: true };
    Object.assign(raw, { raw });
    Object.assign(made, { raw });
    this.#origins.set(raw, { shown: column, read: column.raw }).set(made, { shown: column, read: column });
    this.#made.set(column, made);
    return made;
  }

  /** Lets a test read the made columns. Its batches must hold neighbouring rows. */
  around(test: Test): Test {
    if (this.#made.size === 0) return test;
    return (batch, out) => test(new WiderBatch(batch, (column) => this.#read(batch, column)), out);
  }

  #read(batch: Batch, column: Column): Vector | undefined {
    const origin = this.#origins.get(column);
    if (!origin) return undefined;
    const carriedRow = this.#lastBefore(origin.shown, batch.row(0));
    const [carrier] = carriedRow < 0 ? [] : this.table.batches({ first: carriedRow, count: 1 });
    const { present } = batch.read(origin.shown, 1);
    const indexes = new Int32Array(batch.count);
    let last = -1;
    for (let i = 0; i < batch.count; i++) {
      indexes[i] = last;
      if (present?.[i] !== 0 && batch.valid(i)) last = i;
    }
    const before = batch.row(0) + batch.count;
    known.get(this.table)?.set(origin.shown, { before, last: last < 0 ? carriedRow : batch.row(last) });
    return picked(batch.read(origin.read), indexes, carrier?.read(origin.read));
  }

  /** The last valid row before `row` in which a column has a value, or -1. */
  #lastBefore(column: Column, row: number): number {
    const byColumn = known.get(this.table) ?? new Map();
    known.set(this.table, byColumn);
    const earlier = byColumn.get(column);
    const floor = earlier && earlier.before <= row ? earlier : { before: 0, last: -1 };
    for (let end = row, step = 1; end > floor.before; end -= step, step = Math.min(step * 16, LONGEST_SEARCH_STEP)) {
      const first = Math.max(floor.before, end - step);
      let last = -1;
      for (const batch of this.table.batches({ first, count: end - first })) {
        const { present } = batch.read(column, 1);
        for (let i = 0; i < batch.count; i++) if (present?.[i] !== 0 && batch.valid(i)) last = batch.row(i);
      }
      if (last >= 0) return last;
    }
    return floor.last;
  }
}

/** A batch with further columns, which `readMore` gives. */
class WiderBatch implements Batch {
  readonly count: number;
  readonly damage = null;
  readonly located = null;

  constructor(
    private readonly batch: Batch,
    private readonly readMore: (column: Column) => Vector | undefined,
  ) {
    this.count = batch.count;
  }

  read(column: Column, limit?: number): Vector {
    return this.readMore(column) ?? this.batch.read(column, limit);
  }

  part(indexes: Int32Array): Batch {
    return new WiderBatch(this.batch.part(indexes), (column) => {
      const whole = this.readMore(column);
      return whole && picked(whole, indexes);
    });
  }

  row(index: number): number {
    return this.batch.row(index);
  }

  offset(index: number): number {
    return this.batch.offset(index);
  }

  valid(index: number): boolean {
    return this.batch.valid(index);
  }

  span(column: Column, index: number): Span | null {
    return this.batch.span(column, index);
  }
}

/** A new vector of another's cells. The index -1 stands for the one cell of `carried` or, without that, for none. */
function picked(vector: Vector, indexes: Int32Array, carried?: Vector): Vector {
  const present = Uint8Array.from(indexes, (index) => (index < 0 ? Number(!!carried) : (vector.present?.[index] ?? 1)));
  if (vector.storage === 'span') {
    const extra =
      carried?.storage === 'span' ? carried.bytes.subarray(carried.starts[0]).subarray(0, carried.lengths[0]) : [];
    const end = vector.starts.reduce((most, start, i) => Math.max(most, start + vector.lengths[i]), 0);
    // Readers of spans may look at a whole word past the last byte.
    const bytes = new Uint8Array(end + extra.length + 16);
    bytes.set(vector.bytes.subarray(0, end));
    bytes.set(extra, end);
    const starts = indexes.map((index) => (index < 0 ? end : vector.starts[index]));
    const lengths = indexes.map((index) => (index < 0 ? extra.length : vector.lengths[index]));
    return { storage: 'span', present, bytes, starts, lengths };
  }
  const first = carried && carried.storage !== 'span' ? carried.values[0] : 0;
  if (vector.storage === 'boxed') {
    return {
      storage: 'boxed',
      present,
      values: Array.from(indexes, (index) => (index < 0 ? first : vector.values[index])),
    };
  }
  if (vector.storage === 'number') {
    const values = new Float64Array(indexes.length);
    for (let i = 0; i < values.length; i++) values[i] = indexes[i] < 0 ? Number(first) : vector.values[indexes[i]];
    return { storage: 'number', present, values };
  }
  const values = new (vector.values instanceof BigInt64Array ? BigInt64Array : BigUint64Array)(indexes.length);
  for (let i = 0; i < values.length; i++) values[i] = indexes[i] < 0 ? BigInt(first) : vector.values[indexes[i]];
  return { storage: 'int64', present, values, words: new Uint32Array(values.buffer) };
}
