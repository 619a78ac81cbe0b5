/** Readings of a record's bytes as numbers. The right width and byte order make the values cheap to describe. */
import { asFloat } from './floats';
import { entropy, type Reading, type Role } from './reading';
import type { Rows } from './rows';
import { magnitudeBits, median, seriesOf, share, steppedBits, type Series } from './series';
import { timeUnit, UNLIKE_FLOATS } from './times';

/** Two small fields side by side also make few distinct values, so each further byte must cost more than a field. */
const LIST_BITS = 3;

/** Further into a record, a number must lie a multiple of its size from the end, which saves most of the work. */
const LONGEST_PREAMBLE = 1024;
/** The cost in bits of choosing an integer of each size in bytes, which is higher for the rarer sizes. */
const RARITY_BITS: Record<number, number> = { 1: 0.1, 2: 0.05, 3: 2.2, 4: 0, 8: 1 };

/** The readings of the byte at `at` alone, which has no byte order. */
export function byteReadings(rows: Rows, at: number): Reading[] {
  return readingsOf(rows, at, [1], true);
}

/** The readings of the numbers of several bytes that start at `at`. */
export function wordReadings(rows: Rows, at: number, little: boolean): Reading[] {
  return readingsOf(rows, at, [2, 3, 4, 8], little);
}

function readingsOf(rows: Rows, at: number, sizes: number[], little: boolean): Reading[] {
  const readings: Reading[] = [];
  for (const size of sizes) {
    if (at + size > rows.size) break;
    if (at >= LONGEST_PREAMBLE && (rows.size - at) % size !== 0) continue;
    const unsigned = seriesOf(rows, at, size, little, false);
    // Only a sign tells three bytes from two and one.
    if (size !== 3) readings.push(asInteger(unsigned, size, false));
    if (unsigned.first + unsigned.high >= 2 ** (size * 8 - 1)) {
      readings.push(asInteger(seriesOf(rows, at, size, little, true), size, true));
    }
    if (size >= 4) readings.push(...asFloat(rows, at, size, little, unsigned));
  }
  return readings;
}

function asInteger({ first, values, steps, low, high }: Series, size: number, signed: boolean): Reading {
  const type = `${signed ? 'i' : 'u'}${size * 8}`;
  const least = first + low;
  const most = first + high;
  const largest = Math.max(-least, most);
  const rarity = (signed ? 0.2 + 16 / values.length : 0) + RARITY_BITS[size];
  if (low === high) {
    const options = largest > 255 ? { display: 'hex' as const } : undefined;
    return { size, type, role: 'constant', bits: rarity + Math.log2(largest + 1) / 16, options };
  }

  const spread = Math.log2(high - low + 1);
  const listed = entropy(values, spread);
  const usual = median(steps);
  const stepped = steppedBits(steps, usual) + 0.1;
  const bits = Math.min(
    spread,
    magnitudeBits(values, first),
    stepped,
    listed.bits + LIST_BITS * (Math.ceil(spread / 8) - 1),
  );

  const rises = share(steps, (step) => step > 0);
  const falls = share(steps, (step) => step < 0);
  const isRising = falls <= 0.02 && rises > 4 * falls && listed.distinct > 3;
  const isCounter = usual !== 0 && share(steps, (step) => step === usual) >= 0.9;
  // Low bytes that never change belong to another field, unless the steps are round in decimal too.
  const moves = usual === 0 ? values : steps;
  const isShifted = size > 1 && share(moves, (move) => move % 256 === 0) > 0.98 && !(usual && usual % 1000 === 0);
  const time = isRising && size >= 4 && !isShifted ? timeUnit(least, most, usual) : undefined;
  if (time) return { size, type, role: 'time', bits: bits - (least < UNLIKE_FLOATS ? 1 : 4.5), options: { time } };

  const isNoise = size >= 4 && bits > size * 8 - 0.5;
  const isCode = listed.distinct <= Math.min(16, values.length / 4);
  const role: Role = isCounter ? 'counter' : isRising ? 'rising' : isNoise ? 'noise' : isCode ? 'code' : 'int';
  const evidence = isCounter ? 1 + Math.min(size, 4) / 2 : isRising ? Math.min(size, 4) / 3 : 0;
  // A number whose high bytes never change may as well be a smaller one beside a constant.
  const idleBits = Math.max(0, Math.log2(largest + 1) - spread - 4);
  // Two 32-bit numbers are commoner than one that needs 64 bits.
  const isTooWide = largest >= 2 ** 32 && !(isCounter && values.every((value, i) => i === 0 || value > values[i - 1]));
  const isWrapped = !signed && !isCounter && !isRising && looksNegative(values, first, most);
  const doubt = rarity + Math.min(idleBits / 4, 4) + (isShifted ? 4 : 0) + (isTooWide ? 2.5 : 0) + (isWrapped ? 2 : 0);
  return { size, type, role, bits: bits + doubt - evidence, options: isNoise ? { display: 'hex' } : undefined };
}

/** Whether unsigned values keep to the very top and bottom of what their bytes hold, as small signed ones would. */
function looksNegative(values: Float64Array, first: number, most: number): boolean {
  const span = 256 ** Math.ceil(Math.log2(most + 1) / 8);
  return most >= span * 0.97 && values.every((value) => Math.abs(first + value - span / 2) > span / 4);
}
