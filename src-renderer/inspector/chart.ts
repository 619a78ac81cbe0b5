import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { Plot } from '../../src-main/protocol';
import { tickLabels } from './figures';

export interface ChartLooks {
  /** A CSS colour, which may be a variable. */
  colour: string;
  axes: boolean;
  timeX: boolean;
  timeY: boolean;
}

const FONT = '11px "JetBrains Mono", monospace';
const CHARACTER_WIDTH = 6.7;

/** A canvas understands neither variables nor `light-dark()`, so an element works the colour out. */
function resolved(host: HTMLElement, colour: string): string {
  host.style.color = colour;
  return getComputedStyle(host).color;
}

export function chartData({ x, min, max }: Plot): uPlot.AlignedData {
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  return [x, max.map(finite), min.map(finite)];
}

/**
 * The highest and lowest value of each bucket as two lines, filled between, which stop after each bucket in `breaks`.
 * A drag across it calls `onselect`.
 */
export function createChart(
  host: HTMLElement,
  looks: ChartLooks,
  breaks: () => number[],
  onselect: (left: number, right: number) => void,
): uPlot {
  const [stroke, text, line] = [looks.colour, 'var(--text-muted)', 'var(--line)'].map((css) => resolved(host, css));
  const pixel = (chart: uPlot, at: number): number => Math.round(chart.valToPos(chart.data[0][at], 'x', true));
  const series: uPlot.Series = {
    ...{ stroke, width: 1.25 },
    gaps: (chart) => breaks().map((at) => [pixel(chart, at), pixel(chart, at + 1)]),
    points: {
      ...{ space: 10, size: 4, fill: stroke },
      // Where there are too many to mark all, the ends of each piece are marked, as it may be a single value.
      filter: (chart, _, marksAll) => {
        const ends = breaks().flatMap((at) => [at, at + 1]);
        return marksAll || ends.length === 0 ? null : [0, ...ends, chart.data[0].length - 1];
      },
    },
  };
  const axis = (time: boolean): uPlot.Axis => ({
    show: looks.axes,
    stroke: text,
    font: FONT,
    grid: { stroke: line, width: 1 },
    ticks: { show: false },
    ...(!time && { values: (_, ticks) => tickLabels(ticks) }),
  });
  const widest = (labels: string[] | null): number =>
    Math.max(3, ...(labels ?? []).flatMap((label) => (label ?? '').split('\n').map(({ length }) => length)));
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: host.clientHeight,
    padding: looks.axes ? [10, 36, 0, 0] : [4, 3, 4, 3],
    legend: { show: false },
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
    cursor: { x: false, y: false, points: { show: false }, drag: { x: true, dist: 4, setScale: false } },
    scales: { x: { time: looks.timeX }, y: { time: looks.timeY, range: (_, low, high) => padded(low, high) } },
    series: [{}, series, series],
    bands: [{ series: [1, 2], fill: stroke.replace(/rgb\((.*)\)/, 'rgba($1, 0.45)') }],
    axes: [
      { ...axis(looks.timeX), space: 110, size: looks.timeX ? 42 : 28 },
      { ...axis(looks.timeY), size: (_, labels) => widest(labels) * CHARACTER_WIDTH + 14 },
    ],
    hooks: {
      setSelect: [
        (chart) => {
          const { left, width } = chart.select;
          chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          if (width > 0) onselect(chart.posToVal(left, 'x'), chart.posToVal(left + width, 'x'));
        },
      ],
    },
  };
  return new uPlot(options, [[], [], []], host);
}

/** Wide enough that ticks differ as doubles, which uPlot's search for them needs in order to end. */
function padded(low: number | null, high: number | null): [number, number] {
  if (low === null || high === null) return [0, 1];
  const margin = Math.max(high / 25 - low / 25, Math.abs(high) * 1e-12) || 1;
  return [low - margin, high + margin];
}
