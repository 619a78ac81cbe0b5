import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { Spool } from '../../../src-main/source/spool';
import { NUMBERS, numbers, openDocument, VARYING } from './support';

const packed = (count, value?) => gzipSync(numbers(count, value), { level: 1 });
const MANY = packed(400_000);
const unpacking = (record, settings = {}) => ({ unpack: 'auto', record, ...settings });

afterEach(() => void vi.restoreAllMocks());

/** Makes unpacking wait after its first piece, as on a slow disk, until the function that it gives is called. */
function holdUnpacking() {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const { append } = Spool.prototype;
  let written = 0;
  vi.spyOn(Spool.prototype, 'append').mockImplementation(async function (this: Spool, bytes) {
    if (written > 2 ** 18) await released;
    written += bytes.length;
    return append.call(this, bytes);
  });
  return release;
}

test('rows show while the file unpacks, and an export waits for all of them', async () => {
  const release = holdUnpacking();
  const { document, values, reaches, exportTo, file } = await openDocument(MANY, unpacking(VARYING));
  await expect.poll(() => values(0, 3), { timeout: 60_000 }).toEqual([0, 1, 2]);
  await reaches({ complete: false, notes: [], jobs: [{ kind: 'unpack' }] });
  const exported = exportTo('out.csv');
  release();
  expect(await exported).toMatchObject({ rows: 400_000, notes: [] });
  expect(readFileSync(file('out.csv'), 'utf8').endsWith('\n399999\n')).toBe(true);
  await reaches({ complete: true, records: 400_000, file: { size: 1_600_000, packing: { isUnpacked: true } } });
  await expect(exportTo('data.bin')).rejects.toThrow('the file that is being read');
  expect(document.status.jobs).toEqual([]);
});

test('cancelling keeps the rows so far, says so, and ends an export that was waiting', async () => {
  const release = holdUnpacking();
  const { document, values, reaches, exportTo, file } = await openDocument(MANY, unpacking(NUMBERS));
  const exported = exportTo('out.csv');
  await document.cancel({ job: document.status.jobs.find(({ kind }) => kind === 'unpack').id });
  release();
  await expect(exported).rejects.toThrow('Unpacking was stopped');
  const stopped = expect.stringContaining('Unpacking was stopped');
  await reaches({ jobs: [], notes: expect.arrayContaining([stopped]) });
  // The contents can end at any byte, so part of a record may be left over.
  const size = Number(/first ([\d,]+) bytes/.exec(document.status.notes[0])![1].replaceAll(',', ''));
  const leftOver = size % 4 === 0 ? [] : [expect.stringContaining('left over')];
  await reaches({ records: Math.floor(size / 4), notes: [stopped, ...leftOver] });
  expect([await values(0, 2), document.status.records < 400_000, existsSync(file('out.csv'))]).toEqual([
    [0, 1],
    true,
    false,
  ]);
});

test('a layout that asks for the size shows nothing until that is known', async () => {
  const release = holdUnpacking();
  const { document, values, reaches } = await openDocument(MANY, unpacking(NUMBERS, { start: '$size - 4' }));
  expect(document.table).toBeNull();
  release();
  await reaches({ complete: true, records: 1 });
  expect(await values(0, 1)).toEqual([399_999]);
});

test('the layout or the user chooses the contents, and a wrong kind changes nothing', async () => {
  const { document, values, reaches, setLayout } = await openDocument(packed(3), NUMBERS);
  await reaches({ file: { packing: { kind: 'gzip', isUnpacked: false } } });
  await expect(setLayout({ unpack: 'xz', record: NUMBERS })).rejects.toThrow('looks like gzip');
  expect(await values(0, 1)).toEqual([0x00088b1f]);
  await document.showContents(true);
  expect(await values(0, 9)).toEqual([0, 1, 2]);
  await document.showContents(false);
  expect(await values(0, 1)).toEqual([0x00088b1f]);
});

test('follows a packed file that is completed, grows and is rewritten', async () => {
  const first = packed(3);
  const { path, values, reaches, notices } = await openDocument(first.subarray(0, -4), unpacking(NUMBERS));
  await reaches({ records: 3, notes: [expect.stringContaining('cut short')] });
  appendFileSync(path, Buffer.concat([first.subarray(-4), packed(2, (i) => 10 + i)]));
  await reaches({ records: 5, notes: [] });
  expect([await values(0, 9), notices]).toEqual([[0, 1, 2, 10, 11], []]);
  writeFileSync(
    path,
    packed(2, (i) => 20 + i),
  );
  await reaches({ records: 2, complete: true });
  expect(await values(0, 9)).toEqual([20, 21]);
});
