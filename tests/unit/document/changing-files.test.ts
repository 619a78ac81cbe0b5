import { appendFileSync, readdirSync, readFileSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { holdTasks } from '../../support/hold-tasks';
import { NUMBERS, numbers, openDocument, VARYING } from './support';

const COUNT = 400_000;
const other = numbers(COUNT, (i) => i + 7);

const CHANGES = [
  ['shortened', (path) => truncateSync(path, 40), 10, [0, 1]],
  ['changed by another program', (path) => writeFileSync(path, other, { flag: 'r+' }), COUNT, [7, 8]],
  ['replaced', (path) => (writeFileSync(`${path}.new`, other), renameSync(`${path}.new`, path)), COUNT, [7, 8]],
];

describe.each([
  ['fixed', NUMBERS],
  ['varying', VARYING],
])('%s records', (_, layout) => {
  test.each(CHANGES)('a file that is %s is read again', async (words, change, records, first) => {
    const { document, path, reaches, values, notices } = await openDocument(numbers(COUNT), layout);
    await reaches({ records: COUNT, complete: true });
    await values(0, 2);
    const { epoch } = document.status;
    change(path);
    // A read that crosses with the change may be out of date, but is no error.
    await values(COUNT - 2, COUNT).catch(({ kind }) => expect(kind).toBe('cancelled'));
    await expect.poll(() => notices, { timeout: 60_000 }).toEqual([expect.stringContaining(words)]);
    await reaches({ records, complete: true });
    expect(document.status.epoch).toBeGreaterThan(epoch);
    expect(await values(0, 2)).toEqual(first);
  });

  test.each(CHANGES)('a file that is %s spoils no scan and no export', async (_, change, records, first) => {
    const { document, path, folder, reaches, exportTo } = await openDocument(numbers(COUNT), layout);
    await reaches({ complete: true });
    const { release } = holdTasks(/^(export-text|tally)$/);
    const outcomes = Promise.allSettled([exportTo('out.csv'), document.statistics({ column: 0 })]);
    await document.setFilter({ filter: 'v >= 7' });
    change(path);
    release();
    expect((await outcomes).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
    expect(readdirSync(folder)).toEqual(['data.bin']);
    await reaches({ filter: 'v >= 7', positions: records - 7 + first[0], complete: true, notes: [] });
  });

  test('a file that is deleted and made again comes back, with its filter', async () => {
    const { document, path, reaches, values } = await openDocument(numbers(10), layout);
    await document.setFilter({ filter: 'v > 7' });
    rmSync(path);
    await reaches({ file: { missing: true }, positions: 0 });
    writeFileSync(path, numbers(12));
    await reaches({ file: { missing: false }, positions: 4, complete: true });
    expect(await values(0, 9)).toEqual([8, 9, 10, 11]);
  });

  test('a file that grows gains rows in the same epoch, and half a record waits', async () => {
    const { document, path, reaches, values, notices } = await openDocument(numbers(4), layout);
    await document.setFilter({ filter: 'v % 2 == 1' });
    await reaches({ positions: 2, complete: true });
    const { epoch } = document.status;
    const more = Buffer.from(Uint32Array.of(4, 5, 7).buffer);
    appendFileSync(path, more.subarray(0, 10));
    await reaches({ records: 6, positions: 3, notes: [expect.stringContaining('2 bytes are left over')] });
    appendFileSync(path, more.subarray(10));
    await reaches({ records: 7, positions: 4, notes: [], epoch });
    expect([await values(0, 9), notices]).toEqual([[1, 3, 5, 7], []]);

    await document.setSort({ sort: { column: 'v', descending: true } });
    appendFileSync(path, Uint32Array.of(9));
    await reaches({ positions: 5, complete: true });
    expect(await values(0, 9)).toEqual([9, 7, 5, 3, 1]);
  });

  test('an export of a file that grows has the rows that it started with', async () => {
    const { path, file, exportTo } = await openDocument(numbers(COUNT), layout);
    const exported = exportTo('out.csv');
    appendFileSync(path, numbers(100));
    expect((await exported).rows).toBe(COUNT);
    expect(readFileSync(file('out.csv'), 'utf8').endsWith(`\n${COUNT - 1}\n`)).toBe(true);
  });
});

test('a layout that stops fitting says so, and fits again later', async () => {
  const { path, reaches, values } = await openDocument(numbers(3), { header: [['magic', 'u64']], record: NUMBERS });
  truncateSync(path, 2);
  await reaches({ positions: 0, notes: [expect.stringContaining('The header does not fit')] });
  writeFileSync(path, numbers(4));
  await reaches({ positions: 2, notes: [] });
  expect(await values(0, 2)).toEqual([2, 3]);
});
