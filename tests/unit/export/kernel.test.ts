/** Speed changes no byte: exports equal the plain formatter's cells, quoted by RFC 4180 or as JSON. */
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { cellMaker } from '../../../src-main/export/dialect';
import { readSlice, wholeTable } from '../../support/read';
import { exported } from './support';
import { bytesOf, floats, integers, randomBytes, range, texts } from './values';

async function expectPlain(bytes, layout, styles = [{}, { format: 'jsonl' }]) {
  const table = wholeTable(bytes, layout);
  const { rows } = readSlice(table, { first: 0, count: table.count });
  expect(rows.length).toBeGreaterThan(100);
  for (const style of styles) {
    const { format, delimiter = ',', guard = true } = style;
    const json = format === 'jsonl';
    const makers = table.columns.map((column) => cellMaker(column, { json, guard, delimiter }));
    const keys = table.columns.map(({ name }) => `${JSON.stringify(name)}:`);
    let guarded = 0;
    const lines = rows.map((row) => {
      const cells = row.map((text, c) => (text === null ? { text: json ? 'null' : '' } : makers[c](text)));
      guarded += cells.filter((cell) => cell.guarded).length;
      if (json) return `{${cells.map(({ text }, c) => keys[c] + text).join(',')}}\n`;
      return `${cells.map(({ text }) => text).join(delimiter) || '""'}\n`;
    });
    const { text, notes } = await exported(table, style);
    let at = json ? 0 : text.indexOf('\n') + 1;
    lines.forEach((line, row) => {
      if (!text.startsWith(line, at)) expect(text.slice(at, at + line.length), `row ${row}`).toBe(line);
      at += line.length;
    });
    expect(at).toBe(text.length);
    expect(Number(notes[0]?.match(/^[\d,]+/)[0].replaceAll(',', '') ?? 0)).toBe(guarded);
  }
}

/** Each type with each set of options, all at the start of a record. */
const overlaid = (size, types, optionSets = [{}]) => ({
  size,
  record: types.flatMap((type, t) => optionSets.map((options, o) => [`c${t}_${o}`, type, { at: 0, ...options }])),
});

const NAMES = { 0: 'NONE', 1: 'BUY', 2: '=SUM(A1)', 3: 'a,"b"', 7: 'é\n', 255: '', '0xffffffffffffffff': 'ALL' };
const MASKS = { 1: 'A', 2: '-B', 6: 'B,C', 64: 'a name of more than sixteen bytes', '0x8000000000000000': 'TOP' };
const TIMES = ['unix-s', 'unix-ms', 'unix-us', 'unix-ns', 'filetime', 'dotnet', 'ole', 'dos'].map((time) => ({ time }));

const PRESENTATIONS = {
  plain: [{}],
  radix: [{ display: 'hex' }, { display: 'bin' }],
  enum: [{ enum: { ...NAMES, '-1': 'MINUS' } }, { enum: NAMES, display: 'hex' }],
  flags: [{ flags: MASKS }, { flags: { 0: '@none', 4: 'READY' } }],
  decimal: [
    ...[0.1, 0.01, 1e-9, 1e-18, 1e-20, -0.001, 1000].map((scale) => ({ scale })),
    ...[{ add: -40 }, { scale: 0.01, add: -273.15 }],
  ],
  linear: [{ scale: 0.0625 }, { scale: 3.3 / 4095, add: -1.65 }],
  time: [...TIMES, { time: 'unix-s', scale: 0.001, add: 315964800 }, { time: 'unix-ms', scale: 1 / 3 }],
};

describe.each(Object.entries(PRESENTATIONS))('%s', (_name, optionSets) => {
  test('integers', () =>
    expectPlain(integers(400), overlaid(8, ['u8', 'i8', 'i16be', 'u32', 'i48', 'u56', 'u64', 'i64'], optionSets)));

  test('varints and calc', () => {
    const record = optionSets.flatMap((options, o) => [
      [`u${o}`, 'uleb128', options],
      [`s${o}`, 'sleb128', options],
      [`c${o}`, 'calc', { value: `u${o} * s${o} * 1000003`, ...options }],
    ]);
    const bytes = randomBytes(2400 * record.length).map((byte, i) =>
      i % 12 ? byte | (i % 997 < 400 ? 128 : 0) : byte & 127,
    );
    return expectPlain(bytes, record);
  });
});

test('integers of every width, bools and bit-fields', async () => {
  const types = range(1, 9).flatMap((bytes) => [`u${bytes * 8}`, `i${bytes * 8}be`]);
  await expectPlain(integers(3000), overlaid(8, [...types, 'bool', 'u16:3', 'i32:17', 'u64:55', 'i64:60']));
});

