import { expect, test } from 'vitest';
import { sandbox } from '../../support/cli';
import { join, le, placed } from './files';

test('a guessed code page gets a note, and --encoding takes its place', () => {
  const box = sandbox();
  const header = placed(65, { 0: le('u32 u32 u16', 3, 1, 65, 3), 32: 'A', 43: 'C', 48: '\x02', 64: '\r' });
  box.file('a.dbf', join(header, ' \x84\xa0'));
  expect(box.run('export', 'a.dbf', '--strict')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('--encoding'),
  });
  expect(box.run('export', 'a.dbf', '--encoding', '866')).toMatchObject({ stdout: 'deleted,A\nno,Да\n', stderr: '' });
});

test('a note names the tables that were passed over, unless one was asked for', () => {
  const box = sandbox();
  const elements = 'element vertex 1\nproperty uchar x\nelement face 1\nproperty list uchar uchar corners';
  box.file('a.ply', join(`ply\nformat binary_little_endian 1.0\n${elements}\nend_header\n`, '\x07\x01\x00'));
  expect(box.run('export', 'a.ply')).toMatchObject({
    stdout: 'x\n7\n',
    stderr: expect.stringContaining('also has "face"'),
  });
  expect(box.run('export', 'a.ply', '--table', 'vertex')).toMatchObject({ stdout: 'x\n7\n', stderr: '' });
});
