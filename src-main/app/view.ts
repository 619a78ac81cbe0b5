import { isDeepStrictEqual } from 'node:util';
import { BytegridError, toFault } from '../messages/errors';
import { parseLayoutText } from '../layout/text';
import type { Draft, Events, Layout, LayoutView, Place, Status } from '../protocol';
import { contentsName } from '../source/packed/signatures';
import type { Source } from '../source/source';
import type { FileMemory } from '../store/recent-files';
import { Document } from '../document/document';
import type { Workers } from '../worker/workers';
import type { LayoutArgument } from './arguments';
import { demoAt } from './demo';
import { automaticDraft, type AutomaticDraft, currentDraft, givenDraft, knownDraft, notesFor } from './first-layout';
import { LaterDefinitions } from './later-definitions';
import type { SavedWork } from './saved-work';
import { DRAFT, PLACE, SUMMARIES, TABLE_CHOICES, checkedOrNull } from './checks';

export type Send = <Name extends keyof Events>(event: Name, payload: Events[Name]) => void;

/** The setting that keeps edits made with no file open. */
const LOOSE_DRAFT = 'draft';

const FIRST_PLACE: Place = { top: 0, position: 0, column: 0, columns: [], byteOffset: 0, follow: false };

/** All that a window shows: its document, draft and place. It outlives the page, so a new page can take it up. */
export class View {
  readonly document: Document;
  path: string | null = null;
  /** Where events go once the page listens. */
  send: Send = () => {};

  #draft: Draft | null = null;
  /** The draft if the file called for it by itself. That is not remembered, as the file may be another next time. */
  #automatic: AutomaticDraft | null = null;
  /** The notes of the file's format that hold for the layout on show. */
  #formatNotes: string[] = [];
  #displaced: Draft | undefined;
  #place: Place | null = null;
  readonly #laterDefinitions: LaterDefinitions;
  /** The `view` of the layout that the file last had. Only one that differs from it is taken up. */
  #layoutView: LayoutView | undefined;
  /** Whether a file is opening that has filters, sorts or a plot of its own, which come before a layout's. */
  #opensWithOwnView = false;
  #connected = false;
  #loading: Promise<void> | null = null;
  #waitingNotices: Events['notice'][] = [];

