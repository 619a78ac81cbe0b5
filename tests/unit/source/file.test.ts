import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { FileSource } from '../../../src-main/source/file';
import { findAddon } from '../../../src-main/source/native';
import { readBytes } from '../../../src-main/source/source';
import { addon, linux, needs, notWine, optional, posix, skipWithout } from '../../support/needs';
import { fuzzRuns } from '../../support/random';
import { scratchFolder } from '../../support/scratch';
import { pattern, scratchFile } from './files';

const runs = { seed: 1, numRuns: fuzzRuns(200) };
const windows = process.platform === 'win32';
const changed = expect.objectContaining({ kind: 'changed' });

function open(path: string) {
  const source = FileSource.open(path);
  onTestFinished(() => source.close());
  return source;
}

function overwrite(path: string, offset: number, bytes: number[]) {
  const fd = fs.openSync(path, 'r+');
  fs.writeSync(fd, Uint8Array.from(bytes), 0, bytes.length, offset);
  fs.closeSync(fd);
}

/** File times move in ticks, and only a write in a later tick changes them. */
async function nextTick(path: string) {
  const probe = join(dirname(path), 'probe');
  await vi.waitUntil(() => (fs.writeFileSync(probe, 'x'), fs.statSync(probe).ctimeMs > fs.statSync(path).ctimeMs), {
    interval: 2,
    timeout: 60_000,
  });
}

