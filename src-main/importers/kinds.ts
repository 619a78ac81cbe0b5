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
  /** The bytes that a binary description starts with. Its name says nothing, since many kinds of file are `.out`. */
  magic?: string;
  /** An importer is loaded only when it is used, which keeps start-up short. */
  load(): Promise<{ read: Importer }>;
}

/** A text is tried against the kinds in this order. */
export const KINDS: Record<ImportKind, Kind> = {
  c: {
    title: 'a C file',
    settings: [
      'struct',
      'header',
      'endian',
      'abi',
      'pack',
      'includeDir',
      'define',
      'undefine',
      'tag',
      'message',
      'messageSize',
      'array',
      'arrayCount',
    ],
    extensions: ['h', 'hh', 'hpp', 'hxx', 'c', 'cc', 'cpp', 'cxx', 'ino', 'pde', 'inc'],
    text: /^[ \t]*(#[ \t]*(include|define|pragma|if)|typedef\s|struct\s)/m,
    load: () => import('./c'),
  },
  elf: {
    title: 'an ELF file',
    settings: ['struct', 'header'],
    extensions: ['elf', 'axf', 'o', 'obj', 'out', 'so', 'ko', 'debug', 'dwo'],
    magic: '\x7fELF',
    load: () => import('./elf'),
  },
};

export const IMPORT_KINDS = Object.keys(KINDS) as ImportKind[];

export function kindOfText(text: string): ImportKind | undefined {
  return IMPORT_KINDS.find((kind) => KINDS[kind].text?.test(text));
}

export function kindOfBytes(start: string): ImportKind | undefined {
  return IMPORT_KINDS.find((kind) => KINDS[kind].magic && start.startsWith(KINDS[kind].magic));
}

export function kindOfName(name: string): ImportKind | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  return IMPORT_KINDS.find((kind) => !KINDS[kind].magic && KINDS[kind].extensions.includes(extension));
}
