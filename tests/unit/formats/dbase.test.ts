import { expect, test } from 'vitest';
import { be, fuzz, join, layoutOf, le, open, placed, zeros } from './files';

/** A column is its name, type, length and flags. A row has its deletion mark first. */
function dbf(version, columns, rows, driver = 0) {
  const descriptions = columns.map(([name, type, length, flags = 0]) =>
    version === 4
      ? placed(48, { 0: name, 32: [type, le('u8', length)] })
      : placed(32, { 0: name, 11: type, 16: le('u16 u8', length, flags) }),
  );
  const rest = join(zeros(version === 4 ? 36 : 0), descriptions, '\r', zeros(version >> 4 === 3 ? 263 : 0));
  const size = columns.reduce((sum, column) => sum + column[2], 1);
  const counts = le('u8 u8 u8 u8 u32 u16', version, 124, 3, 1, rows.length, 32 + rest.length, size);
  return join(placed(32, { 0: counts, 29: le('u8', driver) }), rest, rows, '\x1a');
}

const classic = dbf(
  0x83,
  [
    ['NAME', 'C', 5],
    ['N', 'N', 7],
    ['OK', 'L', 1],
    ['DAY', 'D', 8],
    ['NAME', 'M', 10],
  ],
  [' Ann   -12.50T20240229         3', `*${' '.repeat(31)}`],
);
const foxPro = dbf(
  0x32,
  [
    ['I', 'I', 4, 2],
    ['Y', 'Y', 8],
    ['B', 'B', 8],
    ['T', 'T', 8],
    ['V', 'V', 4, 2],
    ['_NullFlags', '0', 1, 5],
  ],
  [
    [' ', le('i32 i64 f64 u32', -7, 123_456, 0.1, 2_451_545, 43_200_001), 'ab \x02', le('u8', 0b010)],
    [' ', zeros(28), 'full', le('u8', 0b001)],
    [' ', zeros(32), le('u8', 0b110)],
  ],
);
const level7 = dbf(
  4,
  [
    ['A_NAME_OVER_TEN_LETTERS', 'I', 4],
    ['C', 'C', 2],
  ],
  [[' ', be('u32', 2 ** 31 - 5), 'hi']],
);

test('dBase III, with a deleted row and a name that comes twice', () => {
  expect(open(classic)).toMatchObject({
    names: ['deleted', 'NAME', 'N', 'OK', 'DAY', 'NAME_2'],
    lines: ['no,Ann,-12.50,T,20240229,3', 'yes,,,,,'],
  });
});

test('Visual FoxPro, with binary numbers, nulls and short text', () => {
  expect(open(foxPro).lines).toEqual([
    'no,-7,12.3456,0.1,2000-01-01T12:00:00.001Z,ab',
    'no,,0.0000,0,,full',
    'no,0,0.0000,0,,',
  ]);
});

test('dBase 7', () => {
  expect(open(level7).records).toEqual([{ deleted: 'no', A_NAME_OVER_TEN_LETTERS: '-5', C: 'hi' }]);
});

test("Clipper's text of more than 255 bytes", () => {
  expect(
    open(
      dbf(
        3,
        [
          ['A', 'C', 300],
          ['B', 'C', 1],
        ],
        [` ${'a'.padEnd(300)}b`],
      ),
    ).lines,
  ).toEqual(['no,a,b']);
});

test.each([
  [0xc9, '\xc4\xe0', 'Да'],
  [0x65, '\x84\xa0', 'Да'],
  [0x13, '\x93\xfa', '日'],
  [0x01, '\x82a', 'éa'],
  [0x00, '\xc3\xa9', 'é'],
  [0x57, '\xe9a', 'éa'],
])('language driver %i, in names and in text', (driver, stored, text) => {
  expect(open(dbf(3, [[stored, 'C', 2]], [` ${stored}`], driver)).records).toEqual([{ deleted: 'no', [text]: text }]);
});

test('every language driver names an encoding that can be read', () => {
  const files = Array.from({ length: 256 }, (_, driver) => dbf(3, [['A', 'C', 1]], [' a'], driver));
  const byLayout = new Map(files.map((file) => [JSON.stringify(layoutOf(file)), file]));
  for (const file of byLayout.values()) expect(open(file).lines).toEqual(['no,a']);
});

test('the mark that ends a file gets no note, but any other byte there does', () => {
  expect(open(classic).notes).toEqual([]);
  expect(open(join(classic.subarray(0, -1), 'x')).notes).toEqual([expect.stringContaining('the last 1 byte')]);
});

test('a file that was cut short keeps its whole rows, with a note', () => {
  const { lines, notes } = open(classic.subarray(0, -4));
  expect(lines).toHaveLength(1);
  expect(notes).not.toEqual([]);
});

test('what is not read says so', () => {
  expect(() => layoutOf(Buffer.from(classic).fill(1, 15, 16))).toThrow(/encrypted/);
  expect(() => layoutOf(placed(600, { 0: '\x02' }), 'a.dbf')).toThrow(/dBase II/);
});

test('a damaged header gives a table or a message', () => fuzz([classic, foxPro, level7], 'a.dbf'));
