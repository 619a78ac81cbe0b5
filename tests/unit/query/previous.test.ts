import { expect, test } from 'vitest';
import { matchTask } from '../../../src-main/query/filter/matches';
import { seeded } from '../../support/random';
import { wholeTable } from '../../support/read';

const LAYOUT = [
  ['n', 'u8', { check: 'n != 9' }],
  ['price', 'i16', { scale: 0.1, if: 'n < 3' }],
  ['wide', 'u64', { missing: 0 }],
  ['word', 'char[1]'],
  ['state', 'u8', { enum: { 1: 'ON' } }],
];

const random = seeded(1);
const rows = Array.from({ length: 20_000 }, (_, row) => {
  // Prices stop for longer than a batch.
  const n = random.int(row > 3000 && row < 15_000 ? 3 : 0, 9);
  const wide = random.pick([null, 2n ** 63n, 2n ** 63n + 1n]);
  return { n, price: n < 3 ? random.int(0, 5) : null, wide, word: random.pick(['a', 'b']), state: random.int(0, 1) };
});
const bytes = Buffer.concat(
  rows.map(({ n, price, wide, word, state }) => {
    const rest = Buffer.concat([Buffer.alloc(8), Buffer.from(word), Buffer.of(state)]);
    rest.writeBigUInt64LE(wide ?? 0n);
    return Buffer.concat([Buffer.from(price === null ? [n] : [n, price, 0]), rest]);
  }),
);

test.each([
  ['n - previous(n) != 1', (row, before) => before.n !== undefined && row.n - before.n !== 1],
  ['price - previous(price) == 0.3', (row, before) => row.price !== null && row.price - before.price === 3],
  ['previous(price) == 0.2', (_, before) => before.price === 2],
  ['wide > previous(wide)', (row, before) => row.wide !== null && row.wide > before.wide],
  ['n == 0 && word != previous(word)', (row, before) => row.n === 0 && before.word && row.word !== before.word],
  ['previous(state) == "ON" && not $valid', (row, before) => before.state === 1 && row.n === 9],
  ['previous(n, 100) > 50', (_, before) => before.n === undefined],
])('%s looks along the table, past invalid rows and empty cells, in slices taken in any order', (filter, holds) => {
  const before = {};
  const expected = rows.flatMap((row, number) => {
    const passes = holds(row, before);
    if (row.n !== 9) for (const [name, value] of Object.entries(row)) before[name] = value ?? before[name];
    return passes ? [number] : [];
  });
  const table = wholeTable(bytes, LAYOUT);
  const slices = [
    [14_000, 6000],
    [0, 4001],
    [4001, 9999],
  ].map(([first, count]) => ({ first, count }));
  const found = slices.flatMap((slice) => [...matchTask.run(table, { filter, slice })]);
  expect(found.sort((a, b) => a - b).join()).toBe(expected.join());
  expect(expected.length).toBeGreaterThan(0);
});
