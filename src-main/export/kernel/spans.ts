// Text, bytes and UUIDs, from spans of a batch's bytes.

import { count, decline, delimiter, json, put, putWord, wanted } from './cells';
import { MINUS } from './digits';
import { arena, putText, setArena } from './escape';
import { mayBeFormula } from './excel';
import { hexDigits } from './integers';
import { lengthOf, startOf } from './places';

const SPACE: u8 = 0x20;

/** The entry for U+0000, which ends a text, in the table of `formatSingleBytes`. */
const NUL_CHARACTER: u32 = 1 << 24;

/** Each `trim` here is 0 to keep all spaces, 1 to drop those at the end, or this to drop those at both ends. */
const TRIM_BOTH: u32 = 2;

function putTrimmed(row: usize, start: usize, end: usize, trim: u32): void {
  if (trim) {
    while (trim == TRIM_BOTH && start < end && load<u8>(start) == SPACE) start++;
    for (let step: usize = 16; step == 16 && start < end; end -= step) {
      const others = i8x16.bitmask(i8x16.ne(v128.load(end - 16), i8x16.splat(SPACE)));
      step = clz((others << 16) | 0x8000);
    }
  }
  inline.always(putText(row, start, max(start, end)));
}

export function formatUtf8(trim: u32): void {
  const isSimple = !trim && !json;
  const delimiters = i8x16.splat(delimiter);
  for (let row: usize = 0; row < count; row++) {
    if (!wanted(row)) continue;
    const start = startOf(row);
    const limit = start + lengthOf(row);
    // Most text is ASCII that needs no care, and is done when the first byte that is otherwise is its NUL.
    let end = start;
    for (let step: usize = 16; step == 16 && end < limit; end += step) {
      const bytes = v128.load(end);
      const marks = v128.or(i8x16.eq(bytes, i8x16.splat(0x22)), i8x16.eq(bytes, delimiters));
      step = ctz(i8x16.bitmask(v128.or(marks, i8x16.lt_s(bytes, i8x16.splat(0x0e)))) | 0x10000);
    }
    end = min(end, limit);
    if (
      (<u32>isSimple) &
      ((<u32>(end == limit)) | (<u32>(load<u8>(end) == 0))) &
      (<u32>!mayBeFormula(load<u8>(start)))
    ) {
      inline.always(put(row, start, end));
    } else {
      putTrimmed(row, start, findNul(end, limit), trim);
    }
  }
}

function findNul(at: usize, limit: usize): usize {
  for (let step: usize = 16; step == 16 && at < limit; at += step) {
    step = ctz(i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(0))) | 0x10000);
  }
  return min(at, limit);
}

/**
 * `characters` has 4 bytes for each byte value: up to three of UTF-8, and their number. That is 0 for a byte that is
 * no character alone, which declines the cell.
 */
export function formatSingleBytes(characters: usize, trim: u32): void {
  for (let row: usize = 0; row < count; row++) {
    if (!wanted(row)) continue;
    const text = arena;
    let to = text;
    let known = true;
    for (let at = startOf(row), end = at + lengthOf(row); at < end && known; at++) {
      const character = load<u32>(characters + <usize>load<u8>(at) * 4);
      if (character == NUL_CHARACTER) break;
      store<u32>(to, character);
      to += character >> 24;
      known = character != 0;
    }
    setArena(to);
    if (known) putTrimmed(row, text, to, trim);
    else decline(row);
  }
}

/** Declines surrogates and an odd last byte. */
export function formatUtf16(bigEndian: bool, trim: u32): void {
  for (let row: usize = 0; row < count; row++) {
    if (!wanted(row)) continue;
    const text = arena;
    let to = text;
    let at = startOf(row);
    let end = at + lengthOf(row);
    for (; at + 1 < end; at += 2) {
      const stored = v128.load(at);
      const units = bigEndian ? v128.or(i16x8.shl(stored, 8), i16x8.shr_u(stored, 8)) : stored;
      const others = i16x8.bitmask(i16x8.ge_u(i16x8.sub(units, i16x8.splat(1)), i16x8.splat(0x7f)));
      // Up to seven of ASCII go at once, which leaves one unit of any kind.
      const ascii = min<usize>(ctz(others | 0x80), ((end - at) >> 1) - 1);
      v128.store(to, i8x16.narrow_i16x8_u(units, units));
      to += ascii;
      at += 2 * ascii;
      const unit = <u32>(bigEndian ? bswap<u16>(load<u16>(at)) : load<u16>(at));
      if (unit == 0) end = at;
      if (unit == 0 || unit >> 11 == 0x1b) break;
      if (unit >= 0x800) {
        store<u8>(to++, <u8>(0xe0 | (unit >> 12)));
        store<u8>(to++, <u8>(0x80 | ((unit >> 6) & 0x3f)));
      } else if (unit >= 0x80) {
        store<u8>(to++, <u8>(0xc0 | (unit >> 6)));
      }
      store<u8>(to++, <u8>(unit < 0x80 ? unit : 0x80 | (unit & 0x3f)));
    }
    setArena(to);
    if (at == end) putTrimmed(row, text, to, trim);
    else decline(row);
  }
}

function writeHex(to: usize, from: usize, length: usize): usize {
  const alphabet = i8x16(48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102);
  for (let done: usize = 0; done < length; done += 8) {
    v128.store(to + 2 * done, inline.always(hexDigits(v128.load64_zero(from + done), alphabet)));
  }
  return to + 2 * length;
}

export function formatBytes(): void {
  for (let row: usize = 0; row < count; row++) {
    if (!wanted(row)) continue;
    const end = inline.always(writeHex(arena + 1, startOf(row), lengthOf(row)));
    inline.always(putWord(row, arena + 1, end));
    setArena(end + 1);
  }
}

export function formatUuids(): void {
  for (let row: usize = 0; row < count; row++) {
    if (!wanted(row)) continue;
    const from = startOf(row);
    let to = writeHex(arena + 1, from, 4);
    for (let group: usize = 4; group <= 10; group += 2) {
      store<u8>(to, MINUS);
      to = writeHex(to + 1, from + group, group == 10 ? 6 : 2);
    }
    putWord(row, arena + 1, to);
    setArena(to + 1);
  }
}
