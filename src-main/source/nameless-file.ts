import { close, openSync, rm, unlinkSync, write } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { BytegridError } from '../messages/errors';
import { fileError } from './file-errors';

/** A temporary file that loses its name at once where the system allows, so that it goes with the process however that ends. */
export class NamelessFile {
  readonly fd: number;
  size = 0;
  /** The name, if it could not be removed while the file is open. */
  readonly #leftover: string | null = null;
  #writing: Promise<unknown> = Promise.resolve();

  constructor() {
    const path = join(tmpdir(), `bytegrid-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    this.fd = openSync(path, 'wx+', 0o600);
    try {
      unlinkSync(path);
    } catch {
      this.#leftover = path;
    }
  }

  /** Adds bytes to the end of the file. One call must end before the next starts. */
  async append(bytes: Uint8Array): Promise<void> {
    await (this.#writing = writeAll(this.fd, bytes, this.size));
    this.size += bytes.length;
  }

  /** Freeing a large file takes a while, so that goes on in the background. */
  close(): void {
    const release = (): void => close(this.fd, () => this.#leftover && rm(this.#leftover, () => {}));
    this.#writing.then(release, release);
  }
}

/** A failure to write a temporary file, with a sentence on why one is needed, and how to put it elsewhere. */
export function temporaryFileError(error: unknown, why: string): BytegridError {
  const failure = fileError(error, tmpdir(), 'write');
  failure.message += ` ${why} Set ${process.platform === 'win32' ? 'TEMP' : 'TMPDIR'} to use another folder.`;
  return failure;
}

async function writeAll(fd: number, bytes: Uint8Array, offset: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    done += (await promisify(write)(fd, bytes, done, bytes.length - done, offset + done)).bytesWritten;
  }
}
