/** The Parquet types that can suit each column, by the format's LogicalTypes.md, and its values in those types. */
import type { SchemaElement } from 'hyparquet-writer';
import { cellFormatter } from '../decode/cell-text';
import { numeralValue } from '../decode/decimal-numbers';
import { looseTime } from '../decode/time-text';
import type { SpanVector, Vector } from '../decode/vector';
import { floatFormatOf } from '../layout/base-types';
import type { Column, Presentation } from '../layout/column';
import { unitsAt } from '../layout/decimal';
import type { Integer } from '../layout/expression/arithmetic';
import { fitsSingle } from '../layout/floats';

export type ParquetValue = boolean | number | bigint | string | Uint8Array;

export interface ParquetType {
  element: Omit<SchemaElement, 'name'>;
  /**
   * Converts a cell that is not empty. Gives null for an invalid value, and undefined for one that the type cannot
   * hold.
   */
  value(vector: Vector, index: number): ParquetValue | null | undefined;
  /**
   * This is set if the type may not hold every valid value. With `range`, it holds all that lie between two that it
   * holds.
   */
  doubt?: 'range' | 'each';
  /** This is set if every value is stored × factor + addend, exactly, so that whole vectors can be converted. */
  linear?: { factor: number; addend: number };
}

/** The types for a column, best first. The last has no doubt, as a column's text can hold any value. */
export function parquetTypes(column: Column): ParquetType[] {
  return [...numberTypes(column), spanType(column)];
}

const AS_STORED = { factor: 1, addend: 0 };
const DOUBLE_DIGITS = 15;
const INT64_DIGITS = 18;
/** The common readers take no longer decimals. */
const DECIMAL_DIGITS = 38;

function spanType(column: Column): ParquetType {
  const bytesOf = (vector: Vector, index: number): Uint8Array => {
    const { bytes, starts, lengths } = vector as SpanVector;
    return bytes.slice(starts[index], starts[index] + lengths[index]);
  };
  if (column.show.kind === 'bytes') return { element: { type: 'BYTE_ARRAY' }, value: bytesOf };
  if (column.show.kind === 'uuid') {
    return {
      element: { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, logical_type: { type: 'UUID' } },
      value: bytesOf,
    };
  }
  const element = { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } } as const;
  return { element, value: cellFormatter(column) };
}

function numberTypes(column: Column): ParquetType[] {
  const { show } = column;
  if (column.raw.show.kind === 'numeral' || show.kind === 'numeral') return numeralTypes(column);
  switch (show.kind) {
    case 'integer':
    case 'radix':
      return integerTypes(column);
    case 'float': {
      const type = fitsSingle(floatFormatOf(show.width)) ? 'FLOAT' : 'DOUBLE';
      return [{ element: { type }, value: fromStored(Number), linear: AS_STORED }];
    }
    case 'linear':
      return [{ element: { type: 'DOUBLE' }, value: fromStored((stored) => Number(stored) * show.scale + show.add) }];
    case 'bool':
      return [{ element: { type: 'BOOLEAN' }, value: fromStored(Boolean), linear: AS_STORED }];
    case 'decimal':
      return decimalTypes(column, show);
    case 'time':
    case 'loose-time':
      return timestampTypes(column, show);
    default:
      return [];
  }
}

/** A text among a column's stored numbers stands for bytes that are no valid number. */
function fromStored(convert: (stored: Integer) => ReturnType<ParquetType['value']>): ParquetType['value'] {
  return (vector, index) => {
    const stored = (vector as Exclude<Vector, SpanVector>).values[index];
    return typeof stored === 'string' ? null : convert(stored);
  };
}

/** A number written as text is a double only if it is too short to have digits that a double would lose. */
function numeralTypes(column: Column): ParquetType[] {
  const { kind } = column.show;
  const isShort = column.raw.show.kind === 'numeral' && (column.size ?? Infinity) <= DOUBLE_DIGITS;
  if (!isShort || (kind !== 'numeral' && kind !== 'linear')) return [];
  const format = cellFormatter(column);
  const value: ParquetType['value'] = (vector, index) => {
    const number = numeralValue(format(vector, index) ?? '');
    return number === null ? null : Number(number);
  };
  return [{ element: { type: 'DOUBLE' }, value }];
}

interface Range {
  least: bigint;
  most: bigint;
}

const rangeOfBits = (bits: number, signed: boolean): Range =>
  signed
    ? { least: -(1n << BigInt(bits - 1)), most: (1n << BigInt(bits - 1)) - 1n }
    : { least: 0n, most: (1n << BigInt(bits)) - 1n };

const rangeOfDigits = (digits: number): Range => ({
  least: 1n - 10n ** BigInt(digits),
  most: 10n ** BigInt(digits) - 1n,
});

const SAFE_INTEGERS = rangeOfBits(54, true);
const INT64 = rangeOfBits(64, true);

const isWithin = (value: bigint, { least, most }: Range): boolean => value >= least && value <= most;

const sizeOf = (value: bigint): bigint => (value < 0n ? -value : value);

/** Gives null for a type that sets its integers no bounds. */
function storedRange({ integer, range }: Column): Range | null {
  if (integer) return rangeOfBits(integer.bits, integer.signed);
  return range?.digits ? rangeOfDigits(range.digits) : null;
}

