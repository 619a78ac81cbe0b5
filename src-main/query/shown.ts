/**
 * A column's values as users see them, in a form that is quick to compare. Filters, sorts, statistics and plots all
 * read columns through this, so they agree on what is equal and what is greater.
 */
import { reusable } from '../decode/arrays';
import type { Batch } from '../decode/batch';
import { valueFormatter, type Stored } from '../decode/cell-text';
import { numeralValue } from '../decode/decimal-numbers';
import { floatText } from '../decode/float-text';
import { looseTime, timeText } from '../decode/time-text';
import type { BoxedVector, Int64Vector, NumberVector } from '../decode/vector';
import type { Column, Presentation } from '../layout/column';
import type { Decimal } from '../layout/decimal';
import { toInteger } from '../layout/expression/arithmetic';
import { TIME_SCALES } from '../layout/presentation';
import type { FloatName } from '../layout/base-types';
import { doublesReader, type NumericVector } from './doubles';
import { exactOf, nearestDouble, plus, times, type Exact } from './exact';

/** What the entries of a vector mean. A time's value is its seconds since 1970. */
export type Scale =
  /** Integers, each for (entry × factor + addend) / 10^places. The factor is not 0. A string counts as NaN. */
  | { kind: 'whole'; factor: bigint; addend: bigint; places: number }
  | { kind: 'float'; width: FloatName }
  /** Doubles that rise with the time that they stand for, by `seconds` for each 1. What is no time is NaN. */
  | { kind: 'clock'; timeOf(entry: number): Decimal; seconds: number }
  /** Decimal texts. Any other text counts as NaN. */
  | { kind: 'numeral' };

/** Anything that gives the vectors of some rows' columns. */
export type Columns = Pick<Batch, 'read'>;

export interface Numbers {
  readonly column: Column;
  readonly scale: Scale;
  readonly isTime: boolean;
  /** Reads the column's numbers from a batch. The vector is valid only until the next batch. */
  read(batch: Columns): NumericVector;
  /** An entry in the column's own notation. */
  textOf(entry: Stored): string;
}

const PLAIN = { kind: 'whole', factor: 1n, addend: 0n, places: 0 } as const;

/** Describes a column as numbers. Gives null for text, bytes and lists, whose value is the text of their cells. */
export function numbersOf(column: Column): Numbers | null {
  const { show, integer } = column;
  const stored = (batch: Columns): NumericVector => batch.read(column) as NumericVector;
  const base = { column, isTime: false, read: stored, textOf: valueFormatter(column) };
  if (show.kind === 'text' || show.kind === 'bytes' || show.kind === 'uuid' || show.kind === 'list') return null;
  if (show.kind === 'loose-time') return clockNumbers(column, show);
  if (show.kind === 'numeral' || column.raw.show.kind === 'numeral') {
    if (show.kind !== 'linear') return { ...base, scale: { kind: 'numeral' } };
    const read = (batch: Columns): BoxedVector => {
      const vector = stored(batch) as BoxedVector;
      return { ...vector, values: vector.values.map(base.textOf) };
    };
    return { ...base, scale: { kind: 'numeral' }, read, textOf: String };
  }
  switch (show.kind) {
    case 'float':
      return { ...base, scale: { kind: 'float', width: show.width } };
    case 'linear': {
      const read = mapped(stored, (value) => value * show.scale + show.add);
      return { ...base, scale: { kind: 'float', width: 'f64' }, read, textOf: (entry) => floatText(Number(entry)) };
    }
    case 'decimal':
    case 'time': {
      const { factor, addend, places } = show;
      const read = factor === 0n ? mapped(stored, (value) => value - value) : stored;
      const scale = { kind: 'whole', factor: factor || 1n, addend, places } as const;
      return { ...base, scale, isTime: show.kind === 'time', read };
    }
    default: {
      const showsBits = (show.kind === 'radix' || show.kind === 'flags') && integer?.signed;
      return { ...base, scale: PLAIN, read: showsBits ? unsigned(column, integer.bits) : stored };
    }
  }
}

/** The stored numbers of a time column. Unlike those of `column.raw`, its missing cells are empty. */
export function storedNumbersOf(column: Column): Numbers {
  return { ...(numbersOf(column.raw) as Numbers), read: (batch) => batch.read(column) as NumericVector };
}

