import { cellFormatter } from '../../decode/cell-text';
import type { Vector } from '../../decode/vector';
import { namesOf, type Column } from '../../layout/column';
import { nameReference } from '../../layout/expression/parse';
import { stringLiteral } from '../../layout/expression/tokens';
import { LIMITS } from '../../layout/limits';
import { exactOf } from '../exact';
import { numbersOf } from '../shown';
import { parseFlags, parseTime } from './literals';

/** A filter for the rows that have this cell's value. Null if that is too long for a filter. */
export function filterFor(column: Column, vector: Vector, index: number): string | null {
  const filter = wholeFilter(column, vector, index);
  return filter.length > LIMITS.expressionCharacters ? null : filter;
}

function wholeFilter(column: Column, vector: Vector, index: number): string {
  const name = nameReference(column.name);
  const text = cellFormatter(column)(vector, index);
  if (text === null) return `empty(${name})`;
  const numbers = numbersOf(column);
  const byText = `${name} == ${stringLiteral(text)}`;
  if (!numbers || vector.storage === 'span') return byText;

  const { show } = column;
  const stored = vector.values[index];
  if (typeof stored === 'string' && Number.isNaN(exactOf(stored))) {
    const isAmbiguous = column.raw.show.kind === 'numeral' && (numbers.isTime || namesOf(column).length > 0);
    return isAmbiguous ? `isnan(${name})` : byText;
  }
  if (namesOf(column).includes(text) || (numbers.isTime && parseTime(text))) return byText;
  if (show.kind === 'flags' && text !== '0') {
    // Two masks can have one name, and then only the number says which.
    const isClear = typeof stored !== 'string' && parseFlags(show, text) === asShown(BigInt(stored), show.bits);
    return isClear ? byText : `${name} == ${stored}`;
  }
  if (text === 'NaN') return `isnan(${name})`;
  if (numbers.isTime) return wholeFilter(column.raw, vector, index);
  return /^(-?\d|true$|false$)/.test(text) ? `${name} == ${text}` : byText;
}

const asShown = (value: bigint, bits: number): bigint => (bits === 0 ? value : BigInt.asUintN(bits, value));
