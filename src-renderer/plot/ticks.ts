/** The marks along an axis of numbers or of times. Times are in UTC, as they are in the grid. */
import type { Span } from '../../src-main/protocol';
import { grouped } from '../numbers';

export interface Tick {
  value: number;
  label: string;
}

/** What an axis holds. An axis of `whole` numbers has no ticks between them. */
export type AxisKind = 'number' | 'whole' | 'time';

const MINUTE = 60;
const HOUR = 3600;
const DAY = 86_400;
const MONTH = 30.4 * DAY;
const TIME_STEPS = [
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count, count * MINUTE]),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14].map((count) => count * DAY),
].sort((a, b) => a - b);
/** A `Date` holds no time that is further than about this many seconds from 1970. */
const FURTHEST_TIME = 8e12;
const FINEST_TIME = 1e-10;

const UNITS = [
  [1e9, 'G'],
  [1e6, 'M'],
  [1e3, 'k'],
] as const;

/** Gives round values within the span, and no more than about `most` of them. */
export function ticksOf(span: Span, kind: AxisKind, most: number): Tick[] {
  const least = (span.to / 2 - span.from / 2) / Math.max(1, most / 2);
  if (kind === 'time' && isDated(span) && least > FINEST_TIME) return timeTicks(span, least);
  const values = multiples(span, roundStep(kind === 'whole' ? Math.max(1, least) : least));
  const labels = tickLabels(values);
  return values.map((value, i) => ({ value, label: labels[i] }));
}

export function isDated({ from, to }: Span): boolean {
  return from > -FURTHEST_TIME && to < FURTHEST_TIME;
}

/** The date and the time of day, with this many decimal places of a second. */
export function timeParts(seconds: number, places: number): { date: string; clock: string } {
  const floor = Math.floor(seconds);
  const [carry, fraction] = (seconds - floor).toFixed(places).split('.');
  const [date, clock] = new Date((floor + Number(carry)) * 1000).toISOString().split('T');
  return { date, clock: clock.slice(0, 8) + (fraction ? `.${fraction}` : '') };
}

/** Labels for evenly spaced ticks, as short as they can be while they still differ. */
export function tickLabels(ticks: number[]): string[] {
  const largest = Math.max(...ticks.map(Math.abs));
  const step = Math.abs(ticks[1] - ticks[0]) || largest / 1e12 || 1;
  const digits = Math.min(17, Math.max(1, Math.ceil(Math.log10(largest / step + 1)) + 2));
  const [unit, suffix] = UNITS.find(([size]) => largest >= size && step >= Math.max(1e3, size / 10)) ?? [1, ''];
  return ticks.map((tick) => {
    if (Math.abs(tick) < step / 1e6) return '0';
    if (largest >= 1e13 || largest < 1e-4) return Number(tick.toPrecision(digits)).toExponential();
    const short = Number((tick / unit).toPrecision(digits));
    return (Number.isInteger(short) ? grouped(short) : String(short)) + suffix;
  });
}

function timeTicks(span: Span, least: number): Tick[] {
  const step = least < 0.5 ? roundStep(least) : TIME_STEPS.find((candidate) => candidate >= least);
  if (step === undefined) return monthTicks(span, least / MONTH);
  const places = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  return multiples(span, step).map((value) => {
    const { date, clock } = timeParts(value, places);
    return { value, label: value % DAY === 0 ? date : step >= MINUTE ? clock.slice(0, 5) : clock };
  });
}

function monthTicks(span: Span, leastMonths: number): Tick[] {
  const step = [1, 2, 3, 6, 12].find((months) => months >= leastMonths) ?? 12 * roundStep(leastMonths / 12);
  const monthOf = (seconds: number): number => {
    const date = new Date(seconds * 1000);
    return date.getUTCFullYear() * 12 + date.getUTCMonth();
  };
  return multiples({ from: monthOf(span.from), to: monthOf(span.to) }, step)
    .map((month) => new Date(0).setUTCFullYear(0, month) / 1000)
    .filter((value) => value >= span.from)
    .map((value) => ({ value, label: timeParts(value, 0).date.slice(0, step < 12 ? -3 : -6) }));
}

/** The first of 1, 2, 5, 10, 20 and so on, at any power of ten, that is no less than `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function multiples({ from, to }: Span, step: number): number[] {
  const first = Math.ceil(from / step);
  const length = Math.floor(to / step) - first + 1;
  return Array.from({ length: length < 1000 ? length : 0 }, (_, i) => (first + i) * step).filter(Number.isFinite);
}
