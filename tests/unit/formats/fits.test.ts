import { expect, test } from 'vitest';
import { be, fuzz, join, layoutOf, open, tablesOf, zeros } from './files';

const valueText = (value) =>
  typeof value === 'string'
    ? `'${value.replaceAll("'", "''").padEnd(8)}'`
    : String(value === true ? 'T' : value).padStart(20);

function unit(keywords, data = zeros(0)) {
  const cards = Object.entries(keywords).map(([key, value]) => `${key.padEnd(8)}= ${valueText(value)} / a remark`);
  const header = [...cards, 'END'].map((card) => card.padEnd(80)).join('');
  return join(header.padEnd(Math.ceil(header.length / 2880) * 2880), data, zeros((2880 - (data.length % 2880)) % 2880));
}

/** Each column is its keywords, without their numbers. */
function table(columns, rows, { heap = zeros(0), ...more } = {}) {
  const numbered = columns.flatMap((column, i) => Object.entries(column).map(([key, value]) => [key + (i + 1), value]));
  const size = { NAXIS: 2, NAXIS1: rows[0].length, NAXIS2: rows.length, PCOUNT: heap.length, GCOUNT: 1 };
  const keywords = {
    XTENSION: 'BINTABLE',
    BITPIX: 8,
    ...size,
    TFIELDS: columns.length,
    ...Object.fromEntries(numbered),
  };
  return unit({ ...keywords, ...more }, join(rows, heap));
}

const PRIMARY = unit({ SIMPLE: true, BITPIX: 8, NAXIS: 0 });
const forms = (list) => list.split(' ').map((TFORM) => ({ TFORM }));
const everyForm = join(
  PRIMARY,
  table(
    forms('L B 1I J K E D 4A 0J 2I C M 1PE(9)'),
    [
      join(
        'T',
        be('u8 i16 i32 i64 f32 f64', 255, -2, -3, 2n ** 63n - 1n, 0.1, 0.1),
        'ab  ',
        be('i16 i16 f32 f32 f64 f64 u32', 1, 2, 3, 4, 5, 6, 9, 0),
      ),
    ],
    { heap: zeros(36) },
  ),
);
const scaled = join(
  PRIMARY,
  table(
    [
      { TTYPE: "it's", TFORM: 'I', TZERO: 32768 },
      { TTYPE: 'big', TFORM: 'K', TZERO: 2n ** 63n },
      { TTYPE: 'half', TFORM: 'B', TSCAL: 0.5, TZERO: -1 },
      { TTYPE: 'words', TFORM: '4A', TDIM: '(2,2)' },
    ],
    [join(be('i16 i64 u8', -32768, 2n ** 63n - 1n, 5), 'abcd')],
  ),
);

test('every form of column', () => {
  expect(open(everyForm).lines).toEqual(['true,255,-2,-3,9223372036854775807,0.1,0.1,ab,1,2,3,4,5,6,9,0']);
});

test('each column of bits starts a new byte', () => {
  const file = join(PRIMARY, table(forms('3X X 10X 2X B'), [be('u8', 0b1010_0000, 0x80, 0x01, 0x40, 0x40, 7)]));
  expect(open(file).lines).toEqual(['1,0,1,1,0,0,0,0,0,0,0,1,0,1,0,1,7']);
});

test('unsigned, scaled and shaped columns', () => {
  expect(open(scaled).records).toEqual([
    { "it's": '0', big: '18446744073709551615', half: '1.5', 'words[0]': 'ab', 'words[1]': 'cd' },
  ]);
});

test('the largest table is found, past an image and a heap', () => {
  const image = unit({ SIMPLE: true, BITPIX: -32, NAXIS: 2, NAXIS1: 100, NAXIS2: 10 }, zeros(4000));
  const file = join(image, table(forms('B'), [zeros(1)], { heap: zeros(3000) }), table(forms('J'), [be('i32', 5)]));
  expect(open(file).lines).toEqual(['5']);
});

test('a file that was cut short keeps its whole rows, with a note', () => {
  const { lines, notes } = open(join(PRIMARY, table(forms('J'), [be('i32', 5), zeros(4)])).subarray(0, 5766));
  expect(lines).toEqual(['5']);
  expect(notes).not.toEqual([]);
});

