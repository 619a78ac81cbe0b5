import { describe, expect, test } from 'vitest';
import { TableRows } from '../../../src-main/jobs/table-rows';
import { BytegridError } from '../../../src-main/messages/errors';
import { checkFilter, countMatches, filterFor } from '../../../src-main/query';
import { fuzzRuns } from '../../support/random';
import { offsetOf, hex, wholeTable } from '../../support/read';
import { add, fraction, inSlicesOf, jobOn, matching, order, range, tableOf, zoo } from './support';

const OPERATORS = {
  '==': (sign) => sign === 0,
  '!=': (sign) => sign !== 0,
  '<': (sign) => sign < 0,
  '<=': (sign) => sign <= 0,
  '>': (sign) => sign > 0,
  '>=': (sign) => sign >= 0,
};
const quote = (text) => `"${text.replace(/["\\]/g, '\\$&')}"`;
const isFloat = ({ name }) => /^(b?f\d+|ibm|real48|vax32|linear|maybeFloat)$/.test(name);
const ROWS = 90;

/** A random filter, and its value in each row: true, false, or null for unknown. */
function condition(columns, random, depth) {
  if (depth === 0) return comparison(columns, random);
  const [a, b] = [0, 1].map(() => condition(columns, random, random.int(0, depth - 1)));
  const join = (decisive) => (row) => {
    const both = [a.at(row), b.at(row)];
    return both.includes(decisive) ? decisive : both.includes(null) ? null : !decisive;
  };
  return random.pick([
    { text: `(${a.text}) && (${b.text})`, at: join(false) },
    { text: `(${a.text}) or (${b.text})`, at: join(true) },
    { text: `not (${a.text})`, at: (row) => (a.at(row) === null ? null : !a.at(row)) },
    // These two leave the vector paths for the general evaluator.
    { text: `$row % 2 ? (${a.text}) : (${b.text})`, at: (row) => (row % 2 ? a : b).at(row) },
    { text: `((${a.text}) || (${b.text})) + 0`, at: join(true) },
  ]);
}

function comparison(columns, random) {
  const column = random.pick(columns);
  const { name, cells, isText, options } = column;
  const [operator, holds] = random.pick(Object.entries(OPERATORS));
  const compare = (x, y) => (x === null || y === null ? null : holds(order(x, y)));
  const against = (literal, value) =>
    random.chance(0.7)
      ? { text: `${name} ${operator} ${literal}`, at: (row) => compare(cells[row].value, value) }
      : { text: `${literal} ${operator} ${name}`, at: (row) => compare(value, cells[row].value) };
  const { text, value } = random.pick(cells);
  if (value === null) return { text: `empty(${name})`, at: (row) => cells[row].value === null };
  if (Number.isNaN(value)) {
    return { text: `isnan(${name})`, at: (row) => (cells[row].value === null ? null : Number.isNaN(cells[row].value)) };
  }
  if (!isFloat(column) && random.chance(0.2)) {
    const alike = columns.filter((it) => !isFloat(it) && it.isText === isText && !it.options.time === !options.time);
    const other = random.pick(alike);
    return {
      text: `${name} ${operator} ${other.name}`,
      at: (row) => compare(cells[row].value, other.cells[row].value),
    };
  }
  if (/^(cents|falling|i64)$/.test(name) && random.chance(0.5)) {
    const other = columns.find((it) => it.name === 'falling').cells;
    const at = (row) => compare(add(cells[row].value, fraction('0.1')), add(value, other[row].value));
    return { text: `${name} + 0.1 ${operator} ${text} + falling`, at };
  }
  if (isText || !/^-?[\d.]+$/.test(text) || options.time) return against(quote(text), value);
  if (isFloat(column) || random.chance(0.5)) return against(text, value);
  const between = `${text}${text.includes('.') ? '' : '.'}00000000000000000001`;
  return against(between, fraction(between));
}

