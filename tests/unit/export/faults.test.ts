/** Real faults, put to the real command line. */
import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sandbox } from '../../support/cli';
import { needs, optional, posix, skipWithout } from '../../support/needs';
import { pausedExport } from '../../support/paused-export';
import { duckRows } from './support';
import { bytesOf, randomBytes } from './values';

const LAYOUT = '[["n","u32"]]';
const EARLIER = 'an earlier export\n';

const counting = (rows) => bytesOf(new Uint32Array(rows).map((_, row) => row));
const temporaries = ({ folder }) => fs.readdirSync(folder).filter((name) => name.endsWith('.tmp'));

function withFiles(rows, env = {}) {
  const box = sandbox(env);
  const [source, target] = [box.file('in.bin', counting(rows)), box.file('out.csv', EARLIER)];
  const expectUntouched = () => {
    expect(fs.readFileSync(target, 'utf8')).toBe(EARLIER);
    expect(temporaries(box)).toEqual([]);
  };
  return { ...box, source, target, expectUntouched };
}

/** Zeros enough for threads, and for more slices than they take at once. */
const ZERO_ROWS = 10e6;

function exportOfZeros(box) {
  fs.truncateSync(box.source, 4 * ZERO_ROWS);
  return pausedExport(box, 'in.bin', '-l', LAYOUT, '-o', 'out.csv');
}

describe('an earlier file stays whole', () => {
  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('when the export is cancelled by %s', needs(posix('signals that a program can catch')), async (signal, status) => {
    const box = withFiles(0);
    const { child, resume } = await exportOfZeros(box);
    child.kill(signal);
    expect(await resume()).toEqual({ status, stderr: '' });
    box.expectUntouched();
  });

  test(
    'when an export of all tables to its folder is cancelled',
    needs(posix('signals that a program can catch')),
    async () => {
      const box = withFiles(0);
      fs.truncateSync(box.source, 4 * ZERO_ROWS);
      const layout = '[["out","u32[1]",{"table":true}]]';
      const { child, resume } = await pausedExport(box, 'in.bin', '-l', layout, '--all', '-o', '.');
      child.kill('SIGINT');
      expect(await resume()).toEqual({ status: 130, stderr: '' });
      box.expectUntouched();
    },
  );

  test('after kill -9, and the next export clears up what was left, but not what is being written', async () => {
    const box = withFiles(0);
    const { child, resume } = await exportOfZeros(box);
    const exportOther = () => box.run('export', 'in.bin', '-l', LAYOUT, '--rows', '0:1', '-o', 'other.csv').status;
    expect([exportOther(), temporaries(box).length]).toEqual([0, 1]);
    child.kill('SIGKILL');
    await resume();
    expect([exportOther(), temporaries(box).length]).toEqual([0, 0]);
    box.expectUntouched();
  });

  test.each(['csv', 'parquet'])('when a limit on file size stops the %s', (format) => {
    const box = withFiles(0);
    // Parquet would pack a count into less than the limit.
    fs.writeFileSync(box.source, randomBytes(2_400_000));
    const { status, stderr } = box.shell(
      `ulimit -f 900; bytegrid export in.bin -l '${LAYOUT}' -o out.csv --format ${format}`,
    );
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/^bytegrid: .*"out.csv".*\n$/) });
    box.expectUntouched();
  });

  test('when the disk is full', (context) => {
    const box = withFiles(600_000);
    // A small disk in memory, which only this shell sees.
    const onSmallDisk = (script) =>
      box.shell(`export -f bytegrid; unshare -rm bash -c 'mount -t tmpfs -o size=1m none disk && ${script}' "$0"`);
    fs.mkdirSync(box.file('disk'));
    box.file('layout.json', LAYOUT);
    skipWithout(context, optional('the right to mount a disk', onSmallDisk('true').status === 0));
    const script =
      'cp out.csv disk; bytegrid export in.bin -l layout.json -o disk/out.csv; echo $?; ls -A disk; cat disk/*';
    expect(onSmallDisk(script)).toMatchObject({
      stdout: `1\nout.csv\n${EARLIER}`,
      stderr: expect.stringMatching(/full|space/),
    });
  });
});

