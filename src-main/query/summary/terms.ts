/** A column's numbers in the form in which they are added up. */
import { reusable } from '../../decode/arrays';
import type { Stored } from '../../decode/cell-text';
import { toDecimal, type Decimal } from '../../layout/decimal';
import { doublesReader, isSigned } from '../doubles';
import { exactOf, minus, nearestDouble } from '../exact';
import type { Columns, Numbers } from '../shown';

/**
 * Each entry is high + low, and `low` is NaN for an empty cell or one that is no number. For an integer of up to 64 bits,
 * `high` is a multiple of 2^32 and `low` is at most 2^32 in size, so that 2^20 of either add up exactly in a double.
 */
export interface Terms {
  high: Float64Array | null;
  low: Float64Array;
  /** The exact value of each entry that is finite but no such integer. Its `high` and `low` are only close to it. */
  decimals: (Decimal | undefined)[] | null;
}

const WORD = 2 ** 32;

/** The terms are good until the next call. */
export function termsReader(numbers: Numbers): (batch: Columns) => Terms {
  const { scale, column } = numbers;
  const toDoubles = doublesReader();
  const getHigh = reusable<Float64Array>(Float64Array);
  const getLow = reusable<Float64Array>(Float64Array);
  const isNarrow = scale.kind === 'float' || scale.kind === 'clock' || (column.integer?.bits ?? Infinity) <= 32;
  return (batch) => {
    const vector = numbers.read(batch);
    if (isNarrow && scale.kind !== 'numeral') return { high: null, low: toDoubles(vector), decimals: null };
    const { present, values } = vector;
    const high = getHigh(values.length);
    const low = getLow(values.length);
    let decimals: Terms['decimals'] = null;
    if (vector.storage === 'int64') splitWords(vector.words, isSigned(vector), high, low);
    else decimals = splitEntries(vector.values, high, low);
    if (present) for (let i = 0; i < low.length; i++) if (present[i] === 0) low[i] = NaN;
    return { high, low, decimals };
  };
}

function splitWords(words: Uint32Array, signed: boolean, high: Float64Array, low: Float64Array): void {
  for (let i = 0; i < low.length; i++) {
    high[i] = (signed ? words[2 * i + 1] | 0 : words[2 * i + 1]) * WORD;
    low[i] = words[2 * i];
  }
}

function splitEntries(entries: ArrayLike<Stored>, high: Float64Array, low: Float64Array): Terms['decimals'] {
  let decimals: Terms['decimals'] = null;
  for (let i = 0; i < low.length; i++) {
    const entry = entries[i];
    if (typeof entry === 'number') {
      high[i] = Math.floor(entry / WORD) * WORD;
      low[i] = entry - high[i];
      continue;
    }
    const value = exactOf(entry);
    const near = nearestDouble(value);
    const rounded = toDecimal(near);
    if (typeof value !== 'number') (decimals ??= [])[i] = value;
    high[i] = rounded ? near : 0;
    low[i] = rounded && typeof value !== 'number' ? nearestDouble(minus(value, rounded)) : near;
  }
  return decimals;
}
