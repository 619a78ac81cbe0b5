import { clamp } from '../numbers';
import { doc } from '../state/document.svelte';
import { place } from '../state/place.svelte';
import { selection } from '../state/selection.svelte';
import { currentCell, extendTo, stretch } from './actions';
import { NARROWEST, WIDEST } from './column-widths';
import { gridColumns } from './columns.svelte';
import type { Viewport } from './viewport.svelte';

const WIDTH_STEP = 16;

/** How far a key moves, in rows and slots. */
function stride({ key, ctrlKey, metaKey }: KeyboardEvent, page: number): [number, number] | undefined {
  const mod = ctrlKey || metaKey;
  const step = mod ? Infinity : 1;
  const strides: Record<string, [number, number] | undefined> = {
    ArrowUp: [-step, 0],
    ArrowDown: [step, 0],
    ArrowLeft: [0, -step],
    ArrowRight: [0, step],
    // With Ctrl, these go to another table.
    PageUp: mod ? undefined : [-page, 0],
    PageDown: mod ? undefined : [page, 0],
    Home: [mod ? -Infinity : 0, -Infinity],
    End: [mod ? Infinity : 0, Infinity],
  };
  return strides[key];
}

/** Moves, selects or resizes. Says whether the key meant any of those. */
export function pressKey(event: KeyboardEvent, viewport: Viewport): boolean {
  const { key, shiftKey, ctrlKey, altKey } = event;
  if (key === ' ' && (shiftKey || ctrlKey)) {
    stretch({ rows: shiftKey, columns: ctrlKey });
    return true;
  }
  if (key === 'Escape' && selection.cells) {
    selection.cells = null;
    return true;
  }
  if (altKey) {
    if (key !== 'ArrowLeft' && key !== 'ArrowRight') return false;
    const cell = currentCell();
    resizeColumn(cell.column, viewport.boxOf(cell).width + (key === 'ArrowLeft' ? -WIDTH_STEP : WIDTH_STEP));
    return true;
  }
  const [rows, across] = stride(event, viewport.down.visible) ?? [];
  if (rows === undefined || across === undefined) return false;
  const { slots } = gridColumns;
  const from = (shiftKey && selection.cells?.corner) || currentCell();
  const to = {
    position: clamp(Math.min(from.position, doc.positions - 1) + rows, 0, doc.positions - 1),
    column: slots[clamp(gridColumns.slotOf(from.column) + across, 0, slots.length - 1)],
  };
  if (key.startsWith('Page')) viewport.scrollDown(rows);
  if (shiftKey) extendTo(to);
  else selection.selectCell(to);
  viewport.show(to);
  return true;
}

export function resizeColumn(column: number, width: number): void {
  place.arrange([doc.columns[column]], { width: clamp(Math.round(width), NARROWEST, WIDEST) });
}