test.each([32, 64])('f%i', (width) => expectPlain(floats(width, 40_000), [['v', `f${width}`]]));

test('every f16 and bf16', () =>
  expectPlain(bytesOf(Uint16Array.from(range(0, 65536))), overlaid(2, ['f16', 'bf16']), [{}]));

test('the floats of other machines', () => {
  const powersOfTwo = Buffer.concat(
    range(0, 256).map((exponent) => Buffer.from([exponent, 0, 0, exponent, 0, 0, 0, 0, 0, 0])),
  );
  const bytes = Buffer.concat([powersOfTwo, randomBytes(60_000)]);
  const zeroed = Buffer.from(powersOfTwo.map((byte, i) => (i % 10 ? 0 : byte)));
  return expectPlain(Buffer.concat([zeroed, bytes]), overlaid(10, ['ibm32', 'real48', 'mbf32', 'vax32', 'f80']), [{}]);
});

test('reversed words, and integers that read themselves', async () => {
  const orders = [{ endian: 'cdab' }, { endian: 'badc' }];
  await expectPlain(integers(100), overlaid(8, ['u16', 'i32', 'u48', 'i64', 'f32', 'f64', 'u32:9', 'u64:55'], orders));
  const bytes = randomBytes(16 * 300).map((byte, i) => (i % 64 < 16 ? byte : 0x30 + (byte % 10)));
  const optionSets = Object.values(PRESENTATIONS).map(([first]) => first);
  await expectPlain(
    bytes,
    overlaid(16, ['ulaw', 'alaw', 'bcd[2]', 'bcd[10]', 'hex[3]', 'hex[16]', 'u128'], optionSets),
  );
});

test('missing values, alone and in lists', () => {
  const types = ['u8', 'i16', 'u64', 'f32', 'f16', 'uleb128', 'ulaw', 'u32'];
  const optionSets = [{}, { scale: 0.1 }, { time: 'unix-s' }, { endian: 'cdab' }];
  const fields = types.flatMap((type) =>
    optionSets.flatMap((options) => [type, `${type}[n % 3]`].map((whole) => [whole, { missing: 0, ...options }])),
  );
  const record = [['n', 'u8'], ...fields.map((field, i) => [`v${i}`, ...field])];
  const bytes = randomBytes(40_000).map((byte, i) => (i % 23 < 11 ? 0 : byte));
  return expectPlain(bytes, record);
});

test('Pascal strings, alone, in lists and in only some records', () => {
  const record = [
    ['n', 'u8'],
    ['fixed', 'pstring[9]'],
    ['sized', 'pstring[n % 4]', { if: 'n % 5', encoding: 'latin1', trim: 'end' }],
    ['list', 'pstring[3]', { count: 'n % 3' }],
  ];
  return expectPlain(
    texts(16, 400).map((byte, i) => (i % 3 ? byte || 65 : i % 11)),
    record,
  );
});

test('floats that are scaled or are times', () => {
  const moments = Float64Array.from(range(0, 3000), (i) => (1.7e9 + i * 1234.5678) * 10 ** ((i % 17) - 9));
  const bytes = Buffer.concat([floats(64, 400), bytesOf(moments), bytesOf(moments.map((value) => -value))]);
  return expectPlain(bytes, overlaid(8, ['f64'], [...TIMES, { scale: 0.1, add: 2 }]), [{}]);
});

test('the first and last moments of months, through the leap years and past both ends of four digits', () => {
  const starts = [-1, 0, 1, 100, 400, 1600, 1900, 1969, 1970, 2000, 2023, 2024, 2100, 9999, 10000].flatMap((year) =>
    range(0, 12).map((month) => BigInt(new Date(0).setUTCFullYear(year, month))),
  );
  const bytes = bytesOf(BigInt64Array.from(starts.flatMap((start) => [start - 1n, start])));
  return expectPlain(bytes, [['t', 'i64', { time: 'unix-ms' }]]);
});

test('mainframe numbers and numerals', () => {
  const alphabets = [[0x00, 0x12, 0x99, 0x5c, 0x7d], [0xf0, 0xf1, 0xf9, 0xf5, 0xd3], Buffer.from('0123456 .-e=')];
  const bytes = randomBytes(36 * 3000).map((byte, i) => {
    const alphabet = alphabets[Math.floor(i / 12) % 3];
    return alphabet[byte % (byte < 200 ? 3 : alphabet.length)];
  });
  const types = [
    'packed[2]',
    'packed[9]',
    'packed[12]',
    'zoned[1]',
    'zoned[3]',
    'zoned[12]',
    'number[3]',
    'number[12]',
  ];
  return expectPlain(bytes, overlaid(12, types, [{}, { scale: 0.01 }]));
});

