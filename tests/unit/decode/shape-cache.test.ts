import { expect, onTestFinished, test, vi } from 'vitest';
import { Checks } from '../../../src-main/decode/checks';
import { ShapeCache } from '../../../src-main/decode/shape-cache';
import { seeded } from '../../support/random';
import { readTable, wholeDataset } from '../../support/read';

/** A condition on the record's number keeps a layout from the cache. */
const UNCACHED = ['', 'pad[0]', { if: '$row >= 0' }];

const FIELDS = {
  'a tag and a length': [
    ['tag', 'u8'],
    ['n', 'u8'],
    ['a', 'u16', { if: 'tag == 1' }],
    ['b', 'bytes[n]'],
  ],
  'lengths that only some kinds have, at different offsets': [
    ['tag', 'u8'],
    [
      'one',
      [
        ['n', 'u8'],
        ['values', 'u16[n]'],
      ],
      { if: 'tag == 1' },
    ],
    [
      'two',
      [
        ['noise', 'u32'],
        ['inner', 'char[1]'],
        ['m', 'u8', { if: "inner != ''" }],
        ['text', 'bytes[m]', { if: "inner != ''" }],
      ],
      { if: 'tag == 2' },
    ],
    ['last', 'u8', { if: 'tag == 1 && one.n > 1' }],
  ],
  'a kind that ends at a delimiter, among others': [
    ['tag', 'u8'],
    ['text', 'cstring', { if: 'tag == 3' }],
    ['n', 'u8', { if: 'tag < 2' }],
    ['data', 'bytes[n]', { if: 'tag < 2' }],
  ],
};

test('the checks and rows that are remembered with a shape are those of each record', () => {
  const record = [
    ['tag', 'u8'],
    ['n', 'u8', { check: 'n + $at != 3' }],
    ['noise', 'u8', { if: 'tag != 3', check: 'noise != n' }],
    ['one', [['v', 'u8', { check: 'v > 0' }]], { if: 'tag == 1', count: 'n', table: true }],
    ['two', [['w', 'u8']], { if: 'tag == 2', table: true, check: 'n != 1' }],
    ['next', 'u8', { if: 'tag == 0', from: '$offset + $at', check: 'next != 2' }],
  ];
  const forShape = vi.spyOn(Checks.prototype, 'forShape');
  onTestFinished(() => forShape.mockRestore());
  const bytes = seeded(2)
    .bytes(8000)
    .map((byte) => byte % 4);
  for (const invalid of ['keep', 'skip', 'resync']) {
    for (const table of ['one', 'two', 'records']) {
      forShape.mockClear();
      const expected = readTable(bytes, { invalid, record: [...record, UNCACHED] }, { table });
      expect(forShape).not.toHaveBeenCalled();
      expect(JSON.stringify(readTable(bytes, { invalid, record }, { table }))).toBe(JSON.stringify(expected));
      expect(forShape).toHaveBeenCalled();
    }
  }
});

test.each(Object.entries(FIELDS))('remembered shapes are those that a walk finds: %s', (_name, fields) => {
  const uncached = [...fields, UNCACHED];
  for (let seed = 1; seed <= 30; seed++) {
    const bytes = seeded(seed)
      .bytes(seed < 3 ? 60_000 : seed * 17)
      .map((byte) => byte % (seed % 2 ? 4 : 200));
    expect(JSON.stringify(readTable(bytes, fields))).toBe(JSON.stringify(readTable(bytes, uncached)));
  }

  const walks = vi.spyOn(ShapeCache.prototype, 'store');
  onTestFinished(() => walks.mockRestore());
  const bytes = seeded(1)
    .bytes(20_000)
    .map((byte) => byte % 3);
  wholeDataset(bytes, uncached);
  expect(walks).not.toHaveBeenCalled();
  expect(wholeDataset(bytes, fields).firstTable.count).toBeGreaterThan(2000);
  expect(walks.mock.calls.length).toBeGreaterThan(0);
  expect(walks.mock.calls.length).toBeLessThan(100);
});
