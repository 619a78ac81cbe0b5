/** Finds which known format a file is of, and the layout that its own header describes. */
import type { Layout } from '../layout/format';
import { openBeside } from '../source/beside';
import type { Source } from '../source/source';
import { readText } from './block';
import { withEncoding } from './chosen-encoding';
import type { Candidate, DeferredFormat, FormatReader, KnownFormat } from './known-format';

export interface Recognition {
  layout: Layout;
  /** What the user should know about this reading of the file, such as a code page that had to be guessed. */
  notes: string[];
}

export interface RecogniseOptions {
  /** The encoding of all text, in the layout format's own spelling. It overrides what the file declares. */
  encoding?: string;
  /** How far to look for a log's definitions; by default, to its end. The layout stops at the first that it lacks. */
  reach?: number;
}

const HEAD_BYTES = 4096;

const FORMATS = Object.values(
  import.meta.glob<KnownFormat | DeferredFormat>('./known/*.ts', { eager: true, import: 'format' }),
).sort((a, b) => Number(b.hasSignature) - Number(a.hasSignature));

/**
 * Gives null for a file of no known format. The name only helps with formats that have no signature. Throws `data` for
 * a variant that is not read and for a damaged header.
 */
export async function recognise(
  source: Source,
  fileName: string,
  options: RecogniseOptions = {},
): Promise<Recognition | null> {
  const file = readHead(source, fileName);
  for (const format of FORMATS) {
    if ('fits' in format && !format.fits(file)) continue;
    const { read } = 'fits' in format ? await format.load() : format;
    const recognition = attempt(read, file, options);
    if (recognition) return recognition;
  }
  return null;
}

/** Loads every format, and gives a `recognise` that need not wait. */
export async function loadRecogniser(): Promise<(...args: Parameters<typeof recognise>) => Recognition | null> {
  const readers = await Promise.all(FORMATS.map(loadedReader));
  return (source, fileName, options = {}) => {
    const file = readHead(source, fileName);
    return readers.reduce<Recognition | null>((found, read) => found ?? attempt(read, file, options), null);
  };
}

async function loadedReader(format: KnownFormat | DeferredFormat): Promise<FormatReader> {
  if (!('fits' in format)) return format.read;
  const { read } = await format.load();
  return (file) => (format.fits(file) ? read(file) : null);
}

type FileHead = Pick<Candidate, 'source' | 'extension' | 'head'>;

function readHead(source: Source, fileName: string): FileHead {
  const extension = /\.([^./\\]*)$/.exec(fileName)?.[1].toLowerCase() ?? '';
  return { source, extension, head: readText(source, 0, HEAD_BYTES) };
}

function attempt(
  read: FormatReader,
  file: FileHead,
  { encoding, reach = Infinity }: RecogniseOptions,
): Recognition | null {
  const notes: string[] = [];
  const beside = (extension: string): Source | null => openBeside(file.source, extension);
  const found = read({ ...file, encoding, reach, beside, note: (text) => notes.push(text) });
  return found && { layout: withEncoding({ format: 1, ...found }, encoding), notes };
}
