/** Finds headers by name under a folder. It lists names, and opens no file. */
import { type Dirent, readdirSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

export const HEADER_NAME = /\.(?:h|hh|hpp|hxx|h\+\+|inc|inl|ipp|tpp|def)$/i;

/** PlatformIO keeps a project's libraries in `.pio`. */
const PASSED_OVER = /^(?:\.(?!pio$).*|node_modules)$/;
const STAND_IN = /(?:^|[\\/_-])(?:(?:unit)?tests?|mocks?|stubs?|fakes?|examples?|templates?|old|backup)(?:[\\/_-]|$)/i;

export class HeaderIndex {
  /** The paths by file name in lower case, since projects that are written on Windows are loose about case. */
  private readonly byName = new Map<string, string[]>();
  private readonly walked = new Set<string>();

  /** `budget` is how many files and folders may be listed in all. */
  constructor(private budget: number) {}

  get all(): string[] {
    return [...this.byName.values()].flat();
  }

  /** The shallowest folders come first, and links to folders are not followed. */
  add(root: string): void {
    const folders = [root];
    for (const folder of folders) {
      if (this.budget <= 0) return;
      if (this.walked.has(folder)) continue;
      this.walked.add(folder);
      for (const entry of entriesOf(folder)) {
        this.budget--;
        const key = entry.name.toLowerCase();
        if (entry.isDirectory()) {
          if (!PASSED_OVER.test(key)) folders.push(join(folder, entry.name));
        } else if (HEADER_NAME.test(key)) {
          const paths = this.byName.get(key) ?? [];
          paths.push(join(folder, entry.name));
          this.byName.set(key, paths);
        }
      }
    }
  }

  /** The files whose paths end as an `#include` is written, leaving aside the `../` that it starts with. */
  find(written: string): string[] {
    const parts = written.split('/').filter((part) => part !== '.' && part !== '..');
    const ending = sep + parts.join(sep);
    const named = this.byName.get(parts.at(-1)?.toLowerCase() ?? '') ?? [];
    const exact = named.filter((path) => path.endsWith(ending));
    return exact.length > 0 ? exact : named.filter((path) => path.toLowerCase().endsWith(ending.toLowerCase()));
  }
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that cannot be listed holds no header that could be read.
    return [];
  }
}

/** Gives the deepest folder that holds both paths. */
export function commonFolder(first: string, second: string): string {
  let folder = first;
  while (!`${second}${sep}`.startsWith(folder.endsWith(sep) ? folder : folder + sep) && dirname(folder) !== folder) {
    folder = dirname(folder);
  }
  return folder;
}

/**
 * Keeps the paths that a build in `folder` most likely meant: the nearest, and no test's stand-in if another is there.
 */
export function nearest(paths: readonly string[], folder: string): string[] {
  const ranks = paths.map((path) => {
    const shared = commonFolder(folder, path).length;
    return STAND_IN.test(dirname(path).slice(shared)) ? shared - 2 ** 20 : shared;
  });
  const best = ranks.reduce((a, b) => Math.max(a, b), -Infinity);
  return paths.filter((_, index) => ranks[index] === best);
}
