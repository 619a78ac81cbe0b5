import { clamp, grouped } from '../numbers';
import { doc } from '../state/document.svelte';
import { place } from '../state/place.svelte';
import type { Cell } from '../state/selection.svelte';
import { jumpTo, lastFirst, reveal, scrollBy, spanAt, type Extent } from '../viewport/scroll';
import { cellsWidth } from './column-widths';
import { gridColumns } from './columns.svelte';

export const ROW_HEIGHT = 26;
export const HEADER_HEIGHT = 46;
const SCROLLBAR = 12;
/** Pinned columns that would leave less than this for the others scroll with them. */
const LEAST_SCROLLING_WIDTH = 120;

/** Which positions and slots are on screen. */
export class Viewport {
  width = $state(0);
  height = $state(0);
  /** The left edge as a slot and pixels into it, so that what is on screen stays put when columns before it widen. */
  #left = $state.raw({ slot: 0, pixels: 0 });
  /** A column that stays in view while widths settle, until the user scrolls across. */
  #shownColumn = $state<number | null>(null);

  readonly measured = $derived(this.height > 0);
  readonly #digits = $derived(grouped(Math.max(999, doc.records - 1)).length);
  /** The width of the row numbers. */
  readonly gutter = $derived(cellsWidth({ kind: 'number' }, ['0'.repeat(this.#digits)]));
  readonly #room = $derived(Math.max(0, this.width - SCROLLBAR - this.gutter));
  readonly fixedSlots = $derived(
    Math.min(gridColumns.pinnedCount, spanAt(gridColumns.edges, this.#room - LEAST_SCROLLING_WIDTH)),
  );
  readonly fixedWidth = $derived(gridColumns.edges[this.fixedSlots]);

  /** The horizontal extent, in pixels, over the slots that are not fixed. */
  readonly across: Extent = $derived.by(() => {
    const { edges, slots } = gridColumns;
    const x = (slot: number): number => edges[clamp(slot, this.fixedSlots, slots.length)] - this.fixedWidth;
    const sizes = { total: x(slots.length), visible: this.#room - this.fixedWidth };
    const extent = { ...sizes, first: Math.min(x(this.#left.slot) + this.#left.pixels, lastFirst(sizes)) };
    const slot = this.#shownColumn === null ? -1 : gridColumns.slotOf(this.#shownColumn);
    return slot < this.fixedSlots ? extent : { ...sizes, first: reveal(extent, x(slot), x(slot + 1)) };
  });
  readonly fromSlot = $derived(spanAt(gridColumns.edges, this.fixedWidth + this.across.first));
  readonly toSlot = $derived(
    Math.min(gridColumns.slots.length, spanAt(gridColumns.edges, this.#room + SCROLLBAR + this.across.first) + 1),
  );

  readonly footer = $derived(lastFirst(this.across) > 0 ? SCROLLBAR : 0);
  readonly #rowsThatFit = $derived((this.height - HEADER_HEIGHT - this.footer) / ROW_HEIGHT);
  /** The job that is finding the view's rows. */
  readonly finder = $derived(
    doc.complete
      ? undefined
      : doc.status.jobs.find(({ kind }) => ['index', 'summary', 'filter', 'sort'].includes(kind)),
  );
  readonly #growing = $derived(this.finder !== undefined);

  /**
   * The vertical extent, in whole rows. While rows are being found, the top waits for its row, and does not run along
   * with the count.
   */
  readonly down: Extent = $derived.by(() => {
    const sizes = { total: doc.positions, visible: Math.max(1, Math.floor(this.#rowsThatFit)) };
    if (place.follow) return { ...sizes, first: lastFirst(sizes) };
    return { ...sizes, first: this.#growing ? place.top : Math.min(place.top, lastFirst(sizes)) };
  });
  readonly from = $derived(this.down.first);
  readonly to = $derived(clamp(this.from + Math.ceil(this.#rowsThatFit), this.from, doc.positions));

  /** Scrolling away from the end stops following it. */
  scrollTo(top: number): void {
    if (top < lastFirst(this.down)) place.follow = false;
    place.top = top;
  }

  scrollDown(rows: number): void {
    this.scrollTo(scrollBy(this.down, rows));
  }

  scrollLeftTo(pixels: number): void {
    const x = this.fixedWidth + Math.round(pixels);
    const slot = spanAt(gridColumns.edges, x);
    this.#left = { slot, pixels: x - gridColumns.edges[slot] };
    this.#shownColumn = null;
  }

  scrollAcross(pixels: number): void {
    this.scrollLeftTo(scrollBy(this.across, pixels));
  }

  show({ position, column }: Cell): void {
    this.showRow(position);
    this.showColumn(column);
  }

  showRow(position: number): void {
    if (position < doc.positions) this.scrollTo(jumpTo(this.down, position));
  }

  showColumn(column: number): void {
    this.scrollAcross(0);
    this.#shownColumn = column;
  }

  /** The cell at a point of the grid. Past an edge, it is the cell that scrolling on would bring. */
  cellAt(x: number, y: number): Cell {
    const inner = x - this.gutter;
    const slot = spanAt(
      gridColumns.edges,
      inner < this.fixedWidth && this.fixedSlots > 0 ? inner : inner + this.across.first,
    );
    const position = clamp(this.from + Math.floor((y - HEADER_HEIGHT) / ROW_HEIGHT), 0, doc.positions - 1);
    return { position, column: gridColumns.slots[slot] };
  }

  /** Where a cell is in the grid, or would be if it were on screen. */
  boxOf({ position, column }: Cell): { x: number; y: number; width: number } {
    const slot = gridColumns.slotOf(column);
    const { edges } = gridColumns;
    return {
      x: this.gutter + edges[slot] - (slot < this.fixedSlots ? 0 : this.across.first),
      y: HEADER_HEIGHT + (position - this.from) * ROW_HEIGHT,
      width: edges[slot + 1] - edges[slot],
    };
  }
}
