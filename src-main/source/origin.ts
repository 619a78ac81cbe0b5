import type { BigIntStats } from 'node:fs';
import { parse } from 'node:path';
import { fileError } from './file-errors';
import { contentsName } from './packed/signatures';
import type { Source } from './source';
import { changedError, changeSince, type FileChange, type FileStamp, identityOf, statOrNothing } from './stamp';

/**
 * The file that a source's bytes come from, as it was when it was opened. The bytes may be the file's own, or made from
 * them. An origin holds nothing open, so it still answers after its source is closed.
 */
export interface Origin {
  /** The absolute path. It is null, as is the stamp, for a file that the shell opened as standard input. */
  readonly path: string | null;
  readonly stamp: FileStamp | null;
  /** Throws `changed` unless the file is as it was or only grew. */
  assertUnchanged(): void;
  /** Whether `other` is this file under any name, or the file that has taken its name. Neither may be overwritten. */
  isSameFile(other: BigIntStats): boolean;
  /**
   * The files beside this one that its layout reads too. They must stay unchanged as well, and may not be overwritten.
   */
  readonly companions?: Origin[];
  /** Opens the file that has its name but this extension, or gives null. Only a file that has a path has this. */
  openBeside?(extension: string): Source | null;
}

/** The origin of a file that was opened by its name. */
export class FileOrigin implements Origin {
  readonly companions: Origin[] = [];

  /** `open` opens a file beside it, as a source that its user need not close. */
  constructor(
    readonly stamp: FileStamp,
    private readonly open: (path: string) => Source,
  ) {}

  get path(): string {
    return this.stamp.path;
  }

  openBeside(extension: string): Source | null {
    const found = pathsBeside(this.path, extension).find((path) => statOrNothing(path)?.isFile());
    return found === undefined ? null : this.open(found);
  }

  /** What has happened to the file since it was opened. Ask after the last read, to know that all saw the same contents. */
  change(): FileChange {
    try {
      return changeSince(this.stamp);
    } catch (error) {
      throw fileError(error, this.path, 'read');
    }
  }

  assertUnchanged(): void {
    const change = this.change();
    if (change !== 'none' && change !== 'grew') throw changedError(this.path, change);
    for (const companion of this.companions) companion.assertUnchanged();
  }

  isSameFile(other: BigIntStats): boolean {
    if (this.companions.some((companion) => companion.isSameFile(other))) return true;
    const underItsName = statOrNothing(this.path);
    const { named, open } = this.stamp.identity;
    return [named, open, underItsName && identityOf(underItsName)].includes(identityOf(other));
  }
}

/** Files that were copied from DOS or Windows have their extensions in any letter case. */
function pathsBeside(ownPath: string, extension: string): string[] {
  const path = contentsName(ownPath);
  const stem = path.slice(0, path.length - parse(path).ext.length);
  const lower = extension.toLowerCase();
  const spellings = new Set([extension, lower, lower.toUpperCase(), lower[0].toUpperCase() + lower.slice(1)]);
  return [...spellings].map((spelling) => `${stem}.${spelling}`);
}
