import { describe, expect, test } from 'vitest';
import { TableRows } from '../../../src-main/jobs/table-rows';
import { sortRows } from '../../../src-main/query';
import { Summariser, SummaryTable } from '../../../src-main/query/summary';
import { fuzzRuns, seeded } from '../../support/random';
import { readSlice, wholeTable } from '../../support/read';
import { duckRows, exported } from '../export/support';
import {
  add,
  fraction,
  inSlicesOf,
  jobOn,
  listed,
  matching,
  order,
  range,
  subtract,
  tableOf,
  toNumber,
  zoo,
} from './support';

async function summaryOf(table, keys, aggregates = ['count'], { every = null, raw = false, mostGroups } = {}) {
  const summary = new SummaryTable(table, { keys, every, aggregates, raw });
  const summariser = new Summariser(summary.grouping, mostGroups);
  await summariser.add(jobOn(table), new TableRows(table));
  return summary.fill(await summariser.finish(jobOn(table)));
}

const cellsOf = (table) => readSlice(table, { first: 0, count: table.count }).rows;
const rowsOf = async (...args) => cellsOf(await summaryOf(...args));

function expectClose(text, expected, tolerance, what?) {
  if (text === null || expected === null) return expect(text, what).toBe(expected);
  expect(Math.abs(Number(text) - Number(expected)), what).toBeLessThanOrEqual(tolerance * Math.abs(Number(expected)));
}

describe('beside DuckDB', () => {
  const LAYOUT = [
    ['tag', 'char[9]'],
    ['kind', 'i8', { missing: 3 }],
    ['ms', 'i64', { time: 'unix-ms' }],
    ['big', 'u64'],
    ['signed', 'i64'],
    ['cents', 'i32', { scale: 0.01, add: -7, missing: 0 }],
    ['x', 'f64'],
    ['n', 'u32'],
  ];
  const KEYS = [
    { keys: [], sql: [] },
    { keys: ['tag'], sql: ['tag'] },
    { keys: ['kind', 'tag'], sql: ['kind', 'tag'] },
    { keys: ['big'], sql: ['big'] },
    { keys: ['n', 'kind'], every: '70', sql: ['n - n % 70', 'kind'] },
    { keys: ['cents'], every: '2500000.25', sql: ['(cents - (cents % 2500000.25 + 2500000.25) % 2500000.25)'] },
    { keys: ['ms'], every: '5m', sql: [`strftime(time_bucket(interval 5 minute, ms), '%Y-%m-%dT%H:%M:%S.%gZ')`] },
  ];
  const EXACT = ['count(*)', 'count(cents)', 'sum(big)', 'sum(signed)', 'sum(cents)', 'min(signed)', 'max(big)'];
  const NEAR = ['sum(x)', 'mean(x)', 'mean(cents)', 'mean(big)', 'stddev(x)', 'stddev(cents)', 'min(x)', 'max(x)'];

  test.each(range(fuzzRuns(2)))('seed %i', async (seed) => {
    const random = seeded(seed);
    const records = range(1500).map((n) => {
      const record = Buffer.alloc(50);
      // What follows a text's NUL is no part of it.
      record.write(
        `${random.pick(['a', 'ab', 'B', 'é', 'abcdefg', 'abcdefgh', 'abcdefghi'])}\0${random.int(0, 3)}`,
        0,
        9,
      );
      record.writeInt8(random.int(-2, 3), 9);
      record.writeBigInt64LE(BigInt(random.int(-1e7, 1e7)), 10);
      record.writeBigUInt64LE(random.edgyBits(64), 18);
      record.writeBigUInt64LE(random.edgyBits(64), 26);
      record.writeUInt32LE(Number(random.edgyBits(32)), 34);
      record.writeDoubleLE(random.int(1, 1e9) / 997, 38);
      record.writeUInt32LE(n, 46);
      return record;
    });
    const table = inSlicesOf(211, wholeTable(Buffer.concat(records), LAYOUT));
    const { path } = await exported(table, { format: 'parquet' });
    for (const { keys, every, sql } of KEYS) {
      const exact = [...EXACT, 'min(tag)', 'first(cents)', 'last(cents)'];
      const theirs = [...exact, ...NEAR].map((each) =>
        each.replace(/^(first|last)\(cents\)/, '$1(cents order by n) filter (cents is not null)'),
      );
      const by = sql.length > 0 ? `group by all order by ${sql.map((_, i) => `${i + 1} nulls last`)}` : '';
      const list = [...sql, ...theirs].map((each, i) => `${each} as c${i}`);
      const expected = await duckRows(`select ${list} from read_parquet($1) ${by}`, path);
      const rows = await rowsOf(table, keys, [...exact, ...NEAR], { every });
      const split = keys.length + exact.length;
      expect(rows.map((row) => row.slice(0, split))).toEqual(expected.map((row) => row.slice(0, split)));
      rows.forEach((row, r) =>
        NEAR.forEach((name, i) => expectClose(row[split + i], expected[r][split + i], 1e-11, name)),
      );
    }
  });
});

