/** The kinds of description: how each is told from the others, and where its importer is. */
import type { Importer, ImportKind, ImportSettings } from './importer';

interface Kind {
  /** What messages call a description of this kind. */
  title: string;
  /** The settings that this kind's importer reads. */
  settings: (keyof ImportSettings)[];
  /** The usual extensions of this kind's files, without the dot. */
  extensions: string[];
  /** Matches text that can be of no other kind. */
  text?: RegExp;
  /** The bytes that a binary description starts with. Its name says nothing, since many kinds of file are `.out`. */
  magic?: string;
  /** An importer is loaded only when it is used, which keeps start-up short. */
  load(): Promise<{ read: Importer }>;
}

/** Matches a text whose first Python expression starts so, after any comments, imports and name that it is given. */
function pythonText(start: RegExp): RegExp {
  return new RegExp(`^(?:\\s|(?:#|import |from ).*[\\r\\n]){0,9999}(?:[\\w.]{1,200} *= *)?${start.source}`);
}

/** A text is tried against the kinds in this order. */
export const KINDS: Record<ImportKind, Kind> = {
  struct: {
    title: 'a Python struct format',
    settings: ['endian', 'abi'],
    extensions: [],
    text: pythonText(/(?:(?:struct\.)?\w+\(\s*)?(?:[bru]?['"])?(?!>>)[<>=!@]/),
    load: () => import('./python/struct-format'),
  },
  numpy: {
    title: 'a numpy dtype',
    settings: ['endian'],
    extensions: [],
    text: pythonText(/(?:(?:np\.|numpy\.)?dtype\s*\(|\[(?:\s|#.*[\r\n])*\(|\{\s*['"](?:names|formats)['"])/),
    load: () => import('./python/numpy-dtype'),
  },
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
  cobol: {
    title: 'a COBOL copybook',
    settings: ['struct', 'endian', 'encoding', 'recfm', 'rdw', 'odo', 'floats', 'binarySize'],
    extensions: ['cpy', 'cbl', 'cob', 'cobol', 'copy', 'copybook'],
    // A PICTURE or a usage, and then a look back for the level number of its entry.
    text: /\s(?:PIC(?:TURE)?\s|COMP(?:UTATIONAL)?-\d)(?<=^[^"'{[\r\n]{0,7}[ \t]{0,80}\d\d?[ \t][^"[\]{};]{1,400})/im,
    load: () => import('./cobol'),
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
