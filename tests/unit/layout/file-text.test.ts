import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readDescription } from '../../../src-main/importers';
import { scratchFolder } from '../../support/scratch';

function read(text, encoding, name = 'saved.json') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, iconv.encode(text, encoding));
  return readDescription(path).text;
}

const layoutWith = (name) => `[\r\n  ["${name}", "u8"]\r\n]`;

// The second byte of 表 is a backslash, which hides the closing quote.
test.each(['温度', '表', '値', 'センサー1', 'ch1 電圧'])('a layout in Shift JIS with the name %s says so', (name) => {
  expect(() => read(layoutWith(name), 'shift_jis')).toThrow(
    'text in Shift JIS, first on line 2. Save the file as UTF-8.',
  );
  expect(read(layoutWith(name), 'utf-8')).toBe(layoutWith(name));
});

test.each([
  ['温度', 'gbk'],
  ['온도', 'euc-kr'],
  ['температура', 'windows-1251'],
])('the name %s in %s is refused too', (name, encoding) => {
  expect(() => read(layoutWith(name), encoding)).toThrow('Save the file as UTF-8.');
});

test.each(['Größe', 'pressão', 'pump’s “rate” – µA', '°C', '€', '‰', 'määrä', 'cœur'])('%s is Windows-1252', (name) => {
  expect(read(layoutWith(name), 'windows-1252')).toBe(layoutWith(name));
});

test('comments in Shift JIS do no harm, in a layout or in C', () => {
  expect(read(`// 温度\n/* センサー */ ${layoutWith('t')}`, 'shift_jis')).toContain(layoutWith('t'));
  expect(read('struct s { int t; /* 温度 */ };', 'shift_jis', 'saved.h')).toContain('int t;');
});