describe.for(['mmap', 'read'])('through %s', (io) => {
  const mapped = io === 'mmap';
  beforeEach((context) => {
    if (mapped) skipWithout(context, addon(findAddon('mmap')));
    vi.stubEnv('BYTEGRID_IO', io);
  });
  afterEach(() => void vi.unstubAllEnvs());

  test('any range reads as it was written', () => {
    const bytes = pattern(100_000);
    const source = open(scratchFile(bytes));
    expect(source).toMatchObject({ size: 100_000, mapped });
    fc.assert(
      fc.property(fc.nat(100_000), fc.nat(20_000), (offset, length) => {
        return Buffer.compare(readBytes(source, offset, length), bytes.subarray(offset, offset + length)) === 0;
      }),
      runs,
    );
  });

  test('gathers near and far offsets in any order, into part of a shared buffer', () => {
    const bytes = pattern(1_000_000);
    const source = open(scratchFile(bytes));
    const steps = fc.array(fc.oneof(fc.integer({ min: -100, max: 4000 }), fc.nat(1e6)), { maxLength: 60, size: 'max' });
    fc.assert(
      fc.property(steps, fc.oneof(fc.nat(100), fc.nat(20_000)), (steps, length) => {
        let at = 0;
        const offsets = steps.map((step) => (at = Math.abs(at + step) % (bytes.length - length + 1)));
        const target = new Uint8Array(new SharedArrayBuffer(offsets.length * length + 2));
        source.gather(Float64Array.from(offsets), length, target.subarray(1));
        const wanted = [Buffer.of(0), ...offsets.map((at) => bytes.subarray(at, at + length)), Buffer.of(0)];
        return Buffer.concat(wanted).equals(target);
      }),
      runs,
    );
  });

  test('gathers a run longer than one read, forwards and backwards', () => {
    const bytes = pattern(1_000_000);
    const source = open(scratchFile(bytes));
    const forwards = Float64Array.from({ length: 10_000 }, (_, i) => i * 100 + 99);
    for (const offsets of [forwards, forwards.toReversed()]) {
      const target = new Uint8Array(offsets.length);
      source.gather(offsets, 1, target);
      expect(target).toEqual(Uint8Array.from(offsets, (offset) => bytes[offset]));
    }
  });

  test(
    'reads across 2^31 and 2^32, and at the end of 60 GB',
    needs(optional('sparse files', !windows || !!process.env.WINELOADER)),
    () => {
      const path = scratchFile('');
      const offsets = [2 ** 31 - 2, 2 ** 32 - 2, 60e9 - 4];
      offsets.forEach((offset, i) => overwrite(path, offset, [i, 11, 12, 13]));
      const source = open(path);
      expect(source).toMatchObject({ size: 60e9, mapped });
      offsets.forEach((offset, i) => expect([...readBytes(source, offset, 4)]).toEqual([i, 11, 12, 13]));
      const target = new Uint8Array(9);
      source.gather(Float64Array.from(offsets), 3, target);
      expect([...target]).toEqual([0, 11, 12, 1, 11, 12, 2, 11, 12]);
    },
  );

  test('refuses a range outside the file or the target', () => {
    const source = open(scratchFile(pattern(100)));
    for (const offset of [-1, 0.5, 97, 2 ** 32, 2 ** 64, NaN, Infinity]) {
      expect(() => source.read(offset, new Uint8Array(4))).toThrow(RangeError);
      expect(() => source.gather(Float64Array.of(0, offset), 4, new Uint8Array(8))).toThrow(RangeError);
    }
    for (const length of [-1, 1.5, 5, 2 ** 63, NaN]) {
      expect(() => source.gather(Float64Array.of(0, 1), length, new Uint8Array(9))).toThrow(RangeError);
    }
    expect(() => source.read(0, new Uint8Array(101))).toThrow(RangeError);
  });

  test('an empty file opens, and can grow', () => {
    const source = open(scratchFile(''));
    source.read(0, new Uint8Array(0));
    expect([source.size, source.origin.change()]).toEqual([0, 'none']);
    fs.appendFileSync(source.origin.path, 'x');
    expect(source.origin.change()).toBe('grew');
  });

  test('a closed file reads nothing, though another has taken its descriptor', () => {
    const source = open(scratchFile('first'));
    source.close();
    const other = open(scratchFile('other'));
    expect(() => source.read(0, new Uint8Array(1))).toThrow('closed');
    expect(() => source.gather(Float64Array.of(0), 1, new Uint8Array(1))).toThrow('closed');
    source.close();
    expect(other.origin.change()).toBe('none');
  });

  test('no byte past the end of a shortened file comes out, in its last page or after', async () => {
    const bytes = pattern(200_000);
    const source = open(scratchFile(bytes));
    readBytes(source, 0, 200_000);
    await setImmediate();
    fs.truncateSync(source.origin.path, 70_000);
    for (const offset of [69_997, 70_000, 70_010, 150_000, 199_996]) {
      expect(() => source.read(offset, new Uint8Array(4))).toThrow(changed);
      expect(() => source.gather(Float64Array.of(0, offset, 8), 4, new Uint8Array(12))).toThrow(changed);
    }
    expect(readBytes(source, 69_996, 4)).toEqual(bytes.subarray(69_996, 70_000));
    expect(source.origin.change()).toBe('shrank');
  });

  test('a file that only grew reopens at the size of the stamp', () => {
    const source = open(scratchFile(pattern(100_000)));
    fs.appendFileSync(source.origin.path, 'more');
    const again = FileSource.reopen(structuredClone(source.origin.stamp));
    onTestFinished(() => again.close());
    expect([again.size, again.mapped, again.origin.change()]).toEqual([100_000, mapped, 'grew']);
    expect(readBytes(again, 99_990, 100)).toEqual(pattern(100_000).subarray(99_990));
  });

  const faults: [string, string, (path: string) => void][] = [
    ['shortened', 'shrank', (path) => fs.truncateSync(path, 1_999_999)],
    ['rewritten between the sampled blocks', 'rewritten', (path) => overwrite(path, 30_000, [0])],
    ['rewritten with its time put back', 'rewritten', (path) => (overwrite(path, 0, [0]), fs.utimesSync(path, 9, 9))],
    ['written again, longer', 'rewritten', (path) => fs.writeFileSync(path, pattern(2_100_000).reverse())],
    ['changed at its end and extended', 'rewritten', (path) => overwrite(path, 1_999_999, [0, 0])],
    ['renamed over', 'replaced', (path) => (fs.copyFileSync(path, `${path}2`), fs.renameSync(`${path}2`, path))],
    ['deleted and made again', 'replaced', (path) => (fs.rmSync(path), fs.writeFileSync(path, pattern(2e6)))],
    ['swapped for a folder', 'replaced', (path) => (fs.rmSync(path), fs.mkdirSync(path))],
    ['deleted', 'deleted', (path) => fs.rmSync(path)],
  ];
  test.for(faults)('a file %s is %s', async ([name, change, inject], context) => {
    if (name === 'deleted and made again') skipWithout(context, notWine('file numbers that are never used again'));
    const path = scratchFile(pattern(2e6));
    fs.utimesSync(path, 9, 9);
    const source = open(path);
    await nextTick(path);
    expect(source.origin.change()).toBe('none');
    inject(path);
    expect(source.origin.change()).toBe(change);
    expect(() => FileSource.reopen(source.origin.stamp)).toThrow(changed);
  });

  test('any byte of a small file that is rewritten with its time put back is noticed', async () => {
    const path = scratchFile(pattern(1e6));
    fs.utimesSync(path, 9, 9);
    const source = open(path);
    await nextTick(path);
    overwrite(path, 30_000, [0]);
    fs.utimesSync(path, 9, 9);
    expect(source.origin.change()).toBe('rewritten');
  });

  const harmless: [string, (path: string) => void][] = [
    ['a new mode', (path) => fs.chmodSync(path, 0o444)],
    // Like an extended attribute, this moves the inode's time and nothing else that `stat` shows.
    ['the mode that it had', (path) => fs.chmodSync(path, fs.statSync(path).mode)],
    ['a second name', (path) => fs.linkSync(path, `${path}2`)],
  ];
  test.for(harmless)('a file that is given %s is unchanged', async ([, touch]) => {
    const path = scratchFile(pattern(2e6));
    const source = open(path);
    await nextTick(path);
    touch(path);
    expect(source.origin.change()).toBe('none');
    FileSource.reopen(source.origin.stamp).close();
  });

  test.for(['with space.bin', 'mesuré 測定.bin', '-dash', '%41#.bin'])('opens %s by a relative name', (name) => {
    const path = scratchFile('abc', name);
    const source = open(relative(process.cwd(), path));
    expect([source.origin.path, ...readBytes(source, 0, 9)]).toEqual([path, 97, 98, 99]);
  });
});

