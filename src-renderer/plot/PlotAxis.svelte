<!-- @component The x axis under the lanes, with the exact x of the cursor. Dragging it pans the plot. -->
<script lang="ts">
  import { clamp } from '../numbers';
  import { textWidth } from '../text-width';
  import { drag } from '../viewport/pointer';
  import type { Chart } from './chart.svelte';
  import { pan } from './gestures';
  import { paintAxis } from './paint';
  import Painting from './Painting.svelte';
  import { AXIS_FONT, AXIS_HEIGHT, xPixel } from './scene';
  import { includes } from './spans';

  const { chart, title }: { chart: Chart; title: string } = $props();

  const { scene, cursor, pointed } = $derived(chart);

  /** The grid shows its own row's values, so only the pointer's x is written out. */
  const tag = $derived.by(() => {
    if (!pointed || !cursor?.xText || !includes(scene.x, pointed.x)) return null;
    const width = textWidth(cursor.xText, AXIS_FONT) + 12;
    const left = clamp(xPixel(scene, pointed.x) - width / 2, 0, scene.width - width);
    return { text: cursor.xText, left, covered: { from: left - 4, to: left + width + 4 } };
  });

  function press(event: PointerEvent): void {
    const start = scene;
    if (event.button !== 0) return;
    drag(event, ({ clientX }) =>
      pan(chart, start, { x: (event.clientX - clientX) / (start.width - start.gutter), y: 0 }),
    );
  }
</script>

<div class="axis" style:height="{AXIS_HEIGHT}px" style:font={AXIS_FONT}>
  <div
    class={['ticks', { movable: chart.isZoomed }]}
    role="presentation"
    style:width="{scene.width}px"
    onpointerdown={press}
  >
    <Painting
      width={scene.width}
      height={AXIS_HEIGHT}
      paint={(pen, palette) => paintAxis(pen, scene, palette, 0, tag?.covered)}
    />
    {#if tag}<span class="tag" style:left="{tag.left}px">{tag.text}</span>{/if}
  </div>
  <span class="title muted ellipsis">{title}</span>
</div>

<style>
  .axis {
    display: flex;
    flex: none;
    align-items: center;
  }

  .ticks {
    position: relative;
    flex: none;
    height: 100%;
  }

  .movable {
    cursor: grab;
  }

  .tag {
    position: absolute;
    top: 2px;
    padding: 0 6px;
    border-radius: 4px;
    background: var(--text);
    color: var(--surface);
    line-height: 18px;
    white-space: nowrap;
  }

  .title {
    padding: 0 11px;
  }
</style>
