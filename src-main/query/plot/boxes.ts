/**
 * A box sums up some points by four of them: the leftmost, the rightmost, the lowest and the highest. A line through
 * those four inks the same pixels as a line through all, if the box is one pixel wide. So no spike is ever lost, and
 * nothing that is drawn is an average. Two boxes merge into a box, in the same way as their points would.
 */
import type { Span } from './messages';

/** The offsets of the four corners in a box. Each corner is an x, a y and a row. */
export const LEFT = 0;
export const RIGHT = 3;
const LOW = 6;
const HIGH = 9;
export const CORNERS = [LEFT, LOW, HIGH, RIGHT];
const COUNT = 12;
/** This entry is 1 if x falls somewhere among the points, taken in the order in which they were added. */
const FALLS = 13;
const BOX = 14;

export type PointSink = (x: number, y: number, row: number) => void;

/** A list of boxes in one typed array, which can pass between threads. A box of zeros is empty. */
export class Boxes {
  constructor(public data: Float64Array<ArrayBuffer>) {}

  static empty(length: number): Boxes {
    return new Boxes(new Float64Array(length * BOX));
  }

  get length(): number {
    return this.data.length / BOX;
  }

  /** Makes room for at least this many boxes. */
  reserve(length: number): void {
    if (length <= this.length) return;
    const { data } = Boxes.empty(Math.max(length, Math.ceil(this.length * 1.25)));
    data.set(this.data);
    this.data = data;
  }

  count(box: number): number {
    return this.data[box * BOX + COUNT];
  }

  rises(box: number): boolean {
    return this.data[box * BOX + FALLS] === 0;
  }

  xSpan(box: number): Span {
    return { from: this.data[box * BOX + LEFT], to: this.data[box * BOX + RIGHT] };
  }

  ySpan(box: number): Span {
    return { from: this.data[box * BOX + LOW + 1], to: this.data[box * BOX + HIGH + 1] };
  }

  /** Gives the corners of a box that is not empty to `sink`. One point may be several of them. */
  corners(box: number, sink: PointSink, which = CORNERS): void {
    const { data } = this;
    for (const corner of which) {
      const at = box * BOX + corner;
      sink(data[at], data[at + 1], data[at + 2]);
    }
  }

  clear(box: number): void {
    this.data.fill(0, box * BOX, (box + 1) * BOX);
  }

  addPoint(box: number, x: number, y: number, row: number): void {
    for (const corner of CORNERS) setCorner(single.data, corner, x, y, row);
    single.data[COUNT] = 1;
    single.data[FALLS] = 0;
    this.merge(box, single, 0);
  }

  /** Adds the points at the indexes `from` up to `to`, except those with NaN or an infinity in them. */
  addRun(box: number, xs: Float64Array, ys: Float64Array, from: number, to: number, rows: RowNumbers): void {
    let left = Infinity;
    let right = -Infinity;
    let low = Infinity;
    let high = -Infinity;
    let leftAt = 0;
    let rightAt = 0;
    let lowAt = 0;
    let highAt = 0;
    let count = 0;
    let falls = 0;
    for (let i = from | 0, end = to | 0; i < end; i++) {
      const x = xs[i];
      const y = ys[i];
      // Only a finite number less itself is 0.
      if (x - x !== y - y) continue;
      count++;
      if (x >= right) {
        right = x;
        rightAt = i;
      } else {
        falls = 1;
      }
      if (x < left) {
        left = x;
        leftAt = i;
      }
      if (y < low) {
        low = y;
        lowAt = i;
      }
      if (y > high) {
        high = y;
        highAt = i;
      }
    }
    if (count === 0) return;
    const { data } = single;
    setCorner(data, LEFT, left, ys[leftAt], rows.row(leftAt));
    setCorner(data, RIGHT, right, ys[rightAt], rows.row(rightAt));
    setCorner(data, LOW, xs[lowAt], low, rows.row(lowAt));
    setCorner(data, HIGH, xs[highAt], high, rows.row(highAt));
    data[COUNT] = count;
    data[FALLS] = falls;
    this.merge(box, single, 0);
  }

  merge(box: number, others: Boxes, other: number): void {
    const ours = this.data;
    const theirs = others.data;
    const a = box * BOX;
    const b = other * BOX;
    if (theirs[b + COUNT] === 0) return;
    const isFirst = ours[a + COUNT] === 0;
    if (theirs[b + FALLS] !== 0 || (!isFirst && theirs[b + LEFT] < ours[a + RIGHT])) ours[a + FALLS] = 1;
    ours[a + COUNT] += theirs[b + COUNT];
    // Of rows with the same x, the first is leftmost and the last is rightmost.
    const isLeft = (theirs[b + LEFT] - ours[a + LEFT] || theirs[b + LEFT + 2] - ours[a + LEFT + 2]) < 0;
    const isRight = (theirs[b + RIGHT] - ours[a + RIGHT] || theirs[b + RIGHT + 2] - ours[a + RIGHT + 2]) > 0;
    if (isFirst || isLeft) copyCorner(ours, a + LEFT, theirs, b + LEFT);
    if (isFirst || isRight) copyCorner(ours, a + RIGHT, theirs, b + RIGHT);
    if (isFirst || theirs[b + LOW + 1] < ours[a + LOW + 1]) copyCorner(ours, a + LOW, theirs, b + LOW);
    if (isFirst || theirs[b + HIGH + 1] > ours[a + HIGH + 1]) copyCorner(ours, a + HIGH, theirs, b + HIGH);
  }
}

export interface RowNumbers {
  row(index: number): number;
}

/** New points are put into this box, and then merged. */
const single = Boxes.empty(1);

function setCorner(data: Float64Array, at: number, x: number, y: number, row: number): void {
  data[at] = x;
  data[at + 1] = y;
  data[at + 2] = row;
}

function copyCorner(target: Float64Array, at: number, source: Float64Array, from: number): void {
  setCorner(target, at, source[from], source[from + 1], source[from + 2]);
}
