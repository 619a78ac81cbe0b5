<!-- @component A plot to point at and to zoom, by mouse or keyboard. -->
<script lang="ts">
  import type uPlot from 'uplot';
  import { untrack } from 'svelte';
  import { MediaQuery } from 'svelte/reactivity';
  import type { Plot } from '../../src-main/protocol';
  import { grouped } from '../numbers';
  import { chartData, createChart, type ChartLooks } from './chart';
  import { figure } from './figures';
  import { bestPoint, breaksIn, outlier, rowsBetween, zoomed, type Point, type RowRange } from './plot-points';

  interface Props extends ChartLooks {
    label: string;
    plot: Plot | null;
    range: RowRange;
    busy: boolean;
    /** What to say while no point is chosen. */
    caption: string;
    onzoom: (range: RowRange | null) => void;
    onpick: (row: number) => void;
  }

  const props: Props = $props();
  const { label, plot, range, busy, caption, onzoom, onpick, colour, axes, timeX, timeY } = $derived(props);
  const breaks = $derived(plot ? breaksIn(plot) : []);
  const looks = $derived({ colour, axes, timeX, timeY });

  /** How far to each side, in pixels, a spike draws the pointer to itself. */
  const REACH = 8;
  const KEY_STEPS = 50;

  const dark = new MediaQuery('prefers-color-scheme: dark');
  let host: HTMLElement;
  let chart = $state.raw<uPlot>();
  let width = $state(0);
  let height = $state(0);
  let point = $state.raw<Point | null>(null);
  let marker = $state.raw<{ left: number; top: number } | null>(null);
  let pressedAt = 0;

  const reading = $derived.by(() => {
    if (!point) return caption;
    const exact = !looks.timeY && Number.isSafeInteger(point.value);
    return `Row ${grouped(point.row)}: ${exact ? '' : '≈ '}${figure(point.value, looks.timeY)}`;
  });

  $effect(() => {
    void [looks, dark.current];
    const made = untrack(() =>
      createChart(
        host,
        looks,
        () => breaks,
        (left, right) => plot && onzoom(rowsBetween(plot, left, right)),
      ),
    );
    chart = made;
    return () => made.destroy();
  });

  $effect(() => {
    chart?.batch(() => {
      if (width > 0) chart?.setSize({ width, height });
      chart?.setData(plot ? chartData(plot) : [[], [], []]);
    });
    // After a zoom, the point moves to the bucket that now holds its row.
    const row = untrack(() => point?.row);
    choose(plot && row !== undefined ? bestPoint(plot, (other) => Math.abs(other.row - row)) : null);
  });

  function choose(next: Point | null): void {
    point = next;
    marker = next && placeOf(next);
  }

  /** In pixels from the corner of the whole chart. */
  function placeOf({ x, value }: Point): { left: number; top: number } {
    if (!chart) return { left: 0, top: 0 };
    const { offsetLeft, offsetTop } = chart.over;
    return { left: offsetLeft + chart.valToPos(x, 'x'), top: offsetTop + chart.valToPos(value, 'y') };
  }

  function hover({ clientX, clientY }: MouseEvent): void {
    if (!plot || !chart) return;
    const box = host.getBoundingClientRect();
    const distance = (other: Point): number => {
      const { left, top } = placeOf(other);
      return Math.hypot(box.left + left - clientX, box.top + top - clientY);
    };
    const x = clientX - chart.over.getBoundingClientRect().left;
    choose(bestPoint(plot, distance, chart.posToIdx(x - REACH), chart.posToIdx(x + REACH)));
  }

  function zoom(factor: number): void {
    onzoom(zoomed(range, factor, point?.row ?? (range.from + range.to) / 2));
  }

  function pan(direction: number): void {
    const rows = direction * Math.ceil((range.to - range.from) / 2);
    onzoom({ from: range.from + rows, to: range.to + rows });
  }

  function keydown(event: KeyboardEvent): void {
    if (!plot || event.ctrlKey || event.metaKey) return;
    const step = event.shiftKey ? 1 : Math.ceil(plot.x.length / KEY_STEPS);
    const at = point?.bucket ?? -1;
    const last = plot.x.length - 1;
    const action = {
      ArrowRight: () => choose(outlier(plot, at + 1, at + step) ?? point),
      ArrowLeft: () => choose(outlier(plot, at - step, at - 1) ?? point),
      ArrowUp: () => choose(bestPoint(plot, ({ value }) => -value)),
      ArrowDown: () => choose(bestPoint(plot, ({ value }) => value)),
      Home: () => choose(outlier(plot, 0, 0)),
      End: () => choose(outlier(plot, last, last)),
      PageUp: () => pan(-1),
      PageDown: () => pan(1),
      '+': () => zoom(1 / 4),
      '=': () => zoom(1 / 4),
      '-': () => zoom(4),
      '0': () => onzoom(null),
      Enter: () => point && onpick(point.row),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  function wheel(event: WheelEvent): void {
    if (!looks.axes || !plot) return;
    event.preventDefault();
    zoom(2 ** (event.deltaY / 200));
  }
</script>

<div
  class="chart"
  class:axes={looks.axes}
  role="slider"
  tabindex="0"
  aria-label={label}
  aria-valuemin={range.from}
  aria-valuemax={range.to}
  aria-valuenow={point?.row ?? range.from}
  aria-valuetext={reading}
  aria-busy={busy}
  bind:clientWidth={width}
  bind:clientHeight={height}
  onpointermove={hover}
  onpointerleave={() => choose(null)}
  onpointerdown={({ clientX }) => (pressedAt = clientX)}
  onpointerup={(event) => {
    if (event.button !== 0 || Math.abs(event.clientX - pressedAt) >= 4) return;
    hover(event);
    if (point) onpick(point.row);
  }}
  onblur={() => choose(null)}
  onkeydown={keydown}
  onwheel={wheel}
>
  <div class="host" bind:this={host}></div>
  {#if marker}<span class="marker" style:left="{marker.left}px" style:top="{marker.top}px"></span>{/if}
</div>
<p class="reading mono ellipsis" class:muted={!point}>{reading}</p>

<style>
  .chart {
    position: relative;
    height: 84px;
    border-radius: 4px;
    outline-offset: 1px;
    cursor: crosshair;
  }

  .axes {
    height: min(58vh, 640px);
  }

  .host {
    position: absolute;
    inset: 0;
    overflow: hidden;
  }

  .host :global(.u-select) {
    background: color-mix(in srgb, var(--accent-text) 20%, transparent);
  }

  .marker {
    position: absolute;
    width: 9px;
    height: 9px;
    border: 2px solid var(--text);
    border-radius: 50%;
    background: var(--surface);
    translate: -50% -50%;
    pointer-events: none;
  }

  .reading {
    height: 16px;
    margin-top: 4px;
    font-size: 11px;
  }
</style>
