import type { Draft, Fault, Layout, LayoutPath } from '../../src-main/protocol';
import { call, listen } from '../bridge';
import { History } from '../editor/history';
import { fieldPath, readOutline } from '../editor/outline';
import { setAside } from '../editor/set-aside.svelte';
import { setValue } from '../editor/text-edits';
import { doc } from './document.svelte';
import { attempt, notices } from './notices.svelte';

/** Typing passes through mistakes on its way, so one is shown only after a pause. */
const TYPING_PAUSE_MS = 500;

/** A longer text takes long enough to apply that the table waits for a gap between keys. */
const LONG_TEXT = 10_000;
const KEY_GAP_MS = 250;

/** Where a draft came from. Undo steps share it, so that undoing past a save stays with the saved layout. */
export class Origin {
  savedId = $state<number | null>(null);
  /** The text when it has no edits to save; null if that is not known, or it was never saved. */
  cleanText = $state<string | null>(null);

  /** `madeText` came from a guess or from C source, and can be made again. */
  constructor(
    savedId: number | null,
    cleanText: string | null,
    readonly madeText: string | null = null,
  ) {
    this.savedId = savedId;
    this.cleanText = cleanText;
  }
}

export interface Version {
  text: string;
  origin: Origin;
}

/** All that decides what the table holds. A new name or comment must not start an index or a sort again. */
function substance(layout: Layout | null): string {
  return JSON.stringify(layout && { ...layout, name: undefined, note: undefined, match: undefined });
}

function keepAside({ text, savedId }: Pick<Draft, 'text' | 'savedId'>): void {
  const given = readOutline(text)?.name;
  const name = (typeof given === 'string' && given) || 'Untitled layout';
  setAside.add({ name, text, savedId });
  notices.show(`Your unsaved edits to “${name}” are kept in the layout list.`);
}

/** The layout being edited. Its text is the one truth: the field editor changes it too, and the table follows it. */
class DraftLayout {
  version = $state.raw<Version>({ text: '', origin: new Origin(null, '') });
  /** The text as last read, or null if it was blank or wrong in itself. */
  parsed = $state.raw<Layout | null>(null);
  /** What is wrong with `faultText`, which trails the text for a moment after an edit. */
  fault = $state.raw<Fault | null>(null);
  faultText = $state('');

  readonly text = $derived(this.version.text);
  readonly savedId = $derived(this.version.origin.savedId);
  readonly outline = $derived(readOutline(this.text));
  readonly blank = $derived(this.outline?.record.length === 0 && !this.outline.header?.length);
  readonly edited = $derived(!this.blank && this.text !== this.version.origin.cleanText);
  readonly name = $derived(typeof this.outline?.name === 'string' ? this.outline.name : '');

  #history = new History<Version>();
  #shown = substance(null);
  #checking: Promise<void> | null = null;
  #typing = false;
  #endPause = (): void => {};

  constructor() {
    listen('opened', ({ draft, displaced }) => {
      if (displaced) keepAside(displaced);
      this.#open(draft);
    });
  }

  /** Edits with the same `run` in quick succession are undone together. */
  edit(text: string, run?: string): void {
    if (text !== this.text) this.switchTo({ text, origin: this.version.origin }, run);
  }

  set(path: LayoutPath, value: unknown): void {
    this.edit(setValue(this.text, path, value), path.join('.'));
  }

  /**
   * Makes a version the draft, as a step that can be undone. If it is another layout, unsaved edits to this one are set
   * aside.
   */
  switchTo(version: Version, run?: string): void {
    this.#history.record(this.version, run);
    this.#become(version, run !== undefined);
  }

  /** Starts on a layout as it is saved under `savedId`, or with null on one that is not saved. */
  async load(layout: Layout, savedId: number | null, run?: string): Promise<void> {
    // A layout that was made for a packed file's contents says so, and then works on the command line too.
    const packing = savedId === null ? doc.status.file?.packing : undefined;
    if (packing?.isUnpacked) layout = { unpack: packing.kind, ...layout };
    const text = await attempt('formatLayout', { layout });
    if (text === undefined) return;
    const origin = savedId === null ? new Origin(null, null, text) : new Origin(savedId, text);
    this.switchTo({ text, origin }, run);
  }

