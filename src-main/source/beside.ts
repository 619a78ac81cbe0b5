/** Files that belong to another and share its name, such as roads.cpg and roads.fpt beside roads.dbf. */
import { parse } from 'node:path';
import { FileSource } from './file';
import { contentsName } from './packed/signatures';
import type { OpenSource, Source } from './source';
import { statOrNothing } from './stamp';

/** Opens the file that has the name of a source's file but this extension. Gives null if there is none. */
export function openBeside(source: Source, extension: string): OpenSource | null {
  const found = pathsBeside(source, extension).find((path) => statOrNothing(path)?.isFile());
  return found === undefined ? null : FileSource.open(found);
}

/** Files that were copied from DOS or Windows have their extensions in any letter case. */
function pathsBeside({ origin }: Source, extension: string): string[] {
  if (!origin?.path) return [];
  const path = contentsName(origin.path);
  const stem = path.slice(0, path.length - parse(path).ext.length);
  const lower = extension.toLowerCase();
  const spellings = new Set([extension, lower, lower.toUpperCase(), lower[0].toUpperCase() + lower.slice(1)]);
  return [...spellings].map((spelling) => `${stem}.${spelling}`);
}
