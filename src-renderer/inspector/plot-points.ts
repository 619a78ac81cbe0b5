/** A plot's buckets in the order in which they are drawn, and the arithmetic of picking and zooming. */
import type { Plot } from '../../src-main/protocol';

/** Rows `from` up to but not including `to`. */
export interface RowRange {
  from: number;
  to: number;
}

/** The lowest or the highest value of a bucket. */
export interface Point {
  bucket: number;
  x: number;
  value: number;
  row: number;
}

const FEWEST_ROWS = 8;

/** Sorted by `x`, as uPlot needs it. Only times can be out of order. */
export function inDrawingOrder(plot: Plot): Plot & { reordered: boolean } {
  const order = [...plot.x.keys()].filter((at) => Number.isFinite(plot.x[at])).sort((a, b) => plot.x[a] - plot.x[b]);
  const sorted = Object.entries(plot).map(([key, values]: [string, number[]]) => [key, order.map((at) => values[at])]);
  return { ...(Object.fromEntries(sorted) as Plot), reordered: order.some((at, place) => at < order[place - 1]) };
}

/** A line across more than this share of the plot would be taken for values. */
const WIDEST_BRIDGE = 0.02;

/** The buckets after which the line stops: the rows that follow have no value or are filtered out, for a long way. */
export function breaksIn({ x, firstRow, lastRow }: Plot): number[] {
  const widest = (x[x.length - 1] - x[0]) * WIDEST_BRIDGE;
  return [...x.keys()].filter((at) => x[at + 1] - x[at] > widest && firstRow[at + 1] > lastRow[at] + 1);
}

/** The point with the least `cost` among the buckets from `first` to `last`. */
export function bestPoint(plot: Plot, cost: (point: Point) => number, first = 0, last = Infinity): Point | null {
  let best: Point | null = null;
  for (let bucket = Math.max(0, first); bucket <= Math.min(last, plot.x.length - 1); bucket++) {
    const x = plot.x[bucket];
    const high = { bucket, x, value: plot.max[bucket], row: plot.maxRow[bucket] };
    const low = { bucket, x, value: plot.min[bucket], row: plot.minRow[bucket] };
    for (const point of [high, low])
      if (Number.isFinite(point.value) && (!best || cost(point) < cost(best))) best = point;
  }
  return best;
}

/** The point furthest from the plot's usual value, so that stepping over many buckets stops on a spike among them. */
export function outlier(plot: Plot, first: number, last: number): Point | null {
  const middles = plot.min.map((min, at) => (min + plot.max[at]) / 2).filter(Number.isFinite);
  const usual = middles.sort((a, b) => a - b)[middles.length >> 1] ?? 0;
  return bestPoint(plot, ({ value }) => -Math.abs(value - usual), first, last);
}

/** The rows of the buckets that lie between two places on the x axis, or under them. */
export function rowsBetween(plot: Plot, left: number, right: number): RowRange | null {
  const inside = [...plot.x.keys()].filter((at) => plot.x[at] <= right && (plot.x[at + 1] ?? Infinity) > left);
  if (inside.length === 0) return null;
  return {
    from: Math.min(...inside.map((at) => plot.firstRow[at])),
    to: Math.max(...inside.map((at) => plot.lastRow[at])) + 1,
  };
}

/** A range `factor` times as long, in which `row` keeps its place. */
export function zoomed({ from, to }: RowRange, factor: number, row: number): RowRange {
  const length = Math.max(FEWEST_ROWS, Math.round((to - from) * factor));
  const start = Math.round(row - ((row - from) / (to - from)) * length);
  return { from: start, to: start + length };
}

/** Moves a range to lie within the file. Null if it then covers all of it. */
export function fitted({ from, to }: RowRange, records: number): RowRange | null {
  const start = Math.max(0, Math.min(from, records - (to - from)));
  return to - from >= records ? null : { from: start, to: start + (to - from) };
}
