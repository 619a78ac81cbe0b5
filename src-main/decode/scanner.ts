/** Follows a stream's records a step at a time, and makes the entries of its index. */
import { LIMITS } from '../layout/limits';
import type { Plan } from '../layout/plan';
import { grouped } from '../messages/wording';
import type { Cursor } from './cursor';
import type { Mark } from './mark';
import { subjectOf, type Damage } from './damage';
import { INVALID, SOUND, UNFIT, type Framer } from './framing';
import type { KnownUse } from './known-records';
import {
  BLOCK_BYTES,
  emptyIndex,
  FAULTS,
  OFFSET,
  pushRemembered,
  ROWS,
  type EntryShape,
  type IndexStep,
  type Progress,
  type RecordIndex,
} from './record-index';
import { rowCounter } from './row-visitor';
import { itemAt } from './shared-list';

export class Scanner {
  readonly #countRows: ReturnType<typeof rowCounter> | null;
  readonly #countKnown: KnownUse = {
    visitsLists: false,
    take: ({ counts }) => {
      for (let i = 0; i < counts.length; i += 2) this.#totals[ROWS + counts[i]] += counts[i + 1];
      return true;
    },
  };
  // The rest is the state of the step that is running.
  #index: RecordIndex;
  #totals = new Float64Array(0);
  #damage: Damage = {};
  #skippedBytes = 0;
  #entries = new Float64Array(0);
  #entryItems = 0;
  #heap: number[] = [];
  /** The next entry is due at whichever of this record and this offset comes first. */
  #dueRow = 0;
  #dueOffset = 0;

  constructor(
    private readonly cursor: Cursor,
    plan: Plan,
    private readonly shape: EntryShape,
    private readonly start: number,
  ) {
    this.#index = emptyIndex(start, shape);
    this.#countRows = plan.tables.length > 1 ? rowCounter(plan) : null;
    cursor.framer.locatesFields = plan.tables.length > 1 || plan.hasChecks || plan.memoryCount > 0;
  }

  /** Goes on from where an index ends, for about `bytes`. */
  step(index: RecordIndex, bytes: number): IndexStep {
    const { cursor } = this;
    const { framer } = cursor;
    this.#begin(index);
    const until = cursor.offset + bytes;
    cursor.mostWasted = cursor.wasted + Math.max(bytes, LIMITS.recordBytes);
    let { settled } = index;
    for (let isFound = true; isFound && cursor.offset < until;) {
      isFound = cursor.next(until);
      if (cursor.unsettled !== null) settled ??= this.#progress(cursor.unsettled);
      if (!isFound) break;
      if (cursor.gapStart >= 0) this.#closeGap();
      if (cursor.row >= this.#dueRow || cursor.offset >= this.#dueOffset) this.#addEntry();
      if (framer.verdict !== SOUND) this.#noteFault(framer.verdict === INVALID ? 'invalid' : 'damaged', framer.reason);
      if (this.#countRows !== null) {
        framer.pointers.missed = null;
        this.#countRows(framer, this.#totals);
        if (framer.pointers.missed !== null) this.#noteMiss(framer);
      }
      cursor.leave();
      // The record's rows have been counted by now, so no later point than the start is sure to hold in a longer file.
      if (framer.frame.usedEnd) settled ??= emptyIndex(this.start, this.shape).progress;
      cursor.passOver(this.#dueRow, this.#dueOffset, this.#countRows && this.#countKnown);
    }

    const stop = this.#stop();
    const complete = stop !== null || cursor.isAtEnd;
    if (complete && cursor.gapStart >= 0) {
      settled ??= this.#progress(cursor.mark);
      this.#closeGap();
    }
    const progress = this.#progress(cursor.mark);
    return {
      progress,
      complete,
      stop,
      settled,
      entries: this.#entries.slice(0, this.#entryItems),
      heap: new Float64Array(this.#heap),
    };
  }

  #begin(index: RecordIndex): void {
    const { cursor, shape } = this;
    const { progress, entries } = index;
    cursor.moveTo(progress.mark);
    cursor.wasted = progress.wasted;
    this.#index = index;
    this.#totals = progress.totals.slice();
    this.#damage = { ...progress.damage };
    this.#skippedBytes = progress.skippedBytes;
    this.#entryItems = 0;
    this.#heap = [];
    if (entries.length === 0) return this.#addEntry();
    this.#dueRow = itemAt(entries, entries.length - shape.width + ROWS) + shape.blockRecords;
    this.#dueOffset = itemAt(entries, entries.length - shape.width + OFFSET) + BLOCK_BYTES;
  }

  #addEntry(): void {
    const { offset, row, remembered } = this.cursor;
    const totals = this.#totals;
    totals[OFFSET] = offset;
    totals[ROWS] = row;
    if (this.shape.remembered >= 0) {
      totals[this.shape.remembered] = this.#index.heap.length + this.#heap.length;
      pushRemembered(this.#heap, remembered);
    }
    if (this.#entryItems + totals.length > this.#entries.length) {
      const entries = new Float64Array(2 * (this.#entryItems + totals.length));
      entries.set(this.#entries);
      this.#entries = entries;
    }
    this.#entries.set(totals, this.#entryItems);
    this.#entryItems += totals.length;
    this.#dueRow = row + this.shape.blockRecords;
    this.#dueOffset = offset + BLOCK_BYTES;
  }

  #closeGap(): void {
    const { cursor, shape } = this;
    this.#totals[FAULTS]++;
    this.#totals[shape.gaps]++;
    this.#totals[shape.gapEnd] = cursor.gapEnd;
    this.#skippedBytes += cursor.gapEnd - cursor.gapStart;
    cursor.gapStart = -1;
  }

  #noteFault(kind: keyof Damage, reason: string): void {
    const { row, offset } = this.cursor;
    const { count = 0, first = { row, offset, reason } } = this.#damage[kind] ?? {};
    this.#damage[kind] = { count: count + 1, first };
    if (kind !== 'outside') this.#totals[FAULTS]++;
  }

  /** A table behind a pointer that leads nowhere has no row in which that would show. */
  #noteMiss({ pointers: { missed } }: Framer): void {
    if (missed?.holdsTable) this.#noteFault('outside', `${subjectOf(missed.node)} cannot be read where it points`);
  }

  #stop(): IndexStep['stop'] {
    const { cursor } = this;
    const { verdict, frame } = cursor.framer;
    if (cursor.stop)
      return {
        ...cursor.stop,
        cause: verdict === UNFIT ? 'unfit' : frame.failure.kind === 'empty' ? 'endless' : 'unreadable',
      };
    const allowed = LIMITS.wasteBytes + LIMITS.wastePerByte * (cursor.offset - this.start);
    if (cursor.wasted <= allowed || cursor.isAtEnd) return null;
    const reason = `false starts have examined more than the limit of ${grouped(allowed)} bytes. Add a check that bounds the length`;
    return { row: cursor.row, offset: cursor.offset, reason, cause: 'endless' };
  }

  #progress(mark: Mark): Progress {
    const totals = this.#totals.slice();
    totals[OFFSET] = mark.offset;
    totals[ROWS] = mark.row;
    return {
      mark,
      totals,
      damage: Object.keys(this.#damage).length > 0 ? { ...this.#damage } : null,
      skippedBytes: this.#skippedBytes,
      wasted: this.cursor.wasted,
      entryItems: this.#index.entries.length + this.#entryItems,
      heapItems: this.#index.heap.length + this.#heap.length,
    };
  }
}
