/** Where points are gathered for one picture: by pixel column for lines, and by pixel for a scatter. */
import { Boxes, LEFT, RIGHT, type PointSink } from './boxes';
import type { Points, Span, Viewport } from './messages';

export class PointList {
  readonly #x: number[] = [];
  readonly #y: number[] = [];
  readonly #row: number[] = [];

  readonly add: PointSink = (x, y, row) => {
    this.#x.push(x);
    this.#y.push(y);
    this.#row.push(row);
  };

  get points(): Points {
    return { x: Float64Array.from(this.#x), y: Float64Array.from(this.#y), row: Float64Array.from(this.#row) };
  }
}

export function eachPoint({ x, y, row }: Points, sink: PointSink): void {
  for (let i = 0; i < x.length; i++) sink(x[i], y[i], row[i]);
}

/** Cuts a span into equal parts. */
export class Ruler {
  readonly #from: number;
  readonly #to: number;
  readonly #scale: number;

  constructor(
    { from, to }: Span,
    readonly parts: number,
  ) {
    this.#from = from;
    this.#to = to;
    // Lengths are halved, since one between two doubles may be too long for a double.
    const scale = parts / (to / 2 - from / 2);
    this.#scale = Number.isFinite(scale) ? scale : 0;
  }

  /** Gives -1 before the span and for NaN, and `parts` after it. */
  partOf(value: number): number {
    if (!(value >= this.#from)) return -1;
    if (value > this.#to) return this.parts;
    return Math.min(this.parts - 1, Math.floor((value / 2 - this.#from / 2) * this.#scale));
  }

  misses({ from, to }: Span): boolean {
    return to < this.#from || from > this.#to;
  }

  /** Whether a span lies within this one, and is no longer than one part. */
  resolves({ from, to }: Span): boolean {
    return from >= this.#from && to <= this.#to && (to / 2 - from / 2) * this.#scale <= 1;
  }
}

/** A box for each part of the x axis, and one for all that lies beyond each side. */
export class LineBuckets {
  readonly boxes: Boxes;

  constructor(readonly ruler: Ruler) {
    this.boxes = Boxes.empty(ruler.parts + 2);
  }

  /** Adding a point again changes nothing. */
  readonly add: PointSink = (x, y, row) => this.boxes.addPoint(this.ruler.partOf(x) + 1, x, y, row);

  /** The corners of the boxes in the order of x. Of those beyond the sides, only the nearest is kept. */
  get points(): Points {
    const { boxes } = this;
    const list = new PointList();
    for (let box = 0; box < boxes.length; box++) {
      if (boxes.count(box) === 0) continue;
      const corners: { x: number; y: number; row: number }[] = [];
      const which = box === 0 ? [RIGHT] : box === boxes.length - 1 ? [LEFT] : undefined;
      boxes.corners(box, (x, y, row) => corners.push({ x, y, row }), which);
      corners.sort((a, b) => a.x - b.x || a.row - b.row);
      corners.forEach(({ x, y, row }, i) => row !== corners[i - 1]?.row && list.add(x, y, row));
    }
    return list.points;
  }
}

export type Densities = Points & { density: Float64Array };

/** The number of points in each bucket of a viewport, with the first of them. */
export class DensityBuckets {
  readonly across: Ruler;
  readonly down: Ruler;
  /** For each bucket, 0 if it is empty, or else one more than its index in the two lists. */
  readonly #places: Int32Array;
  readonly #firsts = new PointList();
  readonly #counts: number[] = [];

  constructor({ x, y, width, height }: Viewport) {
    this.across = new Ruler(x, width);
    this.down = new Ruler(y, height);
    this.#places = new Int32Array(width * height);
  }

  add(x: number, y: number, row: number, count: number): void {
    const { across, down } = this;
    const column = across.partOf(x);
    const line = down.partOf(y);
    if (column < 0 || column === across.parts || line < 0 || line === down.parts) return;
    const bucket = line * across.parts + column;
    const place = this.#places[bucket];
    if (place > 0) {
      this.#counts[place - 1] += count;
    } else {
      this.#places[bucket] = this.#counts.push(count);
      this.#firsts.add(x, y, row);
    }
  }

  get points(): Densities {
    return { ...this.#firsts.points, density: Float64Array.from(this.#counts) };
  }
}
