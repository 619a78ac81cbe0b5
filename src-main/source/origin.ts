import type { BigIntStats } from 'node:fs';
import { fileError } from './file-errors';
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
}

/** The origin of a file that was opened by its name. */
export class FileOrigin implements Origin {
  /** The files beside it that its layout reads too. They must stay unchanged as well, and may not be overwritten. */
  readonly companions: Origin[] = [];

  constructor(readonly stamp: FileStamp) {}

  get path(): string {
    return this.stamp.path;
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
