/** Cells as sort keys: 64 bits that settle nearly every comparison, and a text for the values that need more. */
import type { Batch } from '../../decode/batch';
import { cellFormatter, type Stored } from '../../decode/cell-text';
import { sliceLength } from '../../decode/batch';
import { countFrom, reusable } from '../../decode/arrays';
import type { RowSlice, Table } from '../../decode/table';
import type { Column } from '../../layout/column';
import { exactOf, floorDivide, nearestDouble, times } from '../exact';
import { isSigned } from '../doubles';
import { numbersOf, type Numbers } from '../shown';

export interface SortOrder {
  column: number;
  descending: boolean;
}

/** These are the ranks of entries. NaN and then empty cells come after all values, in both directions. */
export const VALUE = 0;
export const NAN = 1;
export const EMPTY = 2;

/** Entries are ordered by rank, high, low, suffix and row. Only the suffixes are not yet turned for a descending sort. */
export interface Keys {
  high: Uint32Array;
  low: Uint32Array;
  /** An empty text, or none, where the 64 bits hold the whole value. */
  suffixes: string[];
  rows: Float64Array;
}

export interface RankedKeys extends Keys {
  ranks: Uint8Array;
}

const getHigh = reusable<Uint32Array>(Uint32Array);
const getLow = reusable<Uint32Array>(Uint32Array);
const getRows = reusable<Float64Array>(Float64Array);
const getRanks = reusable<Uint8Array>(Uint8Array);

/** Good until the next call: fresh memory for each task would take longer to come by than to sort. */
export function newKeys(count: number): RankedKeys {
  return {
    high: getHigh(count),
    low: getLow(count),
    suffixes: [],
    rows: getRows(count),
    ranks: getRanks(count).fill(VALUE),
  };
}

export function hasSuffixes(column: Column): boolean {
  return column.storage === 'span' || column.storage === 'boxed';
}

export function compareSuffixes(a = '', b = '', descending: boolean): number {
  return a === b ? 0 : a < b === descending ? 1 : -1;
}

/** Compares entry `i` of `a` with entry `j` of `b`, ignoring their ranks. */
export function compareKeys(a: Keys, i: number, b: Keys, j: number, descending: boolean): number {
  return (
    a.high[i] - b.high[j] ||
    a.low[i] - b.low[j] ||
    (a.suffixes.length + b.suffixes.length > 0 ? compareSuffixes(a.suffixes[i], b.suffixes[j], descending) : 0) ||
    a.rows[i] - b.rows[j]
  );
}

export function readKeys(table: Table, slice: RowSlice, by: SortOrder): RankedKeys {
  const column = table.columns[by.column];
  const numbers = numbersOf(column);
  const write = numbers ? numberWriter(numbers) : textWriter(column);
  const keys = newKeys(sliceLength(slice));
  const { high, low, ranks, rows } = keys;
  if (hasSuffixes(column)) keys.suffixes = new Array<string>(rows.length).fill('');
  if ('rows' in slice) rows.set(slice.rows);
  else countFrom(slice.first, rows);

  let at = 0;
  for (const batch of table.batches(slice)) {
    const present = write(batch, keys, at);
    if (present) for (let i = 0; i < present.length; i++) if (present[i] === 0) ranks[at + i] = EMPTY;
    at += batch.count;
  }
  const falls = numbers?.scale.kind === 'whole' && numbers.scale.factor < 0n && column.storage !== 'boxed';
  if (by.descending !== falls) [high, low].forEach(invert);
  if (ranks.includes(NAN) || ranks.includes(EMPTY)) clearLast(keys);
  return keys;
}

function invert(words: Uint32Array): void {
  for (let i = 0; i < words.length; i++) words[i] = ~words[i];
}

/** Cells with no value are all equal. */
function clearLast({ high, low, suffixes, ranks }: RankedKeys): void {
  for (let i = 0; i < ranks.length; i++) {
    if (ranks[i] === VALUE) continue;
    high[i] = low[i] = 0;
    if (i < suffixes.length) suffixes[i] = '';
  }
}

/** Writes ascending keys from `at` on, and gives the batch's marks for empty cells. */
type Writer = (batch: Batch, keys: RankedKeys, at: number) => Uint8Array | null;

function numberWriter({ read, scale }: Numbers): Writer {
  const sign = scale.kind === 'whole' && scale.factor < 0n ? -1 : 1;
  return (batch, keys, at) => {
    const vector = read(batch);
    if (vector.storage === 'int64') writeWords(vector.words, isSigned(vector) ? 1 << 31 : 0, keys, at);
    else if (vector.storage === 'number') writeDoubles(vector.values, keys, at);
    else {
      const heads = vector.values.map((value, i) => splitDecimal(value, sign, keys.suffixes, at + i));
      writeDoubles(new Float64Array(heads), keys, at);
    }
    return vector.present;
  };
}

function writeWords(words: Uint32Array, flip: number, { high, low }: Keys, at: number): void {
  for (let i = 0; 2 * i < words.length; i++) {
    low[at + i] = words[2 * i];
    high[at + i] = words[2 * i + 1] ^ flip;
  }
}

/** A double's bits are in its order once a negative one's are inverted, and a positive one's sign is set. */
function writeDoubles(values: Float64Array, { high, low, ranks }: RankedKeys, at: number): void {
  const words = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  for (let i = 0; i < values.length; i++) {
    const top = values[i] === 0 ? 0 : words[2 * i + 1];
    const negative = top >> 31;
    high[at + i] = top ^ (negative | (1 << 31));
    low[at + i] = words[2 * i] ^ negative;
    if (Number.isNaN(values[i])) ranks[at + i] = NAN;
  }
}

/** A double tells apart all decimals of this many digits. */
const HEAD_DIGITS = 15;

/** Gives the number rounded down to a double's digits, and puts the digits of what is left in its suffix. */
function splitDecimal(entry: Stored, sign: number, suffixes: string[], at: number): number {
  if (typeof entry === 'number' && Math.abs(entry) < 10 ** HEAD_DIGITS) return entry * sign;
  const value = exactOf(entry);
  if (typeof value === 'number') return value;
  const { units, places } = times(value, sign);
  const extra = String(units < 0n ? -units : units).length - HEAD_DIGITS;
  if (extra <= 0) return nearestDouble({ units, places });
  const step = 10n ** BigInt(extra);
  const head = floorDivide(units, step) * step;
  suffixes[at] = String(units - head)
    .padStart(extra, '0')
    .replace(/0+$/, '');
  return nearestDouble({ units: head, places });
}

/** Text is in the order of its UTF-16 code units, as it is for `<` in a filter. */
function textWriter(column: Column): Writer {
  const format = cellFormatter(column);
  return (batch, { high, low, suffixes }, at) => {
    const vector = batch.read(column);
    for (let i = 0; i < batch.count; i++) {
      const text = format(vector, i) ?? '';
      let first = 0;
      let second = 0;
      let isWhole = text.length <= 8;
      for (let n = 0; n < 8 && n < text.length; n++) {
        const code = Math.min(255, text.charCodeAt(n));
        if (n < 4) first |= code << (24 - 8 * n);
        else second |= code << (56 - 8 * n);
        isWhole &&= code !== 0 && code !== 255;
        if (code === 255) break;
      }
      high[at + i] = first;
      low[at + i] = second;
      if (!isWhole) suffixes[at + i] = text;
    }
    return vector.present;
  };
}
