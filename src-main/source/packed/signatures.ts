/** Telling how a file is packed from its first bytes. Every command asks, so this loads no decoder. */
import type { Packing } from '../../layout/format';
import { readBytes, type Source } from '../source';

/** A packing other than `auto`. */
export type PackingKind = Exclude<Packing, 'auto'>;

/** This many bytes are enough to tell any signature, the longest line of Intel HEX among them. */
export const PACKING_HEAD_BYTES = 1024;

export const PACKING_NAMES: Record<PackingKind, string> = {
  gzip: 'gzip',
  zlib: 'zlib',
  zstd: 'zstd',
  xz: 'xz',
  lzma: 'lzma',
  hex: 'hex text',
  ihex: 'Intel HEX',
  srec: 'S-records',
};

export const isCompression = (kind: PackingKind): boolean => kind !== 'hex' && kind !== 'ihex' && kind !== 'srec';

/** The packing that a source's signature shows, or null. Hex text has no signature. */
export function packingOf(source: Source): PackingKind | null {
  return packingOfHead(readBytes(source, 0, PACKING_HEAD_BYTES));
}

export function packingOfHead(head: Uint8Array): PackingKind | null {
  const bytes = Buffer.from(head.subarray(0, PACKING_HEAD_BYTES));
  if (startsGzip(bytes)) return 'gzip';
  if (startsXz(bytes)) return 'xz';
  if (isZstd(bytes)) return 'zstd';
  if (isLzma(bytes)) return 'lzma';
  if (isZlib(bytes)) return 'zlib';
  const text = textDecoderFor(bytes).decode(bytes).trimStart();
  if (/^:([\da-f]{2}){5,}[ \t]*([\r\n]|$)/i.test(text)) return 'ihex';
  return /^S[0-3]([\da-fA-F]{2}){4,}[ \t]*([\r\n]|$)/.test(text) ? 'srec' : null;
}

/** The name that a packed file's contents would have, by which their format and saved layout are found. */
export function contentsName(path: string): string {
  return path.replace(/(?<=[^\\/])\.(gz|gzip|z|zz|zlib|zst|zstd|xz|lzma)$/i, '');
}

const startsWith = (bytes: Uint8Array, ...signature: number[]): boolean =>
  signature.every((byte, i) => bytes[i] === byte);

export const startsGzip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x1f, 0x8b, 8) && !(bytes[3] & 0xe0);

const startsXz = (bytes: Uint8Array): boolean => startsWith(bytes, 0xfd, 0x37, 0x7a, 0x58, 0x5a, 0);

export const startsZlib = (bytes: Uint8Array): boolean =>
  (bytes[0] & 0x8f) === 8 && (bytes[0] * 256 + bytes[1]) % 31 === 0;

export const startsZstd = (bytes: Uint8Array): boolean =>
  startsWith(bytes, 0x28, 0xb5, 0x2f, 0xfd) || startsSkippableFrame(bytes);

const startsSkippableFrame = (bytes: Uint8Array): boolean =>
  bytes[0] >> 4 === 5 && startsWith(bytes.subarray(1), 0x2a, 0x4d, 0x18);

/** LZ4 has the same skippable frames, so the frame that follows them decides. */
function isZstd(bytes: Buffer): boolean {
  if (!startsSkippableFrame(bytes)) return startsZstd(bytes);
  return bytes.length >= 8 && isZstd(bytes.subarray(8 + bytes.readUInt32LE(4)));
}

/** The format has no signature, but encoders write the same properties, a round dictionary size, and then a zero. */
function isLzma(bytes: Buffer): boolean {
  if (bytes.length < 14 || bytes[0] !== 0x5d || bytes[13] !== 0) return false;
  const dictionary = bytes.readUInt32LE(1);
  const size = bytes.readBigInt64LE(5);
  const isRound = dictionary >= 4096 && /^1[01]0*$/.test(dictionary.toString(2));
  return isRound && (size === -1n || (size > 0n && size < 2n ** 38n));
}

/** One plain file in 2,000 starts with a valid zlib header, so the bytes after it must inflate too. */
function isZlib(bytes: Buffer): boolean {
  if (!startsZlib(bytes)) return false;
  const { constants, inflateSync } = process.getBuiltinModule('node:zlib');
  try {
    inflateSync(bytes, {
      finishFlush: bytes.length < PACKING_HEAD_BYTES / 4 ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    });
    return true;
  } catch {
    return false;
  }
}

/** Chooses a decoder by text's first bytes: UTF-8, or UTF-16 with a byte order mark, as PowerShell's `>` writes. */
export function textDecoderFor([first, second]: Uint8Array): TextDecoder {
  const mark = first * 256 + second;
  return new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8');
}
