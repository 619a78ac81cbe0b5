import { expect, test } from 'vitest';
import { matching, tableOf } from './support';

const midnight = Date.UTC(2024, 2, 11);

test.each([
  ['v >= date(2024, 3, 11)', [1, 2]],
  ['date(2024, 3, 11) == v', [1]],
  ['v > date(2024, 3, 10) + 86400', [2]],
  ['v == date(2024, 3, 11, 0, 0, 0.25)', [2]],
  ['v >= date(2024, 3, 10 + $row)', [0, 1]],
  ['v - date(2024, 3, 11) < 0', [0]],
  ['v > date(2023, 2, 29)', []],
])('beside a time in milliseconds, %s compares instants', async (filter, rows) => {
  const times = [midnight - 1, midnight, midnight + 250];
  expect(await matching(tableOf(BigInt64Array.from(times, BigInt), 'i64', { time: 'unix-ms' }), filter)).toEqual(rows);
  expect(await matching(tableOf(Float64Array.from(times), 'f64', { time: 'unix-ms' }), filter)).toEqual(rows);
});
