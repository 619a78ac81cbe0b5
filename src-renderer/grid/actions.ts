/** What can be done to the selected cells and their columns, from a key or a menu. */
import { call } from '../bridge';
import { plural } from '../numbers';
import { doc } from '../state/document.svelte';
import { attempt, notices } from '../state/notices.svelte';
import { place } from '../state/place.svelte';
import { selection, type Cell } from '../state/selection.svelte';
import { gridColumns } from './columns.svelte';

/** Past any row, so that a selection to the end takes in rows that are found later. */
const LAST = Number.MAX_SAFE_INTEGER;

/** Matches the operators that bind less tightly than `&&`. */
const LOOSE_OPERATOR = /\|\||\bor\b|\?/i;

export function currentCell(): Cell {
  return { position: selection.position, column: gridColumns.slots[gridColumns.slotOf(selection.column ?? 0)] };
}

export function extendTo(corner: Cell): void {
  selection.cells = { anchor: selection.cells?.anchor ?? currentCell(), corner };
}

/** Stretches the selection over whole rows, whole columns or both. */
export function stretch({ rows = false, columns = false }): void {
  const { anchor, corner } = selection.cells ?? { anchor: currentCell(), corner: currentCell() };
  const { slots } = gridColumns;
  selection.cells = {
    anchor: { position: columns ? 0 : anchor.position, column: rows ? slots[0] : anchor.column },
    corner: { position: columns ? LAST : corner.position, column: rows ? slots[slots.length - 1] : corner.column },
  };
}

export async function copyCells(header: boolean): Promise<void> {
  const { from, to } = gridColumns.selected;
  const columns = gridColumns.selectedColumns;
  if (from === to || columns.length === 0) return;
  const copied = await attempt('copyCells', { from, to, columns, header });
  if (!copied) return;
  if (copied.guarded > 0) {
    const cells = plural(copied.guarded, 'cell');
    notices.show(`Copied. A leading ' was put on ${cells} that a spreadsheet would run as a formula.`);
  } else if (copied.rows > 1) {
    notices.show(`Copied ${plural(copied.rows, 'row')}.`);
  }
}

/** Narrows the filter, if there is one. */
export async function filterToValue(cell: Cell): Promise<void> {
  const detail = await call('cell', cell);
  if (!detail.ok) return notices.report(detail.fault);
  const { filter } = detail.value;
  if (filter === null) return notices.show('A filter cannot match this value.');
  await narrowFilter(filter);
}

/** Adds a condition to the filter. One with `||` in it must come in brackets. */
export async function narrowFilter(condition: string): Promise<void> {
  if (` && ${doc.filter}`.endsWith(` && ${condition}`) && !LOOSE_OPERATOR.test(doc.filter.replace(condition, '')))
    return;
  const before = LOOSE_OPERATOR.test(doc.filter) ? `(${doc.filter})` : doc.filter;
  await attempt('setFilter', { filter: before ? `${before} && ${condition}` : condition });
}

export function hideColumn(column: number): void {
  place.arrange([doc.columns[column]], { hidden: true });
  if (gridColumns.slots.length > 0) selection.selectCell(currentCell());
}
