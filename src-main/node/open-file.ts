/** Opens a file and finds its layout. Each can decide the other: a layout may unpack the file, and the file may have a known format. */
import { fileURLToPath } from 'node:url';
import { withEncoding } from '../formats/chosen-encoding';
import { recognise } from '../formats/recognise';
import { findEncoding } from '../layout/encodings';
import { BytegridError } from '../messages/errors';
import type { Descriptor, Layout, Packing } from '../layout/format';
import { parseLayoutText } from '../layout/text';
import { validateLayout } from '../layout/validate';
import { quoted } from '../messages/wording';
import { contentsName, isCompression, packingOf } from '../source/packed/signatures';
import type { Source } from '../source/source';
import { packedSource, Unpacking } from '../source/unpacking';
import type { Decoder } from '../struct/decoder';
import type { AnyValue } from '../struct/struct-decoder';
import { DataFile, type Closable } from './data-file';
import { UnmappedFile } from './unmapped-file';

/** A `StructDecoder`, which gives the file's records their static type. */
type TypedLayout<T, Flawed> = Decoder<T, Flawed> & { toJSON(): Descriptor | Layout };

export interface OpenOptions<T = Record<string, AnyValue>, Flawed = T> {
  /** A `StructDecoder`, a layout, its tuples, or the text of a layout file. Without it, the file must be of a known format. */
  layout?: TypedLayout<T, Flawed> | Partial<Layout> | Descriptor | string;
  /** How the file is packed. It overrides the layout's key of this name. */
  unpack?: Packing;
  /** The encoding of all text. It overrides what the file or the layout declares. */
  encoding?: string;
}

/** It reads only the file's header, except that it unpacks a packed file, and finds all the definitions in a log that has such. */
export async function openFile<T = Record<string, AnyValue>, Flawed = T>(
  path: string | URL,
  options: OpenOptions<T, Flawed> = {},
): Promise<DataFile<T, Flawed>> {
  if (typeof path !== 'string' && !(path instanceof URL))
    throw new BytegridError('usage', 'The path must be a string or a URL.');
  const name = typeof path === 'string' ? path : fileURLToPath(path);
  const encoding = options.encoding === undefined ? undefined : encodingNamed(options.encoding);
  const given = options.layout === undefined ? null : withEncoding(layoutOf(options.layout), encoding);
  // A packing that does not exist gets the message that it would in a layout.
  const { unpack } = validateLayout({ unpack: options.unpack ?? given?.unpack, record: [['byte', 'u8']] });
  const file = new UnmappedFile(name);
  const resources: Closable[] = [file];
  try {
    if (given && !unpack) return new DataFile(file, given, compressionNotes(file), resources);
    const own = unpack ? null : await recognise(file, name, { encoding });
    if (own) return new DataFile(file, own.layout, own.notes, resources);
    const contents = await unpacked(file, name, unpack ?? 'auto', resources);
    if (given) return new DataFile(contents, given, [], resources);
    const inner = await recognise(contents, contentsName(name), { encoding });
    if (inner) return new DataFile(contents, inner.layout, inner.notes, resources);
    throw new BytegridError('usage', `"${name}" is of no format that Bytegrid knows. Give its layout.`);
  } catch (error) {
    for (const resource of resources.reverse()) resource.close();
    throw error;
  }
}

function encodingNamed(name: string): string {
  const encoding = findEncoding(name);
  if (encoding) return encoding;
  throw new BytegridError('usage', `There is no encoding ${quoted(name)}.`);
}

function layoutOf(given: unknown): Layout {
  if (typeof given === 'string') return parseLayoutText(given);
  const decoder = given as { toJSON?: unknown } | null;
  return validateLayout(typeof decoder?.toJSON === 'function' ? decoder.toJSON() : given);
}

function compressionNotes(source: Source): string[] {
  const kind = packingOf(source);
  if (!kind || !isCompression(kind)) return [];
  return [`The file is compressed with ${kind}, and is read as it is. To read its contents, give the option "unpack".`];
}

/** Unpacks the file into a temporary one, and adds what has to be closed to `resources`. */
async function unpacked(file: Source, name: string, packing: Packing, resources: Closable[]): Promise<Source> {
  const kind = packing === 'auto' ? packingOf(file) : packing;
  if (!kind) return file;
  const unpacking = new Unpacking(packedSource(name, file), kind);
  resources.push(unpacking);
  await unpacking.reach(Infinity);
  const contents = unpacking.snapshot();
  resources.push(contents);
  return contents;
}
