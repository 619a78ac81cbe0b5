/** What users type beside a column, as exact numbers. */
import { CYCLE_SECONDS } from '../../decode/time-text';
import type { Presentation } from '../../layout/column';
import type { Decimal } from '../../layout/decimal';
import { floatFormatOf, type FloatName } from '../../layout/base-types';
import { DOUBLE, stepExponent } from '../../layout/floats';
import { exactOf, floorDivide, nearestDouble, type Exact } from '../exact';

/** A number in any notation that a cell has. Null for other text. */
export function parseNumber(text: string): Exact | null {
  const [, sign, digits] = /^(-?)(0x[\da-f]+|0b[01]+)$/i.exec(text) ?? [];
  if (digits) return exactOf(sign ? -BigInt(digits) : BigInt(digits));
  const value = exactOf(text);
  return Number.isNaN(value) && text.toLowerCase() !== 'nan' ? null : value;
}

/** A flag's name, a number, or several of them joined by `|`. For any other, it gives the part that is unknown. */
export function parseFlags({ masks, zero }: Presentation & { kind: 'flags' }, text: string): bigint | string {
  const maskOf = (part: string): bigint | undefined => {
    const named = part === zero ? 0n : masks.find(([, name]) => name === part)?.[0];
    const number = named === undefined ? parseNumber(part) : null;
    return number && typeof number !== 'number' && number.places === 0 ? number.units : named;
  };
  let value = 0n;
  for (const part of maskOf(text) === undefined ? text.split('|') : [text]) {
    const mask = maskOf(part) ?? maskOf(part.trim());
    if (mask === undefined) return part.trim();
    value |= mask;
  }
  return value;
}

const TIME =
  /^(\d{4}|[+-]\d{6,40})-(\d\d)(?:-(\d\d)(?:(?:t| +)(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?)? *(?:z|utc|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;

/** ISO 8601 from a month down to any fraction of a second, as seconds since 1970. With no zone it is in UTC. */
export function parseTime(text: string): Decimal | null {
  const match = TIME.exec(text.trim());
  if (!match) return null;
  const [month, day, hour, minute, second] = match.slice(2, 7).map((part, i) => Number(part ?? (i < 2 ? 1 : 0)));
  const [fraction = '', zoneSign = '+', zoneHour = '0', zoneMinute = '0'] = match.slice(7);
  const cycles = floorDivide(BigInt(match[1]) - 2000n, 400n);
  const date = new Date(Date.UTC(Number(BigInt(match[1]) - cycles * 400n), month - 1, day));
  const isReal = date.getUTCMonth() === month - 1 && hour < 24 && minute < 60 && second < 60;
  if (!isReal || Number(zoneHour) > 23 || Number(zoneMinute) > 59) return null;
  const zone = (zoneSign === '-' ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
  const seconds = BigInt(date.getTime() / 1000 + (hour * 60 + minute - zone) * 60 + second) + cycles * CYCLE_SECONDS;
  return { units: seconds * 10n ** BigInt(fraction.length) + BigInt(fraction), places: fraction.length };
}

/** The nearest float of a width, ties to even. A number past the largest stays finite, and so differs from `inf`. */
export function roundToWidth(value: Exact, width: FloatName): number {
  const double = nearestDouble(value);
  const format = floatFormatOf(width);
  if (format === DOUBLE || typeof value === 'number' || double === 0 || !Number.isFinite(double)) return double;
  const size = Math.abs(double);
  // An ibm32 that is too small or too large for an f32 is shown with all the digits of its double.
  const fitsIbm = size < 2 ** -126 && (size < 2 ** -150 || Math.fround(size * 2 ** 140) === size * 2 ** 140);
  if (format.exceeded && fitsIbm) return double;

  const exponent = stepExponent(size, format);
  const steps = size / 2 ** exponent;
  const below = Math.floor(steps);
  // The double may be halfway only because it was rounded itself. Then the typed digits decide.
  const excess = steps - below === 0.5 ? pastHalfway(value, below, exponent) : steps - below - 0.5;
  const rounded = (below + (excess === 0 ? below % 2 : Number(excess > 0))) * 2 ** exponent;
  return rounded >= 2 ** format.limit ? double : Math.sign(double) * rounded;
}

/** The sign of |value| - (below + ½) × 2^exponent. */
function pastHalfway({ units, places }: Decimal, below: number, exponent: number): number {
  const size = (units < 0n ? -units : units) << BigInt(Math.max(0, 1 - exponent));
  const halfway = (BigInt(2 * below + 1) * 10n ** BigInt(places)) << BigInt(Math.max(0, exponent - 1));
  return Math.sign(Number(size - halfway));
}
