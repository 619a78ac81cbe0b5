import { expect, test } from 'vitest';
import { hex } from '../../support/read';
import { be, fuzz, join, layoutOf, le, onDisk, open, placed, zeros } from './files';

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
  const file = oneColumn('C', ['a']);
  expect(open(file).notes).toEqual([]);
  expect(open(join(file, zeros(100))).notes).toEqual([]);
  expect(open(join(file.subarray(0, -1), 'x')).notes).toEqual([expect.stringContaining('the last 1 byte')]);
});

test('a file that was cut short keeps its whole rows, with a note', () => {
  const { lines, notes } = open(classic.subarray(0, -4));
  expect(lines).toHaveLength(1);
  expect(notes).toContainEqual(expect.stringContaining('left over'));
});

test('what is not read says so', () => {
  expect(() => layoutOf(Buffer.from(classic).fill(1, 15, 16))).toThrow(/encrypted/);
  expect(() => layoutOf(placed(600, { 0: '\x02' }), 'a.dbf')).toThrow(/dBase II/);
});

const oneColumn = (type, cells, version = 3, driver = 0) =>
  dbf(
    version,
    [['A', type, cells[0].length]],
    cells.map((cell) => [' ', cell]),
    driver,
  );
const cellsOf = (...args) => open(...args).records.map(({ A }) => A);

test('text keeps its leading spaces', () => {
  expect(cellsOf(oneColumn('C', [' 81 ', 'a b ']))).toEqual([' 81', 'a b']);
});

test('the nulls of numbers, truth values and dates are empty', () => {
  expect(cellsOf(oneColumn('N', ['****', '  12', '    ']))).toEqual([null, '12', null]);
  expect(cellsOf(oneColumn('F', ['****', ' 1.5']))).toEqual([null, '1.5']);
  expect(cellsOf(oneColumn('L', ['?', 'F']))).toEqual([null, 'F']);
  expect(cellsOf(oneColumn('D', ['00000000', '20240229']))).toEqual([null, '20240229']);
});

test("dBase 7's doubles, times and nulls", () => {
  const doubles = ['3f970051eb851eb7', 'c045d33333333333', '8000000000000000', '0000000000000000'];
  expect(cellsOf(oneColumn('O', doubles.map(hex), 4))).toEqual(['-199.99', '43.65', '0', null]);
  const epoch = 719_163 * 86_400_000;
  const times = [be('f64', epoch + 1500), be('f64', -epoch), zeros(8), join(' '.repeat(8))];
  expect(cellsOf(oneColumn('@', times, 4)).map((time) => time && Date.parse(time))).toEqual([1500, 0, null, null]);
  expect(cellsOf(oneColumn('I', [zeros(4), be('u32', 2 ** 31)], 4))).toEqual([null, '0']);
});

test('a table with no columns has its deletion marks', () => {
  expect(open(dbf(3, [], [' ', '*']), 'a.dbf').lines).toEqual(['no', 'yes']);
});

test.each([
  ['a.cpg', '1251', '\xc4\xe0', 'Да'],
  ['a.CPG', 'ANSI 1251\r\n', '\xc4\xe0', 'Да'],
  ['a.cpg', 'OEM 866', '\x84\xa0', 'Да'],
  ['a.cpg', '88595', '\xb4\xd0', 'Да'],
  ['a.cpg', 'ISO-8859-2', '\xa3\xf3', 'Łó'],
  ['a.cpg', 'ISO 88591', '\xa3\xf3', '£ó'],
  ['a.cpg', '\xef\xbb\xbfUTF-8\n', '\xc3\xa9', 'é'],
  ['a.cpg', '\xff\xfe8\x006\x006\x00', '\x84\xa0', 'Да'],
  ['a.cpg', '65001', '\xc3\xa9', 'é'],
  ['a.cpg', '932', '\x93\xfa', '日'],
])('%s that says %j comes before the language driver', (name, cpg, stored, text) => {
  const file = onDisk({ 'a.dbf': oneColumn('C', [stored], 3, 0x01), [name]: cpg });
  expect(open(file)).toMatchObject({ records: [{ A: text }], notes: [] });
});

