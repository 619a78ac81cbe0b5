import { writeFileSync } from 'node:fs';
import { openOutput } from '../export/output';
import { LIMITS } from '../layout/limits';
import { fileError } from '../source/file-errors';
import { memorySource, type Source } from '../source/source';
import { layoutFileText, readSmallFile } from '../source/text-file';

export function readLayoutFile(path: string): string {
  return layoutFileText(path, readSmallFile(path, LIMITS.layoutCharacters, 'layout'));
}

/** Writes a file as an export is written: whole or not at all, and never over `source`, the file that is open. */
export async function writeWholeFile(path: string, content: string | Uint8Array, source: Source | null): Promise<void> {
  const output = await openOutput({ path }, source ?? memorySource(new Uint8Array()), new AbortController().signal);
  try {
    writeFileSync(output.fd, content);
    await output.commit();
  } catch (error) {
    output.discard();
    throw fileError(error, path, 'write');
  }
}
