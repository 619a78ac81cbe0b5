import type { DescriptionFile, Fault, ImportKind, ImportSettings } from '../../../src-main/protocol';
import { call, type Result } from '../../bridge';
import { layout, type Origin } from '../../state/layout.svelte';
import { attempt } from '../../state/notices.svelte';
import { NO_TABLES } from '../c/no-tables';
import { editorView } from '../editor-view.svelte';

const PAUSE_MS = 150;

interface Choices {
  /** The text is null while the description is a binary file. */
  text: string | null;
  settings: ImportSettings;
}

/** A description, such as C source, and what to read from it. Each change makes the draft anew. */
class Importing {
  choices = $state.raw<Choices>({ text: '', settings: {} });
  fileName = $state('');
  /** What the last import found. It is null while the text is blank. */
  found = $state.raw<Result<'importDescription'> | null>(null);
  /** What is wrong with `faultText`. */
  fault = $state.raw<Fault | null>(null);
  faultText = $state<string | null>('');
  isBusy = $state(false);
  #origin = $state.raw<Origin | null>(null);
  #kind: ImportKind = 'c';
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Whether the draft came from this import. */
  readonly applied = $derived(this.#origin === layout.version.origin);

  type(text: string): void {
    this.choices = { ...this.choices, text };
    if (text === '') this.fileName = '';
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.set({}), PAUSE_MS);
  }

  async open(): Promise<void> {
    const file = await attempt('openDescription');
    if (file) await this.use(file);
  }

  async use({ name, text }: DescriptionFile): Promise<void> {
    editorView.show('import');
    this.fileName = name;
    this.found = null;
    this.choices = { ...this.choices, text: text?.replace(/\r\n?/g, '\n') ?? null };
    await this.set({ struct: undefined, header: undefined });
  }

  /** Empties the tab, and leaves the draft as it is. */
  close(): void {
    void this.use({ name: '', text: '' });
  }

  /** Changes some settings, and imports again. A setting that is undefined is no longer chosen. */
  async set(change: ImportSettings): Promise<void> {
    clearTimeout(this.#timer);
    const settings = { ...this.choices.settings, ...('struct' in change && NO_TABLES), ...change };
    const choices = (this.choices = { ...this.choices, settings });
    // Where the records lie is a fact of the data file, which the description does not hold.
    const { start, end, count } = (this.applied && layout.parsed) || {};
    const request = { ...choices, start: typeof start === 'number' ? start : 0 };
    this.isBusy = true;
    const reply = choices.text?.trim() === '' ? null : await call('importDescription', request);
    if (choices !== this.choices) return;
    const kind = reply?.ok ? reply.value.kind : this.#kind;
    if (kind !== this.#kind) {
      this.#kind = kind;
      // The machine that was chosen for one kind of description says nothing of the next.
      if (settings.endian ?? settings.abi) return this.set({ endian: undefined, abi: undefined });
    }
    this.isBusy = false;
    this.found = reply?.ok ? reply.value : null;
    const result = reply?.ok ? reply.value.result : reply;
    this.fault = result?.ok === false ? result.fault : null;
    this.faultText = choices.text;
    if (!result?.ok) return;
    await layout.load({ start, end, count, ...result.value }, null, 'import');
    this.#origin = layout.version.origin;
  }
}

export const importing = new Importing();
