// The usual kinds of stored number, from their places into 8 bytes each. The decoder defines them, and reads the rest.

import { count, decline } from './cells';
import { lengthOf, startOf } from './places';

function word(at: usize, little: bool): u64 {
  return little ? load<u64>(at) : swapped(load<u64>(at));
}

/** WebAssembly has no instruction for this but a shuffle. */
function swapped(value: u64): u64 {
  const bytes = i64x2.splat(value);
  return i64x2.extract_lane(i8x16.shuffle(bytes, bytes, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8), 0);
}

/** The `width` bits that are `up` from the top of the word `skip` bytes into each place. It also moves an f64's bits. */
export function readIntegers(values: usize, skip: usize, up: u32, width: u32, little: bool, signed: bool): void {
  if (little) inline.always(readBits(values, skip, up, width, true, signed));
  else inline.always(readBits(values, skip, up, width, false, signed));
}

function readBits(values: usize, skip: usize, up: u64, width: u64, little: bool, signed: bool): void {
  const down = 64 - width;
  const mask: u64 = signed ? -1 : (<u64>-1) >> down;
  for (let row: usize = 0; row < count; row++) {
    const bits = <i64>(inline.always(word(startOf(row) + skip, little)) << up);
    store<u64>(values + row * 8, (bits >> down) & mask);
  }
}

export function readSingles(values: usize, little: bool): void {
  for (let row: usize = 0; row < count; row++) {
    const at = startOf(row);
    store<f64>(values + row * 8, little ? load<f32>(at) : reinterpret<f32>(bswap<u32>(load<u32>(at))));
  }
}

export function readBools(values: usize): void {
  for (let row: usize = 0; row < count; row++) store<u64>(values + row * 8, <u64>(load<u8>(startOf(row)) != 0));
}

/** Declines those of more than 63 bits. */
export function readVarints(values: usize, signed: bool): void {
  for (let row: usize = 0; row < count; row++) {
    const at = startOf(row);
    const length = lengthOf(row);
    if (length > 9) decline(row);
    let bits = load<u64>(at);
    bits = (bits & 0x007f007f007f007f) | ((bits & 0x7f007f007f007f00) >> 1);
    bits = (bits & 0x00003fff00003fff) | ((bits & 0x3fff00003fff0000) >> 2);
    bits = (bits & 0x0fffffff) | ((bits & 0x0fffffff00000000) >> 4) | ((<u64>load<u8>(at, 8)) << 56);
    const spare = <u64>(64 - 7 * length);
    store<u64>(values + row * 8, signed ? (<i64>(bits << spare)) >> spare : <i64>((bits << spare) >> spare));
  }
}

/** Takes the sign as a half byte of COBOL's. */
function putSigned(values: usize, row: usize, value: i64, sign: u32): void {
  const minus = -((<i64>(((1 << 0xb) | (1 << 0xd)) >> sign)) & 1);
  store<i64>(values + row * 8, (value ^ minus) - minus);
}

/** Reads packed decimals of 1 to 9 bytes, and declines those that are not valid. */
export function readPacked(values: usize, length: usize): void {
  for (let row: usize = 0; row < count; row++) {
    let at = startOf(row);
    let value: i64 = 0;
    let carries: u32 = 0;
    for (const last = at + length - 1; at < last; at++) {
      const byte = <u32>load<u8>(at);
      value = value * 100 + (byte - 6 * (byte >> 4));
      carries |= (byte + 0x66) ^ byte; // A digit past 9 carries into the next half byte when 6 is added.
    }
    const byte = <u32>load<u8>(at);
    if ((carries & 0x110) != 0 || byte >= 0xa0 || (byte & 15) < 10) decline(row);
    inline.always(putSigned(values, row, value * 10 + (byte >> 4), byte & 15));
  }
}

/** Reads zoned decimals of 1 to 18 bytes. It declines blanks, signs in ASCII, and what is not valid. */
export function readZoned(values: usize, length: usize): void {
  for (let row: usize = 0; row < count; row++) {
    let at = startOf(row);
    const last = <u32>load<u8>(at + length - 1);
    const zero: u32 = last >= 0xa0 ? 0xf0 : 0x30;
    let value: i64 = 0;
    let faults = (<u32>((last & 15) > 9)) | (<u32>(last < 0xa0 && last >> 4 != 3));
    for (const end = at + length - 1; at < end; at++) {
      const digit = <u32>load<u8>(at) - zero;
      value = value * 10 + digit;
      faults |= <u32>(digit > 9);
    }
    if (faults) decline(row);
    inline.always(putSigned(values, row, value * 10 + (last & 15), last >> 4));
  }
}