describe.each([
  ['fixed', false],
  ['variable', true],
])('records of %s length', (_, varying) => {
  const { table, columns, random } = zoo(1, ROWS, varying);

  test('filters equal a computation on fractions', async () => {
    for (let run = 0; run < fuzzRuns(700); run++) {
      const { text, at } = condition(columns, random, random.pick([0, 0, 0, 1, 2]));
      const expected = range(ROWS).filter(at);
      expect(await matching(table, text), text).toEqual(expected);
      if (run % 10 === 0) expect(await countMatches(jobOn(table), new TableRows(table), text)).toBe(expected.length);
    }
  });

  test('a side that only a few records reach gives them the values that they have in the whole', async () => {
    const offsets = range(ROWS).map((row) => offsetOf(table, row));
    for (let run = 0; run < fuzzRuns(200); run++) {
      const { text, at } = condition(columns, random, random.int(0, 2));
      const [rest, least] = [random.int(0, 10), random.pick(offsets)];
      const isRare = (row) => row % 11 === rest;
      const both = `$row % 11 == ${rest} && ($offset >= ${least} && (${text}))`;
      expect(await matching(table, both), both).toEqual(
        range(ROWS).filter((row) => isRare(row) && offsets[row] >= least && at(row)),
      );
      // Only false passes, so an unknown must not turn into either.
      const neither = `not ($row % 11 != ${rest} || (${text}))`;
      expect(await matching(table, neither), neither).toEqual(
        range(ROWS).filter((row) => isRare(row) && at(row) === false),
      );
    }
  });

  test('the filter for a cell finds the cells that have its value', async () => {
    for (const { index, cells } of columns) {
      const column = table.columns[index];
      for (const row of range(12)) {
        const [filter] = Array.from(table.batches({ first: row, count: 1 }), (batch) =>
          filterFor(column, batch.read(column), 0),
        );
        const { text, value } = cells[row];
        const isSame = (cell) => cell.text === text || (cell.value !== null && order(cell.value, value ?? NaN) === 0);
        expect(await matching(table, filter), filter).toEqual(range(ROWS).filter((other) => isSame(cells[other])));
      }
    }
  });

  test('any text gives rows or one of our own errors', async () => {
    const literals = `0 1 -1 0.5 1e999 1e-999 1e9999 0xFF 99999999999999999999999 inf NaN true $row $offset header.x
      "" "BUY" "READY|0x40" "2024-03-01" "2024-13-01" "+99999999999999999999-01" "inf" "NaN" "ff" 'A' "invalid()" BUY`;
    const [words, names] = [literals.split(/\s+/), columns.map(({ name }) => name)];
    const operators = '== == != < >= && || & | ^ + - * / % << >>'.split(' ');
    const make = (depth) => {
      if (depth === 0) return random.pick(random.pick([words, names]));
      const part = () => make(random.int(0, depth - 1));
      return random.pick([
        ...range(4).map(() => () => `${part()} ${random.pick(operators)} ${part()}`),
        () => `${random.pick(['-', '!', '~', ''])}(${part()})`,
        () => `${random.pick(['abs', 'empty', 'isnan', 'contains', 'sin'])}(${part()})`,
        () => `contains(${part()}, ${part()})`,
        () => `${part()} ? ${part()} : ${part()}`,
      ])();
    };
    const outcomes = new Set();
    for (let run = 0; run < fuzzRuns(1200); run++) {
      const whole = make(random.int(1, 3));
      const filter = random.chance(0.1) ? whole.slice(0, random.int(0, whole.length)) : whole;
      try {
        checkFilter(table, filter);
      } catch (error) {
        expect(error, filter).toBeInstanceOf(BytegridError);
        expect(error.place.range.to, filter).toBeLessThanOrEqual(filter.length);
        outcomes.add(error.kind);
        continue;
      }
      await expect(matching(table, filter), filter).resolves.toBeInstanceOf(Array);
      outcomes.add('rows');
    }
    expect(outcomes).toEqual(new Set(['rows', 'usage']));
  });
});

