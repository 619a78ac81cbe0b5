/** The ways in which frames are delimited, with the delimiter escaped wherever it occurs within one. */
import type { Framing } from '../layout/format';

export interface Escaping {
  delimiter: number;
  /** Writes the frame between `from` and `to` at the start of `target`, and gives its size, or -1 if it is malformed. */
  unescape(bytes: Uint8Array, from: number, to: number, target: Uint8Array): number;
  /** Where the byte at `index` of the unescaped frame starts in the escaped one. */
  placeOf(escaped: Uint8Array, index: number): number;
}

/**
 * Consistent Overhead Byte Stuffing (Cheshire and Baker, 1999). A code byte n is followed by n - 1 bytes of data, and
 * stands for a zero after them unless it is 255 or the last.
 */
const cobs: Escaping = {
  delimiter: 0,
  unescape(bytes, from, to, target) {
    let size = 0;
    for (let at = from; at < to;) {
      const code = bytes[at++];
      const end = at + code - 1;
      if (end > to) return -1;
      while (at < end) target[size++] = bytes[at++];
      if (code < 255 && at < to) target[size++] = 0;
    }
    return size;
  },
  placeOf(escaped, index) {
    // Each code byte stands for the zero before it, except the first and those after a full block.
    let place = index + 1;
    for (let at = 0; escaped[at] > 0 && at + escaped[at] <= place; at += escaped[at]) if (escaped[at] === 255) place++;
    return place;
  },
};

const END = 0xc0;
const ESC = 0xdb;
const ESC_END = 0xdc;
const ESC_ESC = 0xdd;

/** The Serial Line Internet Protocol, RFC 1055. */
const slip: Escaping = {
  delimiter: END,
  unescape(bytes, from, to, target) {
    let size = 0;
    for (let at = from; at < to; at++) {
      const byte = bytes[at];
      const escaped = byte === ESC && ++at < to ? bytes[at] : 0;
      if (byte === ESC && escaped !== ESC_END && escaped !== ESC_ESC) return -1;
      target[size++] = escaped === ESC_END ? END : byte;
    }
    return size;
  },
  placeOf(escaped, index) {
    let place = 0;
    for (let left = index; left > 0; left--) place += escaped[place] === ESC ? 2 : 1;
    return place;
  },
};

export const ESCAPINGS: Record<Framing, Escaping> = { cobs, slip };
