/** A span of an axis as the text of a filter. */
import type { Span } from '../../src-main/protocol';
import { isDated, timeParts, type AxisKind } from './ticks';

/** The ends are rounded outwards to within this share of the span, which is less than a pixel. */
const PRECISION = 1 / 2000;

/** `reference` is how a filter names the axis. Gives null for times too far off to write. */
export function rangeFilter(reference: string, kind: AxisKind, span: Span): string | null {
  const between = (from: string | number, to: string | number): string =>
    `${reference} >= ${from} && ${reference} <= ${to}`;
  if (kind === 'whole') return between(Math.ceil(span.from), Math.floor(span.to));
  const exponent = Math.floor(Math.log10(span.to * PRECISION - span.from * PRECISION));
  if (kind === 'number') {
    const rounded = (value: number, round: (steps: number) => number): number => {
      const steps = round(value / 10 ** exponent);
      return Number.isSafeInteger(steps) ? Number(`${steps}e${exponent}`) : value;
    };
    return between(rounded(span.from, Math.floor), rounded(span.to, Math.ceil));
  }
  if (!isDated(span)) return null;
  const places = Math.min(6, Math.max(0, -exponent));
  const written = (value: number, round: (steps: number) => number): string => {
    const { date, clock } = timeParts(round(value * 10 ** places) / 10 ** places, places);
    return `"${date} ${clock}"`;
  };
  return between(written(span.from, Math.floor), written(span.to, Math.ceil));
}
