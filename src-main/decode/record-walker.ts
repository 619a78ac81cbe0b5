import type { Plan, ScalarNode } from '../layout/plan';
import { chainWalk, type ChainWalk } from './chain-walk';
import { FAILED, type Frame } from './frame';
import { ShapeCache } from './shape-cache';
import { formulaGetter } from './values';
import { shortOf, type Walk } from './extents';
import { sizedWalk, walkOf } from './walk';

/** Whether each record is told by its own bytes alone, and is sure to be valid, so that runs of them can be walked at once. */
export function isPlainPlan({ stride, root, hasChecks, hasChecksums, memoryCount, pointers }: Plan): boolean {
  const isFramed = root.position.slot !== 0;
  return stride === null && !isFramed && !hasChecks && !hasChecksums && memoryCount === 0 && pointers.length === 0;
}

/** Walks whole records. Its methods give the record's size, or `FAILED`. */
export class RecordWalker {
  readonly cache: ShapeCache | null;
  readonly #walk: Walk;
  readonly #chain: ChainWalk | null;
  readonly #minBytes: number;

  constructor(
    readonly plan: Plan,
    syncWord: ScalarNode | null = null,
  ) {
    this.#walk = recordWalk(plan);
    const cache = plan.root.walked || plan.stride === null ? ShapeCache.of(plan, syncWord) : null;
    // Several lengths in a row make too many shapes to remember, and the chain walk is quick for those.
    this.#chain = cache?.keys.isFixed ? null : chainWalk(plan);
    this.cache = this.#chain === null ? cache : null;
    this.#minBytes = plan.root.minBytes;
  }

  /** Gives a record's size without locating its fields, so the frame's slots are left undefined. */
  measure(frame: Frame, start: number): number {
    const { cache } = this;
    const leaf = cache === null ? -1 : cache.find(frame.view, start, frame.limit);
    return cache !== null && leaf >= 0 ? cache.sizeAt(leaf) : this.locate(frame, start);
  }

  /** Fills in the frame's slots; after a failure, those of the fields before it. */
  locate(frame: Frame, start: number): number {
    frame.nextGeneration();
    if (this.#chain === null) return this.#locate(frame, start);
    const { row } = frame;
    const end = this.#chain(frame, start, 1, 0);
    frame.row = row;
    return end > start ? end - start : this.#locate(frame, start);
  }

  /**
   * Walks up to `most` records of a plain plan that follow one another from `start`, and gives the position after the last.
   * The frame's `row` and `offset` move on with them. With `keepsSlots`, each record gets the next slots of the frame. It
   * stops before a record that does not fit, or needs anything but its own bytes.
   */
  walkRun(frame: Frame, start: number, most: number, keepsSlots: boolean): number {
    const { slotCount } = this.plan;
    const { top, row } = frame;
    let at = start;
    frame.usedEnd = false;
    if (this.#chain !== null) {
      at = this.#chain(frame, start, most, keepsSlots ? slotCount : 0);
      frame.offset += at - start;
      if (keepsSlots) frame.base += (frame.row - row) * slotCount;
    }
    for (let left = most - (frame.row - row); left > 0; left--) {
      const size = keepsSlots ? this.locate(frame, at) : this.measure(frame, at);
      if (size <= 0 || frame.top !== top || frame.usedEnd) break;
      at += size;
      frame.row++;
      frame.offset += size;
      if (keepsSlots) frame.base += slotCount;
    }
    return at;
  }

  #locate(frame: Frame, start: number): number {
    const { root, slotCount } = this.plan;
    if (start + this.#minBytes > frame.limit) return shortOf(frame, [root], start, root);
    const { cache } = this;
    const leaf = cache === null ? -1 : cache.find(frame.view, start, frame.limit);
    if (cache !== null && leaf >= 0) {
      cache.restore(leaf, frame.slots, frame.base, start);
      return cache.sizeAt(leaf);
    }
    const { top } = frame;
    frame.clear(1, slotCount);
    frame.slots[frame.base] = frame.slots[frame.base + root.position.slot] = start;
    const size = this.#walk(frame, start);
    // Slots that lead to bytes from elsewhere hold for no other record.
    if (size > 0 && frame.top === top) cache?.store(frame, size);
    return size;
  }
}

function recordWalk({ root, givenSize, stride }: Plan): Walk {
  const fields = walkOf(root);
  if (givenSize === null || stride !== null) return fields;
  if (typeof givenSize === 'number') return sizedWalk(root, fields, givenSize);
  const sized = sizedWalk(root, fields, givenSize);
  const sizeOf = formulaGetter(givenSize);
  // A size of 0 is reported as that, whatever else it upsets.
  return (frame, start) => {
    const size = sized(frame, start);
    if (size >= 0 || frame.failure.kind !== 'wrong') return size;
    const { failure } = frame;
    fields(frame, start);
    frame.failure = failure;
    return sizeOf(frame) === 0 ? 0 : FAILED;
  };
}
