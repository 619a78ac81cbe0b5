/** The shortest digits that read back to a float at its own width, in JavaScript's notation. */
import type { FloatName } from '../layout/base-types';

/** The bits in the significand, and the exponent of the least subnormal. */
export const NARROW_FLOATS = {
  f16: { precision: 11, least: -24 },
  bf16: { precision: 8, least: -133 },
  f32: { precision: 24, least: -149 },
  /** Where it fits an `f32`, it is shown as one. */
  ibm32: { precision: 24, least: -149 },
};

export function floatText(value: number, width: FloatName = 'f64'): string {
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? 'inf' : '-inf';
  if (width === 'f64' || (width === 'ibm32' && Math.fround(value) !== value)) return String(value);
  const { precision, least } = NARROW_FLOATS[width];
  return (value < 0 ? '-' : '') + String(shortest(Math.abs(value), precision, least));
}

const scratch = new DataView(new ArrayBuffer(8));
const TENS = Array.from({ length: 64 }, (_, power) => 10n ** BigInt(power));

/**
 * The double nearest to the shortest decimal that rounds to `value`; of two such decimals, the closer. This is the
 * definition, in exact arithmetic. The export kernel has a fast algorithm that is tested against it.
 */
function shortest(value: number, precision: number, least: number): number {
  scratch.setFloat64(0, value);
  const exponent = Math.max(least, (scratch.getUint16(0) >> 4) - 1023 - (precision - 1));
  const significand = value / 2 ** exponent;
  const isEven = significand % 2 === 0;
  const isPowerOfTwo = significand === 2 ** (precision - 1) && exponent > least;

  for (let power = Math.floor(Math.log10(value)); ; power--) {
    // In a common unit: a quarter of the float's spacing, and one step of the last decimal digit.
    const quarter = TENS[Math.max(0, -power)] << BigInt(Math.max(0, exponent - 2));
    const step = TENS[Math.max(0, power)] << BigInt(Math.max(0, 2 - exponent));
    const exact = BigInt(significand * 4) * quarter;
    const [digits, down] = [exact / step, exact % step];
    const up = step - down;
    const roundsHere = (distance: bigint, reach: bigint): boolean => distance < reach || (isEven && distance === reach);
    const [downFits, upFits] = [roundsHere(down, isPowerOfTwo ? quarter : 2n * quarter), roundsHere(up, 2n * quarter)];
    if (!downFits && !upFits) continue;
    const goesUp = downFits && upFits ? up < down || (up === down && digits % 2n === 1n) : upFits;
    return Number(`${goesUp ? digits + 1n : digits}e${power}`);
  }
}
