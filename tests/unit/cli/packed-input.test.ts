import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { StructDecoder } from '../../../src-main/index';
import { CLI, sandbox } from '../../support/cli';
import { linux, needs, optional, posix, skipWithout } from '../../support/needs';
import { scratchFolder } from '../../support/scratch';

const COUNTER = '[["n","u32"]]';
const counter = (count: number) => Buffer.from(Uint32Array.from({ length: count }, (_, i) => i).buffer);
const csvOf = (count: number) => `n\n${Array.from({ length: count }, (_, i) => `${i}\n`).join('')}`;

function piped(input: Uint8Array | number, ...args: string[]) {
  const stdin = typeof input === 'number' ? { stdio: [input, 'pipe', 'pipe'] } : { input };
  return spawnSync(process.execPath, [CLI, ...args], {
    ...stdin,
    env: sandbox().env,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
}

test('a packed pipe is read by the threads as a file is', () => {
  const { status, stdout, stderr } = piped(
    gzipSync(counter(6e5), { level: 1 }),
    'export',
    '-',
    '-l',
    COUNTER,
    '--unpack',
    'gzip',
  );
  expect([status, stderr, stdout === csvOf(6e5)]).toEqual([0, '', true]);
});

test('the first rows of a pipe that never ends come at once', needs(posix('yes and head')), () => {
  const { stdout, stderr } = sandbox().shell(`
    yes abc | bytegrid export - -l '[["t","char[3]"],["","pad[1]"]]' --rows 1:3
    yes abc | gzip -1 | bytegrid export - -l '[["t","char[3]"],["","pad[1]"]]' --unpack gzip | head -2`);
  expect([stdout, stderr]).toEqual(['t\nabc\nabc\nt\nabc\n', '']);
});

test('rows that are written early are those of the whole file, and none is written twice', () => {
  // Each frame holds what looks like a short frame, which is found only if the long one is taken not to fit.
  const frames = Array.from({ length: 40_000 }, (_, i) =>
    Buffer.of(0xaa, 200, i, i >> 8, 0xaa, 2, 1, 1, ...Buffer.alloc(194)),
  );
  const record = [
    ['sync', 'u8', { check: 'sync == 0xAA', hidden: true }],
    ['length', 'u8', { hidden: true }],
    ['n', 'u16'],
    ['', 'pad[length - 2]'],
  ];
  const layout = JSON.stringify({ invalid: 'resync', record });
  const { status, stdout, stderr } = piped(Buffer.concat(frames), 'export', '-', '-l', layout);
  expect([status, stderr, stdout === csvOf(40_000)]).toEqual([0, '', true]);
});

test('a plain pipe is read as it is', () => {
  expect(piped(counter(3), 'export', '-', '-l', COUNTER)).toMatchObject({ status: 0, stdout: csvOf(3), stderr: '' });
});

test('with no layout, a compressed file is unpacked and its contents recognised', () => {
  const box = sandbox();
  const header = "{'descr': [('n', '<u4')], 'fortran_order': False, 'shape': (3,), }".padEnd(117) + '\n';
  const npy = Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), counter(3)]);
  expect(box.run('export', box.file('a.npy.gz', gzipSync(npy)))).toMatchObject({
    status: 0,
    stdout: csvOf(3),
    stderr: '',
  });
  expect(box.run('info', box.file('b.gz', gzipSync(counter(9)))).stderr).toContain('--layout and --unpack gzip');
});

test('a guess at a compressed file says how to unpack it', () => {
  const records = Buffer.concat(Array.from({ length: 500 }, (_, i) => Buffer.of(i, i >> 8, 0, 0, 0xaa, 0x55)));
  expect(JSON.parse(piped(gzipSync(records), 'guess', '-').stdout).unpack).toBe('gzip');
});

test('a stream that is cut short keeps its rows, and fails --strict', () => {
  const box = sandbox();
  const args = ['export', box.file('a.gz', gzipSync(counter(5)).subarray(0, -3)), '-l', COUNTER, '--unpack', 'auto'];
  expect(box.run(...args)).toMatchObject({ status: 0, stdout: csvOf(5), stderr: expect.stringContaining('cut short') });
  expect([box.run(...args, '--strict', '-o', 'out.csv').status, existsSync(box.file('out.csv'))]).toEqual([1, false]);
});

test('a wrong checksum writes no file', () => {
  const box = sandbox();
  const packed = gzipSync(counter(5));
  packed[packed.length - 8] ^= 1;
  const result = box.run('export', box.file('a.gz', packed), '-l', COUNTER, '--unpack', 'gzip', '-o', 'out.csv');
  expect([result.status, existsSync(box.file('out.csv'))]).toEqual([1, false]);
  expect(result.stderr).toContain('checksum');
});

test('a packed file is not overwritten, by its name or as standard input', () => {
  const box = sandbox();
  const packed = gzipSync(counter(5));
  const path = box.file('a.gz', packed);
  const flags = ['-l', COUNTER, '--unpack', 'gzip', '-o', path];
  const fd = openSync(path, 'r');
  onTestFinished(() => closeSync(fd));
  for (const result of [box.run('export', path, ...flags), piped(fd, 'export', '-', ...flags)]) {
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('the file that is being read') });
  }
  expect(readFileSync(path)).toEqual(packed);
});

test('no spool outlives kill -9', needs(posix('TMPDIR')), async () => {
  const folder = scratchFolder();
  const child = sandbox({ TMPDIR: folder }).start('info', '-', '-l', COUNTER);
  // A pipe holds less than this, so the spool is in use when the write ends.
  await new Promise((resolve) => child.stdin.write(counter(1e6), resolve));
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(readdirSync(folder)).toEqual([]);
});

test('a full disk gets a plain message', needs(linux('tmpfs')), (context) => {
  const box = sandbox();
  box.file('a.gz', gzipSync(Buffer.alloc(4e6)));
  box.file('layout.json', COUNTER);
  // The disk is a small one in memory, which only this shell sees.
  const mount = 'mkdir -p disk && mount -t tmpfs -o size=1m none disk';
  const onSmallDisk = (script) => box.shell(`export -f bytegrid; unshare -rm bash -c '${mount} && ${script}' "$0"`);
  skipWithout(context, optional('the right to mount', onSmallDisk('true').status === 0));
  expect(onSmallDisk('TMPDIR=disk bytegrid info a.gz -l layout.json --unpack gzip')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^bytegrid: Cannot write "disk": the disk is full.*Set TMPDIR.*\n$/),
  });
});

test('the library refuses a layout that unpacks', () => {
  expect(() => StructDecoder.fromJSON({ unpack: 'gzip', record: [['n', 'u32']] })).toThrow('Unpack the bytes first');
});
