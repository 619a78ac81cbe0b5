import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { burst, CAPTURE, level } from '../../support/captures';
import { openDocument } from './support';

/** Noise at 0, levels at 2 and 16, a burst at 8, noise at 22 and a last burst at 25. */
const BYTES = Buffer.concat([
  Buffer.of(1, 2),
  level(300),
  burst(5, [10, 11, 12]),
  level(100),
  Buffer.of(3, 4, 5),
  burst(6, [13]),
]);

const counts = (...rows) => rows.map((count) => ({ rows: count }));
const edited = (from, to) => JSON.parse(JSON.stringify(CAPTURE).replace(from, to));

async function cellsOf(document) {
  return (await document.page({ from: 0, to: 99, columns: [...document.shape.table.columns.keys()] })).cells;
}

test('each table keeps its filter and sort, through other tables, edits and a new name', async () => {
  const { document, reaches, setLayout, notices, folder } = await openDocument(BYTES, CAPTURE);
  await reaches({ complete: true, tables: counts(0, 2, 2, 4, 4, 2) });
  expect(document.shape.tables.map(({ name, parent }) => `${parent}/${name}`)).toEqual([
    'records/unused',
    'records/level',
    'records/burst',
    'burst/samples',
    'null/records',
    'null/skipped',
  ]);
  expect(document.shape.shown).toBe('level');

  await document.setSort({ sort: { column: 'value', descending: false } });
  await reaches({ complete: true, positions: 2 });
  await document.showTable({ name: 'samples' });
  await document.setFilter({ filter: 'samples > 11' });
  await reaches({ complete: true, positions: 2, records: 4, sort: null });
  await document.showTable({ name: 'level' });
  expect(await cellsOf(document)).toEqual([
    ['1', '100'],
    ['1', '300'],
  ]);
  await expect(document.showTable({ name: 'levle' })).rejects.toThrow('Did you mean "level"?');

  await setLayout(edited('"level"', '"depth"'));
  await reaches({ complete: true, sort: { column: 'value' } });
  expect(document.shape.shown).toBe('depth');
  await document.showTable({ name: 'samples' });
  await reaches({ complete: true, filter: 'samples > 11', positions: 2 });

  // A table that goes for a while is shown again when it is back.
  await setLayout(edited('"u8[*]",{"table":true}', '"u8[*]"'));
  expect(document.shape.shown).not.toBe('samples');
  await setLayout(CAPTURE);
  await reaches({ complete: true, filter: 'samples > 11', positions: 2 });
  expect(notices).toEqual([]);

  const out = join(folder, 'all');
  const result = await document.exportTables(out, {
    format: 'csv',
    raw: false,
    guard: true,
    excel: false,
    delimiter: ',',
  });
  expect(result).toMatchObject({ tables: 5, rows: 14, notes: [expect.stringContaining('5 bytes were skipped')] });
  expect(readdirSync(out).sort()).toEqual(['burst.csv', 'level.csv', 'records.csv', 'samples.csv', 'skipped.csv']);
  expect(readFileSync(join(out, 'samples.csv'), 'utf8')).toBe('kind,gain,samples\n2,5,10\n2,5,11\n2,5,12\n2,6,13\n');
});

test('a byte leads to its table and cell, and a row to its record and its children', async () => {
  const { document, reaches } = await openDocument(BYTES, CAPTURE);
  await reaches({ complete: true, records: 2 });
  const owner = async (offset) => {
    const { table, row, column, position } = await document.locate({ offset });
    return [table, row, column, position];
  };
  expect(await Promise.all([19, 17, 16, 13, 9, 8, 23].map(owner))).toEqual([
    ['level', 1, 1, 1],
    ['level', 1, 0, 1],
    ['level', 1, null, 1],
    ['samples', 1, 2, null],
    ['burst', 0, 0, null],
    ['burst', 0, null, null],
    ['skipped', 1, 0, null],
  ]);
  expect((await document.bytes({ offset: 1, length: 22, marks: true })).flaws).toEqual([
    { kind: 'skipped', offset: 0, length: 2 },
    { kind: 'skipped', offset: 22, length: 3 },
  ]);
  expect(await document.recordAt({ offset: 24 })).toEqual({ offset: 16, length: 6 });

  const detail = async (name, position, column = 0) => (
    await document.showTable({ name }),
    document.cell({ position, column })
  );
  const record = { relation: 'parent', table: 'records', first: 3, count: 1, bytes: { offset: 25, length: 6 } };
  expect((await detail('burst', 1)).links).toEqual([
    { relation: 'children', table: 'samples', first: 3, count: 1 },
    record,
  ]);
  expect((await detail('samples', 3)).links).toEqual([
    { relation: 'parent', table: 'burst', first: 1, count: 1 },
    record,
  ]);
  expect((await detail('records', 2)).links).toEqual([{ relation: 'children', table: 'level', first: 1, count: 1 }]);
  expect(await detail('skipped', 1, 2)).toMatchObject({ offset: 22, length: 3, links: [] });
});

