/** A stream is a sequence of records of one plan, with the index that finds them in the file. */
import type { Plan } from '../layout/plan';
import type { Source } from '../source/source';
import { firstWhere } from './arrays';
import { Cursor, type Rules } from './cursor';
import { markAt, type Mark } from './mark';
import { PlainFramer } from './framing';
import {
  emptyIndex,
  entryShape,
  FAULTS,
  OFFSET,
  rememberedAt,
  ROWS,
  settledIndex,
  type EntryShape,
  type IndexStep,
  type RecordIndex,
} from './record-index';
import { rowVisitor } from './row-visitor';
import { Scanner } from './scanner';
import { itemAt } from './shared-list';

/** Where a stream's records lie. */
export interface Bounds {
  /** Gives null while that depends on records before it that have not all been found. */
  start(): number | null;
  /** The layout's `end`, which may lie past the file's. */
  end: number | null;
  /** The layout's `count`, or infinity if it has none. */
  count: number;
}

/** Neighbouring records, between two entries of the index. */
export interface Block {
  mark: Mark;
  /** What the entries at its start and at its end hold at a position, such as `OFFSET`. */
  before(item: number): number;
  after(item: number): number;
  /** Whether all of its records are valid, with no gap between them. */
  isClean: boolean;
}

/** Records of one plan that follow one another in a file: those of the layout, or the elements of a section. */
export class Stream {
  readonly shape: EntryShape;
  readonly end: number;
  readonly skipsBytes: boolean;
  /**
   * What each record adds to an entry of the index, if all records are alike in their size and in their rows.
   * Arithmetic then finds any of them, and there is nothing to scan.
   */
  readonly uniform: Float64Array | null;
  /** The index is null until the stream's start is known. */
  #index: RecordIndex | null = null;
  #scanner: Scanner | undefined;

  constructor(
    readonly source: Source,
    readonly plan: Plan,
    readonly bounds: Bounds,
    readonly rules: Rules,
  ) {
    this.skipsBytes = rules.invalid === 'skip' || rules.invalid === 'resync';
    this.shape = entryShape(plan, this.skipsBytes);
    this.end = Math.min(bounds.end ?? Infinity, source.size);
    this.uniform = this.#uniformStep();
  }

  /** The offset of the first record, or the end of the file while that is not yet known. */
  get start(): number {
    return this.bounds.start() ?? this.source.size;
  }

  /** The index of the records that are known so far. */
  get index(): RecordIndex {
    if (this.#index) return this.#index;
    const start = this.bounds.start();
    return start === null ? emptyIndex(this.source.size, this.shape) : (this.#index = this.#firstIndex(start));
  }

  set index(index: RecordIndex) {
    this.#index = index;
  }

  /** Whether the start is known, so that the index means something. */
  get hasStarted(): boolean {
    return this.bounds.start() !== null;
  }

  get count(): number {
    return this.index.progress.totals[ROWS];
  }

  /** The offset up to which the records have been followed. */
  get reached(): number {
    return this.index.progress.mark.offset;
  }

  /** How much of the work of finding the records is done, from 0 to 1. */
  get fractionFound(): number {
    if (this.index.complete) return 1;
    return Math.max(
      (this.reached - this.start) / Math.max(1, this.end - this.start),
      this.count / this.bounds.count || 0,
    );
  }

  newCursor(): Cursor {
    return new Cursor(this.source, this.plan, this.end, this.rules);
  }

  /** Finds the records in about `bytes` after the known ones. The start must be known. */
  scan(bytes: number): IndexStep {
    if (!this.#scanner) {
      const cursor = Object.assign(this.newCursor(), { maxCount: this.bounds.count });
      this.#scanner = new Scanner(cursor, this.plan, this.shape, this.start);
    }
    return this.#scanner.step(this.index, bytes);
  }

  /** The last block before which an item of the entries is no more than `value`: the one with that row, or that byte. */
  blockAt(item: number, value: number): Block {
    const { index, shape, uniform } = this;
    const { totals } = index.progress;
    const count = uniform ? Math.ceil(totals[ROWS] / shape.blockRecords) : index.entries.length / shape.width;
    const read = (entry: number, part: number): number => {
      if (entry >= count) return totals[part];
      if (!uniform) return itemAt(index.entries, entry * shape.width + part);
      return (part === OFFSET ? this.start : 0) + entry * shape.blockRecords * uniform[part];
    };
    const entry = Math.max(0, firstWhere(count, (each) => read(each, item) > value) - 1);
    const before = (part: number): number => read(entry, part);
    const after = (part: number): number => read(entry + 1, part);
    const remembered =
      shape.remembered < 0 || count === 0 ? undefined : rememberedAt(index.heap, before(shape.remembered));
    return {
      mark: markAt(before(OFFSET), before(ROWS), remembered),
      before,
      after,
      isClean: before(FAULTS) === after(FAULTS),
    };
  }

  /** Whether a stream of the same layout, on the same file before that grew, found records that this one has too. */
  canContinueFrom(earlier: Stream): boolean {
    const isSame = !this.plan.usesFileSize && (!this.hasStarted || this.start === earlier.start);
    return isSame && this.end >= Math.min(earlier.reached, earlier.end) && this.bounds.count >= earlier.count;
  }

  continueFrom(earlier: Stream): void {
    if (!this.uniform && this.hasStarted && earlier.hasStarted) this.#index = settledIndex(earlier.index);
  }

  #firstIndex(start: number): RecordIndex {
    const index = emptyIndex(start, this.shape);
    const { uniform } = this;
    if (!uniform) return index;
    // Records of no bytes have all their values elsewhere, and no file has more of those than it has bytes.
    const fitting =
      uniform[OFFSET] === 0 ? this.source.size : Math.floor(Math.max(0, this.end - start) / uniform[OFFSET]);
    const count = Math.min(this.bounds.count, fitting);
    const totals = uniform.map((step, item) => (item === OFFSET ? start : 0) + count * step);
    return { ...index, progress: { ...index.progress, totals, mark: markAt(totals[OFFSET], count) }, complete: true };
  }

  #uniformStep(): Float64Array | null {
    const { plan } = this;
    if (plan.stride === null || plan.hasChecks || plan.memoryCount > 0 || this.skipsBytes) return null;
    const step = new Float64Array(this.shape.width);
    step[OFFSET] = plan.stride;
    step[ROWS] = 1;
    if (plan.tables.length === 1) return step;
    if (plan.root.walked || plan.pointers.some(({ holdsTable }) => holdsTable)) return null;
    // With nothing to walk, counting a record's rows looks at none of its bytes.
    const framer = new PlainFramer(this.source, plan, 0);
    framer.frame.clear(1, plan.slotCount);
    const count = (table: number, rows: number): boolean => (step[ROWS + table] += rows) >= 0;
    rowVisitor(plan, count, plan.tables.slice(1))(framer);
    return step;
  }
}