describe('what is not a file gets a plain message', () => {
  const refusal = (text: string) => expect.objectContaining({ kind: 'file', message: expect.stringContaining(text) });

  test('missing, a folder, a bad name', () => {
    const folder = scratchFolder();
    expect(() => open(join(folder, 'gone'))).toThrow(refusal(`"${join(folder, 'gone')}": there is no such file.`));
    expect(() => open(folder)).toThrow(refusal('it is a folder'));
    expect(() => open('a\0b')).toThrow(refusal('not a valid file name'));
  });

  test('a pipe with no writer, a device, a loop of links', needs(posix('named pipes and devices')), () => {
    const folder = scratchFolder();
    execFileSync('mkfifo', [join(folder, 'pipe')]);
    fs.symlinkSync('loop', join(folder, 'loop'));
    expect(() => open(join(folder, 'pipe'))).toThrow(refusal('it is a pipe'));
    expect(() => open('/dev/zero')).toThrow(refusal('it is a device'));
    expect(() => open(join(folder, 'loop'))).toThrow(refusal('circle'));
  });

  test('a file that the system makes up as it is read', needs(linux('/proc')), () => {
    expect(() => open('/proc/self/status')).toThrow(refusal('true size'));
  });

  test('no permission', needs(posix('modes')), () => {
    const path = scratchFile('secret');
    fs.chmodSync(path, 0);
    const root = process.geteuid!() === 0;
    if (root) process.seteuid!(65534);
    try {
      expect(() => open(path)).toThrow(refusal('permission'));
    } finally {
      if (root) process.seteuid!(0);
    }
  });
});