test('bytes and UUIDs', () =>
  expectPlain(randomBytes(40_000), overlaid(40, ['uuid', ...[1, 7, 8, 9, 16, 17, 40].map((n) => `bytes[${n}]`)])));

const STYLES = [{}, { format: 'jsonl' }, { guard: false }, ...[...'\t;| §.e1'].map((delimiter) => ({ delimiter }))];

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'ascii', 'latin1', 'windows-1252', 'cp037', 'shift_jis'])(
  'text in %s',
  (encoding) => {
    const bytes = texts(48, 1500, (text) => iconv.encode(text, encoding === 'cp037' ? 'latin1' : encoding));
    const layout = overlaid(
      48,
      ['char[4]', 'char[16]', 'char[48]'],
      [false, true, 'end', 'controls'].map((trim) => ({ encoding, trim })),
    );
    return expectPlain(bytes, layout, encoding === 'utf-8' ? STYLES : STYLES.slice(0, 2));
  },
);

test('numbers and names under every delimiter', () => {
  const optionSets = Object.values(PRESENTATIONS).map(([first]) => first);
  return expectPlain(integers(50), overlaid(8, ['i32'], optionSets), STYLES);
});

test('cells that only some records have, and a row of only an empty cell', async () => {
  const optional = ['i16', 'u64', 'f32', 'bool', 'char[3]', 'cstring', 'bytes[tag & 7]', 'uuid', 'uleb128'];
  const record = [
    ['tag', 'u8'],
    ...optional.map((type, i) => [`v${i}`, type, { if: `tag % ${i + 2} == 0` }]),
    ...Object.entries(PRESENTATIONS).map(([name, [first]], i) => [name, 'u8', { if: `tag & ${1 << i}`, ...first }]),
  ];
  const bytes = randomBytes(300_000).map((byte, i) => (i % 13 ? byte : 0));
  await expectPlain(bytes, record);
  await expectPlain(bytes, [
    ['tag', 'u8', { hidden: true }],
    ['text', 'char[1]', { if: 'tag & 1' }],
  ]);
});

test.each(Object.entries(PRESENTATIONS))('variable arrays: %s', (_name, optionSets) => {
  const lists = ['i16be', 'u64'].flatMap((type) => optionSets.map((options) => [`${type}[n % 4]`, options]));
  const record = [['n', 'u8'], ...lists.map((list, i) => [`v${i}`, ...list])];
  return expectPlain(Buffer.concat(Array(lists.length).fill(integers(100))), record);
});

test('variable arrays of floats, bools, text and structs, some absent', () => {
  const record = [
    ['n', 'u8'],
    ...['f32', 'f64', 'f16', 'ibm32', 'bool', 'uleb128'].map((type) => [type, `${type}[n % 3]`, { if: 'n % 5' }]),
    ['one', 'u8[n % 2]'],
    ['words', 'char[2]', { count: 'n % 3' }],
    ['points', [['x', 'i8']], { count: 'n % 3' }],
  ];
  const bytes = randomBytes(60_000).map((byte, i) => (i % 11 ? byte : 0));
  return expectPlain(bytes, record, STYLES);
});

test('arrays of structs, and fixed arrays that are too long for columns', async () => {
  const element = [
    ['x "y"', 'f32be'],
    ['gap', 'pad[1]'],
    ['unseen', 'u8', { hidden: true }],
    ['inner', [['pair', 'u8[2]', { enum: NAMES }]]],
    ['bits', 'i16:5', { scale: 0.1 }],
    ['id', 'bytes[2]'],
  ];
  const record = [
    ['n', 'u8'],
    ['whole', element, { count: 'n % 3' }],
    ['lacking', [...element, ['never', 'u8', { if: '0' }]], { count: 'n % 2' }],
    ['spaced', element, { count: 'n % 2', size: 20 }],
  ];
  await expectPlain(randomBytes(20_000), record);
  await expectPlain(randomBytes(101 * 4097), [['v', 'i8[4097]']], [{}]);
});

test('rows that are longer than any buffer', () => {
  const bytes = Buffer.concat([
    Buffer.alloc(800),
    Buffer.from([0, 0, 0x50, 0]),
    randomBytes(0x500000),
    Buffer.alloc(8),
  ]);
  return expectPlain(bytes, [
    ['n', 'u32'],
    ['data', 'bytes[n]'],
  ]);
});
