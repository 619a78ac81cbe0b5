// The shortest decimal that reads back as a float, and the closest among those: Raffaello Giulietti's Schubfach.
//
// A float is c × 2^q. With k chosen so that the gap between floats is 1 to 10 units of 10^k, the interval that rounds
// to the float holds at most one multiple of ten units, which is then the answer; if it holds none, the answer is the
// nearest whole unit. So the digits are s or s + 1, or the multiple of ten on either side, for s = floor(v / 10^k).

/**
 * The address of the entry for k = 0 in a table of 10^-k. Each entry is scaled into [2^127, 2^128) and rounded up, and
 * has its low half first.
 */
let powers: usize = 0;

export function setPowersOfTen(at: usize): void {
  powers = at;
}

const LOW: u64 = 0xffffffff;
const ONE: u64 = (<u64>1) << 32;

/** The k of the comment above. Below a power of two the floats are twice as dense, which narrows the interval. */
export function decimalExponent(q: i32, powerOfTwo: bool): i32 {
  return (q * 1262611 - (powerOfTwo ? 524031 : 0)) >> 22;
}

/** The shift, from 1 to 4, that makes (c << shift) × power / 2^128 equal to v / 10^k. */
function shiftFor(q: i32, k: i32): u64 {
  return <u64>(q + ((-k * 1741647) >> 19) + 1);
}

/**
 * Decides from one product with 32 bits after the point, because WebAssembly has no wide multiplication and the exact
 * way takes five times the work. The product is off by less than 8 of those bits' units; where that could change the
 * answer it gives 0. For a normal float that is no power of two.
 */
export function estimateDigits(c: u64, q: i32, k: i32): u64 {
  const shift = shiftFor(q, k);
  const power = powers + <usize>(k << 4);
  const g1 = <u64>load<u32>(power, 4);
  const g2 = <u64>load<u32>(power, 8);
  const g3 = <u64>load<u32>(power, 12);
  const high = (c << shift) >> 32;
  const low = (c << shift) & LOW;
  const cross = low * g3;
  const middle = high * g2 + (cross & LOW) + ((high * g1) >> 32) + ((low * g2) >> 32);
  const s = high * g3 + (cross >> 32) + (middle >> 32);
  const fraction = middle & LOW;

  const halfGap = load<u64>(power, 8) >> (33 - shift);
  const tens = (s / 10) * 10;
  const below = ((s - tens) << 32) | fraction;
  const above = 10 * ONE - below;
  const doubt =
    (<i32>(below - halfGap + 8 < 16)) | (<i32>(above - halfGap + 8 < 16)) | (<i32>(fraction - ONE / 2 + 8 < 16));
  if (doubt) return 0;
  const down = <u64>((<i64>(below - halfGap)) >> 63);
  const up = <u64>((<i64>(above - halfGap)) >> 63);
  const shorter = down | up;
  return ((tens + (up & 10)) & shorter) | ((s + (fraction >> 31)) & ~shorter);
}

export function exactDigits(c: u64, q: i32, k: i32, powerOfTwo: bool): u64 {
  const shift = shiftFor(q, k);
  const power = powers + <usize>(k << 4);
  // In quarters of a unit. An odd float does not own the ends of its interval.
  const lower = roundToOdd(power, (4 * c - (powerOfTwo ? 1 : 2)) << shift) + (c & 1);
  const value = roundToOdd(power, (4 * c) << shift);
  const upper = roundToOdd(power, (4 * c + 2) << shift) - (c & 1);

  const s = value / 4;
  if (s >= 10) {
    const tens = (s / 10) * 10;
    if (lower <= 4 * tens) return tens;
    if (4 * (tens + 10) <= upper) return tens + 10;
  }
  if (lower > 4 * s) return s + 1;
  if (4 * (s + 1) > upper) return s;
  const half = 4 * s + 2;
  return s + <u64>(value > half || (value == half && (s & 1) != 0));
}

/** floor(power × factor / 2^128), made odd if it is not exact, which keeps every comparison with an even number right. */
function roundToOdd(power: usize, factor: u64): u64 {
  const high = load<u64>(power, 8);
  const carried = productHigh(load<u64>(power), factor);
  const fraction = high * factor + carried;
  return (productHigh(high, factor) + <u64>(fraction < carried)) | (<u64>(fraction > 1));
}

function productHigh(a: u64, b: u64): u64 {
  const first = (a >> 32) * (b & LOW) + (((a & LOW) * (b & LOW)) >> 32);
  const second = (a & LOW) * (b >> 32) + (first & LOW);
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}
