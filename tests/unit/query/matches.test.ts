import { readdirSync, readlinkSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openTable } from '../../../src-main/decode/dataset';
import { TableRows } from '../../../src-main/jobs/table-rows';
import { validateLayout } from '../../../src-main/layout/validate';
import { Matches, sortRows } from '../../../src-main/query';
import { memorySource } from '../../../src-main/source/source';
import { sandbox } from '../../support/cli';
import { linux, needs, posix } from '../../support/needs';
import { inSlicesOf, jobOn, listed, matchesOf, range, tableOf } from './support';

const counting = (count) => inSlicesOf(50, tableOf(Uint16Array.from(range(count)), 'u16'));
const thirds = (count) => range(count).filter((row) => row % 3 === 0);

function useTemporaryFolder(path) {
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, path);
  onTestFinished(() => void vi.unstubAllEnvs());
}

test.each([0, 500, 1e6])('with %d bytes of memory, any stretch can be read', async (budget) => {
  const matches = await matchesOf(counting(1000), 'v % 3 == 0', budget);
  expect(listed(matches)).toEqual(thirds(1000));
  expect([...matches.slice(40, 90).rows]).toEqual(thirds(1000).slice(40, 90));
  for (const row of [0, 1, 3, 4, 500, 999, 1000]) expect(matches.countBefore(row)).toBe(thirds(row).length);
  expect(matches.countBefore(Infinity)).toBe(334);
  matches.close();
  expect(() => matches.slice(0, 1)).toThrow('Cancelled');
});

test('matches show while records are still being found, and go on when the file grows', async () => {
  const bytes = Buffer.from(
    range(60_000)
      .map((row) => `${row % 3 ? 'b' : 'aa'}\0`)
      .join(''),
  );
  const open = (size) => openTable(memorySource(bytes.subarray(0, size)), validateLayout([['s', 'cstring']]));
  const [table, grown] = [open(70_001), open(bytes.length)];
  const [all, matches] = [new TableRows(table), new Matches('s == "aa"')];
  const finding = Promise.all([all.find(jobOn(table)), matches.find(jobOn(table), all)]);
  await matches.reach(1);
  expect(matches.complete).toBe(false);
  await finding;
  expect(listed(matches)).toEqual(thirds(30_000));

  expect(grown.dataset.continueFrom(table.dataset)).toBe(true);
  const firstRows = [];
  const job = jobOn(grown);
  const run = (on, task, args) => (firstRows.push(args.slice.first), job.runner.run(on, task, args));
  const again = Promise.all([all.find(job), matches.find({ ...job, runner: { threads: 2, run } }, all)]);
  expect(matches.complete).toBe(false);
  await again;
  expect(listed(matches)).toEqual(thirds(60_000));
  expect(Math.min(...firstRows)).toBe(30_000);
});

test('each condition of a chain can narrow the records of the one before', async () => {
  const table = tableOf(Uint16Array.from(range(20_000)), 'u16');
  const matches = await matchesOf(table, 'v % 10 == 3 && ($row % 110 == 3 && ($offset % 2860 == 6 && v > 3))');
  expect(listed(matches)).toEqual(range(20_000).filter((row) => row % 1430 === 3 && row > 3));
});

test('after a cancel or a lost task the known rows stay, and it can go on', async () => {
  const table = counting(1000);
  const [all, matches, controller] = [new TableRows(table), new Matches('v % 3 == 0', 100), new AbortController()];
  const cancelling = jobOn(table, { signal: controller.signal, progress: (done) => done >= 0.3 && controller.abort() });
  await expect(matches.find(cancelling, all)).rejects.toThrow(/abort/);
  await expect(matches.reach(Infinity)).rejects.toThrow(/abort/);
  expect(listed(matches)).toEqual(thirds(300));

  const job = jobOn(table);
  const run = (on, task, args) =>
    args.slice.first === 600 ? Promise.reject(new Error('lost')) : job.runner.run(on, task, args);
  await expect(matches.find({ ...job, runner: { threads: 2, run } }, all)).rejects.toThrow('lost');
  expect(listed(matches)).toEqual(thirds(600));

  await matches.find(job, all);
  expect(listed(matches)).toEqual(thirds(1000));
  matches.close();
});

test('temporary files have no name, and are closed', needs(linux('/proc')), async () => {
  const { folder } = sandbox();
  useTemporaryFolder(folder);
  const open = () =>
    readdirSync('/proc/self/fd').filter((fd) => {
      try {
        return readlinkSync(`/proc/self/fd/${fd}`).startsWith(folder);
      } catch {
        return false; // The listing's own descriptor.
      }
    }).length;
  const table = counting(1000);
  const by = { column: 0, descending: true };
  const matches = await matchesOf(table, 'v % 3 == 0', 100);
  const sorted = await sortRows(jobOn(table), matches, by, 800);
  const controller = new AbortController();
  const cancelling = jobOn(table, { signal: controller.signal, progress: (done) => done > 0.9 && controller.abort() });
  await expect(sortRows(cancelling, matches, by, 800)).rejects.toThrow(/abort/);
  await expect.poll(open, { timeout: 60_000 }).toBe(2);
  expect(readdirSync(folder)).toEqual([]);
  matches.close();
  sorted.close();
  await expect.poll(open, { timeout: 60_000 }).toBe(0);
});

test('a temporary folder that cannot be written is named', async () => {
  useTemporaryFolder(sandbox().file('gone'));
  await expect(matchesOf(counting(100), 'v', 0)).rejects.toThrow(
    /Cannot write ".*gone": its folder does not exist.*Set T/,
  );
});

test('a sort whose temporary file cannot grow says so, and leaves nothing', needs(posix('ulimit')), () => {
  const { file, folder, shell } = sandbox();
  // At 16 bytes a row, these are more keys than stay in memory.
  file('data.bin', Buffer.alloc(18e6));
  const sorting = `TMPDIR="$PWD" bytegrid export data.bin -l '[["v", "u8"]]' --sort v -o out.csv`;
  const { status, stderr } = shell(`ulimit -f 900; ${sorting}`);
  expect([status, readdirSync(folder)]).toEqual([1, ['data.bin']]);
  expect(stderr).toMatch(/Cannot write .* This many rows need a temporary file. Set TMPDIR/);
});
