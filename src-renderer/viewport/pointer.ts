import { wheelRows } from './scroll';

const REPEAT_MS = 40;

/**
 * Follows the pointer from a press on `event.currentTarget` until it is released. Once it has moved, `move` is also
 * called while it rests, so that a selection held past an edge keeps scrolling.
 */
export function drag(event: PointerEvent, move: (event: PointerEvent) => void, end?: () => void): void {
  const element = event.currentTarget as HTMLElement;
  const listening = new AbortController();
  let latest: PointerEvent | undefined;
  const repeat = setInterval(() => latest && move(latest), REPEAT_MS);
  const stop = (): void => {
    clearInterval(repeat);
    listening.abort();
    end?.();
  };
  element.setPointerCapture(event.pointerId);
  window.addEventListener('pointermove', (moved) => move((latest = moved)), listening);
  window.addEventListener('pointerup', stop, listening);
  window.addEventListener('pointercancel', stop, listening);
}

/** A wheel handler that scrolls down by whole rows and across by pixels. A gesture moves along one axis at a time. */
export function wheelHandler(
  rowHeight: number,
  down: (rows: number) => void,
  across?: (pixels: number) => void,
): (event: WheelEvent) => void {
  let carried = 0;
  return ({ deltaX, deltaY, shiftKey, ctrlKey }) => {
    if (ctrlKey) return;
    if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) return across?.(deltaX || deltaY);
    const wheel = wheelRows(carried, deltaY, rowHeight);
    carried = wheel.carried;
    if (wheel.rows !== 0) down(wheel.rows);
  };
}
