/** The arithmetic of an axis. Lengths are halved on the way, since one between two doubles may be too long for a double. */
import type { Span } from '../../src-main/protocol';

/** Ticks must differ as doubles, which they still do across this share of their size. */
const FINEST_SHARE = 2 ** -47;

/** Where a value lies in a span: 0 at its start and 1 at its end. */
export function shareOf({ from, to }: Span, value: number): number {
  return (value / 2 - from / 2) / (to / 2 - from / 2);
}

export function valueAt({ from, to }: Span, share: number): number {
  return finite((from / 2 + (to / 2 - from / 2) * share) * 2);
}

export function includes({ from, to }: Span, value: number): boolean {
  return value >= from && value <= to;
}

/** The part between two shares of a span, which may lie outside it. */
export function part(span: Span, from: number, to: number): Span {
  return { from: valueAt(span, Math.min(from, to)), to: valueAt(span, Math.max(from, to)) };
}

/** A span `factor` times as long, in which the value at `share` keeps its place. */
export function zoomed(span: Span, factor: number, share: number): Span {
  return part(span, share - share * factor, share + (1 - share) * factor);
}

/** Widens a span about its middle until it is `least` long, and long enough for ticks. */
export function atLeast(span: Span, least: number): Span {
  const half = Math.max(least, Math.abs(span.to) * FINEST_SHARE, 1e-300) / 2;
  const middle = span.from / 2 + span.to / 2;
  return span.to / 2 - span.from / 2 >= half ? span : { from: finite(middle - half), to: finite(middle + half) };
}

/** Adds a margin of this share to each end. A single value gets a span around it. */
export function padded(span: Span, margin: number): Span {
  const isSingle = span.from === span.to;
  return part(atLeast(span, isSingle ? Math.min(2, Math.abs(span.to)) || 2 : 0), -margin, 1 + margin);
}

/** Moves a span to lie within another. Gives null if it would cover all of it. */
export function fitted(span: Span, whole: Span): Span | null {
  const half = span.to / 2 - span.from / 2;
  if (half >= whole.to / 2 - whole.from / 2) return null;
  if (span.from < whole.from) return { from: whole.from, to: whole.from + half + half };
  return span.to > whole.to ? { from: whole.to - half - half, to: whole.to } : span;
}

function finite(value: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));
}