/** The value of an entry of any scale but `float`, whose entries are their values. */
export function exactValue(scale: Scale, entry: Stored): Exact {
  if (scale.kind === 'clock') return Number.isNaN(entry) ? NaN : scale.timeOf(entry as number);
  const value = Number.isNaN(entry) ? NaN : exactOf(entry);
  return scale.kind === 'whole' && typeof value !== 'number' ? scaled(scale, value) : value;
}

/** The sum of the values of `count` entries, from the sum of the entries. */
export function scaled({ factor, addend, places }: Scale & { kind: 'whole' }, sum: Decimal, count = 1): Decimal {
  const result = plus(times(sum, factor), { units: addend * BigInt(count), places: 0 });
  return { units: result.units, places: result.places + places };
}

/** Gives a function from an entry, as a double, to about its value. */
export function approximation(scale: Scale): (entry: number) => number {
  if (scale.kind === 'whole') {
    const factor = Number(scale.factor);
    const addend = Number(scale.addend);
    const divisor = 10 ** scale.places;
    return (entry) => (entry * factor + addend) / divisor;
  }
  if (scale.kind !== 'clock') return (entry) => entry;
  const epoch = nearestDouble(scale.timeOf(0));
  const perSecond = Math.round(1 / scale.seconds);
  return (entry) => entry / perSecond + epoch;
}

function mapped(
  read: (batch: Columns) => NumericVector,
  map: (value: number) => number,
): (batch: Columns) => NumberVector {
  const toDoubles = doublesReader();
  const getValues = reusable<Float64Array>(Float64Array);
  return (batch) => {
    const vector = read(batch);
    const doubles = toDoubles(vector);
    const values = getValues(doubles.length);
    for (let i = 0; i < doubles.length; i++) values[i] = map(doubles[i]);
    return { storage: 'number', present: vector.present, values };
  };
}

/** Hex, binary and flags show a negative number's bits, so that is the number that users see. */
function unsigned(column: Column, bits: number): (batch: Columns) => NumericVector {
  const stored = (batch: Columns): NumericVector => batch.read(column) as NumericVector;
  const modulus = 2 ** bits;
  if (column.storage === 'number') return mapped(stored, (value) => (value < 0 ? value + modulus : value));
  if (column.storage === 'boxed') {
    const bitsOf = (value: Stored): Stored =>
      typeof value === 'string' || value >= 0 ? value : toInteger(BigInt.asUintN(bits, BigInt(value)));
    return (batch) => {
      const vector = stored(batch) as BoxedVector;
      return { ...vector, values: vector.values.map(bitsOf) };
    };
  }
  return (batch) => {
    const vector = stored(batch) as Int64Vector;
    const words = vector.words.slice();
    for (let i = 1; i < words.length; i += 2) words[i] &= -1 >>> (64 - bits);
    return { ...vector, words, values: new BigUint64Array(words.buffer) };
  };
}

function clockNumbers(column: Column, show: Presentation & { kind: 'loose-time' }): Numbers {
  const ticks = TIME_SCALES[show.unit];
  const places = ticks?.places ?? (show.unit === 'ole' ? 3 : 0);
  const entryOf = (stored: number): number => {
    if (!ticks) return Number(looseTime(show, stored)?.units ?? NaN);
    const value = stored * show.scale + show.add;
    return Math.abs(value) < 2 ** 64 ? value : NaN;
  };
  const unscaled = { ...show, scale: 1, add: 0 };
  const timeOf = (entry: number): Decimal =>
    (ticks && looseTime(unscaled, entry)) ?? { units: BigInt(Math.round(entry)), places };
  const stored = (batch: Columns): NumericVector => {
    const vector = batch.read(column) as NumericVector;
    if (vector.storage !== 'boxed') return vector;
    return { ...vector, values: vector.values.map((v) => (typeof v === 'string' ? (numeralValue(v) ?? NaN) : v)) };
  };
  return {
    column,
    scale: { kind: 'clock', timeOf, seconds: 10 ** -places },
    isTime: true,
    read: mapped(stored, entryOf),
    textOf: (entry) => timeText(timeOf(entry as number)),
  };
}
