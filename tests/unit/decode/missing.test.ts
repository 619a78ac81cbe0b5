import { expect, test } from 'vitest';
import { StructDecoder } from '../../../src-main/index';
import { hex, readTable, wholeTable } from '../../support/read';
import { duckRows, exported } from '../export/support';
import { matching } from '../query/support';

const ascii = (text) => Buffer.from(text).toString('hex');

// Each has the bytes and the text of a missing value, and then those of one that is near it.
test.each([
  ['i16', -32768, '0080', '-32768', '0180', '-32767'],
  ['i16', '0x8000', '0080', '-32768', '0000', '0'],
  ['u8:3', 7, 'ff', '7', 'fe', '6'],
  ['i64', '-(1 << 63)', '0000000000000080', '-9223372036854775808', '0100000000000080', '-9223372036854775807'],
  ['u64', '0xffffffffffffffff', 'ff'.repeat(8), '18446744073709551615', 'ffffffff00000000', '4294967295'],
  ['u128', 0, '00'.repeat(16), '0', `01${'00'.repeat(15)}`, '1'],
  ['sleb128', -1, '7f', '-1', '7e', '-2'],
  ['packed[2]', 999, '999c', '999', '999d', '-999'],
  ['packed[2]', 'invalid(0000)', '0000', 'invalid(0000)', '000c', '0'],
  ['f32be', -9999.9, 'c61c3f9a', '-9999.9', 'c61c3f99', '-9999.899'],
  ['f32be', 'NaN', 'ffc00001', 'NaN', '7f800000', 'inf'],
  ['f16be', '-inf', 'fc00', '-inf', '7c00', 'inf'],
  ['f64be', 1e20, '4415af1d78b58c40', '100000000000000000000', '3ff0000000000000', '1'],
  ['char[3]', 'NA', ascii('NA\0'), 'NA', ascii('NAN'), 'NAN'],
  ['pstring[1]', '', '0041', '', '0141', 'A'],
  ['number[4]', '****', ascii('****'), '****', ascii('  12'), '12'],
  ['number[6]', -99, ascii('-99.00'), '-99.00', ascii('-99.01'), '-99.01'],
  ['bytes[2]', '0xFF FF', 'ffff', 'ffff', 'fffe', 'fffe'],
  ['ipv4', '0.0.0.0', '00000000', '0.0.0.0', '00000001', '0.0.0.1'],
])('%s with missing %j is empty everywhere but in raw values', async (type, missing, none, stored, near, text) => {
  const layout = [['v', type, { missing }]];
  const bytes = hex(none + near);
  expect(readTable(bytes, layout).rows).toEqual([[null], [text]]);
  expect(readTable(bytes, layout, { raw: true }).rows).toEqual([[stored], [text]]);
  const table = wholeTable(bytes, layout);
  expect(await matching(table, 'empty(v)')).toEqual([0]);
  expect((await exported(table)).text).toBe(`v\n""\n${text}\n`);
  expect((await exported(table, { raw: true })).text).toBe(`v\n${stored || '""'}\n${text}\n`);
  const { path, notes } = await exported(table, { format: 'parquet' });
  expect(await duckRows('select v is null from read_parquet(?)', path)).toEqual([['true'], ['false']]);
  expect(notes).toEqual([]);
});

test('a header can name the value, and one that the field cannot have leaves every cell', () => {
  const layout = { header: [['none', 'i16']], record: [['v', 'u8', { missing: 'header.none', scale: 0.1 }]] };
  expect(readTable(hex('0700 07 08'), layout).rows).toEqual([[null], ['0.8']]);
  expect(readTable(hex('0701 07 08'), layout).rows).toEqual([['0.7'], ['0.8']]);
});

test('expressions, scales and lists see no value, and the library gives the stored one', async () => {
  const layout = [
    ['n', 'u8', { missing: 255 }],
    ['next', 'calc', { value: 'n + 1' }],
    ['k', 'u8'],
    ['scaled', 'u8', { missing: 9, scale: 'k' }],
    ['list', 'i8[k]', { missing: -1 }],
  ];
  const bytes = hex('ff 02 09 ff05  01 01 03 ff');
  expect((await exported(wholeTable(bytes, layout))).text).toBe(
    'n,next,k,scaled,list\n,,2,,"[null,5]"\n1,2,1,3,[null]\n',
  );
  expect(readTable(bytes, layout).rows[0]).toEqual([null, null, '2', null, '[null,5]']);
  expect(StructDecoder.fromJSON(layout).decode(bytes)).toEqual({ n: 255, next: null, k: 2, scaled: 9, list: [-1, 5] });
});

test.each(['u8', 'uleb128'])('a missing length of %s is no length', (type) => {
  const layout = [
    ['name', 'cstring'],
    ['n', type, { missing: 2 }],
    ['text', 'char[n]'],
  ];
  const { rows, notes } = readTable(hex('00 01 41  00 02 4242'), layout);
  expect(rows).toEqual([['', '1', 'A']]);
  expect(notes.join()).toContain('n is empty');
});

test('a missing time passes no comparison with a stored number', async () => {
  const table = wholeTable(hex('00000000 05000000'), [['t', 'u32', { missing: 0, time: 'unix-s' }]]);
  for (const filter of ['t < 9', 't + 0 < 9', 't < "1980-01"']) expect(await matching(table, filter)).toEqual([1]);
});

test.each([
  ['u8', -1, 'never -1: its values go from 0 to 255'],
  ['i16', 0.5, 'only whole numbers'],
  ['i16', 'nan', 'Only a float'],
  ['u8', 'N/A', 'holds numbers, so it is never "N/A"'],
  ['u8', '$row', 'the same in every record'],
  ['bool', 2, 'Use u8'],
])('%s cannot have missing %j', (type, missing, message) => {
  expect(() => readTable(hex('0000'), [['v', type, { missing }]])).toThrow(message);
});

test('"trim": "end" keeps leading spaces, and text is trimmed before it is found missing', async () => {
  const table = wholeTable(Buffer.from(' a  NA   NA '), [['v', 'char[4]', { trim: 'end', missing: 'NA' }]]);
  expect((await exported(table)).text).toBe('v\n a\n""\n NA\n');
  expect((await exported(table, { raw: true })).text).toBe('v\n a\nNA\n NA\n');
  expect(await matching(table, 'v == " a"')).toEqual([0]);
});
