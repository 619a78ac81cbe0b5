import { selection, type Cell } from '../state/selection.svelte';
import { drag } from '../viewport/pointer';
import { currentCell, extendTo, stretch } from './actions';
import { HEADER_HEIGHT, type Viewport } from './viewport.svelte';

/** Selects cells from a press among the rows until its release. `pointAt` measures from the grid's corner. */
export function selectByPointer(
  event: PointerEvent,
  viewport: Viewport,
  pointAt: (event: MouseEvent) => [x: number, y: number],
): void {
  const [x, y] = pointAt(event);
  const pressed = viewport.cellAt(x, y);
  const wholeRows = x < viewport.gutter;
  const reach = (cell: Cell): void => {
    extendTo(cell);
    if (wholeRows) stretch({ rows: true });
  };
  // Nothing scrolls until the button is up, or the cell under the pointer would change.
  if (!event.shiftKey) selection.selectInPlace(wholeRows ? { ...currentCell(), position: pressed.position } : pressed);
  if (event.shiftKey || wholeRows) reach(pressed);
  const move = (moved: PointerEvent): void => {
    const [toX, toY] = pointAt(moved);
    const cell = viewport.cellAt(toX, toY);
    if (selection.cells || cell.position !== pressed.position || cell.column !== pressed.column) reach(cell);
    if (toY < HEADER_HEIGHT || toY > viewport.height - viewport.footer) viewport.showRow(cell.position);
    if (!wholeRows) viewport.scrollAcross(Math.min(0, toX - viewport.gutter) + Math.max(0, toX - viewport.width));
  };
  drag(event, move, () => !selection.cells && viewport.show(pressed));
}
