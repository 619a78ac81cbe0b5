// The rule of shortest.ts for floats of up to 24 bits, two at a time. A double has 25 bits to spare after their digits.

import { count } from './cells';
import { decimalExponent } from './shortest';

/**
 * The table of 10^-k reaches this far on either side of k = 0, which covers any double. The powers that a narrow float
 * can have are off by less than one part in 2^48.
 */
const REACH = 340;
const TENS = memory.data((2 * REACH + 1) * 8);

for (let n = 0, power: f64 = 1; n <= REACH; n++, power *= 10) {
  store<f64>(TENS + (REACH - n) * 8, power);
  store<f64>(TENS + (REACH + n) * 8, 1 / power);
}

/** Digits are below 2^28, so they are off by less than 2^-20 of a unit, and a decision this clear is right. */
const MARGIN: f64 = 1.0 / 65536;

/**
 * Does what `findDigits` does, but gives 0 also for a power of two, a subnormal, and a value that is too close to call.
 */
export function estimateNarrow(values: usize, slots: usize, slotBytes: usize, precision: i32, minExponent: i32): void {
  const bias = 1022 + precision;
  const halfGapOfOne = f64x2.splat(reinterpret<f64>((<u64>(1023 - precision)) << 52));
  const leastNormal = f64x2.splat(reinterpret<f64>((<u64>(minExponent + bias)) << 52));
  const margin = f64x2.splat(MARGIN);
  for (let row: usize = 0; row < count; row += 2) {
    const at = values + row * 8;
    const k0 = decimalExponent((((<i32>load<u16>(at, 6)) >> 4) & 0x7ff) - bias, false);
    const k1 = decimalExponent((((<i32>load<u16>(at, 14)) >> 4) & 0x7ff) - bias, false);
    const scale = v128.load64_lane(TENS + (REACH + k1) * 8, v128.load64_zero(TENS + (REACH + k0) * 8), 1);
    const value = f64x2.abs(v128.load(at));
    const binade = v128.and(value, i64x2.splat(0x7ff0000000000000));
    const halfGap = f64x2.mul(f64x2.mul(binade, halfGapOfOne), scale);

    const exact = f64x2.mul(value, scale);
    const units = f64x2.nearest(exact);
    const tens = f64x2.mul(f64x2.nearest(f64x2.mul(exact, f64x2.splat(0.1))), f64x2.splat(10));
    const beyond = f64x2.sub(f64x2.abs(f64x2.sub(exact, tens)), halfGap);
    const fromTie = f64x2.sub(f64x2.splat(0.5), f64x2.abs(f64x2.sub(exact, units)));
    const isShorter = f64x2.lt(beyond, f64x2.neg(margin));
    const isLonger = v128.and(f64x2.gt(beyond, margin), f64x2.gt(fromTie, margin));
    const isUsual = v128.and(f64x2.gt(value, binade), f64x2.gt(value, leastNormal));
    const digits = v128.and(v128.or(v128.and(tens, isShorter), v128.and(units, isLonger)), isUsual);

    // Adding 2^52 puts a whole number in the low bits.
    const whole = f64x2.add(digits, f64x2.splat(4503599627370496));
    const slot = slots + row * slotBytes;
    store<u64>(slot, <u32>i32x4.extract_lane(whole, 0));
    store<i32>(slot, k0, 8);
    store<u64>(slot + slotBytes, <u32>i32x4.extract_lane(whole, 2));
    store<i32>(slot + slotBytes, k1, 8);
  }
}