describe('floats', () => {
  const rows = (bits, type, filter) => matching(tableOf(bits, type), filter);

  test('a literal is rounded once, to the width of the column', async () => {
    // 1 + 2^-24 is halfway between the first two f32 from 1, and a double cannot tell it from its close neighbours.
    const floats = Uint32Array.of(0x3f800000, 0x3f800001, 0x3f800002);
    expect(await rows(floats, 'f32', 'v == 1.000000059604644775390625')).toEqual([0]);
    expect(await rows(floats, 'f32', 'v == 1.000000059604644775390625001')).toEqual([1]);
    expect(await rows(floats, 'f32', 'v == 1.000000178813934326171875')).toEqual([2]);
    expect(await rows(floats, 'f32', 'v == 1.000000178813934326171874999')).toEqual([1]);
    expect(await rows(Uint16Array.of(0xbc00, 0xbc01), 'f16', 'v == -1.00048828125000000000001')).toEqual([1]);
    expect(await rows(Uint16Array.of(0x3f80, 0x3f81), 'bf16', 'v == 1.00390625000000000000001')).toEqual([1]);
  });

  test('a number too large for the width is not infinity', async () => {
    const largestAndInfinity = Uint16Array.of(0x7bff, 0x7c00);
    expect(await rows(largestAndInfinity, 'f16', 'v == 100000')).toEqual([]);
    expect(await rows(largestAndInfinity, 'f16', 'v > 100000')).toEqual([1]);
  });

  test.each([
    ['v == NaN', [0]],
    ['v != nan', [1, 2, 3]],
    ['v != 1', [0, 1, 2]],
    ['v < NaN', []],
    ['v == -inf', [2]],
    ['v < inf', [2, 3]],
    ['isnan(v - v)', [0, 1, 2]],
    ['empty(1 / ($row - 3))', [3]],
  ])('%s', async (filter, expected) => {
    expect(await rows(Float32Array.of(NaN, Infinity, -Infinity, 1), 'f32', filter)).toEqual(expected);
  });
});

describe('times', () => {
  const midnight = BigInt(Date.UTC(2024, 2, 1)) * 1_000_000n;
  const instants = BigInt64Array.of(midnight - 1n, midnight, midnight + 1n, midnight + 52_200_000_000_000n);

  test.each([
    ['v == "2024-03"', [1]],
    ['v >= "2024-03-01"', [1, 2, 3]],
    ['v == "2024-03-01 14:30"', [3]],
    ['v == "2024-03-01t16:00:00+01:30"', [3]],
    ['v == "2024-02-29 19:00 -0500"', [1]],
    ['v == "2024-03-01T00:00:00,000000001 UTC"', [2]],
    ['v == "2024-03-01T00:00:00.0000000005Z"', []],
    ['v < "2024-03-01T00:00:00.0000000005Z"', [0, 1]],
    ['v > "0001-01-01" && v < "+012024-01-01"', [0, 1, 2, 3]],
    [`v == ${midnight + 1n}`, [2]],
    ['v % 10 == 9', [0]],
  ])('%s', async (filter, expected) => {
    expect(await matching(tableOf(instants, 'i64', { time: 'unix-ns' }), filter)).toEqual(expected);
  });
});

