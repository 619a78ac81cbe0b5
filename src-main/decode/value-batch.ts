import type { Column } from '../layout/column';
import type { Value } from '../layout/expression/evaluate';
import type { Batch, Span } from './batch';
import type { Vector } from './vector';

/** A row that is not read from the file's bytes. */
export interface ValueRow {
  row: number;
  /** One stored value for each column. */
  values: Value[];
  /** The bytes of the file that the row is about. */
  span: Span | null;
}

/** Rows whose values are at hand. Their columns must be stored as `number` or `boxed`. */
export class ValueBatch implements Batch {
  readonly damage = null;
  readonly located = null;

  constructor(private readonly rows: ValueRow[]) {}

  get count(): number {
    return this.rows.length;
  }

  read({ index, storage }: Column): Vector {
    const cells = this.rows.map(({ values }) => values[index]);
    const present = cells.includes(null) ? Uint8Array.from(cells, (cell) => Number(cell !== null)) : null;
    if (storage === 'number') return { storage, present, values: Float64Array.from(cells, Number) };
    return { storage: 'boxed', present, values: cells.map((cell) => cell ?? 0) };
  }

  part(indexes: Int32Array): Batch {
    return new ValueBatch(Array.from(indexes, (index) => this.rows[index]));
  }

  row(index: number): number {
    return this.rows[index].row;
  }

  offset(index: number): number {
    return this.rows[index].span?.offset ?? 0;
  }

  valid(): boolean {
    return true;
  }

  span(_column: Column, index: number): Span | null {
    return this.rows[index].span;
  }
}
