/** The order of a column's cells, which is that of a sort. */
import { reusable } from '../../decode/arrays';
import { cellFormatter, type Stored } from '../../decode/cell-text';
import type { Column } from '../../layout/column';
import { doublesReader } from '../doubles';
import { compareExact, exactOf } from '../exact';
import { numbersOf, type Columns } from '../shown';

export interface Ranked {
  /** Doubles that rise with the cells, though unequal cells may share one. NaN is for an empty cell or no number. */
  ranks: Float64Array;
  /** What `compare` takes for a cell. */
  entryAt(index: number): Stored;
}

export interface Order {
  /** The result is good until the next call. */
  read(batch: Columns, count: number): Ranked;
  /** Settles the order of two cells of the same rank. It is null where such cells are equal. */
  compare: ((a: Stored, b: Stored) => number) | null;
}

export function orderOf(column: Column): Order {
  const numbers = numbersOf(column);
  const getRanks = reusable<Float64Array>(Float64Array);
  if (!numbers) {
    const format = cellFormatter(column);
    return {
      read(batch, count) {
        const vector = batch.read(column);
        const texts = Array.from({ length: count }, (_, i) => format(vector, i));
        const ranks = getRanks(count);
        texts.forEach((text, i) => (ranks[i] = text === null ? NaN : 0));
        return { ranks, entryAt: (i) => texts[i] ?? '' };
      },
      compare: (a, b) => (a < b ? -1 : Number(a > b)),
    };
  }
  const { scale } = numbers;
  const sign = scale.kind === 'whole' && scale.factor < 0n ? -1 : 1;
  const toDoubles = doublesReader();
  const isExact = column.storage === 'number' || scale.kind === 'float' || scale.kind === 'clock';
  return {
    read(batch) {
      const vector = numbers.read(batch);
      const doubles = toDoubles(vector);
      return { ranks: sign > 0 ? doubles : doubles.map((value) => -value), entryAt: (i) => vector.values[i] };
    },
    compare: isExact ? null : (a, b) => sign * compareEntries(a, b),
  };
}

function compareEntries(a: Stored, b: Stored): number {
  if (typeof a === 'string' || typeof b === 'string') return compareExact(exactOf(a), exactOf(b));
  return a < b ? -1 : Number(a > b);
}
