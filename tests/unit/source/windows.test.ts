/** Windows' rules for files. Elsewhere the source is told that it runs on Windows, and the system is asked what it holds. */
import * as fs from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { FileSource } from '../../../src-main/source/file';
import { readBytes } from '../../../src-main/source/source';
import { watchFile } from '../../../src-main/source/watch';
import { needs, optional } from '../../support/needs';
import { pattern, scratchFile } from './files';

const windows = process.platform === 'win32';
const quirks = vi.hoisted(() => ({ otherDevice: false, watched: [] as string[] }));

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  const statSync = (path: string, options?: { bigint: true }) => {
    const stats = real.statSync(path, options);
    return quirks.otherDevice && options?.bigint ? Object.assign(stats, { dev: 0n }) : stats;
  };
  const watch = (...args: Parameters<typeof fs.watch>) => (quirks.watched.push(String(args[0])), real.watch(...args));
  return { ...real, statSync, watch };
});
afterEach(() => void Object.assign(quirks, { otherDevice: false, watched: [] }));

function asOnWindows<T>(action: () => T) {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  try {
    return action();
  } finally {
    platform.mockRestore();
  }
}

function openAsOnWindows(path: string) {
  // The addon is found first, under the name of the real platform.
  FileSource.open(path).close();
  const source = asOnWindows(() => FileSource.open(path));
  onTestFinished(() => source.close());
  return source;
}

/** Whether this process has the file open or mapped. */
function isHeld(path: string) {
  if (!windows) {
    const links = fs.readdirSync('/proc/self/fd').map((fd) => `/proc/self/fd/${fd}`);
    const isOpen = links.some((link) => fs.existsSync(link) && fs.readlinkSync(link) === path);
    return isOpen || fs.readFileSync('/proc/self/maps', 'utf8').includes(path);
  }
  try {
    // This is libuv's flag for opening a file with no sharing, as many loggers do.
    fs.closeSync(fs.openSync(path, fs.constants.O_RDWR | 0x10000000));
    return false;
  } catch {
    return true;
  }
}

describe(
  'a file that is looked at',
  needs(optional('a way to ask what is held', windows || process.platform === 'linux')),
  () => {
    test('is held only while it is read, so its writer can start it again', async () => {
      const bytes = pattern(100_000);
      const path = scratchFile(bytes);
      const source = openAsOnWindows(path);
      for (const offset of [0, 50_000]) {
        expect(readBytes(source, offset, 4)).toEqual(bytes.subarray(offset, offset + 4));
        expect(isHeld(path)).toBe(true);
        await setImmediate();
        expect(isHeld(path)).toBe(false);
      }
      fs.writeFileSync(path, 'again');
      expect(source.origin.change()).toBe('shrank');
      expect(() => readBytes(source, 50_000, 4)).toThrow('was shortened');
    });

    test("keeps its map from one of a job's tasks to the next, and no longer", async () => {
      const path = scratchFile(pattern(100_000));
      const source = openAsOnWindows(path);
      source.gather(new Float64Array(5000), 1, new Uint8Array(5000));
      await Promise.resolve();
      expect(isHeld(path)).toBe(true);
      await expect.poll(() => isHeld(path), { timeout: 60_000, interval: 20 }).toBe(false);
    });

    test('never gives the bytes of another file that has taken its name', async () => {
      const path = scratchFile('first');
      const source = openAsOnWindows(path);
      await setImmediate();
      fs.renameSync(scratchFile('other'), path);
      expect(() => readBytes(source, 0, 5)).toThrow('was replaced');
      fs.rmSync(path);
      expect(() => readBytes(source, 0, 5)).toThrow('was deleted');
    });
  },
);

test('a file is read, and guarded, where stat and fstat give different device numbers', () => {
  quirks.otherDevice = true;
  const path = scratchFile('abc');
  const source = FileSource.open(path);
  const fd = fs.openSync(path, 'r');
  onTestFinished(() => (source.close(), fs.closeSync(fd)));
  expect(source.origin.change()).toBe('none');
  FileSource.reopen(source.origin.stamp).close();
  expect(source.origin.isSameFile(fs.statSync(path, { bigint: true }))).toBe(true);
  expect(source.origin.isSameFile(fs.fstatSync(fd, { bigint: true }))).toBe(true);
  expect(source.origin.isSameFile(fs.statSync(scratchFile('abc'), { bigint: true }))).toBe(false);
});

test('a file is followed with no watch on its folder, whose name may be a short one', async () => {
  const path = scratchFile('a', 'ALONGN~1.BIN');
  let seen = '';
  onTestFinished(asOnWindows(() => watchFile(path, () => (seen = fs.readFileSync(path, 'utf8')))));
  await expect.poll(() => seen, { timeout: 60_000 }).toBe('a');
  fs.appendFileSync(path, 'b');
  await expect.poll(() => seen, { timeout: 60_000 }).toBe('ab');
  expect(quirks.watched).toEqual([]);
});
