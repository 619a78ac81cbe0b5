/** The ways in which one curve is painted, in the pen's own colour. */
import type { Curve, Viewport } from '../../src-main/protocol';
import { clamp } from '../numbers';
import { indexesIn, lineBreaks, trackBreaks } from './points';
import { xPixel, yPixel, type Lane, type Scene } from './scene';
import { shareOf } from './spans';

export type Pen = CanvasRenderingContext2D;

/** A canvas loses its way with points that are further off than this many pixels. */
const FAR = 1e6;
/** Every point is marked once each has this many pixels to itself. */
const MARK_SPACING = 8;
/** A bucket with a single point is this opaque. */
const FAINTEST = 0.3;
/** A bucket with no other within this many is an outlier, and gets a dot. */
const ISOLATION = 6;

interface Bar {
  column: number;
  top: number;
  bottom: number;
}

export function paintLine(pen: Pen, scene: Scene, lane: Lane, curve: Curve, stepped: boolean): void {
  const inside = indexesIn(curve, scene.x).length;
  const room = scene.width - scene.gutter;
  const breaks = lineBreaks(curve, scene.x);
  const xs = curve.x.map((x) => xPixel(scene, x));
  const ys = curve.y.map((y) => yPixel(lane, y));
  // Where points crowd, each pixel column is one bar, which is sharper and far quicker than a line up and down.
  const isCrowded = inside > room * 1.5;
  const bars: Bar[] = [];
  pen.beginPath();
  let penAt = -1;
  for (let i = 0; i < xs.length; i++) {
    const isJoined = i > 0 && !breaks.has(i);
    const column = Math.floor(xs[i]);
    const isBeside = isCrowded && isJoined && column - Math.floor(xs[i - 1]) <= 1;
    if (isCrowded) {
      const start = isBeside ? ys[i - 1] : ys[i];
      if (column !== bars.at(-1)?.column) bars.push({ column, top: start, bottom: start });
      const bar = bars[bars.length - 1];
      bar.top = Math.min(bar.top, ys[i]);
      bar.bottom = Math.max(bar.bottom, ys[i]);
    }
    if (!isJoined || isBeside || xs[i] < 0 || xs[i - 1] > scene.width) continue;
    const heightAt = (x: number): number =>
      stepped ? ys[i - 1] : ys[i - 1] + ((ys[i] - ys[i - 1]) * (x - xs[i - 1])) / (xs[i] - xs[i - 1]);
    if (penAt !== i - 1) pen.moveTo(Math.max(0, xs[i - 1]), near(xs[i - 1] < 0 ? heightAt(0) : ys[i - 1]));
    if (stepped || xs[i] > scene.width) pen.lineTo(Math.min(xs[i], scene.width), near(heightAt(scene.width)));
    if (xs[i] <= scene.width) pen.lineTo(xs[i], near(ys[i]));
    penAt = i;
  }
  pen.stroke();
  paintBars(pen, bars);
  // A point that no line reaches is marked, or it would not show.
  const isAlone = (i: number): boolean => (i === 0 || breaks.has(i)) && (i === xs.length - 1 || breaks.has(i + 1));
  const marked = [...xs.keys()].filter((i) => inside * MARK_SPACING <= room || isAlone(i));
  paintDots(pen, scene, lane, curve, marked, marked.length);
}

/**
 * A block of rows that lies across two columns gives its extreme to only one of them. So a bar reaches at least as far
 * as the shorter of its neighbours, or a band of noise would be streaked with gaps that are not in the values.
 */
function paintBars(pen: Pen, bars: Bar[]): void {
  bars.forEach(({ column, top, bottom }, i) => {
    const before = bars[i - 1];
    const after = bars[i + 1];
    const isBetween = before?.column === column - 1 && after?.column === column + 1;
    const from = isBetween ? Math.min(top, Math.max(before.top, after.top)) : top;
    const to = isBetween ? Math.max(bottom, Math.min(before.bottom, after.bottom)) : bottom;
    pen.fillRect(column, from - pen.lineWidth / 2, 1, to - from + pen.lineWidth);
  });
}

