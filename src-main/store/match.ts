import { basename } from 'node:path';
import type { LayoutMatch } from '../layout/format';
import { readBytes, type Source } from '../source/source';

/** How much of a file a valid `match` pins down, or 0 if it does not fit. Leading bytes outweigh any extension. */
export function matchStrength(match: LayoutMatch, path: string, source: Source): number {
  const extension = (match.extension ?? '').toLowerCase();
  if (extension && !basename(path).toLowerCase().endsWith(`.${extension}`)) return 0;
  const magic = Buffer.from(match.magic ?? '', 'hex');
  if (!magic.equals(readBytes(source, 0, magic.length))) return 0;
  return magic.length + extension.length / (extension.length + 1);
}
