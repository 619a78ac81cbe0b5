import { expect, test, vi } from 'vitest';
import { memorySource } from '../../../src-main/source/source';
import { seeded } from '../../support/random';
import { readSlice, wholeTable } from '../../support/read';

const BLOCK = 2 + 100 * (2 + 4);

/** Each block has a count, then room for 100 of `a`, then for 100 of `b`. The last block lacks the end of its `b`. */
function planarLog(countOf: (block: number) => number) {
  const bytes = Buffer.from(seeded(1).bytes(300 * BLOCK));
  const rows = [];
  for (let block = 0, at = 0; block < 300; block++, at += BLOCK) {
    bytes.writeUInt16LE(countOf(block), at);
    for (let i = 0; i < countOf(block); i++) {
      const b = at + 202 + 4 * i;
      rows.push([`${bytes.readInt16LE(at + 2 + 2 * i)}`, b + 4 > bytes.length - 40 ? null : `${bytes.readInt32LE(b)}`]);
    }
  }
  const samples = [
    ['a', 'i16'],
    ['b', 'i32', { from: `$offset + 202 + $index * 4` }],
  ];
  const record = [
    ['n', 'u16', { hidden: true }],
    ['samples', samples, { count: 'n', table: true }],
    ['', 'pad[*]', { if: `$offset == ${299 * BLOCK}` }],
    ['', `pad[${BLOCK - 2} - 2 * n]`, { if: `$offset < ${299 * BLOCK}` }],
  ];
  const source = memorySource(bytes.subarray(0, -40));
  return { table: wholeTable(source, record, 'samples'), rows, gather: vi.spyOn(source, 'gather') };
}

test('channels that lie one after the other are read a stretch at a time', () => {
  const { table, rows, gather } = planarLog((block) => (block % 7 === 3 ? 1 + (block % 90) : 100));
  expect(readSlice(table, { first: 33, count: 20_000 }).rows).toEqual(rows.slice(33, 20_033));
  expect(gather.mock.calls.flatMap(([offsets]) => [...offsets]).length).toBeLessThan(300);

  const { rows: found, damage } = readSlice(table, { first: 0, count: table.count });
  expect(found).toEqual(rows);
  expect(damage.outside.count).toBe(10);
});

test('short stretches and scattered rows give the same values', () => {
  const { table, rows } = planarLog((block) => block % 4);
  expect(readSlice(table, { first: 0, count: table.count }).rows).toEqual(rows);
  const picked = [400, 3, 4, 250];
  expect(readSlice(table, { rows: Float64Array.from(picked) }).rows).toEqual(picked.map((row) => rows[row]));
});