test('a .cpg that names no encoding gets a note, and the language driver is used', () => {
  const { records, notes } = open(onDisk({ 'a.dbf': oneColumn('C', ['\xc4\xe0'], 3, 0xc9), 'a.cpg': 'Klingon' }));
  expect(records).toMatchObject([{ A: 'Да' }]);
  expect(notes).toEqual([expect.stringContaining('"Klingon"')]);
});

test("dBase 7 has its code page in the language driver's name", () => {
  const file = oneColumn('C', ['\x84\xa0'], 4);
  file.write('DB866RU0', 32);
  expect(open(file)).toMatchObject({ records: [{ A: 'Да' }], notes: [] });
});

test('an undeclared code page gets a note, though only the last row goes beyond ASCII, until one is chosen', () => {
  const file = dbf(3, [['A', 'C', 250]], [...Array(9000).fill(' a'.padEnd(251)), ' \x84\xa0'.padEnd(251)]);
  expect(open(file).notes).toEqual([expect.stringMatching(/windows-1252 is a guess.*--encoding/)]);
  const chosen = open(dbf(3, [['\x84\xa0', 'C', 2]], [' \x84\xa0'], 0xc9), 'a.dbf', { encoding: 'cp866' });
  expect(chosen).toMatchObject({ records: [{ Да: 'Да' }], notes: [] });
});

const LONG = 'long '.repeat(150);
const numbers = (...blocks) => blocks.map((block) => String(block).padStart(10));

test.each([
  ['dBase III', 0x83, 'a.dbt', numbers(1, '', 2), { 512: '\x84\xa0\x1a\x1a', 1024: `${LONG}\x1a\x1a` }],
  [
    'dBase IV',
    0x8b,
    'a.DBT',
    numbers(1, 0, 2),
    { 20: le('u16', 1024), 1024: [le('u32', 0x8ffff, 10), '\x84\xa0stale'], 2048: [le('u32', 0x8ffff, 758), LONG] },
  ],
  [
    'FoxPro 2',
    0xf5,
    'a.fpt',
    numbers(8, '', 9),
    { 6: be('u16', 64), 512: [be('u32', 1, 2), '\x84\xa0stale'], 576: [be('u32', 1, 750), LONG] },
  ],
  [
    'Visual FoxPro',
    0x30,
    'a.FPT',
    [512, 0, 530].map((block) => le('u32', block)),
    { 6: be('u16', 1), 512: [be('u32', 1, 2), '\x84\xa0stale'], 530: [be('u32', 1, 750), LONG] },
  ],
])('the memos of %s come from the file beside the table', (_, version, name, cells, memos) => {
  const file = onDisk({ 'a.dbf': oneColumn('M', cells, version, 0x65), [name]: placed(3000, memos) });
  expect(open(file)).toMatchObject({
    names: ['deleted', 'A'],
    records: [{ A: 'Да' }, { A: null }, { A: LONG }],
    notes: [],
  });
});

test('a binary memo is bytes, and one that lies outside its file is empty with a note', () => {
  const memos = placed(524, { 6: be('u16', 64), 512: [be('u32', 0, 3), '\0\x01\x02'] });
  const { records, notes } = open(onDisk({ 'a.dbf': oneColumn('G', numbers(8, 99), 0xf5), 'a.fpt': memos }));
  expect(records).toMatchObject([{ A: '000102' }, { A: null }]);
  expect(notes).toHaveLength(1);
});

test('without their file, memos show as block numbers with a note', () => {
  expect(open(classic).notes).toEqual([expect.stringContaining('.dbt file that is not beside it')]);
});

test('a damaged header gives a table or a message', () => fuzz([classic, foxPro, level7], 'a.dbf'));