export function paintTrack(pen: Pen, scene: Scene, lane: Lane, curve: Curve): void {
  const breaks = trackBreaks(curve);
  const { length } = curve.x;
  // A long path that crosses itself is slow to stroke in one piece.
  for (let from = 0; from < length; from += 200) {
    pen.beginPath();
    for (let i = from; i <= Math.min(from + 200, length - 1); i++) {
      pen[breaks.has(i) ? 'moveTo' : 'lineTo'](near(xPixel(scene, curve.x[i])), near(yPixel(lane, curve.y[i])));
    }
    pen.stroke();
  }
  const inside = indexesIn(curve, scene.x);
  const ends = [0, length - 1, ...[...breaks].flatMap((i) => [i - 1, i])];
  const marked = inside.length * MARK_SPACING <= scene.width ? inside : ends;
  paintDots(pen, scene, lane, curve, marked, marked.length);
}

/** The more dots there are, the smaller and fainter each is. */
export function paintDots(
  pen: Pen,
  scene: Scene,
  lane: Lane,
  curve: Curve,
  indexes: Iterable<number>,
  count: number,
): void {
  const areMany = count > 2000;
  if (areMany) pen.globalAlpha = 0.55;
  for (const i of indexes) {
    const x = xPixel(scene, curve.x[i]);
    const y = yPixel(lane, curve.y[i]);
    if (areMany) {
      pen.fillRect(x - 1, y - 1, 2, 2);
    } else {
      pen.beginPath();
      pen.arc(x, y, 2.2, 0, 2 * Math.PI);
      pen.fill();
    }
  }
}

/** The opacity of a bucket rises with the logarithm of its count. The picture stretches until the next answer comes. */
export function paintDensity(pen: Pen, scene: Scene, lane: Lane, curve: Curve, viewport: Viewport): void {
  const { width, height } = viewport;
  const counts = curve.density ?? new Float64Array();
  const most = Math.log(counts.reduce((a, b) => Math.max(a, b), 2));
  const image = new ImageData(width, height);
  const places = counts.map((_, i) => {
    const column = clamp(Math.floor(shareOf(viewport.x, curve.x[i]) * width) || 0, 0, width - 1);
    const line = height - 1 - clamp(Math.floor(shareOf(viewport.y, curve.y[i]) * height) || 0, 0, height - 1);
    return line * width + column;
  });
  counts.forEach((count, i) => {
    const strength = (Math.log(Math.max(1, count)) / most) ** 1.5;
    image.data[places[i] * 4 + 3] = 255 * (FAINTEST + (1 - FAINTEST) * strength);
  });
  const sheet = new OffscreenCanvas(width, height);
  const brush = sheet.getContext('2d') as OffscreenCanvasRenderingContext2D;
  brush.putImageData(image, 0, 0);
  brush.globalCompositeOperation = 'source-in';
  brush.fillStyle = pen.fillStyle;
  brush.fillRect(0, 0, width, height);
  const left = xPixel(scene, viewport.x.from);
  const top = yPixel(lane, viewport.y.to);
  const across = Math.max(2, xPixel(scene, viewport.x.to) - left);
  const down = Math.max(2, yPixel(lane, viewport.y.from) - top);
  pen.imageSmoothingEnabled = scene.style === 'track';
  // An axis with a single value has all its points in the first bucket.
  const columns = viewport.x.from === viewport.x.to ? 1 : width;
  const lines = viewport.y.from === viewport.y.to ? 1 : height;
  pen.drawImage(sheet, 0, height - lines, columns, lines, left, top, across, down);
  const outliers = [...places.keys()].filter((i) => isIsolated(image, places[i]));
  paintDots(pen, scene, lane, curve, outliers, outliers.length);
}

/** Whether no other bucket near this one holds a point. */
function isIsolated({ data, width }: ImageData, place: number): boolean {
  for (let down = -ISOLATION; down <= ISOLATION; down++) {
    for (let across = -ISOLATION; across <= ISOLATION; across++) {
      if ((down !== 0 || across !== 0) && data[(place + down * width + across) * 4 + 3] > 0) return false;
    }
  }
  return true;
}

function near(pixel: number): number {
  return clamp(pixel, -FAR, FAR);
}
