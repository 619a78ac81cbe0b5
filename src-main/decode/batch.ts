/** A batch is some rows of a table that are read together, a column at a time. */
import type { Column } from '../layout/column';
import type { Damage } from './damage';
import type { Frame } from './frame';
import type { Vector } from './vector';

/** Neighbouring rows, or any rows in any order. */
export type RowSlice = { first: number; count: number } | { rows: Float64Array };

export function sliceLength(slice: RowSlice): number {
  return 'rows' in slice ? slice.rows.length : slice.count;
}

/** A range of the file's bytes. */
export interface Span {
  offset: number;
  length: number;
}

/** Some rows of a table, from which any column can be read. It and its vectors are good until the next batch. */
export interface Batch {
  readonly count: number;
  /** What was found to be wrong in reading these rows. What finding the records turned up is in the index instead. */
  readonly damage: Damage | null;
  /** The rows' bytes and slots, for a reader that knows the table's leaves. Null if the table has none. */
  readonly located: { frame: Frame; slotCount: number } | null;
  /** Takes one of the table's columns or its raw twin. Text, bytes and lists may be cut short past `limit` characters. */
  read(column: Column, limit?: number): Vector;
  /** Some of the rows as a batch of their own, which is good until the next call. */
  part(indexes: Int32Array): Batch;
  /** Gives the number in its table of the batch's row at `index`. */
  row(index: number): number;
  /** The offset in the file of the row's record. */
  offset(index: number): number;
  /** Whether the row's record is whole and passes its checks. */
  valid(index: number): boolean;
  /** A cell's bytes in the file, or null if it has none there. */
  span(column: Column, index: number): Span | null;
}
