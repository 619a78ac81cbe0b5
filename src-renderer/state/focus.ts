/** Where the keyboard is, and which part of the window Copy and Select All therefore mean. */
import { commands } from './commands';

type EditCommand = 'copy' | 'copy-with-header' | 'select-all';

const TEXT_FIELDS = 'textarea, input:not([type=checkbox], [type=radio], [type=range])';

export function isTextField(element: EventTarget | null): boolean {
  return element instanceof HTMLElement && (element.isContentEditable || element.matches(TEXT_FIELDS));
}

export function inDialog(): boolean {
  return document.querySelector('[aria-modal=true]') !== null;
}

function editTarget(): 'text' | 'grid' | 'bytes' {
  const focused = document.activeElement;
  if (focused?.id === 'grid' || focused?.id === 'bytes') return focused.id;
  if (isTextField(focused) || inDialog() || getSelection()?.isCollapsed === false) return 'text';
  return document.getElementById('grid') ? 'grid' : 'bytes';
}

/** Listens as `commands.on` does, but only while the commands are meant for this target. */
export function onEditCommands(
  target: ReturnType<typeof editTarget>,
  handlers: Partial<Record<EditCommand, () => void>>,
): () => void {
  const guarded = Object.entries(handlers).map(([command, run]) => [command, () => editTarget() === target && run()]);
  return commands.on(Object.fromEntries(guarded));
}

/** Puts the keyboard on the rows, or on the bytes of a file that has none. */
export function focusData(prefer: 'grid' | 'bytes' = 'grid'): void {
  (document.getElementById(prefer) ?? document.querySelector<HTMLElement>('#grid, #bytes'))?.focus();
}

/** An attachment for a control that goes away when it is used, and would take the keyboard with it. */
export function returnsFocus(): () => void {
  return () => queueMicrotask(() => document.activeElement === document.body && focusData());
}

/** What Tab would reach first inside an element. */
export function firstStop(within: Element): HTMLElement | undefined {
  const candidates = within.querySelectorAll<HTMLElement>(':not(:disabled, [type=radio]:not(:checked))');
  return [...candidates].find((stop) => stop.tabIndex >= 0 && stop.checkVisibility());
}

/** Moves to the next or previous part of the window that is marked `data-part`. */
export function focusNextPart(step: 1 | -1): void {
  const parts = [...document.querySelectorAll('[data-part]')].flatMap((part) => {
    const first = part.querySelector<HTMLElement>('#grid, #plot, #bytes') ?? firstStop(part);
    return first ? [{ part, first }] : [];
  });
  const current = parts.findIndex(({ part }) => part.contains(document.activeElement));
  parts.at((current + step) % parts.length)?.first.focus();
}
