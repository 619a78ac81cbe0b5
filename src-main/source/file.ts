import { closeSync, fstatSync } from 'node:fs';
import { resolve } from 'node:path';
import { DescriptorReader } from './descriptor-reader';
import { cannot, fileError } from './file-errors';
import { FileOrigin } from './origin';
import { readAt } from './positioned';
import { openRegularFile } from './regular-file';
import type { OpenSource, SourceRecipe } from './source';
import { changedError, type FileStamp, identityOf, statOrNothing, takeStamp } from './stamp';

/** A gather of more records than a screen shows is part of a job, whose next task will want the same pages. */
const RECORDS_OF_A_JOB = 1024;
/** How long a job's map is kept for its next task. */
const KEEP_MAP_MS = 50;

/**
 * A file's bytes, through a memory map where there is one. A read gives what the file holds now, or throws `changed` if
 * it has become too short. Its origin tells of other changes.
 *
 * Windows lets no program shorten a file that is mapped, or have to itself one that is open. So there the file is opened
 * and mapped by the first read that needs it, and let go as soon as the running code returns to the event loop.
 */
export class FileSource implements OpenSource {
  readonly size: number;
  readonly origin: FileOrigin;
  readonly recipe: SourceRecipe;
  readonly mapped: boolean;
  readonly #letsGo: boolean;
  #reader: DescriptorReader | null = null;
  #keeping: NodeJS.Timeout | undefined;
  #closed = false;

  private constructor(fd: number, stamp: FileStamp, letsGo = process.platform === 'win32') {
    this.#letsGo = letsGo;
    this.size = stamp.size;
    this.origin = originOf(stamp);
    this.recipe = { kind: 'file', stamp };
    this.mapped = this.#hold(fd).mapped;
  }

  /**
   * Opens a file. With `letsGo`, it is held only while it is read, on every system, so the source need not be closed.
   */
  static open(path: string, { letsGo }: { letsGo?: true } = {}): FileSource {
    const file = openRegularFile(path);
    try {
      refuseUnsized(path, file.fd, Number(file.stats.size));
      return new FileSource(file.fd, takeStamp(resolve(path), file), letsGo);
    } catch (error) {
      closeSync(file.fd);
      throw fileError(error, path, 'read');
    }
  }

  /** The stamp's file at the stamp's size, for another thread. Throws `changed` unless it is as it was or only grew. */
  static reopen(stamp: FileStamp): FileSource {
    originOf(stamp).assertUnchanged();
    return new FileSource(openAgain(stamp), stamp);
  }

  read(offset: number, target: Uint8Array): void {
    this.#use((reader) => reader.read(offset, target));
  }

  gather(offsets: Float64Array, length: number, target: Uint8Array): void {
    this.#use((reader) => reader.gather(offsets, length, target));
    if (!this.#letsGo || offsets.length < RECORDS_OF_A_JOB) return;
    // A new map would fault in a page for each scattered record, which is no quicker than a system call for each.
    this.#keeping = this.#keeping?.refresh() ?? setTimeout(() => this.#letGo(), KEEP_MAP_MS).unref();
  }

  close(): void {
    this.#closed = true;
    this.#letGo();
  }

  #use(read: (reader: DescriptorReader) => boolean): void {
    if (this.#closed) throw new Error('The file is closed.');
    try {
      if (read(this.#reader ?? this.#hold(openAgain(this.origin.stamp)))) return;
    } catch (error) {
      throw error instanceof RangeError ? error : fileError(error, this.origin.path, 'read');
    }
    throw changedError(this.origin.path, 'shrank');
  }

  #hold(fd: number): DescriptorReader {
    if (this.#letsGo) queueMicrotask(() => this.#keeping || this.#letGo());
    return (this.#reader = new DescriptorReader(fd, this.size));
  }

  #letGo(): void {
    const reader = this.#reader;
    clearTimeout(this.#keeping);
    this.#keeping = undefined;
    this.#reader = null;
    if (!reader) return;
    reader.unmap();
    closeSync(reader.fd);
  }
}

export function originOf(stamp: FileStamp): FileOrigin {
  return new FileOrigin(stamp, (path) => FileSource.open(path, { letsGo: true }));
}

/** Opens the file under the stamp's name, and throws `changed` if that is now another file or none. */
function openAgain({ path, identity }: FileStamp): number {
  try {
    const { fd, stats } = openRegularFile(path);
    if (identityOf(stats) === identity.open) return fd;
    closeSync(fd);
  } catch (error) {
    const now = statOrNothing(path);
    if (!now) throw changedError(path, 'deleted');
    if (now.isFile()) throw error;
  }
  throw changedError(path, 'replaced');
}

/** Files such as those in /proc and /sys claim a size that has nothing to do with what they hold. */
export function refuseUnsized(path: string, fd: number, size: number): void {
  if (!Number.isSafeInteger(size)) throw cannot('read', path, 'it is larger than 8 PiB, the limit');
  const found = readAt(fd, Math.max(0, size - 1), new Uint8Array(1));
  if (found !== Math.min(size, 1) && fstatSync(fd).size === size) {
    throw cannot('read', path, 'the system does not tell its true size. Copy it to an ordinary file, and open that');
  }
}
