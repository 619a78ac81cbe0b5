/** Times as ISO 8601 in UTC, on the proleptic Gregorian calendar. */
import type { Presentation } from '../layout/column';
import { toDecimal, unitsAt, type Decimal } from '../layout/decimal';
import { TIME_SCALES } from '../layout/presentation';

/** The calendar repeats every 400 years, which lets a Date stand in for any year. */
export const CYCLE_SECONDS = 146_097n * 86_400n;
const OLE_EPOCH_DAYS = -25_569;

/** Takes seconds since 1970, and writes all their places. A year outside 0 to 9999 has a sign and six or more digits. */
export function timeText({ units, places }: Decimal): string {
  const perSecond = 10n ** BigInt(places);
  const perCycle = CYCLE_SECONDS * perSecond;
  const inCycle = ((units % perCycle) + perCycle) % perCycle;
  const date = new Date(Number(inCycle / perSecond) * 1000);
  const year = BigInt(date.getUTCFullYear()) + ((units - inCycle) / perCycle) * 400n;
  const yearText =
    year >= 0n && year <= 9999n
      ? String(year).padStart(4, '0')
      : (year < 0n ? '-' : '+') + String(year < 0n ? -year : year).padStart(6, '0');
  const fraction = places === 0 ? '' : `.${String(inCycle % perSecond).padStart(places, '0')}`;
  return `${yearText}${date.toISOString().slice(4, 19)}${fraction}Z`;
}

/** Seconds since 1970, with the places that are shown. Null for a value that is no time, which shows as its number. */
export function looseTime({ unit, scale, add }: Presentation & { kind: 'loose-time' }, stored: number): Decimal | null {
  const value = stored * scale + add;
  if (!(Math.abs(value) < 2 ** 64)) return null;
  const ticks = TIME_SCALES[unit];
  if (!ticks) return unit === 'dos' ? dosTime(value) : oleTime(value);

  // A float's fraction is kept, in threes of digits, as far as nanoseconds.
  const count = toDecimal(value) ?? { units: 0n, places: 0 };
  const exact = { units: count.units, places: count.places + ticks.places };
  const places = count.places === 0 ? ticks.places : Math.min(9, Math.ceil(exact.places / 3) * 3);
  const units = places >= exact.places ? unitsAt(exact, places) : rounded(exact, places);
  return { units: units + ticks.epoch * 10n ** BigInt(places), places };
}

function rounded({ units, places }: Decimal, fewer: number): bigint {
  const step = 10n ** BigInt(places - fewer);
  return (units + (units < 0n ? -step : step) / 2n) / step;
}

/** Days since 30 December 1899. The fraction is the time of day, and counts forward in negative values too. */
function oleTime(value: number): Decimal {
  const days = Math.trunc(value);
  const milliseconds = Math.round(Math.abs(value - days) * 86_400_000);
  return { units: BigInt(days + OLE_EPOCH_DAYS) * 86_400_000n + BigInt(milliseconds), places: 3 };
}

/**
 * Reads a DOS date and time. From the top it has 7 bits of years since 1980, 4 of month, 5 of day, 5 of hour, 6 of
 * minute, and 5 of seconds / 2.
 */
function dosTime(value: number): Decimal | null {
  if (value !== value >>> 0 && value !== (value | 0)) return null;
  const year = 1980 + (value >>> 25);
  const month = ((value >> 21) & 15) - 1;
  const day = (value >> 16) & 31;
  const hour = (value >> 11) & 31;
  const minute = (value >> 5) & 63;
  const second = (value & 31) * 2;
  const date = new Date(Date.UTC(year, month, day, hour, minute, second));
  const isReal = date.getUTCMonth() === month && hour < 24 && minute < 60 && second < 60;
  return isReal ? { units: BigInt(date.getTime() / 1000), places: 0 } : null;
}
