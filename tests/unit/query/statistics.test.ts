import { describe, expect, test } from 'vitest';
import { TableRows } from '../../../src-main/jobs/table-rows';
import { statistics, columnFigures } from '../../../src-main/query';
import { fuzzRuns, seeded } from '../../support/random';
import { wholeTable } from '../../support/read';
import {
  add,
  fraction,
  inSlicesOf,
  jobOn,
  listed,
  matchesOf,
  order,
  range,
  subtract,
  tableOf,
  toNumber,
  zoo,
} from './support';

const statisticsOf = (table) => statistics(jobOn(table), new TableRows(table), 0);
const sum = (counts) => counts.reduce((a, b) => a + b, 0);
/** The text of a narrow float is only near its value, and that of a loose time is rounded. */
const toleranceOf = ({ name }) =>
  ({ f16: 1e-3, bf16: 1e-2, f32: 1e-6, ibm: 1e-6, vax32: 1e-6, real48: 1e-11, maybeFloat: 1e-6 })[name] ?? 1e-12;

describe.each([
  ['fixed', false],
  ['variable', true],
])('records of %s length', (_, varying) => {
  test.each(range(fuzzRuns(2)))('statistics equal a computation on fractions (%d)', async (seed) => {
    const { table, columns } = zoo(seed, 200, varying);
    const job = jobOn(table);
    for (const column of columns) {
      const { name, index, isText, options } = column;
      const rows = await matchesOf(table, isText ? 'true' : `empty(${name}) || ${name} != inf && ${name} != -inf`);
      const cells = listed(rows).map((row) => column.cells[row]);
      const valued = cells.filter(({ value }) => value !== null && !Number.isNaN(value));
      const empty = cells.filter(({ value }) => value === null).length;
      const { histogram, frequent, ...found } = await statistics(job, rows, index);
      expect(found, name).toMatchObject({ count: valued.length, empty, nan: cells.length - valued.length - empty });
      expect((await columnFigures(job, rows, [0, index]))[1], name).toEqual(found);
      if (frequent) {
        const counts = valued.map(({ text }) => valued.filter((cell) => cell.text === text).length);
        expect(frequent.values[0].count, name).toBe(Math.max(...counts));
        for (const { text, count } of frequent.values)
          expect(count).toBe(counts[valued.findIndex((c) => c.text === text)]);
      }
      if (isText) continue;

      const values = valued.map(({ value }) => value).sort(order);
      const textsOf = (value) => valued.filter((cell) => order(cell.value, value) === 0).map(({ text }) => text);
      expect(textsOf(values[0]), name).toContain(found.min);
      expect(textsOf(values.at(-1)), name).toContain(found.max);
      if (options.enum || options.flags) continue;

      const total = values.reduce(add);
      const mean = [total[0], total[1] * BigInt(values.length)];
      const span = subtract(values.at(-1), values[0]);
      const inSpans = ([above, below]) => toNumber([above * span[1], below * span[0]]);
      const deviation = Math.sqrt(
        sum(values.map((value) => inSpans(subtract(value, mean)) ** 2)) / (values.length - 1),
      );
      expect(Math.abs(inSpans(fraction(found.stddev)) / deviation - 1), name).toBeLessThan(toleranceOf(column));
      if (options.time) expect(Math.abs(Date.parse(found.mean) / 1000 - toNumber(mean)), name).toBeLessThan(0.51);
      else expect(Math.abs(inSpans(subtract(fraction(found.mean), mean))), name).toBeLessThan(toleranceOf(column));
      if (!frequent) expect(sum(histogram.counts), name).toBe(values.length);
    }
  });
});

test('nanosecond times a few ticks apart', async () => {
  const times = BigUint64Array.of(1n, 3n, 5n, 7n, 9n).map((tick) => 1_700_000_000_000_000_000n + tick);
  const found = await statisticsOf(inSlicesOf(2, tableOf(times, 'u64', { time: 'unix-ns' })));
  expect(found.mean).toBe('2023-11-14T22:13:20.000000005Z');
  expect(Number(found.stddev) * 1e9).toBeCloseTo(Math.sqrt(10), 12);
  expect(found.histogram.counts).toEqual([1, 0, 1, 0, 1, 0, 1, 0, 1]);
});

test('the largest 64-bit integers', async () => {
  const found = await statisticsOf(tableOf(BigUint64Array.of(-1n, -2n), 'u64'));
  expect(found).toMatchObject({ min: '18446744073709551614', max: '18446744073709551615' });
  expect(found).toMatchObject({ mean: '18446744073709551614.5' });
  expect(Number(found.stddev)).toBeCloseTo(Math.SQRT1_2, 14);
});

test.each([
  [[], { count: 0, min: null, mean: null, stddev: null, histogram: null }],
  [[NaN], { count: 0, nan: 1, min: null, mean: null }],
  [[2.5], { count: 1, min: '2.5', mean: '2.5', stddev: null, histogram: { from: 2.5, to: 2.5, counts: [1] } }],
  [[0.1, 0.1, 0.1, 0.1, 0.1], { mean: '0.1', stddev: '0' }],
  [[1e15 + 1, 1e15 + 2, 1e15 + 3], { mean: '1000000000000002', stddev: '1' }],
  [[1, Infinity, NaN], { count: 2, nan: 1, min: '1', max: 'inf', mean: 'inf', stddev: 'NaN' }],
  [[-Infinity, Infinity], { min: '-inf', max: 'inf', mean: 'NaN', histogram: null }],
  [[Infinity], { min: 'inf', max: 'inf' }],
  [[1.5e308, 1.5e308, 1.5e308], { mean: '1.5e+308', stddev: '0' }],
])('the floats %j', async (values, expected) => {
  expect(await statisticsOf(tableOf(Float64Array.from(values), 'f64'))).toMatchObject(expected);
});

test('a histogram has equal bins, also where the scale is negative', async () => {
  const stored = Uint8Array.from(range(96));
  const { histogram } = await statisticsOf(tableOf(stored.with(0, 95), 'u8', { scale: -0.1 }));
  expect(histogram).toEqual({ from: -9.5, to: 0.1, most: -0.1, counts: [3, ...Array(46).fill(2), 1] });
  const floats = await statisticsOf(tableOf(Float32Array.of(0, 0.5, 1.5, 47.5, 48), 'f32'));
  expect(floats.histogram).toEqual({ from: 0, to: 48, most: 48, counts: [2, 1, ...Array(45).fill(0), 2] });
});

test('a frequent value shows among more values than are kept, though it comes late', async () => {
  const random = seeded(1);
  const names = range(20_000).map((row) => (row > 15_000 && random.chance(0.02) ? 'often' : `n${row}`));
  const table = inSlicesOf(3000, wholeTable(Buffer.from(names.join('\0') + '\0'), [['v', 'cstring']]));
  const { frequent } = await statisticsOf(table);
  expect(frequent.exact).toBe(false);
  expect(frequent.values[0]).toEqual({ text: 'often', count: names.filter((name) => name === 'often').length });
});

test('long texts that start alike are counted apart', async () => {
  const start = 'x'.repeat(200);
  const { frequent } = await statisticsOf(wholeTable(Buffer.from(`${start}a${start}b${start}a`), [['v', 'char[201]']]));
  expect(frequent.values).toEqual([2, 1].map((count) => ({ text: `${start}…`, count })));
});
