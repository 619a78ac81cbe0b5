import { expect, test } from 'vitest';
import { dumpLines, listElements, listLines } from '../../../src-renderer/dialogs/value-lines';
import { oneLine } from '../../../src-renderer/one-line';
import { countDigits, gapAfter, NO_DIGITS, pointPlace } from '../../../src-renderer/grid/decimal-points';
import { duration, fileSize, parseWholeNumber } from '../../../src-renderer/numbers';

test('rows and offsets are read in decimal or hex, with separators', () => {
  const typed = ['4,999,999,999', ' 1_000 ', "1'000", '1 000', '0xFFFF_FFFF_F', '1Fh', '007'];
  expect(typed.map(parseWholeNumber)).toEqual([4_999_999_999, 1000, 1000, 1000, 68_719_476_735, 31, 7]);
  for (const text of ['', '-1', '1.5', '1e3', '0x', 'ff', '9007199254740993'])
    expect(parseWholeNumber(text)).toBeNull();
});

test('sizes and times are short', () => {
  expect([1, 999, 1000, 999_999, 5.12e9, 60e9].map(fileSize).join()).toBe('1 byte,999 bytes,1 kB,1 MB,5.12 GB,60 GB');
  expect([0.2, 89, 150, 7260].map(duration).join()).toBe('1 s,89 s,3 min,2 h 1 min');
});

test('a cell shows control characters as escapes', () => {
  expect(oneLine('a\tb\n\x01\x7f\u202eé')).toBe(String.raw`a\tb\n\x01\x7F\u202Eé`);
});

test('decimal points line up, unless that would leave a column mostly gap', () => {
  const linedUp = (cells) => {
    const place = pointPlace(countDigits(NO_DIGITS, cells));
    return cells.map((text) => text + '_'.repeat(gapAfter(text, place)));
  };
  expect(linedUp(['-39.4', '41', '0.125', 'NaN', '1e-7'])).toEqual(['-39.4__', '41____', '0.125', 'NaN', '1e-7']);
  expect(linedUp(['281810090000', '0.000012345678'])).toEqual(['281810090000', '0.000012345678']);
});

test('the members of structs stand in columns', () => {
  const { line } = listLines(listElements(String.raw`[{"x":1,"a:\"":"no","z":[1,2]},{"x":-200,"a:\"":"yes","z":[]}]`));
  expect([line(0).text, line(1).text]).toEqual([
    String.raw`x:    1   a:\": "no"    z: [1,2]`,
    String.raw`x: -200   a:\": "yes"   z: []`,
  ]);
});

test('an array is split without reading its numbers', () => {
  expect(listElements('[18446744073709551615,-0,1e+21]')).toEqual(['18446744073709551615', '-0', '1e+21']);
  expect(listElements(String.raw`[{"a":[1,2]},"x,\"]\\"]`)).toEqual(['{"a":[1,2]}', String.raw`"x,\"]\\"`]);
  expect(listElements('[]')).toEqual([]);
  expect(listElements('[12,34,5')).toEqual(['12', '34']);
});

test('long values are cut into labelled lines', () => {
  const numbers = listLines(Array.from({ length: 12 }, (_, index) => String(index * 10)));
  expect([numbers.count, numbers.line(1)]).toEqual([2, { label: '10', text: '100  110' }]);
  const dump = dumpLines('00'.repeat(16) + '41ff');
  expect([dump.count, dump.line(1)]).toEqual([2, { label: '0010', text: `${'41 ff'.padEnd(49)}A·` }]);
});
