/** How a finished file takes its name. The file system is real, and is only watched, but for one call made to fail. */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { openOutput } from '../../../src-main/export/output';
import { memorySource } from '../../../src-main/source/source';
import { needs, windows } from '../../support/needs';
import { scratchFolder } from '../../support/scratch';

vi.mock('node:fs', { spy: true });
beforeEach(() => void vi.clearAllMocks());

function withTarget(earlier?: string) {
  const folder = scratchFolder();
  const path = join(folder, 'out.csv');
  if (earlier) fs.writeFileSync(path, earlier);
  return {
    folder,
    path,
    async written(text, signal = new AbortController().signal) {
      const output = await openOutput({ path }, memorySource(new Uint8Array()), signal);
      onTestFinished(() => output.discard());
      fs.writeSync(output.fd, text);
      return output;
    },
    files: () =>
      Object.fromEntries(
        fs
          .readdirSync(folder, { withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map(({ name }) => [name, fs.readFileSync(join(folder, name), 'utf8')]),
      ),
  };
}

/** Opens a file as another program would, and gives the function that closes it. */
function hold(path) {
  let fd: number | null = fs.openSync(path, 'r');
  const release = () => {
    if (fd !== null) fs.closeSync(fd);
    fd = null;
  };
  onTestFinished(release);
  return release;
}

test('a file is on the disk before it replaces another, and a new one does not wait for that', async () => {
  const { written, files } = withTarget();
  await (await written('first')).commit();
  expect(fs.fsync).not.toHaveBeenCalled();

  const output = await written('second');
  const committed = output.commit();
  expect(fs.fsync).toHaveBeenCalledExactlyOnceWith(output.fd, expect.any(Function));
  expect(files()['out.csv']).toBe('first');
  await committed;
  expect(files()).toEqual({ 'out.csv': 'second' });
});

test('a cancel that comes while the disk is waited for leaves the earlier file', async () => {
  const { written, files } = withTarget('earlier');
  const controller = new AbortController();
  const output = await written('later', controller.signal);
  const committed = output.commit();
  controller.abort();
  await expect(committed).rejects.toThrow(/abort/);
  output.discard();
  expect(files()).toEqual({ 'out.csv': 'earlier' });
});

test('a finished file that cannot have its name is kept under a free one', async () => {
  const { folder, path, written, files } = withTarget();
  const output = await written('finished');
  fs.mkdirSync(path);
  fs.writeFileSync(join(folder, 'out (2).csv'), 'taken');
  await expect(output.commit()).rejects.toThrow(`The finished file was kept as "${join(folder, 'out (3).csv')}".`);
  output.discard();
  expect(files()).toEqual({ 'out (2).csv': 'taken', 'out (3).csv': 'finished' });
});

test('a drive that cannot tell its real path, as some RAM disks cannot, is written to', async () => {
  const { written, files } = withTarget('earlier');
  const native = vi.spyOn(fs.realpathSync, 'native').mockImplementationOnce(() => {
    throw Object.assign(new Error('illegal operation on a directory'), { code: 'EISDIR' });
  });
  await (await written('later')).commit();
  expect([native.mock.results[0].type, files()]).toEqual(['throw', { 'out.csv': 'later' }]);
});

describe('a file that another program has open', needs(windows('files that cannot be replaced while open')), () => {
  test('is refused before any work', async () => {
    const { path, written, files } = withTarget('earlier');
    hold(path);
    await expect(written('later')).rejects.toThrow('another program has it open. Close it there');
    expect(files()).toEqual({ 'out.csv': 'earlier' });
  });

  test('is waited for, at the start and at the end', async () => {
    const { path, written, files } = withTarget('earlier');
    setImmediate(hold(path));
    const output = await written('later');
    const release = hold(path);
    const committed = output.commit();
    await expect
      .poll(() => vi.mocked(fs.renameSync).mock.results[0]?.type, { interval: 1, timeout: 60_000 })
      .toBe('throw');
    release();
    await committed;
    expect(files()).toEqual({ 'out.csv': 'later' });
  });

  test('from halfway on costs neither file', async () => {
    const { path, written, files } = withTarget('earlier');
    const output = await written('later');
    hold(path);
    await expect(output.commit()).rejects.toThrow(/another program has it open\. The finished file was kept as/);
    output.discard();
    expect(files()).toEqual({ 'out.csv': 'earlier', 'out (2).csv': 'later' });
  });
});