test('invalid records are marked, a pointer leads to its bytes, and a byte is found among very many rows', async () => {
  const checked = [
    ['to', 'u8', { check: 'to < 4' }],
    ['there', 'u8', { from: 'to' }],
  ];
  const { document, reaches, setLayout } = await openDocument(new Uint8Array(100_000).fill(3).with(1, 9), checked);
  await reaches({ complete: true });
  expect((await document.page({ from: 0, to: 3, columns: [] })).invalid).toEqual([false, true, false]);
  expect((await document.bytes({ offset: 0, length: 9, marks: true })).flaws).toEqual([
    { kind: 'invalid', offset: 1, length: 1 },
  ]);
  expect(await document.cell({ position: 1, column: 1 })).toMatchObject({ offset: 9, length: 1 });

  await setLayout([
    ['id', 'u8'],
    ['samples', 'u16[24999]', { table: true }],
    ['', 'pad[1]'],
  ]);
  await reaches({ complete: true, records: 49_998 });
  expect(await document.locate({ offset: 50_000 + 1 + 2 * 777 + 1 })).toMatchObject({
    position: 24_999 + 777,
    column: 1,
  });
  const { marks } = await document.bytes({ offset: 49_996, length: 8, marks: true });
  expect(marks.map(({ offset }) => offset).sort()).toEqual([49_995, 49_997, 50_000, 50_001, 50_003]);
});

test('a capture that grows by half frames gains rows in every table, and skips nothing in the end', async () => {
  const { document, reaches, path, statuses } = await openDocument(level(1), CAPTURE);
  await reaches({ complete: true, records: 1 });
  await document.showTable({ name: 'samples' });
  await document.setFilter({ filter: 'samples != 8' });
  await document.showTable({ name: 'level' });
  const { epoch } = document.status;

  const rest = Buffer.concat([level(2), burst(1, [7, 8, 9])]);
  appendFileSync(path, rest.subarray(0, 4));
  await reaches({ file: { size: 10 }, tables: counts(0, 1, 0, 0, 1, 1) });
  appendFileSync(path, rest.subarray(4, 11));
  await reaches({ file: { size: 17 }, tables: counts(0, 2, 0, 0, 2, 1) });
  expect(await cellsOf(document)).toEqual([
    ['1', '1'],
    ['1', '2'],
  ]);
  expect(statuses.at(-1).epoch).toBe(epoch);

  await document.showTable({ name: 'skipped' });
  expect((await cellsOf(document)).map((row) => row.slice(0, 2))).toEqual([['12', '5']]);
  appendFileSync(path, rest.subarray(11));
  await reaches({ file: { size: 20 }, tables: counts(0, 2, 1, 3, 3, 0), positions: 0, complete: true, notes: [] });
  await document.showTable({ name: 'samples' });
  await reaches({ positions: 2, complete: true });
  expect((await cellsOf(document)).map((row) => row[2])).toEqual(['7', '9']);
});

test('half an escaped frame is not left as a row once the rest has come', async () => {
  const layout = { framing: 'slip', record: [['values', 'u8[*]', { table: true }]] };
  const { document, reaches, path } = await openDocument(Buffer.of(1, 0xc0, 2, 0xdb), layout);
  await reaches({ complete: true });
  await document.setFilter({ filter: 'values > 1' });
  appendFileSync(path, Buffer.of(0xdc, 3, 0xc0));
  await reaches({ file: { size: 7 }, records: 4, positions: 3, complete: true, notes: [] });
  expect(await cellsOf(document)).toEqual([['2'], ['192'], ['3']]);
});
