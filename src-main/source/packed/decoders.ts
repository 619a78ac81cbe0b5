import type { Decoder, PackedInput } from './input';
import type { PackingKind } from './signatures';

/** Each decoder is loaded when it is first needed. */
const DECODERS: Record<PackingKind, () => Promise<Decoder>> = {
  gzip: async () => (await import('./deflate')).gzip,
  zlib: async () => (await import('./deflate')).zlib,
  zstd: async () => (await import('./zstd')).zstd,
  xz: async () => (await import('./xz')).xz,
  lzma: async () => (await import('./lzma')).lzma,
  hex: async () => (await import('./hex')).hex,
  ihex: async () => (await import('./address-records')).ihex,
  srec: async () => (await import('./address-records')).srec,
};

/** The input's contents in pieces, as a `Decoder` gives them. With no kind, they are its own bytes. */
export async function* contentsOf(input: PackedInput, kind: PackingKind | null): AsyncGenerator<Uint8Array, void> {
  if (!(await input.hasMore())) return;
  if (kind) return yield* (await DECODERS[kind]())(input);
  while (await input.hasMore()) yield input.advance(input.bytes.length);
}