interface Scale {
  factor: bigint;
  addend: bigint;
}

const UNSCALED = { factor: 1n, addend: 0n, places: 0 };

/** A type that has stored × factor + addend, where that is within `room`. */
function wholeType(
  column: Column,
  element: ParquetType['element'],
  room: Range,
  { factor, addend }: Scale,
): ParquetType {
  const stored = storedRange(column);
  const ends = stored && [stored.least, stored.most].map((end) => end * factor);
  const isSure = ends?.every((end) => isWithin(end + addend, room));
  const isExact = ends?.every((end) => isWithin(sizeOf(end) + sizeOf(addend), SAFE_INTEGERS));
  return {
    element,
    value: fromStored((value) => {
      const whole = BigInt(value) * factor + addend;
      return isWithin(whole, room) ? whole : undefined;
    }),
    doubt: isSure ? undefined : 'range',
    linear:
      isExact || (factor === 1n && addend === 0n) ? { factor: Number(factor), addend: Number(addend) } : undefined,
  };
}

function integerTypes(column: Column): ParquetType[] {
  const { integer, range } = column;
  if ((range?.digits ?? 0) > INT64_DIGITS) return decimalTypes(column, UNSCALED);
  const ofWidth = (bits: 8 | 16 | 32 | 64, signed: boolean): ParquetType => {
    // No logical type: hyparquet-writer encodes its width as an i32 where the format has an i8, which DuckDB refuses.
    const element = {
      type: bits === 64 ? 'INT64' : 'INT32',
      converted_type: `${signed ? 'INT' : 'UINT'}_${bits}`,
    } as const;
    return wholeType(column, element, rangeOfBits(bits, signed), UNSCALED);
  };
  if (integer && integer.bits <= 64) {
    const bits = ([8, 16, 32] as const).find((width) => integer.bits <= width) ?? 64;
    // An odd width has room for a sign in the next size up, and every reader knows signed types.
    return [ofWidth(bits, integer.signed || integer.bits < bits)];
  }
  const isUnsignedVarint = range?.signed === false && range.digits === null;
  const signs = isUnsignedVarint ? [false] : [true, false];
  return [...signs.map((signed) => ofWidth(64, signed)), decimalType(column, UNSCALED, DECIMAL_DIGITS)];
}

/** The first has the digits that the column's type can need, or that 64 bits can if its type may need more. */
function decimalTypes(column: Column, scale: Scale & { places: number }): ParquetType[] {
  const { integer, range } = column;
  const largest = range?.digits ? rangeOfDigits(range.digits).most : 1n << BigInt(Math.min(64, integer?.bits ?? 64));
  const precision = Math.max(scale.places, String(largest * sizeOf(scale.factor) + sizeOf(scale.addend)).length);
  if (precision > DECIMAL_DIGITS) return [];
  return [precision, DECIMAL_DIGITS].map((digits) => decimalType(column, scale, digits));
}

function decimalType(column: Column, scale: Scale & { places: number }, precision: number): ParquetType {
  const element: ParquetType['element'] = {
    ...(precision <= INT64_DIGITS ? { type: 'INT64' } : { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 }),
    converted_type: 'DECIMAL',
    logical_type: { type: 'DECIMAL', precision, scale: scale.places },
    precision,
    scale: scale.places,
  };
  return wholeType(column, element, rangeOfDigits(precision), scale);
}

const TIME_UNITS = [
  { unit: 'MILLIS', places: 3 },
  { unit: 'MICROS', places: 6 },
  { unit: 'NANOS', places: 9 },
] as const;

/** The unit that the column's own needs, and then coarser ones, which reach further from 1970 but may lose digits. */
function timestampTypes(column: Column, show: Presentation & { kind: 'time' | 'loose-time' }): ParquetType[] {
  const needed = show.kind === 'time' ? show.places : show.unit === 'ole' || show.unit === 'dos' ? 3 : 9;
  const units = TIME_UNITS.slice(0, TIME_UNITS.findIndex(({ places }) => places >= needed) + 1).reverse();
  return units.map(({ unit, places }): ParquetType => {
    const element: ParquetType['element'] = {
      type: 'INT64',
      converted_type: unit === 'NANOS' ? undefined : `TIMESTAMP_${unit}`,
      logical_type: { type: 'TIMESTAMP', unit, isAdjustedToUTC: true },
    };
    if (show.kind === 'time' && places >= needed) {
      const step = 10n ** BigInt(places - needed);
      return wholeType(column, element, INT64, { factor: show.factor * step, addend: show.addend * step });
    }
    const step = 10n ** BigInt(Math.max(0, needed - places));
    const value = fromStored((stored) => {
      const time =
        show.kind === 'time'
          ? { units: BigInt(stored) * show.factor + show.addend, places: show.places }
          : looseTime(show, Number(stored));
      if (!time) return null;
      const ticks = unitsAt(time, Math.max(places, needed));
      return ticks % step === 0n && isWithin(ticks / step, INT64) ? ticks / step : undefined;
    });
    return { element, value, doubt: show.unit === 'dos' ? undefined : step === 1n ? 'range' : 'each' };
  });
}
