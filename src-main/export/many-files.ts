/** What an export of many files must know of them all before it reads the first. */
import { mkdirSync } from 'node:fs';
import { basename, dirname, parse, resolve } from 'node:path';
import { BytegridError } from '../messages/errors';
import { cannot, fileError } from '../source/file-errors';
import { contentsName } from '../source/packed/signatures';
import { identityOf } from '../source/stamp';
import { fileNames } from './file-names';
import { nameOfTarget, statsOfTarget, type ExportTarget } from './output';

/**
 * Gives each file's result a name of its own, without an extension. It is the file's name less its extension, or as much
 * more as sets it apart: `log.001` keeps its number, and `may/log.bin` becomes `may-log`.
 */
export function resultNames(paths: string[]): string[] {
  const stemOf = (path: string): string => parse(contentsName(path)).name;
  const folderOf = (path: string): string => basename(dirname(resolve(path)));
  const ways = [
    stemOf,
    (path: string) => basename(path),
    (path: string) => `${folderOf(path)}-${stemOf(path)}`,
    (path: string) => `${folderOf(path)}-${basename(path)}`,
  ].map((way) => {
    const names = paths.map(way);
    const counts = new Map<string, number>();
    for (const name of names) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
    return names.map((name) => (counts.get(name.toLowerCase()) === 1 ? name : null));
  });
  return fileNames(paths.map((path, i) => ways.find((names) => names[i] !== null)?.[i] ?? stemOf(path)));
}

/** Gives a function that throws if a target is any of these files, under whatever name. */
export function inputGuard(paths: string[]): (target: ExportTarget) => void {
  const identities = new Set(
    paths.flatMap((path) => {
      const stats = statsOfTarget({ path });
      return stats?.isFile() ? identityOf(stats) : [];
    }),
  );
  return (target) => {
    const stats = statsOfTarget(target);
    if (!stats?.isFile() || !identities.has(identityOf(stats))) return;
    throw new BytegridError('usage', cannot('write', nameOfTarget(target), 'it is one of the files to read').message);
  };
}

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError(error, folder, 'write');
  }
}
