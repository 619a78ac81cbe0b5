import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { resultNames } from '../../../src-main/export/many-files';
import { sandbox } from '../../support/cli';
import { hex } from '../../support/read';
import { duckRows } from '../export/support';

const PAIRS = JSON.stringify([
  ['id', 'u8'],
  ['v', 'u8', { scale: 0.5 }],
]);

function logs() {
  const box = sandbox();
  box.file('a.bin', hex('01 03 02 05'));
  box.file('b.bin', hex('01 07 ff'));
  box.file('c.bin', hex('02 09'));
  return {
    ...box,
    text: (name) => readFileSync(box.file(name), 'utf8'),
    list: (name) => readdirSync(box.file(name)).sort(),
  };
}

test('results are named for their files, with as much of the path as sets them apart', () => {
  const paths = [
    'a.bin',
    'b.bin.gz',
    'log.001',
    'log.002',
    'may/x.bin',
    'june/x.bin',
    'p/q/y.bin',
    'r/q/Y.bin',
    'con.bin',
  ];
  expect(resultNames(paths)).toEqual(['a', 'b', 'log.001', 'log.002', 'may-x', 'june-x', 'y', 'Y-2', '_con']);
});

test('each file goes to a file of its own, and a bad one is named and does not stop the rest', () => {
  const { run, text, list } = logs();
  const { status, stderr } = run('export', 'gone.bin', '?.bin', '-l', PAIRS, '--strict', '-o', 'out/');
  expect(status).toBe(1);
  expect(list('out')).toEqual(['a.csv', 'c.csv']);
  expect(text('out/a.csv')).toBe('id,v\n1,1.5\n2,2.5\n');
  expect(stderr).toMatch(/"gone.bin"[^]*"b.bin": 1 byte is left over[^]*2 of 4 files were not exported/);
});

test('with --all each file gets a folder', () => {
  const { run, text, list } = logs();
  const layout =
    '[["k","u8"],["one",[["v","u8"]],{"if":"k == 1","table":true}],["two",[["v","u8"]],{"if":"k == 2","table":true}]]';
  expect(run('export', 'a.bin', 'c.bin', '-l', layout, '--all', '-o', 'out').status).toBe(0);
  expect([list('out/a'), list('out/c')]).toEqual([
    ['one.csv', 'records.csv', 'two.csv'],
    ['records.csv', 'two.csv'],
  ]);
  expect(text('out/c/two.csv')).toBe('k,v\n2,9\n');
});

test('files are joined into one table, which --where, --columns and --rows apply to', () => {
  const { run, file } = logs();
  const whole = run('export', '*.bin', 'none*', '-l', PAIRS, '--strict');
  expect([whole.status, whole.stdout]).toEqual([1, 'file,id,v\na.bin,1,1.5\na.bin,2,2.5\nc.bin,2,4.5\n']);
  expect(whole.stderr).toMatch(/No file matches "none\*"[^]*"b.bin": Its rows are left out/);
  file('d.gz', gzipSync(hex('09 08 09 0a')));
  const flags = ['--unpack', 'auto', '--where', 'v > 2', '--columns', 'v', '--rows', '1:3', '--format', 'jsonl'];
  const part = run('export', 'a.bin', 'c.bin', 'd.gz', '-l', PAIRS, ...flags);
  expect([part.status, part.stdout]).toEqual([0, '{"file":"c.bin","v":4.5}\n{"file":"d.gz","v":4}\n']);
});

test('a joined table is summarised across its files, on threads too', () => {
  const { run, file } = logs();
  file('big.dat', Buffer.alloc(2 ** 22, 2));
  const flags = ['--group-by', 'id', '--aggregate', 'count,sum(v),first(v),last(file)', '--sort', 'count:desc'];
  expect(run('export', 'a.bin', 'big.dat', 'c.bin', '-l', PAIRS, ...flags).stdout).toBe(
    'id,count,sum(v),first(v),last(file)\n2,2097154,2097159,2.5,c.bin\n1,1,1.5,1.5,a.bin\n',
  );
  expect(run('export', 'big.dat', '-l', PAIRS, '--group-by', 'v', '--sort', 'count').stdout).toBe(
    'v,count\n1,2097152\n',
  );
});

test('joined Parquet takes types that hold the values of every file', async () => {
  const { run, file } = logs();
  const layout = '[["id","u8"],["v","u8"],["wide","calc",{"value":"v << (v * 7)"}]]';
  expect(run('export', 'a.bin', 'c.bin', '-l', layout, '-o', 'all.parquet').status).toBe(0);
  expect(await duckRows('select file, id, wide from read_parquet($1)', file('all.parquet'))).toEqual([
    ['a.bin', '1', `${3n << 21n}`],
    ['a.bin', '2', `${5n << 35n}`],
    ['c.bin', '2', `${9n << 63n}`],
  ]);
});

test('no input is overwritten, by its own result or by that of another', () => {
  const { run, file, text, folder } = logs();
  expect(run('export', 'a.bin', 'c.bin', '-l', PAIRS, '-o', 'c.bin').status).toBe(2);
  expect(run('export', 'c.bin', '-l', PAIRS, '--group-by', 'id', '-o', 'c.bin').status).toBe(2);
  expect(text('c.bin')).toBe('\x02\x09');
  mkdirSync(join(folder, 'out'));
  file('out/a.bin.csv', 'xy');
  file('a.dat', 'zz');
  const { status, stderr } = run('export', 'a.bin', 'a.dat', 'out/a.bin.csv', '-l', PAIRS, '-o', 'out');
  expect([status, text('out/a.bin.csv'), text('out/a.dat.csv')]).toEqual([1, 'xy', 'id,v\n122,61\n']);
  expect(stderr).toContain('it is one of the files to read');
});

test('a mistake in the layout is told once', () => {
  const { status, stderr } = logs().run('export', '*.bin', '-l', '[["a","u9x"]]', '-o', 'out/');
  expect([status, stderr.match(/bytegrid:/g).length]).toEqual([2, 1]);
});
