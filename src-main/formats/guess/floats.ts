import { entropy, type Reading } from './reading';
import type { Rows } from './rows';
import { magnitudeBits, median, steppedBits, type Series } from './series';
import { EARLIEST, LATEST } from './times';

/**
 * Reads a place as a float, if nearly every row has one there that a measurement could be. `stored` is the same bytes
 * as integers.
 */
export function asFloat(
  { view, places, follows }: Rows,
  at: number,
  size: number,
  little: boolean,
  stored: Series,
): Reading[] {
  const digits = size === 4 ? 23 : 52;
  const values: number[] = [];
  const exponents: number[] = [];
  let odd = 0;
  let ordinary = 0;
  let mantissaBits = 0;
  let isRising = true;
  let previous = -Infinity;
  for (const place of places) {
    const value = size === 4 ? view.getFloat32(place + at, little) : view.getFloat64(place + at, little);
    const magnitude = Math.abs(value);
    values.push(value);
    isRising &&= value >= previous && value >= EARLIEST && value <= LATEST;
    previous = value;
    if (magnitude > 1e-22 && magnitude < 1e13) {
      const exponent = Math.floor(Math.log2(magnitude));
      exponents.push(exponent * 2 + Number(value < 0));
      mantissaBits += digits - trailingZeros(magnitude * 2 ** (digits - exponent));
      ordinary += magnitude > 1e-5 && magnitude < 1e7 ? 1 : magnitude > 1e-12 ? 0.5 : 0;
    } else {
      exponents.push(Infinity);
      if (value !== 0 && !Number.isNaN(value) && ++odd > places.length / 20) return [];
    }
  }
  if (ordinary <= odd * 4) return [];
  const count = places.length;
  const scales = entropy(exponents, 4);
  const plain = scales.bits + (mantissaBits + odd * size * 8) / count;
  const stepped = steppedBits(stored.steps, median(stored.steps));
  const bits = Math.min(plain, stepped, decimalBits(values, follows, size), entropy(stored.values, plain).bits + 1);
  const type = `f${size * 8}`;
  if (isRising && size === 8 && stored.high > 0) {
    return [{ size, type, role: 'time', bits: bits - 7, options: { unit: 's', note: 'Perhaps since 1970' } }];
  }
  // Few bit patterns are floats of an everyday size, so being one is evidence: the more so, the more the value moves.
  if (stored.low === stored.high) return [{ size, type, role: 'constant', bits }];
  const weight = scales.distinct > 2 ? 4.5 : 3;
  return [{ size, type, role: 'float', bits: bits - weight * Math.min(1, (3 * ordinary) / count) }];
}

/** Floats that were rounded to a few places, as prices are, cost no more than the integers that they stand for. */
function decimalBits(values: number[], follows: boolean[], size: number): number {
  const [narrow, largest] = size === 4 ? [Math.fround, 2 ** 21] : [Number, 2 ** 48];
  const scale = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].find((scale) =>
    values.every((value) => Math.abs(value * scale) < largest && narrow(Math.round(value * scale) / scale) === value),
  );
  if (!scale) return Infinity;
  const wholes = Float64Array.from(values, (value) => Math.round(value * scale));
  const steps = wholes.map((whole, i) => whole - wholes[i - 1]).filter((_, i) => follows[i]);
  return Math.min(magnitudeBits(wholes, -median(wholes)), steppedBits(steps, median(steps)));
}

function trailingZeros(whole: number): number {
  const low = whole % 2 ** 32;
  const word = low || whole / 2 ** 32;
  return (low ? 0 : 32) + 31 - Math.clz32(word & -word);
}
