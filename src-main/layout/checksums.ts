/**
 * The checksums that a layout can work out over a record's bytes. They are our own because the packages for CRCs take
 * a whole buffer and make objects for each call, which costs more than a short frame's bytes do.
 */
import { CRC_CATALOGUE } from './crc-catalogue';
import { toInteger, type Integer } from './expression/arithmetic';

/** Covers the bytes from `from` up to `to`. `view` is over the same memory as `bytes`. */
export type Checksum = (bytes: Uint8Array, view: DataView, from: number, to: number) => Integer;

/** A CRC in the terms of the RevEng catalogue. `poly` lacks its top bit, and neither it nor `init` is reflected. */
export interface CrcParameters {
  width: number;
  poly: bigint;
  init: bigint;
  refin: boolean;
  refout: boolean;
  xorout: bigint;
}

export interface CrcModel extends CrcParameters {
  name: string;
  aliases: string[];
}

/** The most bits that `crcOf` can work with. */
export const WIDEST_CRC = 96;

export const CRC_MODELS: CrcModel[] = CRC_CATALOGUE.map(([name, width, poly, init, refin, refout, xorout, aliases]) => {
  return { name, aliases: aliases?.split(' ') ?? [], width, poly, init, refin, refout, xorout };
});

/** Finds a model by its name or an alias, in any letter case. */
export function crcNamed(name: string): CrcModel | undefined {
  const wanted = name.trim().toUpperCase();
  return CRC_MODELS.find((model) => model.name === wanted || model.aliases.includes(wanted));
}

const built = new WeakMap<CrcParameters, Checksum>();

/** The width must be from 1 to `WIDEST_CRC`. Bits of the other parameters above the width are ignored. */
export function crcOf(model: CrcParameters): Checksum {
  const checksum = built.get(model) ?? (model.width <= 32 ? narrowCrc(model) : wideCrc(model));
  built.set(model, checksum);
  return checksum;
}

/** Reverses the order of the groups of `step` bits in a value of `bits` bits. */
function reversed(value: bigint, bits: number, step = 1): bigint {
  let result = 0n;
  for (let at = 0; at < bits; at += step) result = (result << BigInt(step)) | BigInt.asUintN(step, value >> BigInt(at));
  return result;
}

/**
 * A register of `bits` bits in which the next byte of input always meets the lowest byte, so that one loop serves every
 * model. A reflected CRC is so by nature. Any other is moved to the top of the register, whose bytes are then swapped.
 * `table` gives what the register becomes when it holds only that byte, and eight bits are shifted out.
 */
function registerOf({ width, poly, init, refin }: CrcParameters, bits: number): { start: bigint; table: bigint[] } {
  const arrange = (value: bigint): bigint =>
    refin ? reversed(value, width) : reversed(value << BigInt(bits - width), bits, 8);
  const divisor = reversed(poly, width);
  const table = [0n];
  for (let bit = 1n; bit < 256n; bit <<= 1n) {
    let remainder = refin ? bit : reversed(bit, 8);
    for (let i = 0; i < 8; i++) remainder = (remainder >> 1n) ^ (remainder & 1n ? divisor : 0n);
    // A CRC is linear, so the entries of the eight single bits give all the others.
    const entry = arrange(reversed(remainder, width));
    table.push(...table.map((lower) => lower ^ entry));
  }
  return { start: arrange(init), table };
}

const wordOf = (value: bigint, index = 0): number => Number(BigInt.asIntN(32, value >> BigInt(32 * index)));

const swapBytes = (word: number): number =>
  (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);

/** Takes eight bytes a step ("slicing by 8"). The nth run of 256 entries is for a byte that n more bytes follow. */
function narrowCrc(model: CrcParameters): Checksum {
  const { width, refin, refout } = model;
  const register = registerOf(model, 32);
  const table = new Int32Array(8 * 256);
  table.set(register.table.map((entry) => wordOf(entry)));
  for (let i = 256; i < table.length; i++) table[i] = (table[i - 256] >>> 8) ^ table[table[i - 256] & 255];
  const start = wordOf(register.start);
  const xorout = wordOf(BigInt.asUintN(width, model.xorout));

  return (bytes, view, from, to) => {
    let crc = start | 0;
    let at = from;
    for (; at + 8 <= to; at += 8) {
      const low = crc ^ view.getInt32(at, true);
      const high = view.getInt32(at + 4, true);
      crc =
        table[1792 + (low & 255)] ^
        table[1536 + ((low >>> 8) & 255)] ^
        table[1280 + ((low >>> 16) & 255)] ^
        table[1024 + (low >>> 24)] ^
        table[768 + (high & 255)] ^
        table[512 + ((high >>> 8) & 255)] ^
        table[256 + ((high >>> 16) & 255)] ^
        table[high >>> 24];
    }
    if (at + 4 <= to) {
      const word = crc ^ view.getInt32(at, true);
      crc =
        table[768 + (word & 255)] ^
        table[512 + ((word >>> 8) & 255)] ^
        table[256 + ((word >>> 16) & 255)] ^
        table[word >>> 24];
      at += 4;
    }
    for (; at < to; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255];
    if (!refin) crc = swapBytes(crc) >>> (32 - width);
    if (refin !== refout) crc = wordOf(reversed(BigInt(crc), width));
    return (crc ^ xorout) >>> 0;
  };
}

