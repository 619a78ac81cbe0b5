/**
 * gzip (RFC 1952) and zlib (RFC 1950). Node inflates, but the wrappers are read here: its own gunzip drops good output
 * when stray bytes follow a member, and ends in silence when they start with a zero.
 */
import { constants, crc32, createInflateRaw, type InflateRaw } from 'node:zlib';
import { type PackedInput, StreamFault } from './input';
import { members, skipWhile } from './members';
import { startsGzip, startsZlib } from './signatures';

const PIECE_BYTES = 512 * 1024;
const GZIP_FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16 };
const ZLIB_DICTIONARY_FLAG = 0x20;

export const gzip = members(async function* (input) {
  const header = await input.take(10);
  if (!startsGzip(header)) throw new StreamFault('unsupported', 'it does not start as that format does');
  const flags = header[3];
  if (flags & GZIP_FLAGS.extra) await input.take((await input.take(2)).readUInt16LE());
  for (const text of [GZIP_FLAGS.name, GZIP_FLAGS.comment]) {
    if (!(flags & text)) continue;
    yield* skipWhile(input, (byte) => byte !== 0);
    await input.take(1);
  }
  if (flags & GZIP_FLAGS.headerCrc) await input.take(2);

  let crc = 0;
  let size = 0;
  for await (const piece of inflate(input)) {
    crc = crc32(piece, crc);
    size = (size + piece.length) >>> 0;
    yield piece;
  }
  const trailer = await input.take(8);
  if (trailer.readUInt32LE(0) !== crc || trailer.readUInt32LE(4) !== size) throw wrongChecksum();
}, startsGzip);

export const zlib = members(async function* (input) {
  const header = await input.take(2);
  if (!startsZlib(header)) throw new StreamFault('unsupported', 'it does not start as that format does');
  if (header[1] & ZLIB_DICTIONARY_FLAG) throw new StreamFault('unsupported', 'it needs a preset dictionary');
  let adler = 1;
  for await (const piece of inflate(input)) {
    adler = adler32(piece, adler);
    yield piece;
  }
  if ((await input.take(4)).readUInt32BE() !== adler) throw wrongChecksum();
}, startsZlib);

const wrongChecksum = (): StreamFault => new StreamFault('damaged', 'its checksum does not match');

/** Inflates one stream, and leaves the input just after it. One that is cut short gives what it can, and no error. */
async function* inflate(input: PackedInput): AsyncGenerator<Uint8Array, void> {
  const engine = createInflateRaw({ chunkSize: PIECE_BYTES, finishFlush: constants.Z_SYNC_FLUSH });
  const feeding = feed(engine, input).catch((error: Error) => void engine.destroy(error));
  try {
    yield* engine as AsyncIterable<Buffer>;
    await feeding;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code === 'Z_DATA_ERROR' ? new StreamFault('damaged', message) : error;
  }
}

async function feed(engine: InflateRaw, input: PackedInput): Promise<void> {
  while (await input.hasMore()) {
    const { bytes } = input;
    const before = engine.bytesWritten;
    await new Promise((resolve) => engine.write(bytes, resolve));
    const used = engine.bytesWritten - before;
    input.advance(used);
    if (used < bytes.length) return;
  }
  engine.end();
}

function adler32(bytes: Uint8Array, earlier: number): number {
  let low = earlier & 0xffff;
  let high = earlier >>> 16;
  // The sums of this many bytes stay below 2^31.
  for (let from = 0; from < bytes.length; from += 3800) {
    for (let i = from, to = Math.min(bytes.length, from + 3800); i < to; i++) high += low += bytes[i];
    low %= 65521;
    high %= 65521;
  }
  return high * 65536 + low;
}
