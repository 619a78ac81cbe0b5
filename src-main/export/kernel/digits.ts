// Decimal digits, four at a time from a table.

export const ZERO: u8 = 0x30;
export const MINUS: u8 = 0x2d;
export const POINT: u8 = 0x2e;

export const EIGHT_ZEROS: u64 = 0x3030303030303030;
export const E8: u64 = 100_000_000;
export const E16: u64 = 10_000_000_000_000_000;

/** The four digits of each number below 10,000. */
const FOURS = memory.data(40_000);
for (let n: u32 = 0; n < 10_000; n++) {
  store<u32>(
    n * 4,
    0x30303030 | (n / 1000) | (((n / 100) % 10) << 8) | (((n / 10) % 10) << 16) | ((n % 10) << 24),
    FOURS,
  );
}

function fourDigits(value: u64): u64 {
  return load<u32>(<usize>value * 4, FOURS);
}

/** Gives the eight digits of a number below 10^8, with the first in the lowest byte. */
export function eightDigits(value: u64): u64 {
  const first = (value * 109951163) >> 40;
  return fourDigits(first) | (fourDigits(value - first * 10000) << 32);
}

/** How many of eight digits are leading zeros, but for a last one. */
function leadingZeros(digits: u64): usize {
  return <usize>(ctz(digits ^ 0x0030303030303030) >> 3);
}

/** Writes a number so that it ends at `end`, and gives its start. It may put zeros in the 24 bytes before `end`. */
export function writeUnsigned(end: usize, value: u64): usize {
  let at = end - 8;
  if (value >= E8) {
    const high = value / E8;
    store<u64>(at, inline.always(eightDigits(value - high * E8)));
    at -= 8;
    value = high;
    if (value >= E8) {
      value = high / E8;
      store<u64>(at, inline.always(eightDigits(high - value * E8)));
      at -= 8;
    }
  }
  const digits = inline.always(eightDigits(value));
  store<u64>(at, digits);
  return at + leadingZeros(digits);
}

/** Writes as `writeUnsigned` does, with zeros in all of the 24 bytes before `end` that the number leaves. */
export function writePadded(end: usize, value: u64): void {
  store<u64>(end - 24, EIGHT_ZEROS);
  store<u64>(end - 16, EIGHT_ZEROS);
  inline.always(writeUnsigned(end, value));
}

export function writeTwoDigits(at: usize, value: u32): void {
  store<u16>(at, load<u16>(value * 4, FOURS + 2));
}

export function powerOfTen(exponent: i32): u64 {
  let power: u64 = 1;
  while (exponent-- > 0) power *= 10;
  return power;
}
