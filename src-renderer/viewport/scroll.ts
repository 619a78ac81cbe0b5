/**
 * Scrolling as arithmetic. Chromium cannot size an element past 33 million pixels, so no element is as tall as the
 * rows: the first row on screen is a number, and the scrollbar is drawn from it. All of this is exact up to 2^53.
 */
import { clamp } from '../numbers';

/** A window of `visible` units onto `total` of them, starting at `first`. Units are rows, lines or pixels. */
export interface Extent {
  total: number;
  visible: number;
  first: number;
}

export const SMALLEST_THUMB = 28;

export function lastFirst({ total, visible }: Omit<Extent, 'first'>): number {
  return Math.max(0, total - visible);
}

export function scrollBy(extent: Extent, units: number): number {
  return clamp(extent.first + units, 0, lastFirst(extent));
}

/** The least scrolling that shows `from` up to `to`, or its start when it cannot all fit. */
export function reveal(extent: Extent, from: number, to = from + 1): number {
  return clamp(Math.min(from, Math.max(extent.first, to - extent.visible)), 0, lastFirst(extent));
}

/**
 * Scrolls as `reveal` does for a step, but a jump of more than a screen lands in the middle, with its neighbours round
 * it.
 */
export function jumpTo(extent: Extent, index: number): number {
  const nearest = reveal(extent, index);
  if (Math.abs(nearest - extent.first) <= extent.visible) return nearest;
  return clamp(index - Math.floor((extent.visible - 1) / 2), 0, lastFirst(extent));
}

/** Turns a wheel's pixels into whole rows. The rest is carried to the next turn, unless that goes the other way. */
export function wheelRows(carried: number, pixels: number, rowHeight: number): { rows: number; carried: number } {
  const sum = (carried * pixels < 0 ? 0 : carried) + pixels;
  const rest = sum % rowHeight;
  return { rows: Math.round((sum - rest) / rowHeight), carried: rest };
}

export function thumb(extent: Extent, track: number): { start: number; length: number } {
  const last = lastFirst(extent);
  if (last === 0) return { start: 0, length: track };
  const length = Math.min(track, Math.max(SMALLEST_THUMB, (track * extent.visible) / extent.total));
  return { start: (track - length) * Math.min(1, extent.first / last), length };
}

/** Where the window starts when the thumb does at `start`. The track's ends give exactly the first and last unit. */
export function firstAtThumb(extent: Extent, track: number, start: number): number {
  const travel = track - thumb(extent, track).length;
  return travel > 0 ? Math.round(clamp(start / travel, 0, 1) * lastFirst(extent)) : extent.first;
}

/** Which of the spans between ascending `edges` holds `x`; the nearest when it is outside them all. */
export function spanAt(edges: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = edges.length - 2;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (edges[middle] <= x) low = middle;
    else high = middle - 1;
  }
  return low;
}
