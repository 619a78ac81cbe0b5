/** The first pass over a column: what its cells are, and the moments of its finite values. */
import { reusable } from '../../decode/arrays';
import type { Batch } from '../../decode/batch';
import type { Stored } from '../../decode/cell-text';
import type { RowSlice } from '../../decode/table';
import type { Task } from '../../jobs/job';
import type { Column } from '../../layout/column';
import type { Decimal } from '../../layout/decimal';
import { exactOf } from '../exact';
import { isSigned, type NumericVector } from '../doubles';
import { numbersOf, type Numbers } from '../shown';
import { decimalMoments, floatMoments, integerMoments, joinMoments, wordMoments, type Moments } from './moments';

export interface Tally {
  cells: number;
  empty: number;
  nan: number;
  hasInfinity: boolean;
  hasMinusInfinity: boolean;
  finite: Moments | null;
}

export function newTally(): Tally {
  return { cells: 0, empty: 0, nan: 0, hasInfinity: false, hasMinusInfinity: false, finite: null };
}

export function addTally(total: Tally, part: Tally): void {
  total.cells += part.cells;
  total.empty += part.empty;
  total.nan += part.nan;
  total.hasInfinity ||= part.hasInfinity;
  total.hasMinusInfinity ||= part.hasMinusInfinity;
  total.finite = joinMoments(total.finite, part.finite);
}

export const tallyTask: Task<{ columns: number[]; slice: RowSlice }, Tally[]> = {
  name: 'tally',
  run(table, { columns, slice }) {
    const counters = columns.map((index) => counterOf(table.columns[index]));
    const tallies = columns.map(newTally);
    for (const batch of table.batches(slice)) counters.forEach((count, i) => count(batch, tallies[i]));
    return tallies;
  },
};

function counterOf(column: Column): (batch: Batch, tally: Tally) => void {
  const numbers = numbersOf(column);
  return (batch, tally) => {
    tally.cells += batch.count;
    const vector = numbers?.read(batch);
    const present = (vector ?? (column.optional ? batch.read(column, 0) : null))?.present;
    const count = present ? countPresent(present) : batch.count;
    tally.empty += batch.count - count;
    if (!numbers || !vector || count === 0) return;
    tally.finite = joinMoments(tally.finite, momentsOf(numbers, vector, count, tally));
  };
}

function countPresent(present: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < present.length; i++) count += present[i];
  return count;
}

const getScratch = reusable<Float64Array>(Float64Array);

/** Gives the moments of the `count` cells that are not empty. Values that are not finite go into the tally instead. */
function momentsOf({ scale }: Numbers, vector: NumericVector, count: number, tally: Tally): Moments | null {
  const { present } = vector;
  const scratch = getScratch(count);
  if (vector.storage === 'int64') {
    const words = present ? presentWords(vector.words, present, count) : vector.words;
    return wordMoments(words, isSigned(vector), scratch);
  }
  if (vector.storage === 'boxed') {
    const entries = present ? vector.values.filter((_, i) => present[i] === 1) : vector.values;
    if (!entries.every((entry) => typeof entry === 'number')) return boxedMoments(entries, tally);
    scratch.set(entries);
    return integerMoments(scratch);
  }
  const measure = scale.kind === 'whole' ? integerMoments : floatMoments;
  const whole = present ? null : measure(vector.values);
  if (whole) return whole;
  const kept = keepFinite(vector.values, present, scratch, tally);
  return kept === 0 ? null : measure(scratch.subarray(0, kept));
}

function presentWords(words: Uint32Array, present: Uint8Array, count: number): Uint32Array {
  const kept = new Uint32Array(count * 2);
  for (let i = 0, at = 0; i < words.length; i++) if (present[i >> 1] === 1) kept[at++] = words[i];
  return kept;
}

function keepFinite(values: Float64Array, present: Uint8Array | null, out: Float64Array, tally: Tally): number {
  let kept = 0;
  for (let i = 0; i < values.length; i++) {
    if (present !== null && present[i] === 0) continue;
    if (Number.isFinite(values[i])) out[kept++] = values[i];
    else noteUnusual(values[i], tally);
  }
  return kept;
}

function boxedMoments(entries: Stored[], tally: Tally): Moments | null {
  const kept: Stored[] = [];
  const values: Decimal[] = [];
  for (const entry of entries) {
    const value = exactOf(entry);
    if (typeof value === 'number') {
      noteUnusual(value, tally);
    } else {
      kept.push(entry);
      values.push(value);
    }
  }
  return kept.length === 0 ? null : decimalMoments(kept, values);
}

function noteUnusual(value: number, tally: Tally): void {
  if (value > 0) tally.hasInfinity = true;
  else if (value < 0) tally.hasMinusInfinity = true;
  else tally.nan++;
}
