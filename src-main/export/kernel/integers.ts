// Integers in decimal, with fixed places, in hex and binary, and as bools. Text is written back from a slot's end.

import { count, put, putWord } from './cells';
import { MINUS, POINT, ZERO, powerOfTen, writePadded, writeUnsigned } from './digits';

export const INTEGER_SLOT: usize = 25;
export const DECIMAL_SLOT: usize = 48;
export const RADIX_SLOT: usize = 72;

export function formatIntegers(values: usize, slots: usize, signed: bool): void {
  const signs: i64 = signed ? -1 : 0;
  for (let row: usize = 0; row < count; row++) {
    const value = load<i64>(values + row * 8);
    const sign = (value >> 63) & signs;
    const end = slots + (row + 1) * INTEGER_SLOT - 1;
    const start = inline.always(writeUnsigned(end, (value ^ sign) - sign));
    store<u8>(start - 1, MINUS);
    inline.always(put(row, start + <usize>sign, end));
  }
}

/** Formats scaled integers as decimals with 1 to 18 places. */
export function formatDecimals(values: usize, slots: usize, places: i32): void {
  const unit = powerOfTen(places);
  for (let row: usize = 0; row < count; row++) {
    const value = load<i64>(values + row * 8);
    const sign = value >> 63;
    const size = <u64>((value ^ sign) - sign);
    const whole = size / unit;
    const end = slots + (row + 1) * DECIMAL_SLOT;
    const point = end - places - 1;
    writePadded(end, size - whole * unit);
    store<u8>(point, POINT);
    const start = inline.always(writeUnsigned(point, whole));
    store<u8>(start - 1, MINUS);
    inline.always(put(row, start + <usize>sign, end));
  }
}

/** Sixteen hex digits for the first eight of `bytes`. */
export function hexDigits(bytes: v128, alphabet: v128): v128 {
  const high = i8x16.shr_u(bytes, 4);
  const low = v128.and(bytes, i8x16.splat(15));
  return i8x16.swizzle(alphabet, i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
}

export function upperHex(value: u64): v128 {
  const alphabet = i8x16(48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 65, 66, 67, 68, 69, 70);
  return inline.always(hexDigits(i64x2.splat(bswap<u64>(value)), alphabet));
}

/** Formats integers of 1 to 64 bits in hexadecimal or binary. */
export function formatRadix(values: usize, slots: usize, hex: bool, bits: i32): void {
  for (let row: usize = 0; row < count; row++) {
    const value = load<u64>(values + row * 8) & ((<u64>-1) >> (64 - bits));
    const end = slots + (row + 1) * RADIX_SLOT - 1;
    if (hex) {
      v128.store(end - 16, inline.always(upperHex(value)));
    } else {
      for (let bit = 0; bit < bits; bit += 8) {
        const spread = ((((value >> bit) & 0xff) * 0x8040201008040201) >> 7) & 0x0101010101010101;
        store<u64>(end - 8 - bit, spread | 0x3030303030303030);
      }
    }
    const start = end - 2 - (hex ? (bits + 3) >> 2 : bits);
    store<u8>(start, ZERO);
    store<u8>(start, hex ? 0x78 : 0x62, 1);
    inline.always(putWord(row, start, end));
  }
}

/** Needs one slot of 16 bytes, which all the cells share. */
export function formatBools(values: usize, slot: usize): void {
  store<u64>(slot, 0x65736c6166); // false
  store<u32>(slot, 0x65757274, 8); // true
  for (let row: usize = 0; row < count; row++) {
    const set = <usize>(load<u64>(values + row * 8) != 0);
    put(row, slot + 8 * set, slot + 5 + 7 * set);
  }
}
