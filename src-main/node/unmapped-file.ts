import { closeSync } from 'node:fs';
import { resolve } from 'node:path';
import { BytegridError } from '../messages/errors';
import { refuseUnsized } from '../source/file';
import { fileError } from '../source/file-errors';
import { FileOrigin } from '../source/origin';
import { gatherAt, readAt } from '../source/positioned';
import { openRegularFile } from '../source/regular-file';
import type { OpenSource } from '../source/source';
import { changedError, takeStamp } from '../source/stamp';

/**
 * A file's bytes by system calls alone, so that a program needs no native code and its memory stays small. A program uses
 * each value as soon as it has it, so every read is followed by the check that the file has not changed.
 */
export class UnmappedFile implements OpenSource {
  readonly size: number;
  readonly origin: FileOrigin;
  readonly recipe = null;
  #fd: number | null;
  /** The files beside it that have been opened, which are closed with it. */
  readonly #others = new Map<string, UnmappedFile>();

  constructor(path: string) {
    const file = openRegularFile(path);
    try {
      this.size = Number(file.stats.size);
      refuseUnsized(path, file.fd, this.size);
      this.origin = new FileOrigin(takeStamp(resolve(path), file), (other) => this.#openOther(other));
      this.#fd = file.fd;
    } catch (error) {
      closeSync(file.fd);
      throw fileError(error, path, 'read');
    }
  }

  read(offset: number, target: Uint8Array): void {
    this.#use((fd) => readAt(fd, offset, target) === target.length);
  }

  gather(offsets: Float64Array, length: number, target: Uint8Array): void {
    this.#use((fd) => gatherAt(fd, offsets, length, target));
  }

  close(): void {
    for (const other of this.#others.values()) other.close();
    if (this.#fd !== null) closeSync(this.#fd);
    this.#fd = null;
  }

  #openOther(path: string): UnmappedFile {
    const other = this.#others.get(path) ?? new UnmappedFile(path);
    this.#others.set(path, other);
    return other;
  }

  #use(read: (fd: number) => boolean): void {
    const { path } = this.origin;
    if (this.#fd === null) throw closedError();
    let isWhole: boolean;
    try {
      isWhole = read(this.#fd);
    } catch (error) {
      throw fileError(error, path, 'read');
    }
    if (!isWhole) throw changedError(path, 'shrank');
    this.origin.assertUnchanged();
  }
}

export function closedError(): BytegridError {
  return new BytegridError('usage', 'The file has been closed.');
}
