/** The kinds of description: how each is told from the others, and where its importer is. */
import type { Importer, ImportKind, ImportSettings } from './importer';

interface Kind {
  /** What messages call a description of this kind. */
  title: string;
  /** The settings that its importer reads. */
  settings: (keyof ImportSettings)[];
  /** The usual endings of its files' names, without the dot. */
  extensions: string[];
  /** Matches text that can be of no other kind. */
  text?: RegExp;
  /** An importer is loaded only when it is used, which keeps start-up short. */
  load(): Promise<{ read: Importer }>;
}

/** A text is tried against the kinds in this order. */
export const KINDS: Record<ImportKind, Kind> = {
  c: {
    title: 'a C file',
    settings: ['struct', 'header', 'endian', 'abi'],
    extensions: ['h', 'hh', 'hpp', 'hxx', 'c', 'cc', 'cpp', 'cxx', 'ino', 'inc'],
    text: /^[ \t]*(#[ \t]*(include|define|pragma|if)|typedef\s|struct\s)/m,
    load: () => import('./c'),
  },
};

export const IMPORT_KINDS = Object.keys(KINDS) as ImportKind[];

export function kindOfText(text: string): ImportKind | undefined {
  return IMPORT_KINDS.find((kind) => KINDS[kind].text?.test(text));
}

export function kindOfName(name: string): ImportKind | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  return IMPORT_KINDS.find((kind) => KINDS[kind].extensions.includes(extension));
}
