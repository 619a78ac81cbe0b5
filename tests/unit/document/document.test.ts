import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { holdTasks } from '../../support/hold-tasks';
import { hex } from '../../support/read';
import { NUMBERS, numbers, openDocument, VARYING } from './support';

test('cells, bytes and the header know each other', async () => {
  const record = [
    ['n', 'u8'],
    ['name', 'char[n]'],
    ['p', [['x', 'i8', { scale: 0.1, unit: 'm' }]]],
  ];
  const { document, reaches } = await openDocument(hex('cafe 02 6869 05 01 21 fb'), {
    header: [['magic', 'bytes[2]']],
    record,
  });
  await reaches({ records: 2, complete: true, notes: [] });
  expect(document.shape.table).toMatchObject({
    ...{ start: 2, recordSize: null },
    columns: [
      { name: 'n' },
      { kind: 'text', offset: 1, size: null },
      { name: 'p.x', detail: '× 0.1 · m', field: [2, 0] },
    ],
  });
  expect(await document.page({ from: 0, to: 9, columns: [2, 1] })).toMatchObject({
    ...{ rows: [0, 1], offsets: [2, 6] },
    cells: [
      ['0.5', 'hi'],
      ['-0.5', '!'],
    ],
  });
  expect(await document.cell({ position: 1, column: 1 })).toMatchObject({
    offset: 7,
    length: 1,
    filter: 'name == "!"',
  });
  expect(await document.locate({ offset: 4 })).toEqual({ table: 'records', position: 0, row: 0, column: 1, offset: 4 });
  expect((await document.bytes({ offset: 1, length: 3, marks: true })).marks).toMatchObject([
    { offset: 2, length: 1, row: 0, column: 0 },
    { offset: 3, length: 2, row: 0, column: 1 },
    { offset: 0, length: 2, row: null, column: 0 },
  ]);
  expect(await document.headerValues()).toEqual([
    { name: 'magic', type: 'bytes[2]', text: 'cafe', offset: 0, length: 2 },
  ]);
  expect((await document.interpret({ offset: 7 })).find(({ type }) => type === 'i16')).toMatchObject({
    little: '-1247',
    big: '8699',
  });
  await expect(document.locate({ row: 2 })).rejects.toThrow('There is no row 2');
});

test("a column's heading has the numbers of a scale that comes from the header", async () => {
  const record = [
    ['a', 'u8', { scale: 'header.n / 100.0', add: -5 }],
    ['b', 'u8', { scale: '1 / 3.0' }],
  ];
  const { document } = await openDocument(hex('01 00 00'), { header: [['n', 'u8']], record });
  expect(document.shape.table.columns.map(({ detail }) => detail)).toEqual(['× 0.01 − 5', 'scaled']);
});

