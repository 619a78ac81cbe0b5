/** Where points are gathered for one picture: by pixel column for lines, and by pixel for a scatter. */
import { Boxes, LEFT, RIGHT, type PointSink, type RowNumbers } from './boxes';
import type { Points, Span, Viewport } from './messages';

export class PointList {
  length = 0;
  /** Each point is an x, a y and a row. */
  #data = new Float64Array(3 * 256);

  readonly add: PointSink = (x, y, row) => {
    const at = 3 * this.length++;
    if (at === this.#data.length) {
      const larger = new Float64Array(at * 4);
      larger.set(this.#data);
      this.#data = larger;
    }
    this.#data[at] = x;
    this.#data[at + 1] = y;
    this.#data[at + 2] = row;
  };

  get points(): Points {
    const every = (first: number): Float64Array => {
      const values = new Float64Array(this.length);
      for (let i = 0; i < values.length; i++) values[i] = this.#data[first + 3 * i];
      return values;
    };
    return { x: every(0), y: every(1), row: every(2) };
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
    const part = ((value * 0.5 - this.#from * 0.5) * this.#scale) | 0;
    return part < this.parts ? part : this.parts - 1;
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
  readonly #counts: Float64Array;
  readonly #firsts = new PointList();

  constructor({ x, y, width, height }: Viewport) {
    this.across = new Ruler(x, width);
    this.down = new Ruler(y, height);
    this.#counts = new Float64Array(width * height);
  }

  add(x: number, y: number, row: number, count: number): void {
    const bucket = this.#bucketOf(x, y);
    if (bucket < 0) return;
    if (this.#counts[bucket] === 0) this.#firsts.add(x, y, row);
    this.#counts[bucket] += count;
  }

  /** Adds each point once, and asks for the row of only the first in a bucket. */
  addAll(xs: Float64Array, ys: Float64Array, rows: RowNumbers): void {
    const counts = this.#counts;
    for (let i = 0; i < xs.length; i++) {
      const bucket = this.#bucketOf(xs[i], ys[i]);
      if (bucket >= 0 && counts[bucket]++ === 0) this.#firsts.add(xs[i], ys[i], rows.row(i));
    }
  }

  get points(): Densities {
    const { x, y, row } = this.#firsts.points;
    const density = new Float64Array(x.length);
    for (let i = 0; i < x.length; i++) density[i] = this.#counts[this.#bucketOf(x[i], y[i])];
    return { x, y, row, density };
  }

  /** Gives -1 for a point outside the viewport. */
  #bucketOf(x: number, y: number): number {
    const { across, down } = this;
    const column = across.partOf(x);
    const line = down.partOf(y);
    return column < 0 || column === across.parts || line < 0 || line === down.parts ? -1 : line * across.parts + column;
  }
}
