/** Blocks of bytes that stay in memory up to a budget, and go to a temporary file past it. */
import { close, openSync, rm, unlinkSync, write } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { cannot, fileError } from '../source/file-errors';
import { readAt } from '../source/positioned';

/** The bytes that one list of rows may keep in memory. */
export const MEMORY_BUDGET = 128 * 2 ** 20;

/** Bytes, or where any thread can read them while their spill is open. */
export type Block = Uint8Array | { fd: number; offset: number; length: number };

export class Spill {
  #room: number;
  #file: { fd: number; size: number; leftover: string | null } | null = null;
  #writing: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(budget: number) {
    this.#room = budget;
  }

  /** Takes over the bytes. One call must end before the next. */
  async keep(bytes: Uint8Array): Promise<Block> {
    if (bytes.length <= this.#room || this.#closed) {
      this.#room -= bytes.length;
      return bytes;
    }
    try {
      const file = (this.#file ??= { ...openNameless(), size: 0 });
      const block = { fd: file.fd, offset: file.size, length: bytes.length };
      await (this.#writing = writeAll(file.fd, bytes, file.size));
      file.size += bytes.length;
      return block;
    } catch (error) {
      const failure = fileError(error, tmpdir(), 'write');
      const variable = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';
      failure.message += ` This many rows need a temporary file. Set ${variable} to use another folder.`;
      throw failure;
    }
  }

  /** No task may still be reading a block. Freeing a large file takes a while, so that goes on in the background. */
  close(): void {
    const file = this.#file;
    this.#file = null;
    this.#closed = true;
    if (!file) return;
    const release = (): void => close(file.fd, () => file.leftover && rm(file.leftover, () => {}));
    this.#writing.then(release, release);
  }
}

/** The part shares a block's memory. */
export function partOf(block: Block, from: number, to: number): Block {
  return 'fd' in block ? { fd: block.fd, offset: block.offset + from, length: to - from } : block.subarray(from, to);
}

export function copyBlock(block: Block, target: Uint8Array): void {
  if (!('fd' in block)) return target.set(block);
  let length: number;
  try {
    length = readAt(block.fd, block.offset, target.subarray(0, block.length));
  } catch (error) {
    throw fileError(error, tmpdir(), 'read');
  }
  if (length < block.length) throw cannot('read', tmpdir(), 'a temporary file there was cut short');
}

/** The file loses its name at once where the system allows, so that it goes with the process however that ends. */
function openNameless(): { fd: number; leftover: string | null } {
  const path = join(tmpdir(), `bytegrid-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const fd = openSync(path, 'wx+', 0o600);
  try {
    unlinkSync(path);
    return { fd, leftover: null };
  } catch {
    return { fd, leftover: path };
  }
}

async function writeAll(fd: number, bytes: Uint8Array, offset: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    done += (await promisify(write)(fd, bytes, done, bytes.length - done, offset + done)).bytesWritten;
  }
}
