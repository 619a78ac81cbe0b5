import type { Layout, SavedLayout } from '../../src-main/protocol';
import { call, listen } from '../bridge';
import { plots } from '../plot/setup.svelte';
import { commands } from '../state/commands';
import { layout, Origin } from '../state/layout.svelte';
import { attempt, notices } from '../state/notices.svelte';
import { readOutline } from './outline';
import { setAside, type AsideDraft } from './set-aside.svelte';
import { setValue } from './text-edits';

function named(text: string, name: string): string {
  const outline = readOutline(text);
  return outline && outline.name !== name ? setValue(text, ['name'], name) : text;
}

/** The saved layouts, and all that passes between them and the draft. */
class SavedLayouts {
  layouts = $state.raw<SavedLayout[]>([]);
  dialog = $state<'save-as' | 'rename' | 'revisions' | 'deleted' | null>(null);

  /** The saved layout that the draft came from. It is undefined if there is none, or if it was deleted elsewhere. */
  readonly current = $derived(this.layouts.find(({ id }) => id === layout.savedId));
  readonly title = $derived(this.current?.name ?? (layout.name || (layout.blank ? 'No layout' : 'Untitled layout')));

  #listings = 0;

  constructor() {
    listen('storeChanged', () => void this.refresh());
    listen('opened', () => void this.refresh());
  }

  async refresh(): Promise<void> {
    const listing = ++this.#listings;
    const layouts = await attempt('listLayouts');
    if (layouts && listing === this.#listings) this.layouts = layouts;
  }

  async open({ id, name }: SavedLayout): Promise<void> {
    const loaded = await attempt('loadLayout', { id });
    if (loaded) await layout.load({ ...loaded, name }, id);
  }

  startBlank(): void {
    layout.switchTo({ text: '', origin: new Origin(null, '') });
  }

  resume({ text, savedId }: AsideDraft): void {
    layout.switchTo({ text, origin: new Origin(savedId, null) });
  }

  discardSetAside(): void {
    const drafts = setAside.drafts;
    setAside.keep([]);
    const run = (): void => setAside.keep([...setAside.drafts, ...drafts]);
    notices.show('Discarded the unsaved edits.', { action: { label: 'Undo', run } });
  }

  async save(): Promise<void> {
    if (!this.current) return this.askToSaveAs();
    const problem = await this.#store(this.current.id, this.current.name);
    if (problem) notices.show(problem, { level: 'error' });
  }

  /** Puts the tables' filters and sorts and the plot into the layout, in the place of any that it had, and saves it. */
  async saveWithView(): Promise<void> {
    const tables = (await this.#whole()) && (await attempt('tableChoices'));
    if (!tables) return;
    const plot = plots.hidden ? undefined : plots.setup;
    const view = tables.length > 0 || plot ? { tables: tables.length > 0 ? tables : undefined, plot } : undefined;
    layout.edit(setValue(layout.text, ['view'], view));
    await this.save();
  }

  async askToSaveAs(): Promise<void> {
    if (await this.#whole()) this.dialog = 'save-as';
  }

  /** Saves the draft under a new name. Like `rename`, it gives the reason if it fails. */
  saveAs(name: string): Promise<string | undefined> {
    return this.#store(null, name);
  }

  async rename({ id }: SavedLayout, name: string): Promise<string | undefined> {
    const { origin } = layout.version;
    const reply = await call('renameLayout', { id, name });
    if (!reply.ok) return reply.fault.message;
    await this.refresh();
    const cleanText = origin.cleanText && named(origin.cleanText, reply.value.name);
    layout.relink(origin, origin.savedId, cleanText, named(layout.text, reply.value.name));
    return undefined;
  }

  async duplicate({ id }: SavedLayout): Promise<void> {
    const copy = await attempt('duplicateLayout', { id });
    await this.refresh();
    if (copy) await this.open(copy);
  }

  /** The draft stays, as a layout that is not saved. */
  async delete(saved: SavedLayout): Promise<void> {
    const { origin } = layout.version;
    const reply = await call('deleteLayout', { id: saved.id });
    if (!reply.ok) return notices.report(reply.fault);
    layout.relink(origin, null, origin.cleanText);
    await this.refresh();
    const run = async (): Promise<void> => {
      const back = await this.undelete(saved);
      if (back && origin.savedId === null) layout.relink(origin, back.id, origin.cleanText);
    };
    notices.show(`Deleted “${saved.name}”.`, { action: { label: 'Undo', run: () => void run() } });
  }

  async undelete({ id }: SavedLayout): Promise<SavedLayout | undefined> {
    const back = await attempt('undeleteLayout', { id });
    await this.refresh();
    return back;
  }

  /** Saves an earlier revision as the newest. */
  async restore(saved: SavedLayout, revision: Layout): Promise<void> {
    const { id, name } = saved;
    if (await attempt('saveLayout', { id, name, layout: { ...revision, name } })) await this.open(saved);
  }

  async importFile(): Promise<void> {
    const imported = await attempt('importLayoutFile');
    if (imported) await layout.load(imported, null);
  }

  async exportFile(): Promise<void> {
    const whole = await this.#whole();
    const file = whole && (await attempt('exportLayoutFile', { layout: whole }));
    if (file) notices.show(`Wrote ${file.name}.`);
  }

  async copyAs(language: 'c' | 'numpy'): Promise<void> {
    if (!(await this.#whole())) return;
    const reply = layout.fault ? { ok: false, fault: layout.fault } : await call('copyLayoutAs', { language });
    if ('fault' in reply) notices.report(reply.fault);
    else notices.show(`Copied as ${language === 'c' ? 'a C struct' : 'a numpy dtype'}.`);
  }

  /** The draft as a layout, or null after saying why it is none. */
  async #whole(): Promise<Layout | null> {
    await layout.settled();
    if (layout.parsed) return layout.parsed;
    commands.raise('show-editor');
    notices.show(layout.fault ? 'Mend the mistake in the layout first.' : 'The layout has no fields yet.');
    return null;
  }

  async #store(id: number | null, name: string): Promise<string | undefined> {
    const whole = await this.#whole();
    if (!whole) return undefined;
    const { text, origin } = layout.version;
    const reply = await call('saveLayout', { id, name, layout: { ...whole, name } });
    if (!reply.ok) return reply.fault.message;
    await this.refresh();
    const saved = reply.value;
    layout.relink(origin, saved.id, named(text, saved.name), named(layout.text, saved.name));
    return undefined;
  }
}

export const savedLayouts = new SavedLayouts();
