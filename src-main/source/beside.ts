/** Files that belong to another and share its name, such as roads.cpg and roads.fpt beside roads.dbf. */
import { parse } from 'node:path';
import { BytegridError } from '../layout/errors';
import { FileSource } from './file';
import { FileOrigin } from './origin';
import { contentsName } from './packed/signatures';
import type { Source } from './source';
import { statOrNothing } from './stamp';

/**
 * Opens the file that has the name of a source's file but this extension. Gives null if there is none. The file
 * is held only while it is being read.
 */
export function openBeside(source: Source, extension: string): FileSource | null {
  const found = pathsBeside(source, extension).find((path) => statOrNothing(path)?.isFile());
  return found === undefined ? null : FileSource.open(found, { letsGo: true });
}

const companions = new WeakMap<Source, Map<string, Source>>();

/** The file beside a source's that a layout points into. It is the same each time, and needs no closing. */
export function companionOf(source: Source, extension: string): Source {
  const known = companions.get(source)?.get(extension);
  if (known) return known;
  const companion = openBeside(source, extension);
  if (!companion) {
    throw new BytegridError('file', `The layout reads from a .${extension} file beside this one, but there is none.`);
  }
  companions.set(source, (companions.get(source) ?? new Map<string, Source>()).set(extension, companion));
  if (source.origin instanceof FileOrigin) source.origin.companions.push(companion.origin);
  return companion;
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
