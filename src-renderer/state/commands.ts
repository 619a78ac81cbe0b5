import type { Command } from '../../src-main/protocol';

/** What the native menu asks for, and what only the page does: `show-editor` unhides that pane. */
export type PageCommand =
  Command | 'open' | 'show-editor' | 'edit-column' | 'add-column' | 'summary-dialog' | 'next-part' | 'previous-part';

/** Carries commands from the native menu, shortcuts and buttons to whichever components act on them. */
class Commands {
  #handlers = new Set<{ command: PageCommand; run: () => void }>();

  /** Returns the way to stop, so it fits `onMount(() => commands.on(...))`. */
  on(handlers: Partial<Record<PageCommand, () => void>>): () => void {
    const added = Object.entries(handlers).map(([command, run]) => ({ command: command as PageCommand, run }));
    for (const handler of added) this.#handlers.add(handler);
    return () => added.forEach((handler) => this.#handlers.delete(handler));
  }

  raise(command: PageCommand): void {
    for (const handler of [...this.#handlers]) if (handler.command === command) handler.run();
  }
}

export const commands = new Commands();
