/** All that is painted of a plot, and where. It is worked out once, for the canvas, the pointer and the saved picture. */
import type { Curve, PlotStyle, Span, Viewport } from '../../src-main/protocol';
import { textWidth } from '../text-width';
import { ySpanOf } from './points';
import { padded, shareOf } from './spans';
import { ticksOf, type AxisKind, type Tick } from './ticks';

export const AXIS_FONT = '11px "JetBrains Mono", monospace';
export const AXIS_HEIGHT = 22;
export const LEGEND_LINE = 20;
const LEAST_LANE_HEIGHT = 24;
const LEAST_GUTTER = 40;

/** A series as it is drawn. */
export interface Trace {
  /** The series' index among those that are asked for. */
  index: number;
  label: string;
  unit: string;
  /** A CSS colour, which may be a variable. */
  colour: string;
  kind: AxisKind;
  /** Whether each value holds until the next, as a state does. */
  stepped: boolean;
  /** The curve, and the viewport that it was made for. It is null until the first answer. */
  drawn: { curve: Curve; viewport: Viewport } | null;
}

/** A strip of the plot with a y axis of its own. */
export interface Lane {
  traces: Trace[];
  top: number;
  height: number;
  y: Span;
  ticks: Tick[];
}

export interface Scene {
  style: PlotStyle;
  width: number;
  height: number;
  /** The labels of the y axes take this many pixels on the left. */
  gutter: number;
  x: Span;
  xTicks: Tick[];
  lanes: Lane[];
}

export interface Stage {
  style: PlotStyle;
  width: number;
  /** Several lanes take more than this if their legends need it. A single lane's legend scrolls instead. */
  height: number;
  x: Span;
  xKind: AxisKind;
  /** The range of the y axis. If it is null, each lane fits the values that it shows. */
  y: Span | null;
}

export function sceneOf(lanesOfTraces: Trace[][], { style, width, height, x, xKind, y }: Stage): Scene {
  const leasts = lanesOfTraces.map((traces) => Math.max(LEAST_LANE_HEIGHT, traces.length * LEGEND_LINE + 4));
  const heights = leasts.length === 1 ? [Math.max(LEAST_LANE_HEIGHT, height)] : shareOut(height, leasts);
  let bottom = 0;
  const lanes = lanesOfTraces.map((traces, i): Lane => {
    const curves = traces.flatMap(({ drawn }) => drawn?.curve ?? []);
    const seen = y ? null : ySpanOf(curves, x);
    const span = y ?? padded(seen ?? { from: 0, to: 1 }, Math.min(0.25, 7 / heights[i]));
    const kind = traces.every((trace) => trace.kind === traces[0].kind) ? traces[0].kind : 'number';
    bottom += heights[i];
    const ticks = y || seen ? roomyTicks(span, kind, heights[i]) : [];
    return { traces, top: bottom - heights[i], height: heights[i], y: span, ticks };
  });
  const gutter = Math.max(LEAST_GUTTER, Math.ceil((widest(lanes.flatMap(({ ticks }) => ticks)) + 14) / 8) * 8);
  const room = width - gutter;
  const spacing = Math.max(64, widest(ticksOf(x, xKind, room / 80)) + 20);
  return { style, width, height: bottom, gutter, x, xTicks: ticksOf(x, xKind, room / spacing), lanes };
}

export function xPixel({ gutter, width, x }: Scene, value: number): number {
  return gutter + shareOf(x, value) * (width - gutter);
}

export function yPixel({ top, height, y }: Lane, value: number): number {
  return top + (1 - shareOf(y, value)) * height;
}

/** A low lane gets the fewest ticks that still tell its scale. Those that would be cut by its edges are left out. */
function roomyTicks(span: Span, kind: AxisKind, height: number): Tick[] {
  const fits = ({ value }: Tick): boolean => Math.abs(shareOf(span, value) - 0.5) * height <= height / 2 - 5;
  const choices = [height > 300 ? 40 : 26, 18, 12].map((spacing) => ticksOf(span, kind, height / spacing).filter(fits));
  return choices.find(({ length }) => length >= 2) ?? choices[2];
}

function widest(ticks: Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label, AXIS_FONT)));
}

/** Gives each its least, and shares what is left of the total so that they come out as even as they can. */
function shareOut(total: number, leasts: number[]): number[] {
  const sum = (level: number): number => leasts.reduce((all, least) => all + Math.max(level, least), 0);
  let level = Math.floor(total / leasts.length);
  while (level > 0 && sum(level) > total) level--;
  return leasts.map((least) => Math.max(level, least));
}
