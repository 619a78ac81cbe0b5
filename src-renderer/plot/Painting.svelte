<!-- @component A canvas that is painted again when its size, the theme or anything that `paint` reads has changed. -->
<script lang="ts">
  import { MediaQuery } from 'svelte/reactivity';
  import { devicePixelRatio } from 'svelte/reactivity/window';
  import { paletteOf, penFor, type Palette } from './paint';
  import type { Pen } from './paint-curves';

  interface Props {
    width: number;
    height: number;
    paint: (pen: Pen, palette: Palette) => void;
  }

  const { width, height, paint }: Props = $props();

  const dark = new MediaQuery('prefers-color-scheme: dark');
  let canvas: HTMLCanvasElement;

  const palette = $derived.by(() => {
    void dark.current;
    return paletteOf(canvas);
  });

  $effect(() => {
    if (width > 0 && height > 0) paint(penFor(canvas, width, height, devicePixelRatio.current ?? 1), palette);
  });
</script>

<canvas bind:this={canvas} style:width="{width}px" style:height="{height}px"></canvas>

<style>
  canvas {
    position: absolute;
    top: 0;
    left: 0;
  }
</style>
