// Conversions of a column's 8-byte values, in place.

import { count, decline, markEmpty, wanted } from './cells';

/** Empties the cells that have the field's missing value. */
export function emptyIntegers(values: usize, missing: i64): void {
  for (let row: usize = 0; row < count; row++) {
    if (load<i64>(values + row * 8) == missing && wanted(row)) markEmpty(row, true);
  }
}

/** Empties the cells whose double equals `missing`. A missing value of NaN stands for every NaN. */
export function emptyDoubles(values: usize, missing: f64): void {
  for (let row: usize = 0; row < count; row++) {
    const value = load<f64>(values + row * 8);
    if ((value == missing || (isNaN(value) && isNaN(missing))) && wanted(row)) markEmpty(row, true);
  }
}

export function integersToDoubles(values: usize, signed: bool): void {
  for (let at = values, end = values + count * 8; at < end; at += 8) {
    store<f64>(at, signed ? <f64>load<i64>(at) : <f64>load<u64>(at));
  }
}

export function scaleDoubles(values: usize, scale: f64, add: f64): void {
  for (let at = values, end = values + count * 8; at < end; at += 8) store<f64>(at, load<f64>(at) * scale + add);
}

/** Declines values outside `lowest` to `lowest + span`, the range for which the caller knows that the result fits. */
export function scaleIntegers(values: usize, factor: i64, addend: i64, lowest: i64, span: u64): void {
  for (let row: usize = 0; row < count; row++) {
    const value = load<i64>(values + row * 8);
    if (<u64>(value - lowest) > span) decline(row);
    store<i64>(values + row * 8, value * factor + addend);
  }
}
