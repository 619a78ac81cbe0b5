import { closeSync, fstatSync } from 'node:fs';
import { resolve } from 'node:path';
import { cannot, fileError } from './file-errors';
import { mapFile, type Mapping } from './mapping';
import { Origin } from './origin';
import { gatherAt, readAt } from './positioned';
import { openRegularFile } from './regular-file';
import type { OpenSource, SourceRecipe } from './source';
import { changedError, type FileStamp, identityOf, takeStamp } from './stamp';

/**
 * A file's bytes, through a memory map where there is one. A read gives what the file holds now, or throws `changed` if
 * it has become too short. Its origin tells of other changes.
 */
export class FileSource implements OpenSource {
  readonly size: number;
  readonly origin: Origin;
  readonly recipe: SourceRecipe;
  readonly mapped: boolean;
  private readonly mapping: Mapping | undefined;
  private closed = false;

  private constructor(
    private readonly fd: number,
    stamp: FileStamp,
  ) {
    this.size = stamp.size;
    this.origin = new Origin(stamp);
    this.recipe = { stamp };
    this.mapping = mapFile(fd, stamp.size);
    this.mapped = this.mapping !== undefined;
  }

  static open(path: string): FileSource {
    const { fd, stats } = openRegularFile(path);
    try {
      refuseUnsized(path, fd, Number(stats.size));
      return new FileSource(fd, takeStamp(resolve(path), fd, stats));
    } catch (error) {
      closeSync(fd);
      throw fileError(error, path, 'read');
    }
  }

  /** The stamp's file at the stamp's size, for another thread. Throws `changed` unless it is as it was or only grew. */
  static reopen(stamp: FileStamp): FileSource {
    new Origin(stamp).assertUnchanged();
    const { fd, stats } = openRegularFile(stamp.path);
    if (identityOf(stats) === stamp.identity) return new FileSource(fd, stamp);
    closeSync(fd);
    throw changedError(stamp.path, 'replaced');
  }

  // When the map loses a page, a positioned read tells a shortened file from a failing drive.

  read(offset: number, target: Uint8Array): void {
    if (this.mapping?.addon.copy(this.mapping.handle, offset, target)) return;
    this.checkRange(offset, target.length);
    if (this.withFile((fd) => readAt(fd, offset, target)) < target.length)
      throw changedError(this.origin.path, 'shrank');
  }

  gather(offsets: Float64Array, length: number, target: Uint8Array): void {
    if (this.mapping?.addon.gather(this.mapping.handle, offsets, length, target)) return;
    if (!Number.isInteger(length) || length < 0 || offsets.length * length > target.length) throw outOfRange();
    for (let i = 0; i < offsets.length; i++) this.checkRange(offsets[i], length);
    if (!this.withFile((fd) => gatherAt(fd, offsets, length, target))) throw changedError(this.origin.path, 'shrank');
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.mapping?.addon.close(this.mapping.handle);
    closeSync(this.fd);
  }

  private checkRange(offset: number, length: number): void {
    if (!Number.isInteger(offset) || offset < 0 || offset + length > this.size) throw outOfRange();
  }

  private withFile<T>(action: (fd: number) => T): T {
    // The number of a closed descriptor may already be another file's.
    if (this.closed) throw new Error('The file is closed.');
    try {
      return action(this.fd);
    } catch (error) {
      throw fileError(error, this.origin.path, 'read');
    }
  }
}

function outOfRange(): RangeError {
  return new RangeError('A read lies outside the file or its target.');
}

/** Files such as those in /proc and /sys claim a size that has nothing to do with what they hold. */
function refuseUnsized(path: string, fd: number, size: number): void {
  if (!Number.isSafeInteger(size)) throw cannot('read', path, 'it is larger than 8 PiB, the limit');
  const found = readAt(fd, Math.max(0, size - 1), new Uint8Array(1));
  if (found !== Math.min(size, 1) && fstatSync(fd).size === size) {
    throw cannot('read', path, 'the system does not tell its true size. Copy it to an ordinary file, and open that');
  }
}
