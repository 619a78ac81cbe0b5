<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import { isPlottable } from '../plot/columns.svelte';
  import { plots } from '../plot/setup.svelte';
  import { doc } from '../state/document.svelte';
  import { focusData } from '../state/focus';
  import { place } from '../state/place.svelte';
  import { drag } from '../viewport/pointer';
  import { oneLine } from '../one-line';
  import { typeLine } from '../type-line';
  import { resizeColumn } from './keys';
  import type { PictureColumn } from './picture';

  interface Props {
    shown: PictureColumn;
    selected: boolean;
    onmenu: () => void;
    onresize: () => void;
  }

  const { shown, selected, onmenu, onresize }: Props = $props();

  let dragTimer: ReturnType<typeof setTimeout> | undefined;

  const { info, column, slot, width } = $derived(shown);
  const sort = $derived(doc.status.sort?.column === info.name ? doc.status.sort : null);

  function resize(event: PointerEvent): void {
    if (event.button !== 0) return;
    const origin = event.clientX - width;
    onresize();
    drag(event, ({ clientX }) => Math.round(clientX - origin) !== width && resizeColumn(column, clientX - origin));
  }

  /** Resizing moves a heading under the point that was pressed, and the browser would then start to drag that. */
  function preventDrag(event: MouseEvent): void {
    event.preventDefault();
    focusData();
  }

  /** The places to drop it come a moment later, since a change to the page during this event would end the drag. */
  function startDrag({ dataTransfer }: DragEvent): void {
    dataTransfer?.setData('application/x-bytegrid-column', info.name);
    const column = info;
    dragTimer = setTimeout(() => (plots.dragged = column));
  }

  function endDrag(): void {
    clearTimeout(dragTimer);
    plots.dragged = null;
  }

  function openMenu(event: MouseEvent): void {
    event.preventDefault();
    event.stopPropagation();
    onmenu();
  }
</script>

<div
  class={['heading', info.kind, { selected }]}
  role="columnheader"
  aria-colindex={slot + 2}
  aria-sort={sort ? (sort.descending ? 'descending' : 'ascending') : undefined}
  style:width="{width}px"
  style:--colour={doc.colourOf(info.field)}
>
  <!-- The grid holds the focus, and has keys of its own for these two. -->
  <div
    class="face"
    role="presentation"
    title={[info.name, typeLine(info), info.note].filter(Boolean).join('\n')}
    draggable={isPlottable(info)}
    ondragstart={startDrag}
    ondragend={endDrag}
    onclick={openMenu}
    oncontextmenu={openMenu}
  >
    <div class="title">
      <span class="name ellipsis">{oneLine(info.name)}</span>
      {#if sort}
        <span class="mark sorted"><Icon name={sort.descending ? 'arrow-down' : 'arrow-up'} size={13} /></span>
      {:else if place.columns.get(info.name)?.pinned}
        <span class="mark"><Icon name="pin" size={13} /></span>
      {:else}
        <span class="mark opener"><Icon name="chevron-down" size={13} /></span>
      {/if}
    </div>
    <div class="type ellipsis">{typeLine(info)}</div>
  </div>
  <div
    class="edge"
    role="presentation"
    onpointerdown={resize}
    onmousedown={preventDrag}
    ondblclick={() => place.arrange([info], { width: undefined })}
  ></div>
</div>

<style>
  .heading {
    position: relative;
    flex: none;
    border-right: 1px solid var(--line);
    box-shadow: inset 0 2px var(--colour);
  }

  .selected {
    background: color-mix(in srgb, var(--colour) 9%, transparent);
  }

  .face {
    height: 100%;
    padding: 7px 12px 0;
  }

  /* A column that has partly scrolled away keeps its name. */
  .heading:first-child .face {
    padding-left: min(12px + var(--covered, 0px), 100% - 12px);
  }

  .face:hover {
    background: var(--hover);
  }

  .title {
    display: flex;
    align-items: center;
    gap: 3px;
    font: 600 13px/18px var(--font);
  }

  .number .title {
    flex-direction: row-reverse;
  }

  .type {
    color: var(--text-muted);
    font-size: 10.5px;
    line-height: 15px;
  }

  .number .type {
    text-align: right;
  }

  .mark {
    display: flex;
    color: var(--text-muted);
  }

  .sorted {
    color: var(--accent-text);
  }

  .face:not(:hover) .opener {
    visibility: hidden;
  }

  .edge {
    position: absolute;
    inset: 0 -4px 0 auto;
    z-index: 1;
    width: 8px;
    cursor: col-resize;
  }

  .edge:hover {
    border-inline: 3px solid transparent;
    background: var(--accent-text) padding-box;
  }
</style>