describe('with a column of every kind', () => {
  const { table, columns } = zoo(5, 120, true);
  const isValue = ({ value }) => value !== null && !Number.isNaN(value);
  const compare = (a, b) =>
    typeof a.value === 'string' ? (a.value < b.value ? -1 : +(a.value > b.value)) : order(a.value, b.value);
  const valueOf = (column, text) => column.cells.find((cell) => cell.text === text) ?? { value: fraction(text) };

  test.each(columns)('$name as a key, and its aggregates', async (column) => {
    const { name, cells, options, isText } = column;
    const values = cells.filter(isValue).sort(compare);
    const distinct = values.filter((cell, i) => i === 0 || compare(values[i - 1], cell) !== 0);
    const summary = await summaryOf(table, [name]);
    const groups = cellsOf(summary);
    distinct.forEach((cell, i) => {
      expect(compare(valueOf(column, groups[i][0]), cell)).toBe(0);
      expect(Number(groups[i][1])).toBe(values.filter((other) => compare(other, cell) === 0).length);
    });
    expect(groups.reduce((sum, [, count]) => sum + Number(count), 0)).toBe(cells.length);
    if (cells.some(({ text }) => text === null)) expect(groups.at(-1)[0]).toBe(null);
    for (const row of [0, distinct.length - 1]) {
      expect(await matching(table, summary.filterBehind(row))).toHaveLength(Number(groups[row][1]));
    }

    const picks = ['min', 'max', 'first', 'last', 'count'].map((each) => `${each}(${name})`);
    const [[min, max, ...rest]] = await rowsOf(table, [], picks);
    const texts = cells.map(({ text }) => text).filter((text) => text !== null);
    expect([compare(valueOf(column, min), values[0]), compare(valueOf(column, max), values.at(-1))]).toEqual([0, 0]);
    expect(rest).toEqual([texts[0], texts.at(-1), String(values.length)]);

    const kind = table.column(name).show.kind;
    if (isText || options.enum || options.flags || kind === 'bool') return;
    const stepped = await summaryOf(table, [name], ['count'], { every: options.time ? '1500ms' : '0.3' });
    const steps = new Map();
    for (const { value } of values.filter(({ value }) => Array.isArray(value))) {
      const [above, below] = [value[0] * 10n, value[1] * (options.time ? 15n : 3n)];
      const step = above / below - (above % below < 0n ? 1n : 0n);
      steps.set(step, (steps.get(step) ?? 0) + 1);
    }
    const counts = cellsOf(stepped).filter(([key]) => /\d/.test(key ?? ''));
    expect(counts.map(([, count]) => Number(count))).toEqual([...steps.values()]);

    if (options.time || !values.every(({ value }) => Array.isArray(value))) return;
    const [[sum, mean]] = await rowsOf(table, [], [`sum(${name})`, `mean(${name})`]);
    const total = values.map(({ value }) => value).reduce(add);
    // The digits that an f16 or a bf16 shows are only close to its value.
    if (kind === 'float' || kind === 'linear') return expectClose(sum, toNumber(total), 1e-2);
    expect(subtract(fraction(sum), total)[0]).toBe(0n);
    expect(Number(mean)).toBe(toNumber([total[0], total[1] * BigInt(values.length)]));
  });

  test('a summary is exported as the same cells of its table are, in every format', async () => {
    const few = zoo(6, 1, true).table;
    const summary = await summaryOf(
      few,
      [],
      few.columns.map(({ name }) => `first(${name})`),
    );
    for (const raw of [false, true]) {
      const chosen = columns
        .filter(({ name }) => !raw || !['perKind', 'sometimes'].includes(name))
        .map(({ index }) => index);
      const [ours, theirs] = await Promise.all([summary, few].map((each) => exported(each, { raw, columns: chosen })));
      expect(ours.text.split('\n').slice(1)).toEqual(theirs.text.split('\n').slice(1));
    }
    const [ours, theirs] = await Promise.all([summary, few].map((each) => exported(each, { format: 'jsonl' })));
    expect(Object.values(JSON.parse(ours.text))).toEqual(Object.values(JSON.parse(theirs.text)));
    const { path } = await exported(summary, { format: 'parquet' });
    const [[cents]] = await duckRows('select "first(cents)" from read_parquet($1)', path);
    expect(cents).toBe(cellsOf(few)[0][few.column('cents').index]);
  });
});

