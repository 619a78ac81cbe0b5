import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { BytegridError } from '../../messages/errors';
import { plural, quoted } from '../../messages/wording';
import { readTextFile } from '../../source/text-file';
import { PLATFORM_HEADER } from '../builtins';
import { C_LIMITS } from '../limits';
import type { Included, ReadInclude } from '../preprocess/directives';
import { entriesOf, HEADER_NAME, HeaderIndex, nearest } from './header-index';

/** docs/c-import.md gives these. Past them, a search goes without the rest. */
const MOST_ENTRIES = 200_000;
const MOST_SEARCHED_BYTES = 64_000_000;

/**
 * The files that a header may include. A header may come from a stranger, and its messages and layout quote what it
 * includes, so only files with a header's extension are read, and only in its own folder, in the folders that the
 * user named, or below those. A link counts as the file that it leads to.
 */
export class Project {
  /** The header's own folder. Pasted text has none. */
  readonly home: string | undefined;
  readonly folders: string[];
  private readonly main: string | undefined;
  private readonly paths = new Map<string, string>();
  private readonly texts = new Map<string, string>();
  private readonly answers = new Map<string, Included | undefined>();
  private listing: HeaderIndex | undefined;

  /** `name` is what messages call the header at `path`. */
  constructor(
    path: string | undefined,
    private readonly name: string | undefined,
    folders: readonly string[] = [],
  ) {
    this.home = path === undefined ? undefined : realPath(dirname(resolve(path)));
    this.main = path === undefined ? undefined : realPath(path);
    this.folders = folders.map((folder) => {
      const real = realPath(folder);
      if (real !== undefined && statSync(real).isDirectory()) return real;
      throw new BytegridError('usage', `There is no folder "${folder}" to look for includes in.`);
    });
  }

  /** Whether the header lies beside the main file of an Arduino sketch. */
  get isSketch(): boolean {
    const { home } = this;
    return home !== undefined && entriesOf(home).some(({ name }) => name === `${basename(home)}.ino`);
  }

  readonly readInclude: ReadInclude = (written, from) => {
    const folder = this.folderOf(from);
    if (folder === undefined) return undefined;
    const key = `${folder}\n${written}`;
    if (!this.answers.has(key)) this.answers.set(key, this.find(written.replaceAll('\\', '/'), folder));
    return this.answers.get(key);
  };

  /** The folder of a file that has been read, given by the name that it was read under. */
  folderOf(name: string | undefined): string | undefined {
    const path = name === undefined ? undefined : this.paths.get(name);
    return path === undefined ? (this.home ?? this.folders.at(0)) : dirname(path);
  }

  /** The header in the named folders whose text matches, if one is nearer than all others that do. */
  headerWith(matches: (text: string) => boolean): Included | undefined {
    let budget = MOST_SEARCHED_BYTES;
    const found = this.index.all.filter((candidate) => {
      const path = budget > 0 ? this.allowed(candidate) : undefined;
      const size = path === undefined ? Infinity : statSync(path).size;
      if (path === undefined || path === this.main || size > C_LIMITS.characters.most) return false;
      budget -= size;
      return matches(this.textOf(path));
    });
    return this.choose(found, this.home ?? this.folders[0]);
  }

  private get index(): HeaderIndex {
    if (this.listing) return this.listing;
    this.listing = new HeaderIndex(MOST_ENTRIES);
    for (const folder of this.folders) this.listing.add(folder);
    return this.listing;
  }

  private find(name: string, folder: string): Included | undefined {
    const { home, folders } = this;
    const roots = [...(home === undefined ? [] : [home]), ...folders];
    // Within a library's folder, its headers name each other by that folder: <linux/types.h>.
    const parents = roots.filter((root) => name.startsWith(`${basename(root)}/`)).map(dirname);
    for (const base of [folder, ...roots, ...parents]) {
      const path = this.allowed(resolve(base, name));
      if (path !== undefined) return this.read(path);
    }
    // A project's own `util/time.h`, or its tests' `Arduino.h`, is not the system's.
    const isSystem = !name.includes('/') && (PLATFORM_HEADER.test(name) || /^Arduino\.h$/i.test(name));
    if (folders.length === 0 || isSystem || isAbsolute(name)) return undefined;
    const candidates = this.index.find(name).flatMap((path) => this.allowed(path) ?? []);
    const chosen = this.choose(candidates, folder);
    if (!chosen || candidates.every((path) => this.textOf(path) === chosen.text)) return chosen;
    const others = plural(candidates.length - 1, 'other file');
    const assumed = `${quoted(name)} is taken to be "${chosen.name}". The project has ${others} of that name.`;
    return { ...chosen, assumed };
  }

  /**
   * Reads the nearest of the files. If several are equally near and differ, as with a header for each board, it takes
   * none.
   */
  private choose(paths: string[], folder: string): Included | undefined {
    const [first, ...rest] = nearest(paths, folder);
    const isClear = first !== undefined && rest.every((path) => this.textOf(path) === this.textOf(first));
    return isClear ? this.read(first) : undefined;
  }

  /** The real path of a file that may be read. */
  private allowed(candidate: string): string | undefined {
    const isInside = (path: string): boolean =>
      HEADER_NAME.test(path) && [this.home, ...this.folders].some((root) => root !== undefined && isIn(root, path));
    const real = isInside(candidate) ? realPath(candidate) : undefined;
    return real !== undefined && isInside(real) && statSync(real, { throwIfNoEntry: false })?.isFile()
      ? real
      : undefined;
  }

  private read(path: string): Included {
    const name = (path === this.main ? this.name : undefined) ?? relative(this.home ?? this.folders[0], path);
    this.paths.set(name, path);
    return { name, text: this.textOf(path) };
  }

  private textOf(path: string): string {
    const text = this.texts.get(path) ?? readTextFile(path, C_LIMITS.characters.most, 'C header');
    this.texts.set(path, text);
    return text;
  }
}

export function isIn(root: string, path: string): boolean {
  const inside = relative(root, path);
  return !isAbsolute(inside) && inside.split(sep)[0] !== '..';
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    // Whatever the cause, the include is reported as one that could not be read.
    return undefined;
  }
}
