/** Blocks of bytes that stay in memory up to a budget, and go to a temporary file past it. */
import { tmpdir } from 'node:os';
import { cannot, fileError } from '../source/file-errors';
import { NamelessFile, temporaryFileError } from '../source/nameless-file';
import { readAt } from '../source/positioned';

/** The bytes that one list of rows may keep in memory. */
export const MEMORY_BUDGET = 128 * 2 ** 20;

/** Bytes, or where any thread can read them while their spill is open. */
export type Block = Uint8Array | { fd: number; offset: number; length: number };

export class Spill {
  #room: number;
  #file: NamelessFile | null = null;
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
      const file = (this.#file ??= new NamelessFile());
      const block = { fd: file.fd, offset: file.size, length: bytes.length };
      await file.append(bytes);
      return block;
    } catch (error) {
      throw temporaryFileError(error, 'This many rows need a temporary file.');
    }
  }

  /** Frees the blocks. No task may still be reading one. */
  close(): void {
    this.#file?.close();
    this.#file = null;
    this.#closed = true;
  }
}

/** Gives a range of a block, which shares the block's memory. */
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
