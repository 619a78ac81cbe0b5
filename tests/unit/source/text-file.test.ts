import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTextFile } from '../../../src-main/source/text-file';
import { needs, posix } from '../../support/needs';
import { scratchFolder } from '../../support/scratch';
import { scratchFile } from './files';

test('reads text in the encoding it was saved in', () => {
  for (const bytes of [Buffer.from('20 °C'), Buffer.from('\ufeff20 °C', 'utf16le'), Buffer.from('20 °C', 'latin1')]) {
    expect(readTextFile(scratchFile(bytes), 100, 'layout')).toBe('20 °C');
  }
});

test('names the limit that a file is over', () => {
  const path = scratchFile('x'.repeat(1001));
  expect(readTextFile(path, 1001, 'layout')).toHaveLength(1001);
  expect(() => readTextFile(path, 1000, 'layout')).toThrow('for a layout: it has 1,001 bytes, and the limit is 1,000.');
});

test('does not wait on a pipe or read a device', needs(posix('named pipes and devices')), () => {
  const pipe = join(scratchFolder(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  expect(() => readTextFile(pipe, 100, 'layout')).toThrow('it is a pipe');
  expect(() => readTextFile('/dev/zero', 100, 'layout')).toThrow('it is a device');
});