test('a long value is a preview in a page, and whole in its detail', async () => {
  const { document } = await openDocument(Buffer.alloc(5000, 7), [['v', 'u8[5000]']]);
  expect((await document.page({ from: 0, to: 1, columns: [0] })).cells[0][0]).toMatch(/^\[7,7,.{195}…$/);
  expect(JSON.parse((await document.cell({ position: 0, column: 0 })).text)).toHaveLength(5000);
});

test('a mistake leaves the last good table', async () => {
  const { document, setLayout, values } = await openDocument(numbers(3), NUMBERS);
  await expect(setLayout({ size: 1, record: NUMBERS })).rejects.toThrow('more than 1');
  await expect(document.setFilter({ filter: 'w > 1' })).rejects.toThrow('"w"');
  expect(await values(0, 3)).toEqual([0, 1, 2]);
});

describe.each([
  ['fixed', NUMBERS],
  ['varying', VARYING],
])('%s records', (_, layout) => {
  test('filter, sort, find, statistics and export all follow the view', async () => {
    const { document, reaches, values, exportTo, file } = await openDocument(
      numbers(300_000, (i) => i * 2),
      layout,
    );
    await document.setFilter({ filter: 'v % 100000 == 2' });
    await document.setSort({ sort: { column: 'v', descending: true } });
    await reaches({ records: 300_000, positions: 6, complete: true, jobs: [] });
    expect(await values(0, 2)).toEqual([500_002, 400_002]);
    expect(await document.locate({ row: 50_001 })).toMatchObject({ position: 4, offset: 200_004 });
    expect(await document.locate({ row: 50_002 })).toMatchObject({ position: null });
    expect(await document.find({ kind: 'value', query: '200002', column: null, after: null })).toMatchObject({
      position: 3,
      row: 100_001,
    });
    expect(await document.statistics({ column: 0 })).toMatchObject({ count: 6, min: '2', max: '500002' });
    expect((await document.cellsText({ from: 4, to: 6, columns: [0], header: true })).text).toBe('v\n100002\n2');
    await exportTo('out.csv', { range: { from: 1, to: 3 } });
    expect(readFileSync(file('out.csv'), 'utf8')).toBe('v\n400002\n300002\n');
  });

  test('an export keeps the view that it started with', async () => {
    const { document, setLayout, exportTo, file } = await openDocument(numbers(500_000), layout);
    await document.setFilter({ filter: 'v >= 499998' });
    const exported = exportTo('out.csv');
    await document.setFilter({ filter: '' });
    await setLayout([['other', 'u8']]);
    expect(await exported).toEqual({ rows: 2, notes: [] });
    expect(readFileSync(file('out.csv'), 'utf8')).toBe('v\n499998\n499999\n');
  });

  test('threads that die are replaced, and the view is whole', async () => {
    const { document, reaches, values, notices } = await openDocument(numbers(3e6), layout);
    const filtering = holdTasks(/-matches$/);
    await document.setFilter({ filter: 'v % 3 == 0' });
    await filtering.kill();
    await expect.poll(() => document.status.positions, { interval: 1, timeout: 60_000 }).toBeGreaterThan(0);
    const paging = holdTasks(/^page$/);
    const page = values(0, 2);
    await paging.kill();
    expect(await page).toEqual([0, 3]);
    await reaches({ positions: 1e6, complete: true });
    expect([await values(999_999, 1e6), notices]).toEqual([[2_999_997], []]);
  });
});

test('an export of a file with one byte after its records outlives the file growing under another view', async () => {
  const bytes = Buffer.concat([Buffer.from(numbers(1000).buffer), hex('1a')]);
  const { document, path, exportTo } = await openDocument(bytes, { count: 1000, record: NUMBERS });
  // The threads for jobs have yet to start, so the file is opened again before the filter ends.
  await document.setFilter({ filter: 'v >= 998' });
  const exported = exportTo('out.csv');
  await document.setFilter({ filter: '' });
  appendFileSync(path, 'more');
  expect(await exported).toEqual({ rows: 2, notes: [] });
});

test('a filter that the layout no longer fits is taken off, with a notice', async () => {
  const { document, setLayout, reaches, notices } = await openDocument(numbers(10), NUMBERS);
  await document.setFilter({ filter: 'v > 6' });
  await setLayout([['v', 'i32']]);
  await reaches({ filter: 'v > 6', positions: 3 });
  await setLayout([['w', 'i32']]);
  await reaches({ filter: '', positions: 10 });
  expect(notices).toEqual([expect.stringContaining('"v > 6"')]);
});

describe('an edit to the layout of a filtered and sorted view', () => {
  const bytes = hex('01 05 07  ff 04 07  02 03 00  fe 02 07');
  const record = (a = {}, b = {}, c = {}) => [
    ['a', 'i8', a],
    ['b', 'u8', b],
    ['c', 'u8', c],
  ];

  test.each([
    ['labels', 'a', record({ unit: 'V' }, {}, { note: 'n' }), 'kept', [3, 1, 0]],
    ['another column', 'a', record({}, { scale: -1 }), 'kept', [3, 1, 0]],
    ['hex for the sorted column', 'b', record({}, { display: 'hex' }), 'kept', [3, 1, 0]],
    ['hex for the sorted column, which is signed', 'a', record({ display: 'hex' }), 'redone', [0, 3, 1]],
    ['a scale for the sorted column', 'b', record({}, { scale: -1 }), 'redone', [0, 1, 3]],
    ['an addend for the filtered column', 'a', record({}, {}, { add: 7 }), 'redone', [2]],
    ['a column fewer before the sorted one', 'b', record({ hidden: true }), 'redone', [3, 1, 0]],
    ['another start', 'a', { start: 3, record: record() }, 'redone', [2, 0]],
  ])('%s', async (_, column, edited, outcome, rows) => {
    const { document, setLayout, reaches } = await openDocument(bytes, record());
    await document.setFilter({ filter: 'c == 7' });
    await document.setSort({ sort: { column, descending: false } });
    await reaches({ positions: 3, complete: true, jobs: [] });
    // No thread can have answered by the time that this returns.
    await setLayout(edited);
    expect(document.status.positions).toBe(outcome === 'kept' ? 3 : 0);
    await reaches({ positions: rows.length, complete: true, jobs: [] });
    expect((await document.page({ from: 0, to: 9, columns: [] })).rows).toEqual(rows);
    expect(await document.locate({ row: rows[0] })).toMatchObject({ position: 0 });
  });
});

test('cancelling says what is missing, and leaves no file', async () => {
  const { document, reaches, exportTo, folder } = await openDocument(numbers(1000), NUMBERS);
  const cancel = () => document.cancel({ job: document.status.jobs[0].id });
  await reaches({ complete: true });
  const exported = exportTo('out.csv');
  await cancel();
  await expect(exported).rejects.toThrow();
  expect(readdirSync(folder)).toEqual(['data.bin']);

  const sorting = holdTasks(/^sort-/);
  await document.setSort({ sort: { column: 'v', descending: true } });
  await sorting.reached();
  await cancel();
  sorting.release();
  await reaches({ sort: null, positions: 1000, complete: true });

  const filtering = holdTasks(/-matches$/);
  await document.setFilter({ filter: 'v > 1' });
  await cancel();
  filtering.release();
  await reaches({ complete: false, jobs: [], notes: [expect.stringContaining('Filtering was stopped')] });
});