  /** Changes what the draft is saved as, and its text with it, in no step of its own. */
  relink(origin: Origin, savedId: number | null, cleanText: string | null, text = this.text): void {
    Object.assign(origin, { savedId, cleanText });
    if (origin === this.version.origin) this.#become({ text, origin });
  }

  undo(): void {
    const version = this.#history.undo(this.version);
    if (version) this.#become(version);
  }

  redo(): void {
    const version = this.#history.redo(this.version);
    if (version) this.#become(version);
  }

  /** Resolves once `parsed`, `fault` and the table are those of the latest text. */
  async settled(): Promise<void> {
    await this.#checking;
  }

  /** Waits for the table to be that of the text. If a mistake keeps it from that, it says so and gives false. */
  async isSound(): Promise<boolean> {
    await this.settled();
    const isSound = this.outline !== null && !this.fault;
    if (!isSound) notices.show('Mend the mistake in the layout first.');
    return isSound;
  }

  #open(draft: Draft | null): void {
    const { savedId = null, edited = false } = draft ?? {};
    // The text view counts a line end as one character, and so must the ranges of mistakes.
    const text = draft?.text.replace(/\r\n?/g, '\n') ?? '';
    this.#history = new History();
    this.#shown = substance(doc.layout);
    this.version = { text, origin: new Origin(savedId, edited ? null : text) };
    this.#checking ??= this.#check();
  }

  #become(version: Version, typing = false): void {
    if (version.origin !== this.version.origin) {
      if (this.edited && this.text !== this.version.origin.madeText) keepAside(this);
      setAside.remove(version.text);
    }
    this.version = version;
    this.#typing = typing;
    this.#endPause();
    const draft = this.blank ? null : { text: this.text, savedId: this.savedId, edited: this.edited };
    void attempt('rememberDraft', { draft });
    this.#checking ??= this.#check();
  }

  /** One text is on its way at a time and only the latest follows it, so an old reply cannot win over a newer one. */
  async #check(): Promise<void> {
    let text: string;
    do {
      text = this.text;
      if (this.#typing && text.length > LONG_TEXT) await this.#pause(KEY_GAP_MS);
      if (text !== this.text) continue;
      const { parsed, fault } = await this.#apply(text);
      if (fault && this.#typing && text === this.text) await this.#pause(TYPING_PAUSE_MS);
      if (text === this.text) [this.parsed, this.fault, this.faultText] = [parsed, fault, text];
    } while (text !== this.text);
    this.#checking = null;
  }

  /** Waits for a time, or until the next edit if that comes sooner. */
  #pause(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.#endPause = resolve;
      setTimeout(resolve, milliseconds);
    });
  }

  async #apply(text: string): Promise<{ parsed: Layout | null; fault: Fault | null }> {
    const read = this.blank ? { ok: true as const, value: null } : await call('parseLayout', { text });
    if (!read.ok) return { parsed: null, fault: read.fault };
    const parsed = read.value;
    if (!doc.hasFile || substance(parsed) === this.#shown) return { parsed, fault: null };
    const shown = await call('setLayout', { layout: parsed });
    if (shown.ok) this.#shown = substance(parsed);
    if (shown.ok || shown.fault.kind === 'cancelled') return { parsed, fault: null };
    const place = shown.fault.path && (await call('layoutRange', { text, path: shown.fault.path }));
    return {
      parsed,
      fault: place?.ok ? { ...shown.fault, range: { line: 0, column: 0, ...place.value } } : shown.fault,
    };
  }
}

export const layout = new DraftLayout();

/** Switches a column between decimal, hex and binary. `field` is the column's, in the table that is shown. */
export async function setFieldDisplay(field: number[], display: 'hex' | 'bin' | undefined): Promise<void> {
  const path = [...fieldPath(doc.sectionOf(doc.tableName), field), 2, 'display'];
  if (await layout.isSound()) layout.edit(setValue(layout.text, path, display));
}
