import { tmpdir } from 'node:os';
import { cancelled } from '../messages/errors';
import { DescriptorReader } from './descriptor-reader';
import { cannot, fileError } from './file-errors';
import type { Origin } from './origin';
import type { Flaw, OpenSource, SpoolRecipe } from './source';

/** The bytes that a spool had at one moment. Any thread can read them until the spool is closed. */
export class SpoolSource implements OpenSource {
  readonly size: number;
  readonly #reader: DescriptorReader;

  constructor(
    readonly recipe: SpoolRecipe,
    readonly origin: Origin | null,
    readonly flaw?: Flaw,
  ) {
    this.size = recipe.size;
    this.#reader = new DescriptorReader(recipe.fd, recipe.size);
  }

  read(offset: number, target: Uint8Array): void {
    this.#checked(() => this.#reader.read(offset, target));
  }

  gather(offsets: Float64Array, length: number, target: Uint8Array): void {
    this.#checked(() => this.#reader.gather(offsets, length, target));
  }

  close(): void {
    this.#reader.unmap();
  }

  #checked(read: () => boolean): void {
    let failure: unknown;
    try {
      if (!read()) failure = cannot('read', tmpdir(), 'a temporary file there was cut short');
    } catch (error) {
      failure = error instanceof RangeError ? error : fileError(error, tmpdir(), 'read');
    }
    // This is asked after the read, because the number of a closed descriptor may already be another file's.
    if (Atomics.load(this.recipe.isClosed, 0)) throw cancelled();
    if (failure) throw failure;
  }
}
