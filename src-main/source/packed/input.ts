/** What every decoder reads from, and how it reports a stream that is not sound. */
import type { Source } from '../source';
import { PACKING_HEAD_BYTES } from './signatures';

/**
 * Turns packed bytes into their contents. Each piece is good only until the next is asked for, and takes at most a few
 * milliseconds to make. It throws a `StreamFault` after the last piece that it could make.
 */
export type Decoder = (input: PackedInput) => AsyncGenerator<Uint8Array, void>;

/**
 * The contents so far are right, though not all, when a stream is `cut-short` or has `trailing` bytes. Those of a
 * `damaged` one may be wrong. An `unsupported` one is sound for all we know. The message completes a sentence.
 */
export class StreamFault extends Error {
  constructor(
    readonly kind: 'cut-short' | 'trailing' | 'damaged' | 'unsupported',
    reason = '',
  ) {
    super(reason);
  }
}

const CHUNK_BYTES = 256 * 1024;

/** Bytes that come in order and only once, with room to look ahead. */
export class PackedInput {
  /** The bytes that have arrived and are not used yet. */
  bytes: Uint8Array = new Uint8Array();
  /** How many bytes have been used. */
  offset = 0;
  /** The bytes that arrived first, by which a message can tell what the input really is. */
  head: Uint8Array = new Uint8Array();

  /** `size` is null where it is not known beforehand, as with a pipe. */
  constructor(
    private readonly chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>,
    readonly size: number | null,
  ) {}

  static of(source: Source): PackedInput {
    return new PackedInput(chunksOf(source), source.size);
  }

  /** All the bytes that are waiting, of which there are at least `length` unless the input ends first. */
  async peek(length = 1): Promise<Uint8Array> {
    while (this.bytes.length < length) {
      const next = await this.chunks.next();
      if (next.done) break;
      this.bytes = this.bytes.length === 0 ? next.value : Buffer.concat([this.bytes, next.value]);
      if (this.offset === 0) this.head = Buffer.from(this.bytes.subarray(0, PACKING_HEAD_BYTES));
    }
    return this.bytes;
  }

  /** Uses up bytes that are waiting, and gives them. */
  advance(length: number): Uint8Array {
    const used = this.bytes.subarray(0, length);
    this.bytes = this.bytes.subarray(length);
    this.offset += used.length;
    return used;
  }

  /** The next `length` bytes, without which the stream is cut short. */
  async take(length: number): Promise<Buffer> {
    if ((await this.peek(length)).length < length) throw new StreamFault('cut-short');
    return Buffer.from(this.advance(length));
  }

  async hasMore(): Promise<boolean> {
    return (await this.peek()).length > 0;
  }
}

/** Two buffers take turns, as what is left of one chunk is copied only after the next has been read. */
function* chunksOf(source: Source): Generator<Uint8Array> {
  const buffers = [0, 1].map(() => Buffer.allocUnsafeSlow(Math.min(CHUNK_BYTES, source.size)));
  for (let offset = 0; offset < source.size; offset += CHUNK_BYTES) {
    const chunk = buffers[(offset / CHUNK_BYTES) % 2].subarray(0, source.size - offset);
    source.read(offset, chunk);
    yield chunk;
  }
}
