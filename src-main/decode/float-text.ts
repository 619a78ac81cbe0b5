/** The shortest digits that read back to a float at its own width, in JavaScript's notation. */
import { floatFormatOf, type FloatName } from '../layout/base-types';
import { DOUBLE, stepExponent, type FloatFormat } from '../layout/floats';

export function floatText(value: number, width?: FloatName): string {
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? 'inf' : '-inf';
  const format = width === undefined ? DOUBLE : floatFormatOf(width);
  const size = Math.abs(value);
  if (format === DOUBLE || (format.exceeded && !isOfFormat(size, format))) return String(value);
  return (value < 0 ? '-' : '') + String(shortest(size, format));
}

function isOfFormat(size: number, format: FloatFormat): boolean {
  return size < 2 ** format.limit && Number.isInteger(size / 2 ** stepExponent(size, format));
}

const TENS: bigint[] = [];

/** Ten to the power, or 1 for a power below 0. */
const tenTo = (power: number): bigint => (power <= 0 ? 1n : (TENS[power] ??= 10n ** BigInt(power)));

/**
 * The double nearest to the shortest decimal that rounds to `value`; of two such decimals, the closer. This is the
 * definition, in exact arithmetic. The export kernel has a fast algorithm that is tested against it.
 */
function shortest(value: number, format: FloatFormat): number {
  const { precision, least } = format;
  const exponent = stepExponent(value, format);
  const significand = value / 2 ** exponent;
  const isEven = significand % 2 === 0;
  const isPowerOfTwo = significand === 2 ** (precision - 1) && exponent > least;

  for (let power = Math.floor(Math.log10(value)); ; power--) {
    // In a common unit: a quarter of the float's spacing, and one step of the last decimal digit.
    const quarter = tenTo(-power) << BigInt(Math.max(0, exponent - 2));
    const step = tenTo(power) << BigInt(Math.max(0, 2 - exponent));
    const exact = BigInt(significand * 4) * quarter;
    const digits = exact / step;
    const down = exact % step;
    const up = step - down;
    const roundsHere = (distance: bigint, reach: bigint): boolean => distance < reach || (isEven && distance === reach);
    const downFits = roundsHere(down, isPowerOfTwo ? quarter : 2n * quarter);
    const upFits = roundsHere(up, 2n * quarter);
    if (!downFits && !upFits) continue;
    const goesUp = downFits && upFits ? up < down || (up === down && digits % 2n === 1n) : upFits;
    return Number(`${goesUp ? digits + 1n : digits}e${power}`);
  }
}
