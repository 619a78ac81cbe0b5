/**
 * The summary of one series, from which any zoom is drawn without another pass over the file. Its leaves are the boxes
 * of blocks of neighbouring positions, and each box of a higher level is four of the level below, merged:
 *
 *     level 2   [                                   ]
 *     level 1   [               ] [                 ]
 *     level 0   [ ] [ ] [ ] [ ]   [ ] [ ] [ ] [     ]     256 positions each, or 1,024, or 4,096...
 *
 * A picture takes the highest boxes that fit in a pixel, and reads the rows of only those leaves that do not.
 */
import { Boxes } from './boxes';
import type { Points } from './messages';

const FAN_OUT = 4;
const SMALLEST_BLOCK = 256;
/** Past this the lowest level is dropped, which holds a pyramid to about 20 MB for any number of rows. */
const MOST_LEAVES = 2 ** 17;

/** Positions `from` up to but not including `to`. */
export interface Stretch {
  from: number;
  to: number;
}

export class Pyramid {
  /** How many positions it has summed up, from the first on. */
  done = 0;
  /** How many positions a leaf covers. */
  block = SMALLEST_BLOCK;
  /** Evenly spaced points among the first `count` positions, which stand in for those that are not done. */
  sample: { count: number; points: Points } | null = null;
  /** The leaves come first. The last level is one box. */
  #levels = [Boxes.empty(1)];

  /** The top level of the pyramid, whose one box holds every point. */
  get top(): Boxes {
    return this.#levels[this.#levels.length - 1];
  }

  get bytes(): number {
    return this.#levels.reduce((sum, { data }) => sum + data.byteLength, 0);
  }

  /** Makes room for this many positions. */
  reserve(count: number): void {
    const levels = this.#levels;
    while (this.block * FAN_OUT ** (levels.length - 1) < count) levels.push(new Boxes(this.top.data.slice()));
    for (; count / this.block > MOST_LEAVES; this.block *= FAN_OUT) levels.shift();
    levels.forEach((boxes, level) => boxes.reserve(Math.ceil(count / (this.block * FAN_OUT ** level))));
  }

  /**
   * Takes the next `count` positions, for which there must be room. Their boxes are cut at the multiples of `block`,
   * which is no larger than the pyramid's own.
   */
  append(boxes: Boxes, block: number, count: number): void {
    const [leaves, ...higher] = this.#levels;
    const start = Math.floor(this.done / block);
    for (let i = 0; i < boxes.length; i++) leaves.merge(Math.floor(((start + i) * block) / this.block), boxes, i);
    let first = Math.floor(this.done / this.block);
    this.done += count;
    let last = Math.floor((this.done - 1) / this.block);
    let below = leaves;
    for (const level of higher) {
      first = Math.floor(first / FAN_OUT);
      last = Math.floor(last / FAN_OUT);
      for (let box = first; box <= last; box++) {
        level.clear(box);
        const end = Math.min(below.length, (box + 1) * FAN_OUT);
        for (let child = box * FAN_OUT; child < end; child++) level.merge(box, below, child);
      }
      below = level;
    }
  }

  /**
   * Goes down from the top, in file order, until `settles` says that it needs no more of a box. Gives the positions of
   * the leaves that were not settled, and tells `unsettled` of each.
   */
  descend(settles: (boxes: Boxes, box: number) => boolean, unsettled?: (boxes: Boxes, box: number) => void): Stretch[] {
    const stretches: Stretch[] = [];
    const visit = (level: number, box: number): void => {
      const boxes = this.#levels[level];
      if (box >= boxes.length || boxes.count(box) === 0 || settles(boxes, box)) return;
      if (level > 0) {
        for (let child = 0; child < FAN_OUT; child++) visit(level - 1, box * FAN_OUT + child);
        return;
      }
      unsettled?.(boxes, box);
      extend(stretches, { from: box * this.block, to: Math.min(this.done, (box + 1) * this.block) });
    };
    visit(this.#levels.length - 1, 0);
    return stretches;
  }
}

/** The positions below `count` that are in any of the stretches, in order and each once. */
export function union(stretches: Stretch[], count: number): Stretch[] {
  const joined: Stretch[] = [];
  for (const { from, to } of stretches.toSorted((a, b) => a.from - b.from)) {
    if (from < count) extend(joined, { from: Math.max(0, from), to: Math.min(to, count) });
  }
  return joined;
}

export function lengthOf(stretches: Stretch[]): number {
  return stretches.reduce((sum, { from, to }) => sum + to - from, 0);
}

function extend(stretches: Stretch[], next: Stretch): void {
  const last = stretches.at(-1);
  if (last && last.to >= next.from) last.to = Math.max(last.to, next.to);
  else stretches.push(next);
}
