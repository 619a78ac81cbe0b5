/** Chooses the layout that a file opens with. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { recognise, type Recognition } from '../formats/recognise';
import { BytegridError } from '../messages/errors';
import { formatLayout, parseLayoutText } from '../layout/text';
import type { Draft, Layout } from '../protocol';
import type { Source } from '../source/source';
import type { Store } from '../store/store';
import type { LayoutArgument } from './arguments';
import { demoAt } from './demo';
import { readLayoutFile } from './layout-file';
import type { SavedWork } from './saved-work';

/** How far a log is looked through for definitions before its first rows show. */
const FIRST_REACH = 2 ** 20;

/** Throws if `--layout` names nothing that can be read. A mistake in the layout is left for the editor to show. */
export function givenDraft(given: LayoutArgument, savedWork: SavedWork): Draft {
  if ('json' in given) {
    const layout = parsedOrNull(given.json);
    if (!layout) return unsaved(given.json);
    // The command line passes a saved layout as text too. Saving an edit should then go to that layout.
    const text = formatLayout(layout);
    const twin = savedWork.attempt((store) => {
      const saved = store.layouts.find(layout.name ?? '');
      return saved && savedDraft(store, saved.id);
    });
    return twin && means(twin, layout) ? twin : unsaved(text);
  }
  if (existsSync(given.path)) return unsaved(readLayoutFile(given.path));
  const { store } = savedWork;
  if (/[\\/]|\.jsonc?$/i.test(given.name) && !store.layouts.find(given.name)) {
    throw new BytegridError('file', `There is no layout file ${given.path}.`);
  }
  return savedDraft(store, store.layouts.named(given.name).id);
}

/** A draft as it should come back: unsaved edits as they were, and a saved layout in its current version. */
export function currentDraft(draft: Draft, store: Store): Draft | null {
  if (draft.savedId === null) return draft;
  const saved = store.layouts.get(draft.savedId);
  if (draft.edited) return { ...draft, savedId: saved?.id ?? null };
  if (!saved) return null;
  // The text that the user wrote has their comments, which a saved layout does not.
  return means(draft, store.layouts.load(saved.id)) ? draft : savedDraft(store, saved.id);
}

/** A draft that a file calls for by itself. */
export interface AutomaticDraft {
  draft: Draft;
  /** What the file's format says of this reading of it. The notes hold for as long as the layout is unchanged. */
  notes: string[];
}

/** What the file itself calls for. Throws for a variant of a known format that we do not read. */
export async function automaticDraft(
  path: string,
  source: Source,
  savedWork: SavedWork,
): Promise<AutomaticDraft | null> {
  const demo = demoAt(path);
  if (demo) return { draft: unsaved(readLayoutFile(demo.layoutFile)), notes: [] };
  const match = savedWork.attempt((store) => store.layoutFor(path, source));
  if (match) return { draft: { text: formatLayout(match.layout), savedId: match.saved.id, edited: false }, notes: [] };
  return knownDraft(path, source);
}

/** The layout of a file of a known format, with its text in `encoding` if that is given. */
export async function knownDraft(path: string, source: Source, encoding?: string): Promise<AutomaticDraft | null> {
  // A layout in a chosen encoding counts as the user's own and is never extended, so it needs all of a log's definitions.
  const known = await recognise(source, basename(path), { encoding, reach: encoding ? Infinity : FIRST_REACH });
  return known && draftOf(known);
}

export function draftOf({ layout, notes }: Recognition): AutomaticDraft {
  return { draft: unsaved(formatLayout(layout)), notes };
}

/** The notes of an automatic draft, if `layout` is still what it means. */
export function notesFor(layout: Layout | null, automatic: AutomaticDraft | null): string[] {
  return layout && automatic?.notes.length && means(automatic.draft, layout) ? automatic.notes : [];
}

function unsaved(text: string): Draft {
  return { text, savedId: null, edited: false };
}

function savedDraft(store: Store, savedId: number): Draft {
  return { text: formatLayout(store.layouts.load(savedId)), savedId, edited: false };
}

function means({ text }: Draft, layout: Layout): boolean {
  return isDeepStrictEqual(parsedOrNull(text), layout);
}

function parsedOrNull(text: string): Layout | null {
  try {
    return parseLayoutText(text);
  } catch (error) {
    if (error instanceof BytegridError) return null;
    throw error;
  }
}
