<script lang="ts">
  import { grouped } from '../numbers';
  import type { Block } from './columns.svelte';
  import { gapAfter } from './decimal-points';
  import type { Picture, PictureColumn, PictureRow } from './picture';

  interface Props {
    record: PictureRow;
    picture: Picture;
    /** How far the scrolling columns are moved, in pixels. */
    shift: number;
    selected: Block;
    /** The slot of the current cell, if it is in this row. */
    currentSlot: number | null;
    ranged: boolean;
  }

  const { record, picture, shift, selected, currentSlot, ranged }: Props = $props();

  const inRange = $derived(record.position >= selected.from && record.position < selected.to);
</script>

{#snippet cells(columns: PictureColumn[])}
  {#each columns as { column, slot, info, width, point, index } (column)}
    {@const text = record.cells[index]}
    <div
      id={slot === currentSlot ? `cell-${record.position}-${slot}` : undefined}
      class={['cell', info.kind, slot === currentSlot && 'current', text === undefined && 'waiting']}
      role="gridcell"
      aria-colindex={slot + 2}
      aria-selected={inRange && slot >= selected.fromSlot && slot < selected.toSlot}
      style:width="{width}px"
      style:padding-right={point > 0 && text ? `calc(12px + ${gapAfter(text, point)}ch)` : null}
    >
      {#if info.kind === 'enum' && text}
        <span class="chip">{text}</span>
      {:else if info.kind === 'time' && text?.[10] === 'T' && text.endsWith('Z')}
        {text.slice(0, 10)}<span class="faint">T</span>{text.slice(11, -1)}<span class="faint">Z</span>
      {:else}
        {text}
      {/if}
    </div>
  {/each}
{/snippet}

<div
  class={['row', { lit: inRange && !ranged, inRange, invalid: record.invalid }]}
  role="row"
  aria-rowindex={record.position + 2}
>
  <div class="fixed" role="presentation">
    <div
      class="cell number gutter"
      role="rowheader"
      aria-colindex={1}
      title={record.invalid ? 'Its record is invalid' : undefined}
      style:width="{picture.gutter}px"
    >
      {record.row === undefined ? '' : grouped(record.row)}
    </div>
    {@render cells(picture.fixed)}
  </div>
  <div class="scrolling" role="presentation" style:margin-left="{shift}px">{@render cells(picture.scrolling)}</div>
</div>

<style>
  .row {
    display: flex;
    height: var(--row-height);
    border-bottom: 1px solid var(--line-faint);
    background: var(--surface);
    contain: strict;
  }

  .lit {
    background: var(--accent-soft);
  }

  .cell {
    flex: none;
    padding: 0 12px;
    overflow: clip;
    border-right: 1px solid var(--line-faint);
    line-height: calc(var(--row-height) - 1px);
    text-overflow: ellipsis;
    white-space: pre;
  }

  .number {
    text-align: right;
  }

  .gutter {
    color: var(--text-muted);
  }

  .inRange .gutter {
    color: var(--accent-text);
  }

  .invalid:not(.lit) {
    background: var(--danger-soft);
  }

  /* The bar and the line through the number tell it apart without colour too. */
  .invalid .gutter {
    color: var(--danger);
    text-decoration: line-through;
    box-shadow: inset 3px 0 var(--danger);
  }

  .cell[aria-selected='true'] {
    background: var(--accent-soft);
  }

  .current {
    border-radius: 2px;
    box-shadow: inset 0 0 0 var(--cursor-width) var(--cursor-colour);
  }

  .waiting {
    background: linear-gradient(var(--line-faint) 0 0) center / calc(100% - 24px) 8px no-repeat;
  }

  .faint {
    color: var(--text-muted);
    font-weight: 200;
  }

  .chip {
    padding: 1px 5px;
    border-radius: 4px;
    background: var(--chip);
    font-size: 11px;
  }
</style>
