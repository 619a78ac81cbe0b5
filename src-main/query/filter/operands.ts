/** Columns as values in an expression that is worked out one record at a time. */
import type { Batch } from '../../decode/batch';
import { cellFormatter, type Stored } from '../../decode/cell-text';
import type { Column } from '../../layout/column';
import { INTEGER_OPERATIONS, toInteger } from '../../layout/expression/arithmetic';
import type { Evaluator, Value, ValueType } from '../../layout/expression/evaluate';
import { nearestDouble } from '../exact';
import { exactValue, numbersOf, storedNumbersOf, type Numbers, type Scale } from '../shown';
import { TRUE, UNKNOWN, withMemory, type Test } from './truth';

/** A record of a batch. Each batch gets a new one. */
export interface BatchRow {
  readonly batch: Batch;
  index: number;
}

export type Operand = Evaluator<BatchRow>;

/** An integer operand that counts steps of 10^-places. */
export interface Fixed {
  units: Operand;
  places: number;
}

/** A time is its stored number, and a number with a fraction is the nearest double. */
export function columnOperand(column: Column): Operand {
  const shown = numbersOf(column);
  if (!shown) return textOperand(column);
  const numbers = shown.isTime ? storedNumbersOf(column) : shown;
  const { scale } = numbers;
  if (scale.kind === 'float') return numberOperand(numbers, 'float', (entry) => entry);
  if (scale.kind === 'whole' && scale.places === 0) return unitsOperand(numbers, scale);
  return numberOperand(numbers, 'float', (entry) => nearestDouble(exactValue(scale, entry)));
}

/** A time as the nearest double to its seconds since 1970. */
export function secondsOperand(numbers: Numbers): Operand {
  return numberOperand(numbers, 'float', (entry) => nearestDouble(exactValue(numbers.scale, entry)));
}

/** Makes the operand for a column of integers scaled to decimal places, and gives null for any other column. */
export function decimalOperand(column: Column): Fixed | null {
  const numbers = column.show.kind === 'decimal' && column.show.places > 0 ? numbersOf(column) : null;
  if (numbers?.scale.kind !== 'whole') return null;
  return { units: unitsOperand(numbers, numbers.scale), places: numbers.scale.places };
}

export function textOperand(column: Column): Operand {
  const vectorAt = oncePerBatch((batch) => batch.read(column));
  const format = cellFormatter(column);
  return { type: 'text', run: (row) => format(vectorAt(row), row.index) };
}

export function testOperand(test: Test): Operand {
  const truthsAt = oncePerBatch(withMemory(test));
  const run = (row: BatchRow): Value => {
    const truth = truthsAt(row)[row.index];
    return truth === UNKNOWN ? null : Number(truth === TRUE);
  };
  return { type: 'integer', run };
}

function numberOperand({ read }: Numbers, type: ValueType, valueOf: (entry: Stored) => Value): Operand {
  const vectorAt = oncePerBatch(read);
  const run = (row: BatchRow): Value => {
    const { present, values } = vectorAt(row);
    return present?.[row.index] === 0 ? null : valueOf(values[row.index]);
  };
  return { type, run };
}

/** Bytes that are no number have no value. */
function unitsOperand(numbers: Numbers, scale: Scale & { kind: 'whole' }): Operand {
  const factor = toInteger(scale.factor);
  const addend = toInteger(scale.addend);
  const { '*': multiply, '+': add } = INTEGER_OPERATIONS;
  return numberOperand(numbers, 'integer', (entry) => {
    if (typeof entry === 'string' || Number.isNaN(entry)) return null;
    const stored = typeof entry === 'bigint' ? toInteger(entry) : entry;
    if (factor === 1 && addend === 0) return stored;
    const product = multiply(stored, factor);
    return product === null ? null : add(product, addend);
  });
}

function oncePerBatch<T>(read: (batch: Batch) => T): (row: BatchRow) => T {
  let last: { row: BatchRow; value: T } | undefined;
  return (row) => (last?.row === row ? last : (last = { row, value: read(row.batch) })).value;
}