/** Takes one byte a step, with the register in three words. */
function wideCrc(model: CrcParameters): Checksum {
  const { width, refin, refout } = model;
  const wordsOf = (value: bigint): number[] => [0, 1, 2].map((index) => wordOf(value, index));
  const register = registerOf(model, WIDEST_CRC);
  const table = Int32Array.from(register.table.flatMap(wordsOf));
  const start = Int32Array.from(wordsOf(register.start));
  const xorout = BigInt.asUintN(width, model.xorout);
  const result = new DataView(new ArrayBuffer(12));

  return (bytes, _view, from, to) => {
    let low = start[0];
    let middle = start[1];
    let high = start[2];
    for (let at = from; at < to; at++) {
      const entry = 3 * ((low ^ bytes[at]) & 255);
      low = ((low >>> 8) | (middle << 24)) ^ table[entry];
      middle = ((middle >>> 8) | (high << 24)) ^ table[entry + 1];
      high = (high >>> 8) ^ table[entry + 2];
    }
    result.setInt32(0, low, true);
    result.setInt32(4, middle, true);
    result.setInt32(8, high, true);
    const crc = refin
      ? (BigInt(result.getUint32(8, true)) << 64n) | result.getBigUint64(0, true)
      : ((result.getBigUint64(0) << 32n) | BigInt(result.getUint32(8))) >> BigInt(WIDEST_CRC - width);
    return toInteger((refin === refout ? crc : reversed(crc, width)) ^ xorout);
  };
}

/** The sum of the bytes, which is not cut to any width. */
export const sum: Checksum = (bytes, view, from, to) => {
  let total = 0;
  let at = from;
  for (; at + 4 <= to; at += 4) {
    const word = view.getInt32(at, true);
    const pairs = (word & 0xff00ff) + ((word >>> 8) & 0xff00ff);
    total += (pairs & 0xffff) + (pairs >>> 16);
  }
  for (; at < to; at++) total += bytes[at];
  return total;
};

/** The exclusive or of the bytes. */
export const xor: Checksum = (bytes, view, from, to) => {
  let word = 0;
  let at = from;
  for (; at + 4 <= to; at += 4) word ^= view.getInt32(at, true);
  for (; at < to; at++) word ^= bytes[at];
  word ^= word >>> 16;
  return (word ^ (word >>> 8)) & 255;
};

/** The two running sums of u-blox's UBX protocol, each modulo 256, with the first in the low byte. */
export const fletcher: Checksum = (bytes, view, from, to) => {
  let a = 0;
  let b = 0;
  let at = from;
  // Each of a word's four bytes has its own two sums, in 16-bit lanes, which hold those of up to 22 words.
  while (at + 4 <= to) {
    const length = Math.min(88, (to - at) & ~3);
    let evenA = 0;
    let oddA = 0;
    let evenB = 0;
    let oddB = 0;
    for (const end = at + length; at < end; at += 4) {
      const word = view.getInt32(at, true);
      evenA = (evenA + (word & 0x00ff00ff)) | 0;
      oddA = (oddA + ((word >>> 8) & 0x00ff00ff)) | 0;
      evenB = (evenB + evenA) | 0;
      oddB = (oddB + oddA) | 0;
    }
    // A byte counts four times for each word from its own on, less once for each byte before it in its word.
    const excess = oddA + 2 * (evenA >>> 16) + 3 * (oddA >>> 16);
    b = (b + a * length + 4 * (evenB + oddB + (evenB >>> 16) + (oddB >>> 16)) - excess) & 255;
    a = (a + evenA + oddA + (evenA >>> 16) + (oddA >>> 16)) & 255;
  }
  for (; at < to; at++) {
    a = (a + bytes[at]) | 0;
    b = (b + a) | 0;
  }
  return (a & 255) | ((b & 255) << 8);
};
