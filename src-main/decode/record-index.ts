/** A sparse index of where records of varying size start. */
import { firstWhere } from './arrays';
import type { Cursor } from './cursor';
import type { Problem } from './damage';

/** The index holds the offset of every record whose row is a multiple of this: an eighth of a byte a record. */
export const INDEX_SPACING = 64;
const CHUNK_ENTRIES = 65_536;

/** How far the records have been followed. */
export interface IndexEnd {
  count: number;
  /** Where the next record would start. */
  offset: number;
  complete: boolean;
  /** The record that ended the search, if the records did not end by themselves. */
  stop: (Problem & { takesNoBytes: boolean }) | null;
}

/** Plain data. The chunks are shared between threads, and only ever appended to. */
export interface RecordIndex extends IndexEnd {
  chunks: Float64Array[];
}

export interface IndexStep extends IndexEnd {
  offsets: Float64Array<ArrayBuffer>;
}

export function emptyIndex(start: number): RecordIndex {
  return { chunks: [], count: 0, offset: start, complete: false, stop: null };
}

/** The offset of the record at `entry` × the spacing; past the last entry, the end of the last record. */
export function entryOffset(index: RecordIndex, entry: number): number {
  if (entry * INDEX_SPACING >= index.count) return index.offset;
  return index.chunks[Math.floor(entry / CHUNK_ENTRIES)][entry % CHUNK_ENTRIES];
}

/** The last entry at or before an offset. */
export function entryBefore(index: RecordIndex, offset: number): number {
  const entries = Math.ceil(index.count / INDEX_SPACING);
  return Math.max(0, firstWhere(entries, (entry) => entryOffset(index, entry) > offset) - 1);
}

/** Follows the records from where the cursor is, for about `bytes`, or until there are `maxCount`. */
export function scanRecords(cursor: Cursor, bytes: number, maxCount: number): IndexStep {
  const offsets: number[] = [];
  const until = Math.min(cursor.end, cursor.offset + bytes);
  let stop: IndexEnd['stop'] = null;
  while (!stop && cursor.offset < until && cursor.row < maxCount) {
    const { row, offset } = cursor;
    const past = row % INDEX_SPACING;
    if (!cursor.advanceTo(Math.min(maxCount, row - past + INDEX_SPACING)) && cursor.offset < cursor.end) {
      stop = { ...cursor.problem, takesNoBytes: cursor.frame.snag.kind === 'empty' };
    }
    if (past === 0 && cursor.row > row) offsets.push(offset);
  }
  const complete = stop !== null || cursor.offset >= cursor.end || cursor.row >= maxCount;
  return { offsets: Float64Array.from(offsets), count: cursor.row, offset: cursor.offset, complete, stop };
}

export function extendIndex(index: RecordIndex, { offsets, ...end }: IndexStep): RecordIndex {
  const chunks = [...index.chunks];
  let entry = Math.ceil(index.count / INDEX_SPACING);
  for (const offset of offsets) {
    const chunk = (chunks[Math.floor(entry / CHUNK_ENTRIES)] ??= new Float64Array(
      new SharedArrayBuffer(CHUNK_ENTRIES * 8),
    ));
    chunk[entry++ % CHUNK_ENTRIES] = offset;
  }
  return { chunks, ...end };
}
