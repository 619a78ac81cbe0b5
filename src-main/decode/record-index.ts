/**
 * A sparse index of a stream's records, which serves all of its tables.
 *
 * The records are cut into blocks, and the index has an entry for the start of each: its offset, and how many rows each
 * table has before it. Any row is found by a binary search among the entries, and a walk through one block.
 *
 *     entry:  offset | faults | rows of table 0 | rows of table 1 | ... | gaps | end of last gap | remembered
 *
 * `faults` counts invalid records and gaps, so a block that adds none is read again without its checks. The last three
 * are there only for a stream that skips bytes, or has `previous`.
 */
import type { Value } from '../layout/expression/evaluate';
import type { Plan } from '../layout/plan';
import { markAt, type Mark } from './mark';
import type { Damage, Problem } from './damage';
import type { Remembered } from './frame';
import { appended, EMPTY_LIST, itemAt, shortened, type SharedList } from './shared-list';

export const OFFSET = 0;
export const FAULTS = 1;
/** The rows of the plan's table number n are at `ROWS + n`. Those of table 0 are the records. */
export const ROWS = 2;

/** A block ends at the first record that starts this far after it, however few records it has. */
export const BLOCK_BYTES = 2 ** 20;

/** Where the parts of an entry lie. A part that the stream does not need is at -1. */
export interface EntryShape {
  width: number;
  gaps: number;
  gapEnd: number;
  remembered: number;
  /** The most records in a block. It keeps the index at one byte a record or less, however many tables there are. */
  blockRecords: number;
}

export function entryShape(plan: Plan, skipsBytes: boolean): EntryShape {
  let width = ROWS + plan.tables.length;
  const gaps = skipsBytes ? width++ : -1;
  const gapEnd = skipsBytes ? width++ : -1;
  const remembered = plan.memoryCount > 0 ? width++ : -1;
  return { width, gaps, gapEnd, remembered, blockRecords: Math.max(64, 8 * (width + 2 * plan.memoryCount)) };
}

/** How far the records have been followed, and what has been found. */
export interface Progress {
  mark: Mark;
  /** What an entry at the mark would hold. */
  totals: Float64Array;
  damage: Damage | null;
  skippedBytes: number;
  wasted: number;
  /** The lengths of the index's two lists. */
  entryItems: number;
  heapItems: number;
}

export interface Outcome {
  progress: Progress;
  complete: boolean;
  /**
   * The record that ended the search, if the records did not end by themselves. It is `unfit` if it is not as the layout
   * requires, and `endless` if going on would never end or would take too long.
   */
  stop: (Problem & { cause: 'unreadable' | 'unfit' | 'endless' }) | null;
  /** The last progress that would be the same in a longer file, if it is not the present one. */
  settled: Progress | null;
}

/** The sparse index of where a stream's records start. It is plain data, which can cross threads. */
export interface RecordIndex extends Outcome {
  entries: SharedList;
  /** The values of `previous` that entries point to. */
  heap: SharedList;
}

export interface IndexStep extends Outcome {
  entries: Float64Array<ArrayBuffer>;
  heap: Float64Array<ArrayBuffer>;
}

export function emptyIndex(start: number, { width }: EntryShape): RecordIndex {
  const totals = new Float64Array(width);
  totals[OFFSET] = start;
  const progress = {
    mark: markAt(start),
    totals,
    damage: null,
    skippedBytes: 0,
    wasted: 0,
    entryItems: 0,
    heapItems: 0,
  };
  return { progress, complete: false, stop: null, settled: null, entries: EMPTY_LIST, heap: EMPTY_LIST };
}

export function extendIndex(index: RecordIndex, step: IndexStep): RecordIndex {
  return { ...step, entries: appended(index.entries, step.entries), heap: appended(index.heap, step.heap) };
}

/** The part of an index that still holds when its file has grown. */
export function settledIndex({ progress: last, settled, entries, heap }: RecordIndex): RecordIndex {
  const progress = settled ?? last;
  return {
    progress,
    complete: false,
    stop: null,
    settled: null,
    entries: shortened(entries, progress.entryItems),
    heap: shortened(heap, progress.heapItems),
  };
}

// On the heap each value is one of these tags, and then a number, or the length and code units of its text.
const NONE = 0;
const NUMBER = 1;
const BIG_INTEGER = 2;
const TEXT = 3;

export function pushRemembered(heap: number[], remembered: Remembered): void {
  heap.push(remembered.length);
  for (const value of remembered) {
    if (value === null || value === undefined) heap.push(NONE, 0);
    else if (typeof value === 'number') heap.push(NUMBER, value);
    else pushText(heap, typeof value === 'string' ? TEXT : BIG_INTEGER, String(value));
  }
}

function pushText(heap: number[], tag: number, text: string): void {
  heap.push(tag, text.length);
  for (let i = 0; i < text.length; i++) heap.push(text.charCodeAt(i));
}

export function rememberedAt(heap: SharedList, start: number): Remembered {
  let at = start;
  const next = (): number => itemAt(heap, at++);
  return Array.from({ length: next() }, (): Value => {
    const tag = next();
    const number = next();
    if (tag === NONE || tag === NUMBER) return tag === NONE ? null : number;
    const text = Array.from({ length: number }, () => String.fromCharCode(next())).join('');
    return tag === TEXT ? text : BigInt(text);
  });
}
