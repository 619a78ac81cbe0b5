import { appendFileSync, readdirSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { FileSource } from '../../../src-main/source/file';
import { reopenSource } from '../../../src-main/source/recipe';
import { readBytes } from '../../../src-main/source/source';
import { packedSource, Unpacking } from '../../../src-main/source/unpacking';
import { needs, posix } from '../../support/needs';
import { scratchFolder } from '../../support/scratch';
import { scratchFile } from './files';
import { logBytes, startUnpacking, unpack } from './packed';

afterEach(() => void vi.unstubAllEnvs());

/** A zstd frame of 4-byte blocks that each repeat a byte 128 Ki times. 8 million of them would make a terabyte. */
const bomb = (blocks: number) =>
  Buffer.concat([Buffer.from('28b52ffd0058', 'hex'), Buffer.alloc(4 * blocks, '02001007', 'hex')]);

function packedFile(path: string) {
  const source = FileSource.open(path);
  onTestFinished(() => source.close());
  return packedSource('log.gz', source);
}

function snapshotOf(job: Unpacking) {
  const source = job.snapshot();
  onTestFinished(() => source.close());
  return source;
}

test('the first contents of a terabyte can be read at once, and stay when the job is stopped', async () => {
  const job = startUnpacking('zstd', bomb(8_000_000));
  await job.reach(1);
  const first = snapshotOf(job);
  job.stop();
  await expect(job.reach(Infinity)).rejects.toMatchObject({ kind: 'cancelled' });
  expect([...readBytes(first, 0, 2)]).toEqual([7, 7]);
  expect(job.size).toBeLessThan(2 ** 26);
});

test('contents past the limit are refused, and the message names it', async () => {
  vi.stubEnv('BYTEGRID_UNPACK_LIMIT', '1000000');
  await expect(unpack('zstd', bomb(100))).rejects.toThrow(/more than 1,000,000 bytes.*BYTEGRID_UNPACK_LIMIT/);
});

test('the spool has no name, and a folder that cannot hold it is named', needs(posix('TMPDIR')), async () => {
  const folder = scratchFolder();
  vi.stubEnv('TMPDIR', folder);
  await startUnpacking(null, 'abc').reach(3);
  expect(readdirSync(folder)).toEqual([]);
  vi.stubEnv('TMPDIR', `${folder}/gone`);
  expect(() => startUnpacking(null, 'abc')).toThrow(/gone": its folder does not exist.*Set TMPDIR/);
});

test("another thread's copy reads nothing once the spool is closed", async () => {
  const job = startUnpacking(null, 'abc');
  await job.reach(3);
  const copy = reopenSource(structuredClone(snapshotOf(job).recipe));
  onTestFinished(() => copy.close());
  expect(Buffer.from(readBytes(copy, 0, 3)).toString()).toBe('abc');
  job.close();
  expect(() => readBytes(copy, 0, 3)).toThrow('Cancelled');
});

test('goes on with a file that has grown, unless its earlier contents differ', async () => {
  const log = logBytes(50_000);
  const packed = gzipSync(log, { level: 0 });
  const path = scratchFile(packed.subarray(0, 3000));
  const job = new Unpacking(packedFile(path), 'gzip');
  onTestFinished(() => job.close());
  await job.ended;
  expect([job.flaw?.verdict, job.size > 0]).toEqual(['faulty', true]);

  appendFileSync(path, packed.subarray(3000));
  job.resume(packedFile(path));
  await job.ended;
  const source = snapshotOf(job);
  expect([job.flaw, log.equals(readBytes(source, 0, source.size))]).toEqual([undefined, true]);

  writeFileSync(path, gzipSync(log.subarray(1)));
  expect(() => source.origin?.assertUnchanged()).toThrow(expect.objectContaining({ kind: 'changed' }));
  job.resume(packedFile(path));
  await expect(job.reach(Infinity)).rejects.toMatchObject({ kind: 'changed' });
});

test('a file that is rewritten while it unpacks is called that, and not damaged', async () => {
  const packed = gzipSync(logBytes(1000));
  const path = scratchFile(packed);
  const job = new Unpacking(packedFile(path), 'gzip');
  onTestFinished(() => job.close());
  writeFileSync(path, packed.fill(1, 2000, 2100), { flag: 'r+' });
  await expect(job.reach(Infinity)).rejects.toThrow('was rewritten');
});
