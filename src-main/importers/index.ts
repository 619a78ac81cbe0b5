/** The way in to the importers, for the command line and the window alike. */
import { closeSync } from 'node:fs';
import { BytegridError, toFault } from '../messages/errors';
import { decodeFileText } from '../layout/file-text';
import { LIMITS } from '../layout/limits';
import { fileError } from '../source/file-errors';
import { readAt } from '../source/positioned';
import { openRegularFile } from '../source/regular-file';
import { layoutFileText, readSmallFile } from '../source/text-file';
import type { Description, Imported, ImportKind, ImportRequest } from './importer';
import { kindOfBytes, kindOfName, kindOfText, KINDS } from './kinds';

/** The contents of a file, and its kind if they or its name tell. A file named as JSON is always a layout. */
export function readDescription(path: string): { kind: ImportKind | undefined; text: string } {
  const binary = binaryKindOf(path);
  if (binary) return { kind: binary, text: '' };
  const bytes = readSmallFile(path, LIMITS.layoutCharacters, 'layout');
  const text = decodeFileText(bytes);
  const kind = /\.jsonc?$/i.test(path) ? undefined : (kindOfText(text) ?? kindOfName(path));
  return { kind, text: kind ? text : layoutFileText(path, bytes) };
}

/** Whether a file is a description rather than data, as far as that can be told without reading all of it. */
export function isDescription(path: string): boolean {
  return (kindOfName(path) ?? binaryKindOf(path)) !== undefined;
}

function binaryKindOf(path: string): ImportKind | undefined {
  const { fd } = openRegularFile(path);
  try {
    const start = Buffer.alloc(8);
    return kindOfBytes(start.toString('latin1', 0, readAt(fd, 0, start)));
  } catch (error) {
    throw fileError(error, path, 'read');
  } finally {
    closeSync(fd);
  }
}

/** A mistake in the description comes back as a failed `result`. */
export async function runImporter(
  { kind, ...description }: Description,
  request: Pick<ImportRequest, 'settings' | 'data'>,
): Promise<Imported> {
  const { read } = await KINDS[kind].load();
  try {
    return await read({ ...description, ...request });
  } catch (error) {
    if (!(error instanceof BytegridError)) throw error;
    return { structs: [], struct: '', result: { ok: false, fault: toFault(error) }, notes: [], offers: [] };
  }
}
