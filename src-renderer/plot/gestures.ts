/** What the pointer and the keys do on a chart. Pixels count from the top left corner of its lanes. */
import type { Curve } from '../../src-main/protocol';
import { clamp } from '../numbers';
import { filterToRange } from './actions';
import type { Chart, Pointed } from './chart.svelte';
import { cheapest, indexesIn, outlier } from './points';
import { xPixel, yPixel, type Scene } from './scene';
import { plots } from './setup.svelte';
import { includes, part, shareOf, zoomed } from './spans';

export interface Pixel {
  x: number;
  y: number;
}

/** A spike draws the pointer to itself from this many pixels to either side. */
const REACH = 6;
/** The arrow keys cross the plot in about this many steps. */
const KEY_STEPS = 100;
const KEY_ZOOM = 4;

/** The drawn point that the pointer means, among those of the lane that it is in. */
export function pointAt(scene: Scene, at: Pixel): Pointed | null {
  const lane = scene.lanes.findLast(({ top }) => top <= at.y);
  const isLines = plots.kind === 'lines';
  let best: Pointed | null = null;
  let least = Infinity;
  for (const { index, drawn } of lane?.traces ?? []) {
    for (let i = 0; lane && drawn && i < drawn.curve.x.length; i++) {
      const { curve } = drawn;
      if (!includes(scene.x, curve.x[i])) continue;
      const across = Math.abs(xPixel(scene, curve.x[i]) - at.x);
      const down = yPixel(lane, curve.y[i]) - at.y;
      const cost = Math.hypot(across, down) + (isLines && across > REACH ? across * 1e4 : 0);
      if (cost >= least) continue;
      least = cost;
      best = pointOf(curve, index, i);
    }
  }
  return best;
}

/** The shares of the two axes at a pixel. Only a scatter, which has one lane, uses that of y. */
export function sharesAt({ gutter, width, height }: Scene, { x, y }: Pixel): Pixel {
  return { x: (x - gutter) / (width - gutter), y: 1 - y / height };
}

export function zoomAbout(chart: Chart, factor: number, shares: Pixel): void {
  const { x, lanes } = chart.scene;
  chart.show(zoomed(x, factor, clamp(shares.x, 0, 1)), zoomed(lanes[0].y, factor, clamp(shares.y, 0, 1)));
}

/** Moves the view from where it was in `scene` by shares of its size. */
export function pan(chart: Chart, { x, lanes }: Scene, by: Pixel): void {
  chart.show(part(x, by.x, 1 + by.x), part(lanes[0].y, by.y, 1 + by.y));
}

export function zoomBetween(chart: Chart, a: Pixel, b: Pixel): void {
  const { scene } = chart;
  const from = sharesAt(scene, a);
  const to = sharesAt(scene, b);
  const isFlat = Math.abs(a.y - b.y) < 4;
  chart.show(part(scene.x, from.x, to.x), isFlat ? undefined : part(scene.lanes[0].y, from.y, to.y));
}

/** Gives false for a key that means nothing here. */
export function pressKey(chart: Chart, { key, shiftKey }: KeyboardEvent): boolean {
  const { scene, pointed, traces } = chart;
  const trace = pointed?.trace ?? 0;
  const curve = traces[trace]?.drawn?.curve;
  const start = pointed ?? chart.current;
  const choose = (choice: (curve: Curve, inside: number[]) => number | undefined) => (): void => {
    const index = curve && choice(curve, indexesIn(curve, scene.x));
    if (!curve || index === undefined) return;
    chart.pointed = pointOf(curve, trace, index);
    chart.reveal(chart.pointed);
  };
  const step = (direction: number): (() => void) =>
    choose((curve, inside) => {
      if (!start || !includes(scene.x, start.x)) return inside[0];
      const known = pointed ? curve.row.indexOf(pointed.row) : -1;
      const at = known >= 0 ? known : nearestIndex(curve, start.x);
      const length = shiftKey ? 1 : Math.ceil(inside.length / KEY_STEPS) || 1;
      const ahead = Array.from({ length }, (_, i) => at + (i + 1) * direction).filter((i) => i in curve.x);
      return outlier(curve, ahead);
    });
  const changeSeries = (direction: number) => (): void => {
    const next = (trace + direction + traces.length) % traces.length;
    const other = traces[next].drawn?.curve;
    if (other?.x.length) chart.pointed = pointOf(other, next, nearestIndex(other, start?.x ?? scene.x.from));
  };
  const zoom = (factor: number) => (): void => {
    const isSeen = start && includes(scene.x, start.x);
    const y = isSeen && Number.isFinite(start.y) ? shareOf(scene.lanes[0].y, start.y) : 0.5;
    zoomAbout(chart, factor, { x: isSeen ? shareOf(scene.x, start.x) : 0.5, y });
  };
  const page = (direction: number) => (): void =>
    pan(chart, scene, shiftKey ? { x: 0, y: -direction / 2 } : { x: direction / 2, y: 0 });
  const action = {
    ArrowRight: step(1),
    ArrowLeft: step(-1),
    ArrowUp: shiftKey ? changeSeries(-1) : choose(({ y }, inside) => cheapest(inside, (i) => -y[i])),
    ArrowDown: shiftKey ? changeSeries(1) : choose(({ y }, inside) => cheapest(inside, (i) => y[i])),
    Home: choose((_, inside) => inside[0]),
    End: choose((_, inside) => inside.at(-1)),
    PageUp: page(-1),
    PageDown: page(1),
    '+': zoom(1 / KEY_ZOOM),
    '=': zoom(1 / KEY_ZOOM),
    '-': zoom(KEY_ZOOM),
    '0': () => plots.showAll(),
    f: () => chart.isZoomed && void filterToRange(),
    Enter: () => pointed && void chart.pick(pointed),
    Escape: () => (chart.pointed = null),
  }[key];
  action?.();
  return action !== undefined;
}

function pointOf(curve: Curve, trace: number, index: number): Pointed {
  return { trace, row: curve.row[index], x: curve.x[index], y: curve.y[index] };
}

function nearestIndex({ x }: Curve, value: number): number {
  return cheapest(x.keys(), (i) => Math.abs(x[i] - value)) ?? 0;
}