test('what is not read says so', () => {
  const file = (more) => join(PRIMARY, table(forms('B'), [zeros(1)], more));
  expect(() => layoutOf(PRIMARY)).toThrow(/no table/);
  expect(() => layoutOf(file({ XTENSION: 'TABLE' }))).toThrow(/ASCII table/);
  expect(() => layoutOf(file({ ZIMAGE: true }))).toThrow(/compressed/);
  expect(() => layoutOf(everyForm.subarray(0, 3200))).toThrow(/no END/);
});

const heapTable = table(
  [
    { TTYPE: 'v', TFORM: 'PI(3)', TZERO: 100, TNULL: -1 },
    { TTYPE: 'the name', TFORM: '1QA(2)' },
  ],
  [be('u32 u32 u64', 2, 0, 2, 6), be('u32 u32 u64', 0, 0, 0, 0), be('u32 u32 u64', 1, 4, 1, 8)],
  { heap: join(zeros(4), be('i16', 1, -1, 3), 'abc'), THEAP: 76, EXTNAME: 'SPECTRUM' },
);
const withHeaps = join(PRIMARY, heapTable, table(forms('100A'), [join('large'.padEnd(100))]));

test('TNULL is compared with the stored value, and a leading space is kept', () => {
  const columns = [
    { TFORM: 'I', TNULL: -32768, TZERO: 32768 },
    { TFORM: 'K', TNULL: -(2n ** 63n) },
    { TFORM: '2B', TNULL: 255 },
    { TFORM: 'B', TNULL: -1 },
    { TFORM: 'L' },
    { TFORM: '3A' },
  ];
  const rows = [join(be('i16 i64 u8', -32768, -(2n ** 63n), 255, 1, 255, 0), ' a ')];
  expect(open(join(PRIMARY, table(columns, rows))).lines).toEqual([',,,1,255,, a']);
});

test('every binary table has its name or its number, and the largest is the main one', () => {
  const one = (form, row, more) => table(forms(form), [row], more);
  const file = join(
    PRIMARY,
    one('B', be('u8', 1), { EXTNAME: 'GTI' }),
    one('J', be('i32', 2)),
    one('I', be('i16', 3), { EXTNAME: 'GTI' }),
  );
  expect(tablesOf(file)).toEqual({ GTI: ['1'], HDU2: ['2'], GTI_2: ['3'] });
  expect(open(file)).toMatchObject({ lines: ['2'], notes: [] });
});

test.each([
  ['the main table', join(PRIMARY, heapTable)],
  ['another table', withHeaps],
])('arrays in the heap of %s are tables', (_, file) => {
  const values = open(file, 'a.fits', { table: 'SPECTRUM.v' });
  expect(values.records.map(({ row, index, v }) => [row, index, v].join())).toEqual(['0,0,101', '0,1,', '2,0,103']);
  const texts = open(file, 'a.fits', { table: 'SPECTRUM.the name' });
  expect(texts.records.map((record) => record['the name'])).toEqual(['ab', '', 'c']);
  expect(open(file, 'a.fits', { table: 'SPECTRUM' })).toMatchObject({
    names: ['v.length', 'v.heap_offset', 'the name.length', 'the name.heap_offset'],
    notes: [],
  });
});

test('padding gets no note, but an image, a damaged table and stray bytes do', () => {
  const good = table(forms('J'), [be('i32', 5)]);
  const image = unit({ XTENSION: 'IMAGE', BITPIX: 16, NAXIS: 1, NAXIS1: 10 }, zeros(20));
  const notesOf = (...parts) => open(join(PRIMARY, good, parts)).notes;
  expect(notesOf()).toEqual([]);
  expect(notesOf(image)).toEqual([expect.stringContaining('an image of 20 bytes in HDU 2')]);
  expect(notesOf(table(forms('?'), [zeros(1)]))).toEqual([expect.stringContaining('damaged')]);
  expect(notesOf('stray')).toEqual([expect.stringContaining('leaves out')]);
});

test('a damaged header gives a table or a message', () => fuzz([everyForm, scaled, withHeaps], 'a.fits'));
