/** The types that a summary's columns can have. */
import type { Column, Presentation } from '../../layout/column';
import type { TimeUnit } from '../../layout/format';

/** A column that has neither a name nor a place yet. With `stored`, its raw twin shows its numbers in that way. */
export type ColumnType = Pick<Column, 'type' | 'storage' | 'integer' | 'range' | 'show' | 'size' | 'unit'> & {
  stored?: Presentation;
};

const INTEGER = { kind: 'integer' } as const;
const UNIX_UNITS: Record<number, TimeUnit> = { 0: 'unix-s', 3: 'unix-ms', 6: 'unix-us' };

export const COUNT: ColumnType = {
  type: 'integer',
  storage: 'number',
  integer: { bits: 53, signed: false },
  show: INTEGER,
  size: null,
};

export const FLOAT: ColumnType = {
  type: 'f64',
  storage: 'number',
  integer: null,
  show: { kind: 'float', width: 'f64' },
  size: null,
};

export const NUMERAL: ColumnType = {
  type: 'number',
  storage: 'boxed',
  integer: null,
  show: { kind: 'numeral' },
  size: null,
};

/** The type of a column whose cells are integers of any size, which count steps of 10^-places. */
export function decimalType(places: number): ColumnType {
  return {
    type: places === 0 ? 'integer' : 'decimal',
    storage: 'boxed',
    integer: null,
    range: { signed: true, digits: null },
    show: places === 0 ? INTEGER : { kind: 'decimal', factor: 1n, addend: 0n, places },
    stored: INTEGER,
    size: null,
  };
}

/** The type of a column whose cells count steps of 10^-places seconds since 1970. */
export function timeType(places: number): ColumnType {
  const unit = UNIX_UNITS[places] ?? 'unix-ns';
  return { ...decimalType(places), type: 'time', show: { kind: 'time', unit, factor: 1n, addend: 0n, places } };
}

/** The type of a column that holds copies of another's cells. */
export function typeOf({ type, storage, integer, range, show, size, unit, raw }: Column): ColumnType {
  // A value whose scale differs from row to row is kept as its text, from which the stored number cannot be had again.
  return { type, storage, integer, range, show, size, unit, stored: show.kind === 'numeral' ? show : raw.show };
}

export function columnOf(index: number, name: string, { stored, ...type }: ColumnType): Column {
  const shared = { ...type, index, name, field: [index], offset: null, optional: true };
  const raw: Omit<Column, 'raw'> = { ...shared, show: stored ?? type.show };
  const twin = Object.assign(raw, { raw: raw as Column });
  return twin.show === type.show ? twin : { ...shared, raw: twin };
}
