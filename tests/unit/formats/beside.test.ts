/** The option `file`, with which a layout reads from the file beside its own. */
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { validateLayout } from '../../../src-main/layout/validate';
import { readTable, wholeDataset } from '../../support/read';
import { onDisk } from './files';

const layout = [
  ['at', 'u8'],
  ['first', 'u8', { from: 'at', file: 'str' }],
  ['name', 'cstring', { from: 'at', file: '.STR' }],
];
const pair = () => onDisk({ 'a.idx': '\x04\x00\x63', 'a.str': 'Ash\0Fir\0' });

test('a field is read from the file of the same name with that extension', () => {
  const { rows, notes } = readTable(pair(), layout);
  expect(rows.map(String)).toEqual(['4,70,Fir', '0,65,Ash', '99,,']);
  expect(notes).toEqual([expect.stringContaining('empty')]);
});

test('that file is guarded against change and overwriting as the first is', () => {
  const { origin } = wholeDataset(pair(), layout).source;
  const other = origin.path.replace(/idx$/, 'str');
  expect(origin.isSameFile(statSync(other, { bigint: true }))).toBe(true);
  appendFileSync(other, 'Oak\0');
  origin.assertUnchanged();
  writeFileSync(other, 'Elm');
  expect(() => origin.assertUnchanged()).toThrow(/a\.str/);
});

test('a missing file, a path, and the option without "from" each get a message', () => {
  expect(() => wholeDataset(onDisk({ 'a.idx': '\0' }), layout)).toThrow(/\.str file beside this one/);
  expect(() => validateLayout([['a', 'u8', { from: 0, file: '/../key' }]])).toThrow(/extension alone/);
  expect(() => validateLayout([['a', 'u8', { file: 'str' }]])).toThrow(/needs "from"/);
});
