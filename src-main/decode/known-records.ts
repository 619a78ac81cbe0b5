/**
 * A shortcut for the usual records of a log: those whose shape is in the cache, and which pass their checks. The shape
 * gives a record's size, its rows and the few checks that are left to run. All other records are left to the framer.
 */
import type { Plan } from '../layout/plan';
import { SOUND, type Framer } from './framing';
import { rowLister, type RecordRows } from './row-visitor';
import type { ShapeCache } from './shape-cache';

/** What is done with each known record. */
export interface KnownUse {
  /** Whether `take` needs the framer to be on each record that has rows in lists, with its slots filled in. */
  visitsLists: boolean;
  /** Gets the record's leaf in the shape cache, and its position in the frame. Gives false to stop before the record. */
  take(rows: RecordRows, leaf: number, start: number): boolean;
}

/** How many bytes a record's fields and formulas can read, given its shape's size. A checksum can cover the whole stride. */
export function bytesTaken({ stride, hasChecksums }: Plan, size: number): number {
  return stride !== null && hasChecksums ? stride : size;
}

export class KnownRecords {
  readonly #listRows: (framer: Framer) => RecordRows | null;

  private constructor(
    private readonly framer: Framer,
    private readonly cache: ShapeCache,
  ) {
    this.#listRows = rowLister(framer.plan);
  }

  /** Takes a framer of records that are not escaped. Gives null if a shape does not tell enough of them. */
  static of(framer: Framer): KnownRecords | null {
    const { plan, walker } = framer;
    const goesByShape = plan.memoryCount === 0 && !plan.pointers.some(({ holdsTable }) => holdsTable);
    return goesByShape && walker.cache ? new KnownRecords(framer, walker.cache) : null;
  }

  /**
   * Passes up to `most` records from the frame's `row` and `offset` on, which move with them. It stops before one that is
   * not known, or that runs past the frame's `limit`. The bytes after that limit are still there for checks to read.
   */
  pass(most: number, use: KnownUse | null): void {
    const { framer, cache } = this;
    const { frame, checks, plan } = framer;
    const { limit, origin } = frame;
    const stride = Math.min(plan.stride ?? 0, 2 ** 30) | 0;
    const runsChecks = framer.checksRecords && plan.hasChecks;
    const visitsLists = use !== null && use.visitsLists;
    const spare = (framer.spare = frame.loaded + 1);
    let at = (frame.offset - origin) | 0;
    framer.verdict = SOUND;
    frame.usedEnd = false;
    checks.unmet = null;
    for (const last = frame.row + most; frame.row < last; frame.row++) {
      const leaf = cache.find(frame.view, at, limit);
      if (leaf < 0 || at + stride > limit) break;
      const facts = cache.factsAt(leaf);
      const size = stride > 0 ? stride : cache.sizeAt(leaf);
      if (
        facts.rows === undefined ||
        (visitsLists && facts.rows?.needsVisit) ||
        (runsChecks && facts.checks !== null)
      ) {
        cache.restore(leaf, frame.slots, frame.base, at);
        frame.nextGeneration();
        frame.size = size;
        frame.top = spare;
        framer.start = at;
        framer.taken = bytesTaken(plan, cache.sizeAt(leaf));
        if (facts.rows === undefined) facts.rows = this.#listRows(framer);
        if (runsChecks) {
          if (facts.checks === undefined) facts.checks = checks.forShape(frame, cache.keys);
          if (facts.checks !== null && (!facts.checks(frame) || checks.unmet !== null || frame.usedEnd)) break;
        }
      }
      if (facts.rows === null || (use !== null && !use.take(facts.rows, leaf, at))) break;
      at += size;
      frame.offset += size;
    }
  }
}