test('a summary filters and sorts, and its Parquet columns are typed', async () => {
  const table = tableOf(Int16Array.of(5, 1, 5, 2, 5, 2), 'i16', { scale: 0.1 });
  const summary = await summaryOf(table, ['v'], ['count', 'sum(v)', 'mean(v)']);
  expect(await matching(summary, '`sum(v)` > 0.1 && count < 3')).toEqual([1]);
  expect(listed(await sortRows(jobOn(summary), new TableRows(summary), { column: 2, descending: true }))).toEqual([
    2, 1, 0,
  ]);
  const { path } = await exported(summary, { format: 'parquet' });
  const types = await duckRows('select column_type from (describe from read_parquet($1))', path);
  expect(types.flat().map((type) => type.replace(/\(.*/, ''))).toEqual(['DECIMAL', 'BIGINT', 'DECIMAL', 'DOUBLE']);
});

test('sums stay exact past 2^53 and 2^64, over many merges', async () => {
  const count = 1_200_000;
  for (const [values, type] of [
    [new Uint32Array(count * 2).fill(2 ** 32 - 1), 'u32'],
    [new BigUint64Array(count).fill(2n ** 64n - 1n), 'u64'],
  ]) {
    expect(await rowsOf(tableOf(values, type), [], ['sum(v)'])).toEqual([
      [`${BigInt(values[0]) * BigInt(values.length)}`],
    ]);
  }
});

test('floats lose nothing to the order of adding, and large close values keep their spread', async () => {
  expect(await rowsOf(tableOf(Float64Array.of(1e30, 1, NaN, -1e30), 'f64'), [], ['sum(v)', 'count(v)'])).toEqual([
    ['1', '3'],
  ]);
  const close = tableOf(BigUint64Array.of(2n ** 63n + 1n, 2n ** 63n + 3n, 2n ** 63n + 5n), 'u64', { time: 'unix-ns' });
  expect(await rowsOf(inSlicesOf(2, close), [], ['mean(v)', 'stddev(v)'])).toEqual([
    ['2262-04-11T23:47:16.854775811Z', '2e-9'],
  ]);
});

test('steps go by the digits that are shown, and lead back to their rows', async () => {
  const table = tableOf(Float32Array.of(0.3, 0.7, 0.79, -0.01, -0, NaN, Infinity), 'f32');
  const summary = await summaryOf(table, ['v'], ['count'], { every: '0.1' });
  expect(cellsOf(summary).map(String)).toEqual(['-0.1,1', '0,1', '0.3,1', '0.7,2', 'inf,1', 'NaN,1']);
  const behind = await Promise.all(range(6).map((row) => matching(table, summary.filterBehind(row))));
  expect(behind).toEqual([[3], [4], [0], [1, 2], [6], [5]]);
  const times = tableOf(Int32Array.of(-1, 0, 86_399, 86_400), 'i32', { time: 'unix-s' });
  const days = await summaryOf(times, ['v'], ['count'], { every: '1d' });
  expect(cellsOf(days).map(String)).toEqual([
    '1969-12-31T00:00:00Z,1',
    '1970-01-01T00:00:00Z,2',
    '1970-01-02T00:00:00Z,1',
  ]);
  expect(await matching(times, days.filterBehind(1))).toEqual([1, 2]);
  expect((await rowsOf(times, ['v'], ['count'], { every: '86400', raw: true }))[0]).toEqual(['-86400', '1']);
});

test('many groups are merged in steps, and too many are refused', async () => {
  const table = inSlicesOf(
    100_000,
    tableOf(
      Uint32Array.from(range(500_000), (i) => (i * 7) % 300_001),
      'u32',
    ),
  );
  const summary = await summaryOf(table, ['v']);
  expect(summary.count).toBe(300_001);
  expect(readSlice(summary, { rows: Float64Array.of(0, 7, 300_000) }).rows.map(([key]) => key)).toEqual([
    '0',
    '7',
    '300000',
  ]);
  await expect(summaryOf(table, ['v'], ['count'], { mostGroups: 1000 })).rejects.toThrow('can have 1,000 groups');
});

test('with no rows, keys give no groups and no keys give one', async () => {
  const table = tableOf(new Uint8Array(0), 'u8');
  expect(await rowsOf(table, ['v'])).toEqual([]);
  expect(await rowsOf(table, [], ['count', 'sum(v)', 'min(v)'])).toEqual([['0', null, null]]);
});

test.each([
  [{ aggregates: ['avg(n)'] }, 'Did you mean "mean"?'],
  [{ aggregates: ['sum'] }, 'sum needs a column'],
  [{ aggregates: ['sum(nn)'] }, 'There is no column "nn"'],
  [{ aggregates: ['mean(s)'] }, '"s" holds text'],
  [{ aggregates: ['sum(t)'] }, '"t" holds times'],
  [{ aggregates: ['count', 'count'] }, '"count" twice'],
  [{ keys: ['s'], every: '1' }, '"s" is neither'],
  [{ keys: ['t'], every: '60' }, 'such as 10ms'],
  [{ keys: ['n'], every: '1s' }, 'a number above 0'],
  [{ keys: ['n'], every: '0' }, 'a number above 0'],
])('%j is refused', (grouping, words) => {
  const table = wholeTable(new Uint8Array(6), [
    ['n', 'u8'],
    ['s', 'char[1]'],
    ['t', 'u32', { time: 'unix-s' }],
  ]);
  expect(() => new SummaryTable(table, { keys: [], every: null, aggregates: ['count'], ...grouping })).toThrow(words);
});
