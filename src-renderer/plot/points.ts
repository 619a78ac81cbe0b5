/** Finding things among the points of a curve. */
import type { Points, Span } from '../../src-main/protocol';
import { includes } from './spans';

/** A line stops at a gap this many times the usual one, if it is also this share of the axis. */
const GAP_FACTOR = 8;
const GAP_SHARE = 0.02;

/** The indexes of the points whose x lies in the span. */
export function indexesIn({ x }: Points, span: Span): number[] {
  const indexes: number[] = [];
  for (let i = 0; i < x.length; i++) if (includes(span, x[i])) indexes.push(i);
  return indexes;
}

/** The item with the least cost, or undefined if there are none. */
export function cheapest<Item>(items: Iterable<Item>, cost: (item: Item) => number): Item | undefined {
  let best: Item | undefined;
  let least = Infinity;
  for (const item of items) {
    const own = cost(item);
    if (own < least || best === undefined) {
      best = item;
      least = own;
    }
  }
  return best;
}

/** The span of y over what lines show within a span of x, or null if they show nothing. */
export function ySpanOf(curves: Points[], span: Span): Span | null {
  let from = Infinity;
  let to = -Infinity;
  for (const curve of curves) {
    const inside = indexesIn(curve, span);
    const crosses = curve.x[0] <= span.to && curve.x[curve.x.length - 1] >= span.from;
    // With so few points inside, it is the lines to those beyond the sides that are seen.
    for (const i of inside.length < 3 && crosses ? curve.y.keys() : inside) {
      from = Math.min(from, curve.y[i]);
      to = Math.max(to, curve.y[i]);
    }
  }
  return from <= to ? { from, to } : null;
}

/**
 * The indexes of the points that a line does not reach from the one before, since the rows between them are empty or
 * filtered out for an unusually long way. A line across those would be taken for values.
 */
export function lineBreaks({ x, row }: Points, span: Span): Set<number> {
  const gaps = gapsOf(x);
  const widest = Math.max(GAP_FACTOR * median(gaps.filter((gap) => gap > 0)), (span.to - span.from) * GAP_SHARE);
  return new Set(
    [...gaps.keys()].filter((i) => gaps[i] > widest && Math.abs(row[i + 1] - row[i]) > 1).map((i) => i + 1),
  );
}

/** Finds where to break the line of a track, whose points are in file order: at unusually wide gaps between rows. */
export function trackBreaks({ row }: Points): Set<number> {
  const gaps = gapsOf(row);
  const widest = GAP_FACTOR * median(gaps);
  return new Set([...gaps.keys()].filter((i) => gaps[i] > widest).map((i) => i + 1));
}

/**
 * Picks the one of some points that is furthest from the curve's usual value, so that a step over many stops on a
 * spike.
 */
export function outlier({ y }: Points, indexes: number[]): number | undefined {
  const usual = median(y);
  return cheapest(indexes, (i) => -Math.abs(y[i] - usual));
}

function gapsOf(values: Float64Array): Float64Array {
  return values.subarray(1).map((value, i) => value - values[i]);
}

function median(values: Float64Array): number {
  return values.toSorted()[(values.length - 1) >> 1] ?? 0;
}
