import { describe, expect, test } from 'vitest';
import { validateLayout } from '../../../src-main/layout/validate';
import { planRename, storedExpression } from '../../../src-main/worker/column-edits';
import { keepingPlaces } from '../../../src-renderer/grid/editing/retype';
import { readSlice, wholeTable } from '../../support/read';

const editsOf = (layout, path, name, choices = []) => {
  const plan = planRename(wholeTable(Buffer.alloc(64, 1), layout), path, name, choices);
  return { ...plan, edits: Object.fromEntries(plan.edits.map(({ path, value }) => [path.join('.'), value])) };
};

describe('a new name', () => {
  test('goes into every expression that means the field, and no other', () => {
    const record = [
      ['n', 'u8', { check: 'n < 9' }],
      ['text', 'char[n + 1]'],
      [
        'inner',
        [
          ['before', 'calc', { value: '(n)*2 + contains("n", "n")' }],
          ['n', 'u8'],
          ['after', 'calc', { value: 'n' }],
        ],
      ],
      ['nn', 'calc', { value: 'inner.n + previous(n, 0)' }],
    ];
    expect(editsOf({ record, size: 'n + 8' }, ['record', 0], 'my count').edits).toEqual({
      'record.0.0': 'my count',
      'record.0.2.check': '`my count` < 9',
      'record.1.1': 'char[`my count` + 1]',
      'record.2.1.0.2.value': '(`my count`)*2 + contains("n", "n")',
      'record.3.2.value': 'inner.n + previous(`my count`, 0)',
      size: '`my count` + 8',
    });
    expect(editsOf(record, ['record', 2, 1, 1], 'm').edits).toEqual({
      'record.2.1.1.0': 'm',
      'record.2.1.2.2.value': 'm',
      'record.3.2.value': 'inner.m + previous(n, 0)',
    });
  });

  test("goes into an array's columns, and the filter and sort", () => {
    const record = [
      ['v', 'u8[2]'],
      ['sum', 'calc', { value: 'v[0] + v[1] + previous(sum, 0)' }],
    ];
    const choices = [{ table: 'records', filter: 'v[1] > 0 && sum > 0', sort: { column: 'v[0]', descending: true } }];
    const plan = editsOf(record, ['record', 0], 'w', choices);
    expect(plan.edits['record.1.2.value']).toBe('w[0] + w[1] + previous(sum, 0)');
    expect(plan.columns.map(({ to }) => to.column)).toEqual(['w[0]', 'w[1]']);
    expect(plan.choices).toEqual([
      { ...choices[0], filter: 'w[1] > 0 && sum > 0', sort: { column: 'w[0]', descending: true } },
    ]);
    expect(editsOf(record, ['record', 1], 'total').edits['record.1.2.value']).toBe('v[0] + v[1] + previous(total, 0)');
    expect(() => editsOf(record, ['record', 1], 'v')).toThrow('An earlier field has this name');
  });

  test('is refused where another field of that name would take its place in an expression', () => {
    const record = [
      ['n', 'u8'],
      [
        'inner',
        [
          ['m', 'u8'],
          ['copy', 'calc', { value: 'n' }],
        ],
      ],
    ];
    expect(() => editsOf(record, ['record', 0], 'm')).toThrow('would then mean another field');
    expect(() => editsOf(record, ['record', 1, 1, 0], 'n')).toThrow('would then mean another field');
  });
});

test('a computed column works on the values that the grid shows', () => {
  const record = [
    ['volts', 'i16', { scale: 0.001 }],
    ['celsius', 'i16', { scale: 0.1, add: -40 }],
    ['half', 'i16', { scale: 0.5, add: -1 }],
    ['each', 'i16', { scale: 'half' }],
    ['plain', 'i16'],
  ];
  const bytes = Buffer.from(Int16Array.of(3251, 653, 7, 3, 9).buffer);
  const valueOf = (expression) => {
    const value = storedExpression(wholeTable(bytes, record), expression);
    return readSlice(wholeTable(bytes, [...record, ['out', 'calc', { value }]]), { first: 0, count: 1 }).rows[0][5];
  };
  const expressions = ['volts', '-celsius', '10 / half', 'each', 'plain / 2', 'volts == 3.251'];
  expect(expressions.map(valueOf)).toEqual(['3.251', '-25.3', '4', '21', '4', '1']);
});

test('padding keeps the other fields in place when a type changes size', () => {
  const after = (fields, growth) =>
    JSON.parse(keepingPlaces(JSON.stringify({ record: fields }), ['record', 0], growth))?.record;
  const [a, b] = [
    ['a', 'u16'],
    ['b', 'u8'],
  ];
  expect(after([a, b], -2)).toEqual([a, ['', 'pad[2]'], b]);
  expect(after([a, ['', 'pad[3]'], b], 1)).toEqual([a, ['', 'pad[2]'], b]);
  expect(after([a, ['', 'pad[1]'], b], 1)).toEqual([a, b]);
  expect(after([a, b], 1)).toBeUndefined();
});

test("a layout's view is filled in, and its mistakes are placed", () => {
  const viewOf = (view) => validateLayout({ view, record: [['v', 'u8']] }).view;
  expect(
    viewOf({ tables: [{ sort: { column: 'v' } }], plot: { series: [{ column: 'v' }, { column: 'gone' }] } }),
  ).toEqual({
    tables: [{ table: 'records', filter: '', sort: { column: 'v', descending: false } }],
    plot: {
      style: 'stacked',
      series: ['v', 'gone'].map((column, i) => ({ table: 'records', column, x: 'row', lane: i, colour: i })),
    },
  });
  expect(() => viewOf({ plot: { series: [{ column: 'v', x: 'time' }] } })).toThrow('{"column": "time"}');
  expect(() => viewOf({ plots: {} })).toThrow('Did you mean "plot"?');
  expect(() => viewOf({ tables: {} })).toThrow('must be a list');
});
