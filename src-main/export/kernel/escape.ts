// Users' text, in UTF-8, as a cell of CSV or a string of JSON. Text that must change is written to an arena.

import { copy, decline, delimiter, guard, json, put } from './cells';
import { isFormula } from './excel';

const QUOTE: u8 = 0x22;
const BACKSLASH: u8 = 0x5c;

/** The address at which the next text goes. */
export let arena: usize = 0;
let guarded: i32 = 0;

export function setArena(at: usize): void {
  arena = at;
}

export function arenaEnd(): usize {
  return arena;
}

export function addGuarded(cells: i32): void {
  guarded += cells;
}

/** How many cells the guard has touched since the last call. */
export function takeGuarded(): i32 {
  const cells = guarded;
  guarded = 0;
  return cells;
}

/** The bits of a mask over the 16 bytes from `at` that are for bytes before `end`. */
function within(mask: i32, at: usize, end: usize): i32 {
  const bytes = min<u32>(<u32>(end - at), 16);
  return mask & ((1 << bytes) - 1);
}

/** The text must stay where it is until the rows are joined. It takes at most 6 bytes of arena a byte, and 3 more. */
export function putText(row: usize, start: usize, end: usize): void {
  const quotes = i8x16.splat(QUOTE);
  const others = i8x16.splat(json ? BACKSLASH : delimiter);
  let special = 0;
  let wide = 0;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const breaks = json
      ? i8x16.lt_u(bytes, i8x16.splat(0x20))
      : v128.or(i8x16.eq(bytes, i8x16.splat(0x0a)), i8x16.eq(bytes, i8x16.splat(0x0d)));
    special |= within(
      i8x16.bitmask(v128.or(breaks, v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, others)))),
      at,
      end,
    );
    wide |= within(i8x16.bitmask(bytes), at, end);
  }
  // Of a delimiter beyond ASCII only the first byte is known here.
  if (wide && ((special && delimiter >= 0x80) || !isUtf8(start, end))) {
    decline(row);
    return;
  }
  const formula = guard && inline.always(isFormula(start, end));
  const quoted = json || special != 0;
  if (!quoted && !formula) {
    inline.always(put(row, start, end));
    return;
  }
  let to = arena;
  if (quoted) store<u8>(to++, QUOTE);
  if (formula) store<u8>(to++, 0x27);
  guarded += <i32>formula;
  to = !special ? copy(to, start, end - start) : json ? escapeJson(to, start, end) : doubleQuotes(to, start, end);
  if (quoted) store<u8>(to++, QUOTE);
  put(row, arena, to);
  arena = to;
}

function doubleQuotes(to: usize, at: usize, end: usize): usize {
  while (at < end) {
    const bytes = v128.load(at);
    v128.store(to, bytes);
    const quotes = within(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(QUOTE))), at, end);
    const length = quotes ? <u32>ctz(quotes) + 1 : min<u32>(<u32>(end - at), 16);
    at += length;
    to += length;
    if (quotes) store<u8>(to++, QUOTE);
  }
  return to;
}

/** Copies text with the same escapes as `JSON.stringify` makes. */
function escapeJson(to: usize, at: usize, end: usize): usize {
  while (at < end) {
    const bytes = v128.load(at);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(QUOTE)), i8x16.eq(bytes, i8x16.splat(BACKSLASH)));
    const plain = min<usize>(
      ctz(i8x16.bitmask(v128.or(marks, i8x16.lt_u(bytes, i8x16.splat(0x20)))) | 0x10000),
      end - at,
    );
    v128.store(to, bytes);
    to += plain;
    at += plain;
    if (plain == 16 || at == end) continue;
    const byte = load<u8>(at++);
    if (byte >= 0x20) {
      store<u8>(to++, BACKSLASH);
      store<u8>(to++, byte);
    } else if (byte >= 8 && byte <= 13 && byte != 11) {
      store<u8>(to++, BACKSLASH);
      store<u8>(to++, <u8>((<u64>0x7266006e7462) >> (8 * <u64>(byte - 8)))); // b t n _ f r
    } else {
      const low = byte & 15;
      store<u32>(to, 0x3030755c); // \u00
      store<u8>(to, 0x30 + (byte >> 4), 4);
      store<u8>(to, low + (low < 10 ? 0x30 : 0x57), 5);
      to += 6;
    }
  }
  return to;
}

/** Checks bytes against the table of well-formed UTF-8 sequences in the Unicode Standard, section 3.9. */
function isUtf8(at: usize, end: usize): bool {
  while (at < end) {
    const ascii = ctz(i8x16.bitmask(v128.load(at)) | 0x10000);
    at += ascii;
    if (ascii == 16 || at >= end) continue;
    const leadByte = <u32>load<u8>(at++);
    const trailing: usize = leadByte < 0xe0 ? 1 : leadByte < 0xf0 ? 2 : 3;
    if (leadByte < 0xc2 || leadByte > 0xf4 || end - at < trailing) return false;
    const second = <u32>load<u8>(at);
    if (second < (leadByte == 0xe0 ? 0xa0 : leadByte == 0xf0 ? 0x90 : 0x80)) return false;
    if (second > (leadByte == 0xed ? 0x9f : leadByte == 0xf4 ? 0x8f : 0xbf)) return false;
    for (let i: usize = 1; i < trailing; i++) if ((load<u8>(at + i) & 0xc0) != 0x80) return false;
    at += trailing;
  }
  return true;
}
