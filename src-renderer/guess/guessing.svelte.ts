import type { Guesses, Layout, Reply } from '../../src-main/protocol';
import { call, listen } from '../bridge';
import { commands } from '../state/commands';
import { doc } from '../state/document.svelte';
import { layout, type Origin, type Version } from '../state/layout.svelte';

/**
 * A round of guessing. A guess is previewed by making it the draft, so the grid and the editor both show it, and is
 * dropped by going back to the draft from before. It lives here because the pane moves when a layout appears.
 */
class Guessing {
  open = $state(false);
  /** The reply is null while the guess is being made. */
  reply = $state.raw<Reply<Guesses> | null>(null);
  #previewed = $state.raw<{ index: number | null; origin: Origin } | null>(null);
  #before: Version | null = null;
  #round = 0;

  readonly guesses = $derived(this.reply?.ok ? this.reply.value : null);
  readonly previewing = $derived(this.open && this.#previewed?.origin === layout.version.origin);
  /** The candidate that the draft came from. */
  readonly chosen = $derived(this.previewing ? this.#previewed?.index : null);

  constructor() {
    commands.on({ guess: () => void this.start() });
    listen('opened', () => this.keep());
  }

  async start(): Promise<void> {
    if (!doc.hasFile) return;
    const round = ++this.#round;
    [this.open, this.reply] = [true, null];
    const reply = await call('guess');
    if (round !== this.#round) return;
    this.reply = reply;
    if (this.guesses?.candidates.length) await this.choose(0);
  }

  async choose(index: number): Promise<void> {
    if (this.guesses) await this.#preview(this.guesses.candidates[index].layout, index);
  }

  /** The user's own fields stay, with the new size. In place of a guess or of nothing comes one field to start from. */
  async useWidth(size: number): Promise<void> {
    const { origin, text } = layout.version;
    if (layout.outline && !layout.blank && text !== origin.madeText) return layout.set(['size'], size);
    const start = doc.table?.start || undefined;
    await this.#preview({ format: 1, start, size, record: [['field1', size % 4 === 0 ? 'u32' : 'u8']] }, null);
  }

  keep(): void {
    this.#round++;
    [this.open, this.#previewed] = [false, null];
  }

  drop(): void {
    if (this.previewing && this.#before) layout.switchTo(this.#before);
    this.keep();
  }

  async #preview(guess: Layout, index: number | null): Promise<void> {
    if (!this.previewing) this.#before = layout.version;
    await layout.load(guess, null, 'guess');
    this.#previewed = { index, origin: layout.version.origin };
  }
}

export const guessing = new Guessing();
