/** Finds the folder that holds the includes which could not be read, so that it can be offered to the user. */
import { homedir, tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { PLATFORM_HEADER } from '../builtins';
import type { UnreadInclude } from '../preprocess/directives';
import { commonFolder, entriesOf, HeaderIndex, nearest } from './header-index';
import { isIn, type Project } from './project';

const MOST_ENTRIES = 30_000;
const MOST_LEVELS = 6;
const PROJECT_MARK = /^(?:\.git|\.hg|platformio\.ini|\.cproject|west\.yml)$/;

/**
 * Searches for the folder that has a missing include. It looks at the names of files round the header, as far up as the
 * top of its project, and reads none.
 */
export function folderWith(
  project: Project,
  unread: readonly UnreadInclude[],
): { folder: string; names: string[] } | undefined {
  const { home, folders } = project;
  const wanted = unread.filter(({ name }) => name.includes('/') || !PLATFORM_HEADER.test(name));
  if (home === undefined || wanted.length === 0) return undefined;
  const index = new HeaderIndex(MOST_ENTRIES);
  const isTooWide = (folder: string): boolean => [homedir(), tmpdir(), dirname(folder)].includes(folder);
  for (let folder = home, level = 0; level <= MOST_LEVELS && !isTooWide(folder); folder = dirname(folder), level++) {
    index.add(folder);
    const areFound = wanted.every(({ name, isOwn }) => !isOwn || index.find(name).length > 0);
    const isTop = entriesOf(folder).some(({ name }) => PROJECT_MARK.test(name));
    if (isTop || (areFound && wanted.some(({ name }) => index.find(name).length > 0))) break;
  }

  const found = wanted.flatMap(({ name, from, isOwn }) => {
    const written = name.replaceAll('\\', '/');
    const includer = project.folderOf(from) ?? home;
    const paths = index.find(written).filter((path) => !folders.some((folder) => isIn(folder, path)));
    const direct = resolve(includer, written);
    const depth = written.split('/').filter((part) => part !== '.' && part !== '..').length;
    const roots = (paths.includes(direct) ? [direct] : nearest(paths, includer)).map((path) =>
      resolve(path, '../'.repeat(depth)),
    );
    return roots.length > 0 ? [{ name, isOwn, roots }] : [];
  });
  if (found.length === 0) return undefined;
  // The system's headers may be there for several machines, so the folder that has most of them is taken.
  const counts = new Map<string, number>();
  for (const root of found.flatMap(({ roots }) => roots)) counts.set(root, (counts.get(root) ?? 0) + 1);
  const [[busiest]] = [...counts].sort((a, b) => b[1] - a[1]);
  const elsewhere = found.filter(({ isOwn, roots }) => isOwn && !roots.includes(busiest));
  const folder = elsewhere.map(({ roots }) => roots[0]).reduce(commonFolder, busiest);
  const names = found.filter(({ roots }) => roots.some((root) => isIn(folder, root))).map(({ name }) => name);
  return { folder, names };
}