  constructor(
    workers: Workers,
    private readonly savedWork: SavedWork,
  ) {
    this.#laterDefinitions = new LaterDefinitions(workers, {
      table: () => this.document.table,
      automatic: () =>
        this.#draft?.savedId === null && this.#draft.text === this.#automatic?.draft.text ? this.#automatic : null,
      adopt: async (longer) => {
        while (this.#loading) await this.#loading.catch(() => {});
        await this.#load(() => this.#switchTo((this.#automatic = longer).draft));
      },
      gaveUp: () => this.#emitStatus(this.document.status),
    });
    this.document = new Document(workers, (event, payload) => {
      if (event === 'status') this.#emitStatus(payload as Status);
      else this.emit(event, payload);
    });
  }

  /** Whether the layout is the unchanged one of a known format, which was made for this very file. */
  get hasFormatLayout(): boolean {
    const isAutomatic = this.#draft?.savedId === null && this.#draft.text === this.#automatic?.draft.text;
    return isAutomatic && !demoAt(this.path ?? '');
  }

  /** Notices wait for a page. All else is dropped, since a page gets the whole state when it connects. */
  emit<Name extends keyof Events>(event: Name, payload: Events[Name]): void {
    if (this.#connected && !this.#loading) this.send(event, payload);
    else if (event === 'notice') this.#waitingNotices.push(payload as Events['notice']);
  }

  notify(level: Events['notice']['level'], message: string): void {
    this.emit('notice', { level, message });
  }

  /** Waits for a file that is opening, so that the first thing painted is its table. */
  async connect(): Promise<void> {
    while (this.#loading) await this.#loading.catch(() => {});
    if (!this.path && !this.#draft) this.#draft = this.#looseDraft();
    this.#connected = true;
    this.#sendAll();
  }

  disconnect(): void {
    this.#connected = false;
  }

  /** Opens a file in a view that has none. If the file will not open, this throws and nothing has changed. */
  open(path: string, given: LayoutArgument | null, table?: string): Promise<void> {
    return this.#load(async () => {
      await this.document.open(path);
      this.path = path;
      const memory = this.savedWork.attempt(({ recent }) => (recent.add(path), recent.recall(path)));
      this.#place = checkedOrNull(PLACE, memory?.place);
      if (this.#place?.table !== undefined) this.document.wantTable(this.#place.table);
      // The first release stored no filters or sorts.
      const choices = checkedOrNull(TABLE_CHOICES, memory?.place)?.choices ?? [];
      await this.document.setTableChoices({ choices });
      this.document.summaries.restore(checkedOrNull(SUMMARIES, memory?.place)?.summaries ?? []);
      this.#layoutView = memory?.layout?.view;
      this.#opensWithOwnView = choices.length > 0 || this.#place?.plot !== undefined;
      await this.#chooseLayout(path, this.document.source as Source, given, memory);
      this.#opensWithOwnView = false;
      if (table !== undefined) await this.#reporting(() => this.document.showTable({ name: table }));
      this.savedWork.emit('changed');
    });
  }

  /** Switches to a layout from the command line. Throws if there is no such layout. */
  useLayout(given: LayoutArgument): Promise<void> {
    return this.#load(() => this.#switchTo(givenDraft(given, this.savedWork)));
  }

  /** Reads a file of a known format again, with its text in this encoding or else in the one that it calls for. */
  async useEncoding(encoding: string | undefined): Promise<void> {
    const { source } = this.document;
    const known = this.path && source ? await knownDraft(this.path, source, encoding) : null;
    if (!known) {
      const advice = 'For other files, give the text fields of the layout the option "encoding".';
      throw new BytegridError('usage', `This menu is for an open file of a known format. ${advice}`);
    }
    if (encoding === undefined) this.#automatic = known;
    await this.#load(() => this.#switchTo(known.draft));
  }

  /** Contents that have no layout get the one that they call for, once they are whole. */
  async showContents(shown: boolean): Promise<void> {
    await this.document.showContents(shown);
    if (shown) void this.document.unpacked().then(() => this.#recogniseContents());
  }

  async setLayout(layout: Layout | null): Promise<void> {
    await this.document.setLayout({ layout });
    this.#remember({ layout });
    await this.#takeUp(layout?.view);
    const notes = notesFor(layout, this.#automatic);
    if (notes.length + this.#formatNotes.length === 0) return;
    this.#formatNotes = notes;
    this.#emitStatus(this.document.status);
  }

  rememberDraft(draft: Draft | null): void {
    this.#draft = draft;
    if (!this.path) {
      this.savedWork.attempt(({ settings }) => settings.set(LOOSE_DRAFT, draft?.edited ? draft : null));
      return;
    }
    const automatic = draft?.text === this.#automatic?.draft.text && draft?.savedId === this.#automatic?.draft.savedId;
    this.#remember({ draft: automatic ? null : draft });
  }

  async rememberPlace(place: Place): Promise<void> {
    this.#place = place;
    const summaries = this.document.summaries.setups;
    this.#remember({ place: { ...place, choices: await this.document.tableChoices(), summaries } });
  }

  async #takeUp(view: LayoutView | undefined): Promise<void> {
    const isNew = !this.#opensWithOwnView && !isDeepStrictEqual(view, this.#layoutView);
    this.#layoutView = view;
    if (!view || !isNew) return;
    const { tables = [], plot } = view;
    await this.document.setTableChoices({ choices: tables });
    if (!plot) return;
    this.#place = { ...(this.#place ?? FIRST_PLACE), plot: { ...plot, hidden: false } };
    this.emit('plot', plot);
  }

  async #chooseLayout(path: string, source: Source, given: LayoutArgument | null, memory?: FileMemory): Promise<void> {
    const loose = this.#draft;
    const asked = given && (await this.#reporting(() => givenDraft(given, this.savedWork)));
    const stored = memory?.draft;
    const remembered = stored && this.savedWork.attempt((store) => currentDraft(stored, store));
    const chosen = asked ?? remembered;
    this.#automatic = chosen ? null : await this.#reporting(() => automaticDraft(path, source, this.savedWork));
    // A layout that was typed before any file was open is for this file, if nothing else is.
    const draft = (this.#draft = chosen ?? this.#automatic?.draft ?? loose);
    if (draft) await this.#show(draft, draft === remembered && draft.edited ? (memory?.layout ?? null) : null);

    const keepsEdits = asked && remembered?.edited;
    if (!keepsEdits) this.rememberDraft(draft);
    this.#displaced = [remembered, loose].find((other) => other?.edited && other !== draft) ?? undefined;
    if (loose?.edited && (loose === draft || loose === this.#displaced)) {
      this.savedWork.attempt(({ settings }) => settings.set(LOOSE_DRAFT, null));
    }
  }

  async #recogniseContents(): Promise<void> {
    const { path, document } = this;
    const { source } = document;
    if (!path || !source || this.#draft || !document.status.file?.packing?.isUnpacked) return;
    if (source.flaw?.verdict === 'fatal') return;
    const automatic = await this.#reporting(() => automaticDraft(contentsName(path), source, this.savedWork));
    if (!automatic || this.#draft) return;
    this.#automatic = automatic;
    await this.#load(() => this.#switchTo(automatic.draft));
  }

  async #switchTo(draft: Draft): Promise<void> {
    const before = this.#draft ?? (this.path ? null : this.#looseDraft());
    if (before?.edited) this.#displaced = before;
    this.#draft = draft;
    if (!this.path) return;
    await this.#show(draft, null);
    if (!before?.edited) this.rememberDraft(draft);
  }

  /** A draft with a mistake still goes to the editor, beside the table of the last layout that worked, if any. */
  async #show(draft: Draft, lastGood: Layout | null): Promise<void> {
    try {
      await this.setLayout(parseLayoutText(draft.text));
    } catch (error) {
      if (!draft.edited) this.notify('error', toFault(error).message);
      await this.setLayout(lastGood).catch(() => {});
    }
  }

  /** The page sees none of the steps in between, so it does not flash the bytes before the table. */
  async #load(work: () => Promise<void>): Promise<void> {
    try {
      // Begun once `#loading` is set, or what it sends before its first pause would get through.
      await (this.#loading = Promise.resolve().then(work));
    } finally {
      this.#loading = null;
    }
    this.#sendAll();
  }

  #sendAll(): void {
    if (!this.#connected) return;
    this.emit('shape', this.document.shape);
    this.#emitStatus(this.document.status);
    this.emit('opened', { draft: this.#draft, place: this.#place, displaced: this.#displaced });
    this.#displaced = undefined;
    for (const notice of this.#waitingNotices.splice(0)) this.emit('notice', notice);
  }

  #emitStatus(given: Status): void {
    const status = this.#laterDefinitions.review(given);
    this.emit('status', { ...status, notes: [...status.notes, ...this.#formatNotes] });
  }

  #looseDraft(): Draft | null {
    const draft = this.savedWork.attempt((store) => {
      const stored = checkedOrNull(DRAFT, store.settings.get(LOOSE_DRAFT));
      return stored && currentDraft(stored, store);
    });
    return draft ?? null;
  }

  #remember(memory: Partial<FileMemory>): void {
    const { path } = this;
    if (path) this.savedWork.attempt(({ recent }) => recent.remember(path, memory));
  }

  async #reporting<T>(find: () => T | Promise<T>): Promise<T | null> {
    try {
      return await find();
    } catch (error) {
      this.notify('error', toFault(error).message);
      return null;
    }
  }
}
