import type { BigIntStats } from 'node:fs';
import { fileError } from './file-errors';
import { changedError, changeSince, type FileChange, type FileStamp, identityOf, statOrNothing } from './stamp';

/**
 * The file that a source's bytes come from, as it was when it was opened. The bytes may be the file's own, or made from
 * them. An origin holds nothing open, so it still answers after its source is closed.
 */
export class Origin {
  constructor(readonly stamp: FileStamp) {}

  /** The file's absolute path. */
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

  /** Throws `changed` unless the file is as it was or only grew. */
  assertUnchanged(): void {
    const change = this.change();
    if (change !== 'none' && change !== 'grew') throw changedError(this.path, change);
  }

  /** Whether `other` is this file under any name, or the file that has taken its name. Neither may be overwritten. */
  isSameFile(other: BigIntStats): boolean {
    const underItsName = statOrNothing(this.path);
    const { named, open } = this.stamp.identity;
    return [named, open, underItsName && identityOf(underItsName)].includes(identityOf(other));
  }
}
