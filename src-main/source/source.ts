import type { Origin } from './origin';
import type { FileStamp } from './stamp';

/** Bytes that can be read at any offset. Everything above this folder sees a file through this interface. */
export interface Source {
  /** The size in bytes, which is fixed for the life of the source: a file that has grown is opened again. */
  readonly size: number;
  /** The file that the bytes come from, or null if there is none. A source that wraps another passes this on. */
  readonly origin: Origin | null;
  /** What another thread needs to open the same bytes, or null if only this thread has them. */
  readonly recipe: SourceRecipe | null;
  /** What is wrong with the packed stream that the bytes were made from, if anything is. */
  readonly flaw?: Flaw;
  /** Fills all of `target` from `offset`. The range must lie within `size`. Throws `changed` if the bytes are gone. */
  read(offset: number, target: Uint8Array): void;
  /** Copies `length` bytes from each of `offsets`, one after another, into `target`. */
  gather(offsets: Float64Array, length: number, target: Uint8Array): void;
}

/** The bytes of a `faulty` source are right as far as they go. Those of a `fatal` one fail a command. */
export interface Flaw {
  verdict: 'faulty' | 'fatal';
  note: string;
}

/** A source that holds something of the system's until it is closed. */
export interface OpenSource extends Source {
  close(): void;
}

/** What another thread needs to open the same source. It is plain data, which can cross threads. */
export type SourceRecipe = { kind: 'file'; stamp: FileStamp } | SpoolRecipe;

/** The first `size` bytes of a spool. All threads share its descriptor, and the flag that says when that is gone. */
export interface SpoolRecipe {
  kind: 'spool';
  fd: number;
  size: number;
  isClosed: Int32Array;
  /** The stamp of the file that was unpacked, if there is one. */
  stamp: FileStamp | null;
}

export function memorySource(bytes: Uint8Array): Source {
  return {
    size: bytes.length,
    origin: null,
    recipe: null,
    read: (offset, target) => target.set(bytes.subarray(offset, offset + target.length)),
    gather: (offsets, length, target) =>
      offsets.forEach((offset, i) => target.set(bytes.subarray(offset, offset + length), i * length)),
  };
}

/** Reads up to `length` bytes from `offset`. It gives fewer, or none, at the end of the source. */
export function readBytes(source: Source, offset: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - offset)));
  if (bytes.length > 0) source.read(offset, bytes);
  return bytes;
}
