/** Arithmetic that loses no digit. */
import { decimalText, parseDecimal, unitsAt, type Decimal } from '../layout/decimal';

/** A finite number is a decimal. Only NaN and the infinities are doubles. */
export type Exact = Decimal | number;

const INFINITIES = new Map(Object.entries({ inf: Infinity, '+inf': Infinity, '-inf': -Infinity }));

/** Text that is no number gives NaN. */
export function exactOf(value: number | bigint | string): Exact {
  if (typeof value !== 'string') return { units: BigInt(value), places: 0 };
  return parseDecimal(value) ?? INFINITIES.get(value.toLowerCase()) ?? NaN;
}

export function nearestDouble(value: Exact): number {
  if (typeof value === 'number') return value;
  return value.places === 0 ? Number(value.units) : Number(`${value.units}e-${value.places}`);
}

export function plus(a: Decimal, b: Decimal): Decimal {
  if (a.places === b.places) return { units: a.units + b.units, places: a.places };
  const places = Math.max(a.places, b.places);
  return { units: unitsAt(a, places) + unitsAt(b, places), places };
}

export function times({ units, places }: Decimal, factor: number | bigint): Decimal {
  return { units: units * BigInt(factor), places };
}

export function minus(a: Decimal, b: Decimal): Decimal {
  return plus(a, { units: -b.units, places: b.places });
}

/** Compares two numbers, giving a negative number, zero or a positive one. It gives NaN if either is NaN. */
export function compareExact(a: Exact, b: Exact): number {
  if (typeof a !== 'number' && typeof b !== 'number') return Number(minus(a, b).units);
  return a === b ? 0 : (typeof a === 'number' ? a : 0) - (typeof b === 'number' ? b : 0);
}

export function floorDivide(a: bigint, b: bigint): bigint {
  return a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
}

/** Divides by a positive number and rounds to `places`, a half going up. */
export function quotient(dividend: Decimal, divisor: number, places: number): Decimal {
  const below = BigInt(divisor) * 10n ** BigInt(dividend.places);
  return { units: floorDivide(2n * dividend.units * 10n ** BigInt(places) + below, 2n * below), places };
}

/** Writes a decimal with no zeros at the end of its fraction. */
export function shortText(value: Decimal): string {
  return value.places === 0 ? decimalText(value) : decimalText(value).replace(/\.?0*$/, '');
}
