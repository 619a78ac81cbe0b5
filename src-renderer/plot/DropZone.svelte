<!-- @component A place where a column's heading can be dropped. It fills the box that its `style` gives. -->
<script lang="ts">
  import type { ColumnInfo } from '../../src-main/protocol';
  import { plots } from './setup.svelte';

  interface Props {
    label: string;
    style: string;
    ondrop: (column: ColumnInfo) => void;
  }

  const { label, style, ondrop }: Props = $props();

  let over = $state(false);

  function hover(event: DragEvent): void {
    event.preventDefault();
    over = true;
  }

  function drop(event: DragEvent): void {
    event.preventDefault();
    if (plots.dragged) ondrop(plots.dragged);
    plots.dragged = null;
  }
</script>

<div
  class:over
  {style}
  role="presentation"
  ondragenter={hover}
  ondragover={hover}
  ondragleave={() => (over = false)}
  ondrop={drop}
>
  <span>{label}</span>
</div>

<style>
  div {
    position: absolute;
    z-index: 4;
    display: grid;
    place-items: center;
    border: 1px dashed var(--accent-text);
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--accent-soft) 55%, transparent);
  }

  .over {
    border-style: solid;
    background: color-mix(in srgb, var(--accent-soft) 92%, transparent);
  }

  span {
    padding: 0 8px;
    border-radius: 4px;
    background: var(--accent-soft);
    color: var(--accent-text);
    font-size: 12px;
    font-weight: 500;
    pointer-events: none;
  }
</style>
