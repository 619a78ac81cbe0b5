import type { Batch } from '../../decode/batch';
import type { Cell } from './cells';
import type { ColumnType } from './columns';

/** The part of a batch that a summary reads. */
export type BatchRows = Pick<Batch, 'count' | 'read' | 'row'>;

/** Works out one aggregate for every group. Groups are numbered from 0. */
export interface Accumulator<State = unknown> {
  readonly type: ColumnType;
  /** Plain data, which crosses threads. */
  readonly state: State;
  /** Makes room for that many groups in all. */
  reserve(groupCount: number): void;
  /** Takes in a batch, with the group of each of its rows. */
  add(batch: BatchRows, groups: Int32Array): void;
  /** Takes in the state of another of its kind, with the group here of each of that one's groups. */
  merge(other: State, groups: Int32Array): void;
  result(group: number): Cell;
}

/** The array itself if it is long enough, or else a longer copy whose new entries are `fill`. */
export function widened(array: Float64Array, length: number, fill = 0): Float64Array {
  if (array.length >= length) return array;
  const wider = new Float64Array(Math.max(length, Math.ceil(array.length * 1.5)));
  wider.set(array);
  return wider.fill(fill, array.length);
}
