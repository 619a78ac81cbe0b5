<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import ContextMenu from '../controls/ContextMenu.svelte';
  import type { MenuEntry } from '../controls/menu';
  import ValueDialog from '../dialogs/ValueDialog.svelte';
  import { doc } from '../state/document.svelte';
  import { onEditCommands } from '../state/focus';
  import { place } from '../state/place.svelte';
  import { selection, type Cell } from '../state/selection.svelte';
  import { wheelHandler } from '../viewport/pointer';
  import { lastFirst } from '../viewport/scroll';
  import Scrollbar from '../viewport/Scrollbar.svelte';
  import { steady } from '../viewport/steady.svelte';
  import { copyCells, currentCell, stretch } from './actions';
  import { Cells } from './cells.svelte';
  import ColumnHeading from './ColumnHeading.svelte';
  import { gridColumns } from './columns.svelte';
  import GridMessage from './GridMessage.svelte';
  import GridRow from './GridRow.svelte';
  import { pressKey } from './keys';
  import { cellMenu, columnMenu } from './menus';
  import { columnsOnScreen, takePicture, type PictureColumn } from './picture';
  import { selectByPointer } from './pointer-selection';
  import { HEADER_HEIGHT, ROW_HEIGHT, Viewport } from './viewport.svelte';

  /** How many slots on either side are fetched ahead. */
  const NEAR_SLOTS = 16;

  const viewport = new Viewport();
  const cells = new Cells();
  const onScreen = $derived(columnsOnScreen(viewport));
  // Scrolling across within the same columns only shifts the picture, and does not take a new one.
  const latest = $derived(takePicture(viewport, onScreen, cells));
  const view = steady(() => ({ picture: latest, loaded: latest.loaded, shift: latest.start - viewport.across.first }));

  let element: HTMLElement;
  let menu = $state.raw<{ x: number; y: number; items: MenuEntry[] } | null>(null);
  let valueShown = $state.raw<Cell | null>(null);

  const { picture, shift } = $derived(view.current);
  const stale = $derived(picture.epoch !== doc.epoch);

  const currentSlot = $derived(gridColumns.slotOf(selection.column ?? 0));
  const currentDrawn = $derived(
    picture.rows.some(({ position }) => position === selection.position) &&
      [...picture.fixed, ...picture.scrolling].some(({ slot }) => slot === currentSlot),
  );

  $effect(() => {
    const { slots } = gridColumns;
    const near = slots.slice(Math.max(0, viewport.fromSlot - NEAR_SLOTS), viewport.toSlot + NEAR_SLOTS);
    const columns = onScreen.map(({ column }) => column);
    cells.want(viewport.from, viewport.to, columns, near);
  });

  $effect(() => {
    const cell = selection.cellToShow;
    if (viewport.measured) untrack(() => (cell ? viewport.show(cell) : viewport.showColumn(selection.column ?? 0)));
  });

  // Another table starts from its left edge, as far as its current column lets it.
  $effect(() => {
    if (doc.switches === 0) return;
    untrack(() => {
      viewport.scrollLeftTo(0);
      viewport.showColumn(selection.column ?? 0);
    });
  });

  // The current row stays in view when the grid gets shorter, as when the find bar opens.
  const visible = $derived(viewport.down.visible);
  let visibleBefore = 0;
  $effect.pre(() => {
    const line = untrack(() => (place.follow ? -1 : selection.position - place.top));
    if (line >= visible && line < visibleBefore) untrack(() => viewport.showRow(selection.position));
    visibleBefore = visible;
  });

  // So that the view stays where it is when following stops.
  $effect(() => {
    if (place.follow) place.top = viewport.from;
  });

  onMount(() => {
    const stop = onEditCommands('grid', {
      copy: () => void copyCells(false),
      'copy-with-header': () => void copyCells(true),
      'select-all': () => stretch({ rows: true, columns: true }),
    });
    return () => {
      stop();
      cells.release();
    };
  });

  function pointAt({ clientX, clientY }: MouseEvent): [x: number, y: number] {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  function inRows(event: MouseEvent): boolean {
    const y = pointAt(event)[1] - HEADER_HEIGHT;
    return y >= 0 && y < picture.rows.length * ROW_HEIGHT;
  }

  function openMenu(x: number, y: number, items: MenuEntry[]): void {
    const { left, top } = element.getBoundingClientRect();
    menu = { x: left + Math.max(0, x), y: top + y, items };
  }

  function closeMenu(): void {
    menu = null;
    element.focus();
  }

  function openColumnMenu(column: number): void {
    if (stale) return;
    selection.selectInPlace({ position: selection.wanted.position, column });
    viewport.showColumn(column);
    openMenu(viewport.boxOf({ position: 0, column }).x, HEADER_HEIGHT - 2, columnMenu(column));
  }

  async function openCellMenu(x: number, y: number, cell: Cell): Promise<void> {
    const { from, to } = gridColumns.selected;
    const selected = cell.position >= from && cell.position < to && gridColumns.selectedColumns.includes(cell.column);
    if (!selected) selection.selectInPlace(cell);
    const items = await cellMenu(cell, () => (valueShown = cell));
    openMenu(x, y, items);
  }

  function contextMenu(event: MouseEvent): void {
    event.preventDefault();
    if (!menu && inRows(event)) void openCellMenu(...pointAt(event), viewport.cellAt(...pointAt(event)));
  }

  function keydown(event: KeyboardEvent): void {
    if (gridColumns.slots.length === 0) return;
    const cell = currentCell();
    if (event.altKey && event.key === 'ArrowDown') {
      openColumnMenu(cell.column);
    } else if (doc.positions > 0 && (event.key === 'ContextMenu' || (event.shiftKey && event.key === 'F10'))) {
      viewport.show(cell);
      const { x, y } = viewport.boxOf(cell);
      void openCellMenu(x, y + ROW_HEIGHT, cell);
    } else if (doc.positions > 0 && event.key === 'Enter') {
      valueShown = cell;
    } else if (!pressKey(event, viewport)) {
      return;
    }
    event.preventDefault();
  }
</script>

{#snippet headings(columns: PictureColumn[])}
  {#each columns as shown (shown.column)}
    <ColumnHeading
      {shown}
      selected={shown.slot >= gridColumns.selected.fromSlot && shown.slot < gridColumns.selected.toSlot}
      onmenu={() => openColumnMenu(shown.column)}
      onresize={() => viewport.scrollAcross(0)}
    />
  {/each}
{/snippet}

<div
  class="frame"
  style:--row-height="{ROW_HEIGHT}px"
  style:--header-height="{HEADER_HEIGHT}px"
  bind:clientWidth={viewport.width}
  bind:clientHeight={viewport.height}
  onwheel={wheelHandler(
    ROW_HEIGHT,
    (rows) => viewport.scrollDown(rows),
    (pixels) => viewport.scrollAcross(pixels),
  )}
>
  <div
    id="grid"
    class={['grid mono', { stale, early: view.early, divided: picture.fixed.length > 0 || viewport.across.first > 0 }]}
    role="grid"
    tabindex="0"
    aria-label="Records"
    aria-readonly="true"
    aria-multiselectable="true"
    aria-busy={!latest.loaded}
    aria-rowcount={doc.positions + 1}
    aria-colcount={gridColumns.slots.length + 1}
    aria-activedescendant={currentDrawn ? `cell-${selection.position}-${currentSlot}` : undefined}
    style:bottom="{viewport.footer}px"
    bind:this={element}
    onkeydown={keydown}
    onpointerdown={(event) => event.button === 0 && inRows(event) && selectByPointer(event, viewport, pointAt)}
    ondblclick={(event) => inRows(event) && (valueShown = currentCell())}
    oncontextmenu={contextMenu}
  >
    <div class="header" role="row" aria-rowindex={1}>
      <div class="fixed" role="presentation">
        <div class="corner" role="columnheader" aria-colindex={1} style:width="{picture.gutter}px">row</div>
        {@render headings(picture.fixed)}
      </div>
      <div class="scrolling" role="presentation" style:margin-left="{shift}px" style:--covered="{-shift}px">
        {@render headings(picture.scrolling)}
      </div>
    </div>
    <div class="rows" role="rowgroup">
      {#each picture.rows as record (record.position % picture.rows.length)}
        <GridRow
          {record}
          {picture}
          {shift}
          selected={gridColumns.selected}
          currentSlot={record.position === selection.position ? currentSlot : null}
          ranged={selection.cells !== null}
        />
      {/each}
    </div>
  </div>
  {#if picture.rows.length + latest.rows.length === 0 && !view.early}<GridMessage finder={viewport.finder} />{/if}
  <Scrollbar
    label="Rows"
    controls="grid"
    extent={viewport.down}
    solid={viewport.across.first < lastFirst(viewport.across)}
    onscroll={(top) => viewport.scrollTo(top)}
    --track-start="{HEADER_HEIGHT}px"
    --track-end="{viewport.footer}px"
  />
  <Scrollbar
    label="Columns"
    controls="grid"
    horizontal
    extent={viewport.across}
    onscroll={(left) => viewport.scrollLeftTo(left)}
  />
</div>

{#if menu}<ContextMenu {...menu} onclose={closeMenu} />{/if}
{#if valueShown}<ValueDialog cell={valueShown} onclose={() => (valueShown = null)} />{/if}

<style>
  .frame {
    position: relative;
    flex: 1;
    min-height: 100px;
    contain: strict;
  }

  .grid {
    --cursor-width: 1px;
    --cursor-colour: var(--text-muted);
    position: absolute;
    inset: 0;
    overflow: clip;
    outline: none;
    text-rendering: geometricPrecision;
  }

  .grid:focus {
    --cursor-width: 2px;
    --cursor-colour: var(--accent-text);
  }

  /* With no current cell on screen to carry the focus, the grid itself does. */
  .grid:focus-visible:not([aria-activedescendant]) .header {
    border-color: var(--accent-text);
  }

  .header {
    display: flex;
    height: var(--header-height);
    border-bottom: 1px solid var(--line);
    background: var(--surface-pane);
  }

  .corner {
    padding: 7px 12px 0;
    border-right: 1px solid var(--line);
    color: var(--text-muted);
    font: 500 13px/18px var(--font);
    text-align: right;
  }

  .grid :global(:is(.fixed, .scrolling)) {
    display: flex;
    flex: none;
  }

  .grid :global(.fixed) {
    z-index: 2;
    background: inherit;
  }

  .divided :global(.fixed > :last-child) {
    border-right-color: var(--line-strong);
  }

  .early {
    opacity: 0;
  }

  /* Rows of a table that has since changed fade unless they are replaced at once. */
  .stale .rows {
    opacity: 0.35;
    transition: opacity 80ms 80ms;
  }
</style>
