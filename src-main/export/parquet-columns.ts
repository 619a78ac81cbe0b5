/** The Parquet type of each column, by the format's LogicalTypes.md, and its values in that type. */
import type { SchemaElement } from 'hyparquet-writer';
import { cellFormatter } from '../decode/cell-text';
import { numeralValue } from '../decode/decimal-numbers';
import { looseTime } from '../decode/time-text';
import type { SpanVector, Vector } from '../decode/vector';
import { floatFormatOf } from '../layout/base-types';
import type { Column, Presentation } from '../layout/column';
import { unitsAt } from '../layout/decimal';
import { fitsSingle } from '../layout/floats';

export type ParquetValue = boolean | number | bigint | string | Uint8Array | null;

export interface ParquetColumn {
  element: SchemaElement;
  /** For a cell that is not empty. Gives null if the type cannot hold the value. */
  value(vector: Vector, index: number): ParquetValue;
  /** Whether that is always the stored number. */
  isAsStored: boolean;
}

type Typed = { type: Omit<SchemaElement, 'name'>; value: ParquetColumn['value'] };

/** Every column is optional, as in the files that DuckDB, pandas and Spark write themselves. */
export function parquetColumn(column: Column): ParquetColumn {
  const { type, value } = typed(column) ?? { type: STRING, value: cellFormatter(column) };
  const isAsStored = ['integer', 'radix', 'float', 'bool'].includes(column.show.kind);
  return { element: { name: column.name, repetition_type: 'OPTIONAL', ...type }, value, isAsStored };
}

const STRING: Typed['type'] = { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };
const DOUBLE_DIGITS = 15;

/** Null for a column that is kept as its text. */
function typed(column: Column): Typed | null {
  const { show } = column;
  if (column.raw.show.kind === 'numeral' || show.kind === 'numeral') return numeral(column);
  switch (show.kind) {
    case 'integer':
    case 'radix':
      return integer(column);
    case 'float':
      return numeric({ type: fitsSingle(floatFormatOf(show.width)) ? 'FLOAT' : 'DOUBLE' }, Number);
    case 'linear':
      return numeric({ type: 'DOUBLE' }, (stored) => Number(stored) * show.scale + show.add);
    case 'bool':
      return numeric({ type: 'BOOLEAN' }, Boolean);
    case 'decimal':
      return decimal(column, show);
    case 'time':
    case 'loose-time':
      return timestamp(show);
    case 'bytes':
      return { type: { type: 'BYTE_ARRAY' }, value: spanBytes };
    case 'uuid':
      return {
        type: { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, logical_type: { type: 'UUID' } },
        value: spanBytes,
      };
    default:
      return null;
  }
}

function numeric(type: Typed['type'], convert: (stored: number | bigint) => ParquetValue): Typed {
  return {
    type,
    value(vector, index) {
      const stored = (vector as Exclude<Vector, SpanVector>).values[index];
      return typeof stored === 'string' ? null : convert(stored);
    },
  };
}

function spanBytes(vector: Vector, index: number): Uint8Array {
  const { bytes, starts, lengths } = vector as SpanVector;
  return bytes.slice(starts[index], starts[index] + lengths[index]);
}

/** A number written as text is a double only if it is too short to have digits that a double would lose. */
function numeral(column: Column): Typed | null {
  const { kind } = column.show;
  const isShort = column.raw.show.kind === 'numeral' && (column.size ?? Infinity) <= DOUBLE_DIGITS;
  if (!isShort || (kind !== 'numeral' && kind !== 'linear')) return null;
  const format = cellFormatter(column);
  return {
    type: { type: 'DOUBLE' },
    value(vector, index) {
      const value = numeralValue(format(vector, index) ?? '');
      return value === null ? null : Number(value);
    },
  };
}

function integer(column: Column): Typed | null {
  const digits = column.range?.digits ?? null;
  if (digits !== null && digits > 18) return decimal(column, { factor: 1n, addend: 0n, places: 0 });
  const { bits, signed } = column.integer ?? { bits: 64, signed: column.range?.signed !== false };
  const bitWidth = ([8, 16, 32] as const).find((width) => bits <= width) ?? 64;
  // An odd width has room for a sign in the next size up, and every reader knows signed types.
  const isSigned = signed || bits < bitWidth;
  // No logical type: hyparquet-writer encodes its width as an i32 where the format has an i8, which DuckDB refuses.
  const type: Typed['type'] = {
    type: bitWidth === 64 ? 'INT64' : 'INT32',
    converted_type: `${isSigned ? 'INT' : 'UINT'}_${bitWidth}`,
  };
  if (bitWidth < 64) return numeric(type, Number);
  return numeric(type, column.storage !== 'boxed' ? BigInt : (stored) => within64(BigInt(stored), isSigned));
}

function within64(value: bigint, signed: boolean): bigint | null {
  return value === (signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)) ? value : null;
}

/** Null past 38 digits, which is as many as readers take. */
function decimal(
  column: Column,
  { factor, addend, places }: Omit<Presentation & { kind: 'decimal' }, 'kind'>,
): Typed | null {
  const digits = column.range?.digits ?? null;
  const largest = digits === null ? 2n ** BigInt(Math.min(64, column.integer?.bits ?? 64)) : 10n ** BigInt(digits) - 1n;
  const size = (value: bigint): bigint => (value < 0n ? -value : value);
  const precision = Math.max(places, String(largest * size(factor) + size(addend)).length);
  if (precision > 38) return null;
  const limit = 10n ** BigInt(precision);
  const type: Typed['type'] = {
    ...(precision <= 18 ? { type: 'INT64' } : { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 }),
    converted_type: 'DECIMAL',
    logical_type: { type: 'DECIMAL', precision, scale: places },
    precision,
    scale: places,
  };
  return numeric(type, (stored) => {
    const units = BigInt(stored) * factor + addend;
    return size(units) < limit ? units : null;
  });
}

const TIME_UNITS = [
  { unit: 'MILLIS', places: 3 },
  { unit: 'MICROS', places: 6 },
  { unit: 'NANOS', places: 9 },
] as const;

function timestamp(show: Presentation & { kind: 'time' | 'loose-time' }): Typed | null {
  const needed = show.kind === 'time' ? show.places : show.unit === 'ole' || show.unit === 'dos' ? 3 : 9;
  const found = TIME_UNITS.find(({ places }) => places >= needed);
  if (!found) return null;
  const { unit, places } = found;
  // DuckDB cuts a time that is marked as UTC to microseconds, so nanoseconds go without the mark.
  const type: Typed['type'] = {
    type: 'INT64',
    converted_type: unit === 'NANOS' ? undefined : `TIMESTAMP_${unit}`,
    logical_type: { type: 'TIMESTAMP', unit, isAdjustedToUTC: unit !== 'NANOS' },
  };
  if (show.kind === 'time') {
    const step = 10n ** BigInt(places - show.places);
    return numeric(type, (stored) => within64((BigInt(stored) * show.factor + show.addend) * step, true));
  }
  return numeric(type, (stored) => {
    const time = looseTime(show, Number(stored));
    return time && within64(unitsAt(time, places), true);
  });
}
