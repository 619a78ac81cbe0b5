// Floats of any width in JavaScript's notation. Every width arrives as a double, which holds it exactly.

import { count, decline, put, putWord } from './cells';
import { E16, E8, EIGHT_ZEROS, MINUS, POINT, ZERO, eightDigits, writeTwoDigits } from './digits';
import { estimateNarrow } from './narrow';
import { decimalExponent, estimateDigits, exactDigits } from './shortest';

/** A slot has 16 bytes for what goes before the digits, 16 digits, and room for the zeros of a number like 1e20. */
export const FLOAT_SLOT: usize = 56;

const HIDDEN_BIT: u64 = (<u64>1) << 52;

/**
 * Puts each value's shortest digits at the start of its slot, and their power of ten 8 bytes on. The digits may end in
 * zeros, and are 0 for zero, NaN and the infinities. `precision` counts the hidden bit, and 2^`minExponent` is the
 * smallest subnormal.
 */
export function findDigits(values: usize, slots: usize, precision: i32, minExponent: i32): void {
  for (let row: usize = 0; row < count; row++) {
    inline.always(findOne(load<u64>(values + row * 8), slots + row * FLOAT_SLOT, precision, minExponent));
  }
}

function findOne(bits: u64, slot: usize, precision: i32, minExponent: i32): void {
  const exponent = (<i32>(bits >> 52)) & 0x7ff;
  const fraction = bits & (HIDDEN_BIT - 1);
  let c = fraction | HIDDEN_BIT;
  let q = exponent - 1022 - precision;
  let k = decimalExponent(q, false);
  let digits: u64 = 0;
  if (fraction != 0 && q >= minExponent && exponent != 0x7ff) {
    digits = inline.always(estimateDigits(c >> (53 - precision), q, k));
  }
  if (digits == 0 && bits << 1 != 0 && exponent != 0x7ff) {
    const powerOfTwo = fraction == 0 && q > minExponent;
    q = max(q, minExponent);
    c = exponent == 0 ? fraction : c >> (q - exponent + 1075);
    k = decimalExponent(q, powerOfTwo);
    digits = exactDigits(c, q, k, powerOfTwo);
  }
  store<u64>(slot, digits);
  store<i32>(slot, k, 8);
}

export function formatFloats(values: usize, slots: usize, precision: i32, minExponent: i32): void {
  if (precision == 53) {
    inline.always(findDigits(values, slots, 53, -1074));
    inline.always(putAll(values, slots, precision, minExponent, false));
  } else if (precision > 24) {
    findDigits(values, slots, precision, minExponent);
    putAll(values, slots, precision, minExponent, false);
  } else {
    estimateNarrow(values, slots, FLOAT_SLOT, precision, minExponent);
    inline.always(putAll(values, slots, precision, minExponent, true));
  }
}

function putAll(values: usize, slots: usize, precision: i32, minExponent: i32, narrow: bool): void {
  for (let row: usize = 0; row < count; row++) {
    const slot = slots + row * FLOAT_SLOT;
    const bits = load<u64>(values + row * 8);
    if (narrow && load<u64>(slot) == 0) findOne(bits, slot, precision, minExponent);
    const digits = load<u64>(slot);
    if (digits == 0) putSpecial(row, slot + 8, bits);
    else inline.always(putDecimal(row, slot, digits, load<i32>(slot, 8), <usize>(bits >> 63), narrow));
  }
}

/** Writes digits × 10^k. A `narrow` float has at most nine. */
function putDecimal(row: usize, slot: usize, digits: u64, k: i32, negative: usize, narrow: bool): void {
  const top = narrow ? 0 : digits / E16;
  const high = digits / E8;
  const first = i64x2.splat(narrow ? EIGHT_ZEROS | (high << 56) : inline.always(eightDigits(high - top * E8)));
  const text = i64x2.replace_lane(first, 1, inline.always(eightDigits(digits - high * E8)));
  store<u64>(slot, EIGHT_ZEROS | (top << 56), 8);
  v128.store(slot, text, 16);
  const used = (i8x16.bitmask(i8x16.gt_s(text, i8x16.splat(ZERO))) << 1) | (<u32>(top != 0));
  let start = slot + 15 + ctz(used);
  let end = slot + 47 - clz(used);
  const point = slot + 32 + k;
  const whole = <i32>(point - start);

  if (whole > 21 || whole < -5) {
    store<u8>(start - 1, load<u8>(start));
    store<u8>(start, POINT);
    end = writeExponent(end - start == 1 ? start : end, whole - 1);
    start--;
  } else if (whole <= 0) {
    start = point - 2;
    store<u16>(start, ZERO | ((<u16>POINT) << 8));
  } else if (point < end) {
    const order = i8x16.add(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(<i8>(16 + k)));
    v128.store(point, i8x16.swizzle(text, order), 1);
    store<u8>(point, POINT);
    end++;
  } else {
    v128.store(slot, i8x16.splat(ZERO), 32);
    store<u64>(slot, EIGHT_ZEROS, 48);
    end = point;
  }
  store<u8>(start - 1, MINUS);
  inline.always(put(row, start - negative, end));
}

function writeExponent(at: usize, exponent: i32): usize {
  store<u8>(at, 0x65);
  store<u8>(at, exponent < 0 ? MINUS : 0x2b, 1);
  at += 2;
  const size = <u32>abs(exponent);
  if (size < 10) {
    store<u8>(at, ZERO + <u8>size);
    return at + 1;
  }
  if (size >= 100) store<u8>(at++, ZERO + <u8>(size / 100));
  writeTwoDigits(at, size % 100);
  return at + 2;
}

function putSpecial(row: usize, at: usize, bits: u64): void {
  const start = at + 1 - <usize>(bits >> 63);
  if (bits << 1 == 0) {
    store<u16>(at, MINUS | ((<u16>ZERO) << 8));
    put(row, start, at + 2);
  } else if (bits << 12 == 0) {
    store<u32>(at, 0x666e692d); // -inf
    putWord(row, start, at + 4);
  } else {
    store<u32>(at, 0x4e614e); // NaN
    putWord(row, at, at + 3);
  }
}

export function declineUnlessSingle(values: usize): void {
  for (let row: usize = 0; row < count; row++) {
    const value = load<f64>(values + row * 8);
    if (<f64>(<f32>value) != value) decline(row);
  }
}
