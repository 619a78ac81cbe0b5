<!-- @component The lanes of the plot, to point at, zoom and pan, by mouse or keyboard. -->
<script lang="ts">
  import { clamp, grouped } from '../numbers';
  import { drag } from '../viewport/pointer';
  import type { Chart } from './chart.svelte';
  import { axisName } from './columns.svelte';
  import { pan, pointAt, pressKey, sharesAt, zoomAbout, zoomBetween, type Pixel } from './gestures';
  import { paintLanes } from './paint';
  import Painting from './Painting.svelte';
  import { xPixel, yPixel } from './scene';
  import { plots } from './setup.svelte';
  import { includes } from './spans';

  const { chart }: { chart: Chart } = $props();

  /** A press that moves fewer pixels than this is a click. */
  const LEAST_DRAG = 4;

  let element: HTMLElement;
  let dragged = $state.raw<{ from: Pixel; to: Pixel } | null>(null);
  let isPressed = false;

  const { scene, pointed, current } = $derived(chart);
  const isLines = $derived(plots.kind === 'lines');

  const dots = $derived(
    scene.lanes.flatMap((lane) =>
      lane.traces.flatMap(({ index, colour }) => {
        const point = index === pointed?.trace ? pointed : chart.values[index];
        if (!point || !includes(scene.x, point.x) || !includes(lane.y, point.y)) return [];
        return { index, colour, left: xPixel(scene, point.x), top: yPixel(lane, point.y) };
      }),
    ),
  );

  const reading = $derived.by(() => {
    const { cursor, traces, values } = chart;
    const x = plots.asked.at(0)?.x;
    if (!cursor || !x) return 'No row';
    const place = x === 'row' ? '' : `, ${axisName(x)} ${cursor.xText}`;
    const cells = traces.map(({ label, index }) => `${label} ${values[index]?.yText ?? 'empty'}`);
    return `Row ${grouped(cursor.row)}${place}: ${cells.join(', ')}`;
  });

  const message = $derived.by(() => {
    const { fault, busy } = chart.fetcher;
    const problem = chart.traces.find(({ drawn }) => drawn?.curve.problem)?.drawn?.curve.problem;
    return fault?.message ?? (busy || chart.whole ? '' : (problem ?? 'There are no values to plot.'));
  });

  function pixelOf({ clientX, clientY }: MouseEvent): Pixel {
    const { left, top } = element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  function press(event: PointerEvent): void {
    if (event.button > 1) return;
    const start = scene;
    const from = pixelOf(event);
    const pans = event.shiftKey || event.button === 1;
    const move = (moved: PointerEvent): void => {
      const to = pixelOf(moved);
      if (pans) {
        pan(chart, start, { x: (from.x - to.x) / (start.width - start.gutter), y: (to.y - from.y) / start.height });
      } else if (dragged || Math.abs(to.x - from.x) >= LEAST_DRAG) {
        dragged = { from, to: { x: clamp(to.x, scene.gutter, scene.width), y: clamp(to.y, 0, scene.height) } };
      }
    };
    isPressed = true;
    drag(event, move, () => {
      const point = dragged || pans ? null : pointAt(scene, from);
      if (point) void chart.pick(point);
      if (dragged && Math.abs(dragged.to.x - from.x) >= LEAST_DRAG) zoomBetween(chart, from, dragged.to);
      dragged = null;
      isPressed = false;
    });
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    const { deltaX, deltaY, shiftKey, ctrlKey } = event;
    if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY))
      pan(chart, scene, { x: (deltaX || deltaY) / scene.width, y: 0 });
    // A pinch comes as small turns of the wheel with Ctrl.
    else zoomAbout(chart, 2 ** clamp(deltaY / (ctrlKey ? 50 : 200), -1, 1), sharesAt(scene, pixelOf(event)));
  }

  function keydown(event: KeyboardEvent): void {
    if (!event.ctrlKey && !event.metaKey && !event.altKey && pressKey(chart, event)) event.preventDefault();
  }
</script>

<div
  id="plot"
  role="slider"
  tabindex="0"
  aria-label="Plot of {chart.traces.map(({ label }) => label).join(', ')}"
  aria-valuemin={scene.x.from}
  aria-valuemax={scene.x.to}
  aria-valuenow={clamp(chart.cursor?.x || scene.x.from, scene.x.from, scene.x.to)}
  aria-valuetext={reading}
  aria-busy={chart.fetcher.busy}
  style:height="{scene.height}px"
  bind:this={element}
  onpointerdown={press}
  onpointermove={(event) => isPressed || (chart.pointed = pointAt(scene, pixelOf(event)))}
  onpointerleave={() => (chart.pointed = null)}
  onblur={() => (chart.pointed = null)}
  ondblclick={() => plots.showAll()}
  onkeydown={keydown}
  onwheel={wheel}
>
  <Painting width={scene.width} height={scene.height} paint={(pen, palette) => paintLanes(pen, scene, palette)} />
  {#if isLines && current && includes(scene.x, current.x)}
    <div class="line current" style:left="{xPixel(scene, current.x)}px"></div>
  {/if}
  {#if isLines && pointed && includes(scene.x, pointed.x)}
    <div class="line" style:left="{xPixel(scene, pointed.x)}px"></div>
  {/if}
  {#each dots as { index, colour, left, top } (index)}
    <div
      class={['dot', { chosen: index === pointed?.trace || !isLines }]}
      style:left="{left}px"
      style:top="{top}px"
      style:background={colour}
    ></div>
  {/each}
  {#if dragged}
    {@const { from, to } = dragged}
    {@const isBox = !isLines && Math.abs(from.y - to.y) >= LEAST_DRAG}
    <div
      class="range"
      style:left="{Math.min(from.x, to.x)}px"
      style:width="{Math.abs(from.x - to.x)}px"
      style:top="{isBox ? Math.min(from.y, to.y) : 0}px"
      style:height="{isBox ? Math.abs(from.y - to.y) : scene.height}px"
    ></div>
  {/if}
  {#if message}<p class={chart.fetcher.fault ? 'error' : 'muted'}>{message}</p>{/if}
</div>

<style>
  #plot {
    position: relative;
    overflow: hidden;
    outline: none;
    cursor: crosshair;
  }

  #plot > :is(div, p),
  #plot:focus-visible::after {
    position: absolute;
    pointer-events: none;
  }

  /* An outline would lie under the canvas. */
  #plot:focus-visible::after {
    inset: 0;
    border: 2px solid var(--accent-text);
    content: '';
  }

  .line {
    top: 0;
    bottom: 0;
    width: 1px;
    margin-left: -0.5px;
    background: var(--text-muted);
    opacity: 0.6;
  }

  .current {
    background: var(--accent-text);
    opacity: 0.8;
  }

  .dot {
    width: 7px;
    height: 7px;
    border-radius: 50%;
    box-shadow: 0 0 0 1.5px var(--surface);
    translate: -50% -50%;
  }

  .chosen {
    box-shadow:
      0 0 0 1.5px var(--surface),
      0 0 0 3px var(--text);
  }

  .range {
    border: 1px solid color-mix(in srgb, var(--accent-text) 60%, transparent);
    background: color-mix(in srgb, var(--accent-text) 14%, transparent);
  }

  p {
    inset: 0;
    display: grid;
    place-items: center;
    padding: 0 24px;
    text-align: center;
  }
</style>
