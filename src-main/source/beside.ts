/** Files that belong to another and share its name, such as roads.cpg and roads.fpt beside roads.dbf. */
import { BytegridError } from '../messages/errors';
import type { Source } from './source';

/**
 * Opens the file that has the name of a source's file but this extension. Gives null if there is none. The file
 * is held only while it is being read.
 */
export function openBeside(source: Source, extension: string): Source | null {
  return source.origin?.openBeside?.(extension) ?? null;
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
  if (companion.origin) source.origin?.companions?.push(companion.origin);
  return companion;
}
