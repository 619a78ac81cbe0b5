import { statfs } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { cannot } from './file-errors';
import { NamelessFile, temporaryFileError } from './nameless-file';
import { readAt } from './positioned';
import type { SpoolRecipe } from './source';

const BUFFER_BYTES = 4 * 2 ** 20;
/** A large spool leaves this much of its disk to other programs, and checks each time that it has grown by half as much. */
const RESERVE_BYTES = 128 * 2 ** 20;
const WHY = 'Packed files and standard input are read through a temporary file.';

/**
 * A temporary file that is written once, in order, and read while it grows. One buffer fills while the other is
 * written, so that decoding does not wait for the disk.
 */
export class Spool {
  readonly #file: NamelessFile;
  readonly #isClosed = new Int32Array(new SharedArrayBuffer(4));
  #filling = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  #spare = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  #filled = 0;
  /** The write that is under way. One that has failed stays, so that every later call fails too. */
  #writing: Promise<void> | null = null;
  #nextCheck = RESERVE_BYTES / 2;

  /** `grew` is called each time that more bytes can be read. */
  constructor(private readonly grew: () => void) {
    try {
      this.#file = new NamelessFile();
    } catch (error) {
      throw temporaryFileError(error, WHY);
    }
  }

  /** The number of bytes that can be read. */
  get size(): number {
    return this.#file.size;
  }

  get recipe(): Omit<SpoolRecipe, 'stamp'> {
    return { kind: 'spool', fd: this.#file.fd, size: this.size, isClosed: this.#isClosed };
  }

  /** Copies the bytes. One call must end before the next. */
  async append(bytes: Uint8Array): Promise<void> {
    for (let from = 0; from < bytes.length;) {
      if (this.#filled === BUFFER_BYTES) await this.#writing;
      if (this.#isClosed[0]) return;
      const part = bytes.subarray(from, from + BUFFER_BYTES - this.#filled);
      this.#filling.set(part, this.#filled);
      this.#filled += part.length;
      from += part.length;
      if (!this.#writing) this.#write();
    }
  }

  /** Resolves when all that was appended can be read. */
  async flush(): Promise<void> {
    while (this.#writing) await this.#writing;
  }

  /** Tells whether the spool has these bytes at `offset`. */
  holds(offset: number, bytes: Uint8Array): boolean {
    const found = Buffer.allocUnsafe(bytes.length);
    return readAt(this.#file.fd, offset, found) === bytes.length && found.equals(bytes);
  }

  close(): void {
    if (Atomics.exchange(this.#isClosed, 0, 1) === 0) this.#file.close();
  }

  #write(): void {
    const bytes = this.#filling.subarray(0, this.#filled);
    [this.#filling, this.#spare] = [this.#spare, this.#filling];
    this.#filled = 0;
    this.#writing = this.#store(bytes).then(() => {
      this.#writing = null;
      if (this.#isClosed[0]) return;
      if (this.#filled > 0) this.#write();
      this.grew();
    });
    // The failure reaches whoever appends or flushes next.
    this.#writing.catch(() => {});
  }

  async #store(bytes: Uint8Array): Promise<void> {
    try {
      await this.#file.append(bytes);
      if (this.size < this.#nextCheck) return;
      this.#nextCheck = this.size + RESERVE_BYTES / 2;
      if ((await freeBytes()) < RESERVE_BYTES) throw cannot('write', tmpdir(), 'the disk is nearly full');
    } catch (error) {
      throw temporaryFileError(error, WHY);
    }
  }
}

/** Some drives do not tell, or claim no size at all. */
async function freeBytes(): Promise<number> {
  const disk = await statfs(tmpdir()).catch(() => null);
  return disk && disk.blocks > 0 ? disk.bavail * disk.bsize : Infinity;
}