describe.each(['map', 'read'])('a source that changes, by %s', (io) => {
  test.for([
    ['shortened', (path) => fs.truncateSync(path, 1000)],
    ['rewritten', (path) => fs.writeFileSync(path, counting(5000), { flag: 'r+' })],
  ])('fails the export when it is %s', async ([word, change], context) => {
    if (word === 'shortened' && io === 'map') skipWithout(context, posix('shortening a file while it is mapped'));
    const box = withFiles(0, { BYTEGRID_IO: io });
    const { resume } = await exportOfZeros(box);
    change(box.source);
    expect(await resume()).toEqual({ status: 1, stderr: expect.stringContaining(word) });
    box.expectUntouched();
  });

  test('gives the rows that it started with when it only grows', async () => {
    const box = withFiles(0, { BYTEGRID_IO: io });
    const { resume } = await exportOfZeros(box);
    fs.appendFileSync(box.source, counting(5000));
    expect(await resume()).toEqual({ status: 0, stderr: '' });
    expect(fs.readFileSync(box.target, 'latin1') === `n\n${'0\n'.repeat(ZERO_ROWS)}`).toBe(true);
  });
});

describe('the target', () => {
  test.each(['in.bin', 'hard link'])('is never the source, as %j', (target) => {
    const box = withFiles(3);
    fs.linkSync(box.source, box.file('hard link'));
    expect(box.run('export', 'in.bin', '-l', LAYOUT, '-o', target)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('the file that is being read'),
    });
    expect(fs.readFileSync(box.source)).toEqual(counting(3));
  });

  test.each([
    ['a symbolic link', '-o soft'],
    ['a linked folder', '-o here/in.bin'],
    ['standard output', '>> in.bin'],
  ])('is never the source, through %s', (_way, target) => {
    const box = withFiles(3);
    const links = 'ln -s in.bin soft; ln -s . here';
    expect(box.shell(`${links}; bytegrid export in.bin -l '${LAYOUT}' ${target}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('the file that is being read'),
    });
    expect(fs.readFileSync(box.source)).toEqual(counting(3));
  });

  test('keeps its mode, and a link to it stays a link', () => {
    const box = withFiles(2);
    box.shell(`chmod 640 out.csv; ln -s out.csv link; bytegrid export in.bin -l '${LAYOUT}' -o link`);
    expect(fs.readFileSync(box.target, 'utf8')).toBe('n\n0\n1\n');
    expect([fs.statSync(box.target).mode & 0o777, fs.readlinkSync(box.file('link'))]).toEqual([0o640, 'out.csv']);
  });

  test.each(['.', 'missing/out.csv'])('%j gets a message', (target) => {
    const { status, stderr } = withFiles(2).run('export', 'in.bin', '-l', LAYOUT, '-o', target);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/^bytegrid: .*folder.*\n$/) });
  });

  test('may be a pipe whose reader leaves early', () => {
    const { stdout, stderr } = withFiles(2e6).shell(
      `bytegrid export in.bin -l '${LAYOUT}' | head -2; echo $PIPESTATUS`,
    );
    expect({ stdout, stderr }).toEqual({ stdout: 'n\n0\n0\n', stderr: '' });
  });

  test('may be a named pipe', () => {
    const script = `mkfifo pipe; tail -1 pipe & bytegrid export in.bin -l '${LAYOUT}' -o pipe; wait`;
    expect(withFiles(2e6).shell(script)).toMatchObject({ stdout: '1999999\n', stderr: '' });
  });
});

test.each([
  ['csv', 'read_csv'],
  ['jsonl', 'read_ndjson'],
  ['parquet', 'read_parquet'],
])('threads write every row of %s once, in order', async (extension, reader) => {
  const box = withFiles(1_000_000);
  expect(box.run('export', 'in.bin', '-l', LAYOUT, '-o', `all.${extension}`)).toMatchObject({ status: 0, stderr: '' });
  const query = `select count(*) from (select n, row_number() over () - 1 as place from ${reader}($1)) where n = place`;
  expect(await duckRows(query, box.file(`all.${extension}`))).toEqual([['1000000']]);
});
