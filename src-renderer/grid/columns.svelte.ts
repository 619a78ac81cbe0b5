import type { ColumnInfo } from '../../src-main/protocol';
import { doc } from '../state/document.svelte';
import { place } from '../state/place.svelte';
import { selection } from '../state/selection.svelte';
import { cellsWidth, guessedWidth, headingWidth } from './column-widths';
import { countDigits, NO_DIGITS, pointPlace, type Digits } from './decimal-points';

/** A block of the grid: positions and slots, each `from` up to but not including `to`. */
export interface Block {
  from: number;
  to: number;
  fromSlot: number;
  toSlot: number;
}

/** The columns as the grid has them. A slot is a place from the left: pinned columns first, hidden ones left out. */
class GridColumns {
  /** What fits all that was seen of each column. Until the layout changes it only grows, so columns do not breathe. */
  readonly #fitted = $derived(new Array<{ width: number; digits: Digits } | undefined>(doc.columns.length));
  #fittings = $state(0);
  readonly #settings = $derived(doc.columns.map(({ name }) => place.columns.get(name) ?? {}));
  readonly #shown = $derived([...doc.columns.keys()].filter((column) => !this.#settings[column].hidden));
  readonly #pinned = $derived(this.#shown.filter((column) => this.#settings[column].pinned));

  /** The column in each slot. */
  readonly slots = $derived([...this.#pinned, ...this.#shown.filter((column) => !this.#settings[column].pinned)]);
  readonly pinnedCount = $derived(this.#pinned.length);
  readonly hiddenCount = $derived(doc.columns.length - this.slots.length);

  /** Where each slot starts, in pixels, and then where the last one ends. */
  readonly edges = $derived.by(() => {
    void this.#fittings;
    const columns = doc.columns;
    const settings = this.#settings;
    const fitted = this.#fitted;
    const edges = new Float64Array(this.slots.length + 1);
    this.slots.forEach((column, slot) => {
      const width = settings[column].width ?? fitted[column]?.width ?? guessedWidth(columns[column]);
      edges[slot + 1] = edges[slot] + width;
    });
    return edges;
  });

  /** What is selected: the range if there is one, or else the current cell. */
  readonly selected: Block = $derived.by(() => {
    const current = { position: selection.position, column: selection.column ?? 0 };
    const { anchor, corner } = selection.cells ?? { anchor: current, corner: current };
    const slots = [this.slotOf(anchor.column), this.slotOf(corner.column)];
    return {
      from: Math.min(anchor.position, corner.position, doc.positions),
      to: Math.min(Math.max(anchor.position, corner.position) + 1, doc.positions),
      fromSlot: Math.min(...slots),
      toSlot: Math.max(...slots) + 1,
    };
  });

  readonly selectedColumns = $derived(this.slots.slice(this.selected.fromSlot, this.selected.toSlot));

  /** A hidden column counts as the next one that shows. */
  slotOf(column: number): number {
    const slot = this.slots.indexOf(column);
    if (slot >= 0) return slot;
    const next = this.slots.findIndex((other, at) => at >= this.pinnedCount && other > column);
    return next >= 0 ? next : Math.max(0, this.slots.length - 1);
  }

  /** Where a column's decimal points stand. One that the user made narrow has no room to line them up. */
  pointOf(column: number): number {
    void this.#fittings;
    const fitted = this.#fitted[column];
    return fitted && (this.#settings[column].width ?? Infinity) >= fitted.width ? pointPlace(fitted.digits) : 0;
  }

  /** Widens a column to hold these cells. */
  fit(column: number, cells: (string | null)[]): void {
    const info: ColumnInfo = doc.columns[column];
    const before = this.#fitted[column];
    const digits = info.kind === 'number' ? countDigits(before?.digits ?? NO_DIGITS, cells) : NO_DIGITS;
    const linedUp = '0'.repeat(digits.whole + pointPlace(digits));
    // An enum's names are known from the start, so its column need not widen when a rare one scrolls in.
    const names = !before && info.kind === 'enum' ? (info.names ?? []) : [];
    const width = Math.max(before?.width ?? headingWidth(info), cellsWidth(info, [...cells, ...names, linedUp]));
    this.#fitted[column] = { width, digits };
    if (width !== before?.width || pointPlace(digits) !== pointPlace(before.digits)) this.#fittings++;
  }
}

export const gridColumns = new GridColumns();
