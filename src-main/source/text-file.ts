import { closeSync } from 'node:fs';
import { BytegridError } from '../messages/errors';
import { decodeFileText, foreignText } from '../layout/file-text';
import { grouped } from '../messages/wording';
import { fileError } from './file-errors';
import { readAt } from './positioned';
import { openRegularFile } from './regular-file';

/** The text of a regular file, in any encoding that editors save. `what` names its kind: `layout`, `C header`. */
export function readTextFile(path: string, maxBytes: number, what: string): string {
  return decodeFileText(readSmallFile(path, maxBytes, what));
}

/** The text of a layout file from its bytes. It refuses one whose names would be misread. */
export function layoutFileText(path: string, bytes: Uint8Array): string {
  const foreign = foreignText(bytes);
  if (!foreign) return decodeFileText(bytes);
  const found = foreign.encoding ?? 'an encoding that is neither Unicode nor Windows-1252';
  const message = `"${path}" has text in ${found}, first on line ${foreign.line}. Save the file as UTF-8.`;
  throw new BytegridError('layout', message);
}

/** All the bytes of a regular file. `what` names its kind in the message for one that is too large. */
export function readSmallFile(path: string, maxBytes: number, what: string): Uint8Array {
  const { fd, stats } = openRegularFile(path);
  try {
    if (stats.size > maxBytes) {
      const kind = /^(an?|the) /.test(what) ? what : `a ${what}`;
      throw new BytegridError(
        'layout',
        `"${path}" is too large for ${kind}: it has ${grouped(stats.size)} bytes, and the limit is ${grouped(maxBytes)}.`,
      );
    }
    const bytes = new Uint8Array(Number(stats.size));
    return bytes.subarray(0, readAt(fd, 0, bytes));
  } catch (error) {
    throw fileError(error, path, 'read');
  } finally {
    closeSync(fd);
  }
}
