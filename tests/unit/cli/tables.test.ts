import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sandbox } from '../../support/cli';
import { damagedLog, LOG_LAYOUT } from '../../support/damaged-log';
import { seeded } from '../../support/random';
import { hex } from '../../support/read';

const quoted = (cell) => (cell?.includes(',') ? `"${cell}"` : (cell ?? ''));

test('a damaged log goes to a file for each table, through several threads', () => {
  const { file, folder, run } = sandbox();
  const { bytes, tables } = damagedLog(seeded(7), 90_000);
  const args = [file('log.bin', bytes), '--layout', file('layout.json', LOG_LAYOUT)];
  expect(bytes.length).toBeGreaterThan(2 * 2 ** 20);
  const skipped = tables.skipped.reduce((sum, [, length]) => sum + Number(length), 0);

  const all = run('export', ...args, '--all', '-o', 'out');
  expect([all.status, all.stderr.replaceAll(',', '')]).toEqual([
    0,
    expect.stringContaining(`${skipped} bytes were skipped`),
  ]);
  expect(readdirSync(join(folder, 'out')).sort()).toEqual(
    Object.keys(tables)
      .map((name) => `${name}.csv`)
      .sort(),
  );
  for (const [name, rows] of Object.entries(tables)) {
    const lines = readFileSync(join(folder, 'out', `${name}.csv`), 'utf8')
      .split('\n')
      .slice(1, -1);
    const found = name === 'skipped' ? lines.map((line) => line.split(',', 2).join()) : lines;
    expect(found.join('\n') === rows.map((row) => row.map(quoted).join()).join('\n'), name).toBe(true);
  }
  const one = run('export', ...args, '--table', 'samples');
  expect(one.stdout === readFileSync(join(folder, 'out', 'samples.csv'), 'utf8')).toBe(true);

  const info = JSON.parse(run('info', ...args, '--json').stdout);
  expect(info.tables).toEqual(Object.entries(tables).map(([name, rows]) => ({ name, rows: rows.length })));
});

test('the names of tables become safe and distinct file names, and a table with no rows gets no file', () => {
  const { file, folder, run } = sandbox();
  const names = ['../up', 'a/b', 'a_b', 'GPS', 'gps', 'CON', 'é'.repeat(300), 'none'];
  const record = [['k', 'u8'], ...names.map((table, k) => [`t${k}`, [['v', 'u8']], { if: `k == ${k}`, table }])];
  const bytes = Buffer.from(names.slice(0, -1).flatMap((_, k) => [k, 10 + k]));
  const { status, stderr } = run(
    'export',
    file('d.bin', bytes),
    '-l',
    file('l.json', record),
    '--all',
    '--format',
    'jsonl',
    '-o',
    'a/b',
  );
  expect([status, stderr]).toEqual([0, '']);
  const files = ['_._up', 'a_b-2', 'a_b', 'GPS', 'gps-2', '_CON', 'é'.repeat(100)].map((name) => `${name}.jsonl`);
  expect(readdirSync(join(folder, 'a/b')).sort()).toEqual([...files, 'records.jsonl'].sort());
  expect(files.map((name) => JSON.parse(readFileSync(join(folder, 'a/b', name), 'utf8')).v)).toEqual([
    10, 11, 12, 13, 14, 15, 16,
  ]);
});

test('with --all, a failure leaves no file, and the input is never overwritten', () => {
  const { file, folder, run } = sandbox();
  const layout = file(
    'l.json',
    ['a', 'b'].map((name) => [name, 'u8[1]', { table: true }]),
  );
  const strict = run('export', file('odd.bin', hex('01 02 03')), '-l', layout, '--all', '--strict', '-o', 'out');
  expect([strict.status, readdirSync(join(folder, 'out'))]).toEqual([1, []]);

  const onInput = run('export', file('b.csv', hex('01 02')), '-l', layout, '--all', '-o', '.');
  expect([onInput.status, existsSync(file('a.csv')), readFileSync(file('b.csv'))]).toEqual([2, false, hex('01 02')]);
  expect(onInput.stderr).toContain('the file that is being read');
});
