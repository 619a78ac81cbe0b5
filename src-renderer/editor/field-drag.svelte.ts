const SCROLL_MARGIN = 24;

/** Dragging a row of a field list, whose rows carry `data-index`. Escape gives it up. */
export class FieldDrag {
  from = $state<number | null>(null);
  /** The row that the dragged field would go before. */
  before = $state<number | null>(null);

  constructor(private readonly drop: (from: number, before: number) => void) {}

  start(down: PointerEvent, list: HTMLElement, index: number): void {
    if (down.button !== 0) return;
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    let y = down.clientY;

    const follow = (): void => {
      if (listening.signal.aborted) return;
      requestAnimationFrame(follow);
      if (this.from === null) return;
      const scroller = list.scrollHeight > list.clientHeight ? list : (list.closest('.fields') ?? list);
      const { top, bottom } = scroller.getBoundingClientRect();
      scroller.scrollTop += (Math.min(0, y - top - SCROLL_MARGIN) + Math.max(0, y - bottom + SCROLL_MARGIN)) / 3;
      this.before = rowBelow(list, Math.max(top, Math.min(bottom, y)));
    };
    const end = (): void => {
      listening.abort();
      this.from = this.before = null;
    };
    const move = ({ clientY }: PointerEvent): void => {
      y = clientY;
      if (Math.abs(y - down.clientY) > 3) this.from = index;
    };
    const release = (): void => {
      if (this.from !== null) this.drop(index, rowBelow(list, y));
      end();
    };

    addEventListener('pointermove', move, options);
    addEventListener('pointerup', release, options);
    addEventListener('pointercancel', end, options);
    addEventListener('keydown', ({ key }) => key === 'Escape' && end(), options);
    follow();
  }
}

function rowBelow(list: HTMLElement, y: number): number {
  const rows = [...list.querySelectorAll<HTMLElement>('[data-index]')];
  const below = rows.find((row) => {
    const { top, bottom } = row.getBoundingClientRect();
    return y < (top + bottom) / 2;
  });
  return Number((below ?? rows[rows.length - 1]).dataset.index);
}