describe('a small table', () => {
  const table = wholeTable(hex('07  01 05 ff 41 00 dead 0a00  02 02 01 42 43 beef 1400  09 41 80 00 00 0000 f6ff'), {
    header: [['limit', 'u8']],
    record: [
      ['side', 'u8', { enum: { 1: 'BUY', 2: 'SELL', 9: 'SELL' } }],
      ['state', 'u8', { flags: { 1: 'READY', 2: 'NOT_READY', 4: 'HOT' } }],
      ['code', 'i8', { display: 'hex' }],
      ['the name', 'char[2]'],
      ['id', 'bytes[2]'],
      ['price', 'i16', { scale: 0.01 }],
      ['when', 'calc', { value: 'side', time: 'unix-s' }],
    ],
  });

  test.each([
    ['side == "SELL"', [1, 2]],
    ['side != "SELL"', [0]],
    ['side == 2', [1]],
    ['side > header.limit', [2]],
    ['contains(side, "U")', [0]],
    ['state & 4', [0]],
    ['state & "READY"', [0, 2]],
    ['(state & "READY|HOT") == "HOT | READY"', [0]],
    ['state == "READY|0x40"', [2]],
    ['code == 0xFF && code == -1', [0]],
    ['code >= 0x80', [0, 2]],
    ['`the name` == "A"', [0]],
    ['`the name` == ""', [2]],
    ['`the name`', [0, 1]],
    ['contains(`the name`, "C")', [1]],
    ['id == "DE AD" or contains(id, "0xEF")', [0, 1]],
    ['contains(id, "ea")', []],
    ['contains(state, "READY")', [0, 2]],
    ['abs(price) == 0.1', [0, 2]],
    ['price + 0.2 == 0.3 && 3 * price == 0.30', [0]],
    ['price * price - 0.01 > 0', [1]],
    ['-price * (side & 3) % 0.3 == -0.1', [0, 1]],
    ['price > 3 / 20.0', [1]],
    ['$row == 1 || $offset == 19', [1, 2]],
  ])('%s', async (filter, expected) => {
    expect(await matching(table, filter)).toEqual(expected);
  });

  test.each([
    ['1 && prize > 1', 'prize', /no column "prize". Did you mean "price"/, ['price']],
    ['the_name == "A"', 'the_name', /Did you mean "the name"/, ['`the name`']],
    ['row > 1', 'row', /Did you mean "\$row"/, ['$row']],
    ['side == "buy"', '"buy"', /no value named "buy". Did you mean "BUY"/, ['"BUY"']],
    ['side == "HOLD"', '"HOLD"', /Use "BUY" or "SELL"/, ['"BUY"', '"SELL"']],
    ['side == BUY', 'BUY', /in quotes/, ['"BUY"']],
    ['side > "SELL"', '"SELL"', /several values/, undefined],
    ['state & "REDY"', '"REDY"', /no flag named "REDY"/, ['"READY"']],
    ['`the name` == 12', '12', /in quotes/, ['"12"']],
    ['id == "xyz"', '"xyz"', /two hex digits/, undefined],
    ['price == "cheap"', '"cheap"', /holds numbers/, undefined],
    ['when > "2023-02-29"', '"2023-02-29"', /not a time/, undefined],
    ['when > "2024"', '"2024"', /not a time/, undefined],
    ['when > 2024-03-01', '2024-03-01', /in quotes/, ['"2024-03-01"']],
    ['0 < price <= 1', '0 < price <= 1', /do not chain/, ['0 < price && price <= 1']],
    ['isnam(price)', 'isnam(price)', /Did you mean "isnan"/, undefined],
  ])('%s is a mistake', (filter, marked, message, choices) => {
    const from = filter.indexOf(marked);
    const place = { range: { from, to: from + marked.length, line: 1, column: from + 1 }, choices };
    expect(() => checkFilter(table, filter)).toThrow(message);
    expect(() => checkFilter(table, filter)).toThrow(expect.objectContaining({ kind: 'usage', place }));
  });
});

test('a deeply nested filter is compiled once', async () => {
  const filter = range(100).reduce((inner) => `(${inner}) + 0.5 > v`, 'v > 0');
  expect(await matching(tableOf(Float32Array.of(0, 1, 2), 'f32'), filter)).toEqual([0, 1]);
});

test('rows and offsets pass 2^32', async () => {
  const source = { size: 2 ** 34, read: (_, target) => target.fill(0) };
  const table = inSlicesOf(10, wholeTable(source, [['v', 'u16']]));
  const last = { count: 30, expected: 30, complete: true, slice: (a, b) => ({ first: 2 ** 32 + a, count: b - a }) };
  expect(await countMatches(jobOn(table), last, `$row >= ${2 ** 32 + 5} && $offset < ${2 ** 33 + 40}`)).toBe(15);
});

test('a value too long for a filter has none', () => {
  const table = wholeTable(Buffer.alloc(40_000), [['v', 'bytes[40000]']]);
  const [column] = table.columns;
  for (const batch of table.batches({ first: 0, count: 1 }))
    expect(filterFor(column, batch.read(column), 0)).toBeNull();
});
