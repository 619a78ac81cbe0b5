/** Parquet, as DuckDB reads it back. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hex, wholeTable } from '../../support/read';
import { duckRows, duckRowsIn, exported } from './support';
import { bytesOf, randomBytes, range } from './values';

async function readBack(bytes, layout, options = {}) {
  const { path, notes } = await exported(wholeTable(bytes, layout), { format: 'parquet', ...options });
  const described = await duckRows('describe from read_parquet($1)', path);
  return { path, notes, types: described.map(([, type]) => type), rows: await duckRows('from read_parquet($1)', path) };
}

test.each([
  ['u8', {}, 'ff', 'UTINYINT', '255'],
  ['i8', {}, '80', 'TINYINT', '-128'],
  ['u16be', {}, 'fffe', 'USMALLINT', '65534'],
  ['u24', {}, 'ffffff', 'INTEGER', '16777215'],
  ['u32', { display: 'hex' }, 'ffffffff', 'UINTEGER', '4294967295'],
  ['i32', {}, '00000080', 'INTEGER', '-2147483648'],
  ['i48', {}, '000000000080', 'BIGINT', '-140737488355328'],
  ['u56', {}, 'ffffffffffffff', 'BIGINT', '72057594037927935'],
  ['u64', {}, 'ffffffffffffffff', 'UBIGINT', '18446744073709551615'],
  ['i64', {}, '0100000000000080', 'BIGINT', '-9223372036854775807'],
  ['uleb128', {}, 'ffffffffffffffffff01', 'UBIGINT', '18446744073709551615'],
  ['sleb128', {}, '7f', 'BIGINT', '-1'],
  ['f16', {}, '003e', 'FLOAT', '1.5'],
  ['f32', {}, 'cdcccc3d', 'FLOAT', '0.1'],
  ['f32', {}, '0000c07f', 'FLOAT', 'nan'],
  ['f64', {}, '0000000000000080', 'DOUBLE', '-0.0'],
  ['f64', {}, '000000000000f0ff', 'DOUBLE', '-inf'],
  ['bool', {}, '02', 'BOOLEAN', 'true'],
  ['i16', { scale: 0.01 }, 'fbff', 'DECIMAL(5,2)', '-0.05'],
  ['i64', { scale: 0.001 }, '0000000000000080', 'DECIMAL(20,3)', '-9223372036854775.808'],
  ['u8', { scale: 0.25, add: 1 }, '03', 'DOUBLE', '1.75'],
  ['packed[3]', { scale: 0.01 }, '12345d', 'DECIMAL(5,2)', '-123.45'],
  ['packed[11]', {}, '123456789012345678901c', 'DECIMAL(21,0)', '123456789012345678901'],
  ['number[4]', {}, '20312e35', 'DOUBLE', '1.5'],
  ['u32', { time: 'unix-s' }, '00f15365', 'TIMESTAMP WITH TIME ZONE', '2023-11-14 22:13:20+00'],
  ['u64', { time: 'unix-ns' }, '01002a36fe9c9717', 'TIMESTAMP WITH TIME ZONE', '2023-11-14 22:13:20+00'],
  ['u128', {}, `${'ff'.repeat(8)}${'00'.repeat(8)}`, 'UBIGINT', '18446744073709551615'],
  ['u128', {}, `${'00'.repeat(15)}40`, 'DECIMAL(38,0)', String(2n ** 126n)],
  ['u128', {}, 'ff'.repeat(16), 'VARCHAR', String(2n ** 128n - 1n)],
  ['u128', { scale: 0.1 }, `${'00'.repeat(15)}40`, 'DECIMAL(38,1)', '8507059173023461586584365185794205286.4'],
  ['uleb128', {}, '80808080808080808002', 'DECIMAL(38,0)', String(2n ** 64n)],
  ['packed[21]', {}, `${'9'.repeat(41)}d`, 'VARCHAR', `-${'9'.repeat(41)}`],
  ['bcd[2]', {}, '3412', 'BIGINT', '1234'],
  ['hex[4]', {}, '66666665', 'USMALLINT', '65534'],
  ['ulaw', {}, '00', 'SMALLINT', '-32124'],
  ['real48', {}, '8200000000a0', 'DOUBLE', '-2.5'],
  ['mbf32', {}, '01000001', 'DOUBLE', String(2 ** -128 + 2 ** -151)],
  ['i32', { endian: 'cdab', scale: 0.1, add: -40 }, 'fffeffff', 'DECIMAL(10,1)', '-40.2'],
  ['u64', { time: 'filetime' }, '0000000000000000', 'TIMESTAMP WITH TIME ZONE', '1601-01-01 00:00:00+00'],
  ['u64', { time: 'filetime' }, '0100000000000000', 'VARCHAR', '1601-01-01T00:00:00.0000001Z'],
  ['f64be', { time: 'unix-s' }, '4202a05f20040000', 'TIMESTAMP WITH TIME ZONE', '2286-11-20 17:46:40.5+00'],
  ['f64', { time: 'ole' }, '0000000000000440', 'TIMESTAMP WITH TIME ZONE', '1900-01-01 12:00:00+00'],
  ['u8', { enum: { 1: '=BUY' } }, '01', 'VARCHAR', '=BUY'],
  ['u8', { flags: { 4: 'READY' } }, '44', 'VARCHAR', 'READY|0x40'],
  ['char[5]', {}, 'c3a9ff0041', 'VARCHAR', 'é\\xFF'],
  ['bytes[2]', {}, '00ff', 'BLOB', '\\x00\\xFF'],
  ['uuid', {}, '00112233445566778899aabbccddeeff', 'UUID', '00112233-4455-6677-8899-aabbccddeeff'],
])('%s %j of %s is the %s %s', async (type, options, bytes, duckType, value) => {
  expect(await readBack(hex(bytes), [['v', type, options]])).toMatchObject({
    types: [duckType],
    rows: [[value]],
    notes: [],
  });
});

test('empty cells are null, and so with a note are invalid values', async () => {
  const { rows, notes } = await readBack(hex('00 01 1c 01 ff'), [
    ['has', 'u8'],
    ['v', 'packed[1]', { if: 'has' }],
  ]);
  expect(rows).toEqual([
    ['0', null],
    ['1', '1'],
    ['1', null],
  ]);
  expect(notes).toEqual([expect.stringMatching(/^1 cell in column "v"/)]);
});

test('every unit gives the same instant to a reader in New York', async () => {
  const instant = 1_700_000_000n;
  const units = [1n, 1000n, 10n ** 6n, 10n ** 9n].map((perSecond) => instant * perSecond);
  const filetime = (instant + 11_644_473_600n) * 10n ** 7n;
  const bytes = Buffer.concat([
    bytesOf(BigInt64Array.of(...units, filetime)),
    bytesOf(Float64Array.of(Number(instant))),
  ]);
  const integers = ['unix-s', 'unix-ms', 'unix-us', 'unix-ns', 'filetime'].map((time) => [time, 'i64', { time }]);
  const { path } = await readBack(bytes, [...integers, ['float', 'f64', { time: 'unix-s' }]]);
  const rows = await duckRowsIn('America/New_York', 'select columns(*)::timestamptz from read_parquet($1)', path);
  expect(rows).toEqual([Array(6).fill('2023-11-14 17:13:20-05')]);
});

test('nanoseconds are all in the file, although DuckDB shows only microseconds', async () => {
  const { path } = await readBack(hex('01002a36fe9c9717'), [['v', 'u64', { time: 'unix-ns' }]]);
  expect(readFileSync(path).includes(hex('01002a36fe9c9717'))).toBe(true);
  const [[type]] = await duckRows("select logical_type from parquet_schema($1) where name = 'v'", path);
  expect(type).toMatch(/isAdjustedToUTC=1.*NanoSeconds/);
});

test('one late value decides the type of its whole column, and no valid value is lost', async () => {
  const values = BigUint64Array.from(range(0, 3000), BigInt);
  values[2500] = 2n ** 63n;
  const formulas = { small: 'v & 255', same: 'v', signed: 'v - 1', square: 'v * v * 2' };
  const calcs = Object.entries(formulas).map(([name, value]) => [name, 'calc', { value }]);
  const table = wholeTable(bytesOf(values), [
    ['v', 'u64', { hidden: true }],
    ...calcs,
    ['mixed', 'calc', { value: 'v * 2 - 1' }],
  ]);
  table.rowsIn = () => 1000;
  const { path, notes } = await exported(table, { format: 'parquet' });
  const types = (await duckRows('describe from read_parquet($1)', path)).map(([, type]) => type);
  expect(types).toEqual(['BIGINT', 'UBIGINT', 'BIGINT', 'VARCHAR', 'DECIMAL(38,0)']);
  const expected = Array.from(values, (v) => [v & 255n, v, v - 1n, v * v * 2n, v * 2n - 1n].map(String));
  expect(await duckRows('from read_parquet($1)', path)).toEqual(expected);
  expect(notes).toEqual([]);
});

test.each([
  ['i64', -(2n ** 33n), 2n ** 24n, 'DELTA_BINARY_PACKED'],
  ['u64', 2n ** 63n - 10n ** 6n, 5000n, 'DELTA_BINARY_PACKED'],
  ['i64', 2n ** 32n + 99n, -3n, 'DELTA_BINARY_PACKED'],
  ['i64', 0n, 2n ** 25n, 'PLAIN'],
  ['u48', 2n ** 40n, 1n, 'DELTA_BINARY_PACKED'],
  ['u32', 2n ** 31n - 10n ** 5n, 1000n, 'DELTA_BINARY_PACKED'],
  ['i32', 500n, -70_000n, 'DELTA_BINARY_PACKED'],
])('%s from %s in steps of up to %s is kept as %s', async (type, first, most, encoding) => {
  for (const count of [513, 550]) {
    let value = first;
    const steps = new Uint32Array(randomBytes(4 * count).buffer);
    const values = Array.from(steps, (step) => (value += (BigInt(step) * most) >> 32n));
    const { path, rows } = await readBack(bytesOf(BigInt64Array.from(values)), { size: 8, record: [['v', type]] });
    expect(rows.flat()).toEqual(values.map(String));
    expect(await duckRows('select encodings from parquet_metadata($1)', path)).toEqual([[`RLE, ${encoding}`]]);
  }
});

test('texts that differ in any byte, or only in length, stay apart in a dictionary', async () => {
  const noise = randomBytes(2 * 20_000);
  const words = range(0, 20_000).map((i) => {
    const [length, place] = noise.subarray(2 * i);
    return range(0, length % 19)
      .map((at) => (at === place % 19 ? 'b' : 'a'))
      .join('');
  });
  const bytes = Buffer.from(words.map((word) => String.fromCharCode(word.length) + word).join(''));
  const layout = [
    ['n', 'u8', { enum: { 1: 'one' } }],
    ['word', 'char[n]', { missing: 'aa' }],
  ];
  const expected = words.map((word) => [word.length === 1 ? 'one' : String(word.length), word === 'aa' ? null : word]);
  expect((await readBack(bytes, layout)).rows).toEqual(expected);
});

test('raw columns hold the stored numbers', async () => {
  expect((await readBack(hex('05'), [['v', 'u8', { scale: 0.1 }]], { raw: true })).rows).toEqual([['5']]);
});

test('a table with no rows keeps its columns', async () => {
  expect(await readBack(hex(''), [['v', 'u8']])).toMatchObject({ types: ['UTINYINT'], rows: [] });
});

test('many row groups keep every row in order', async () => {
  const bytes = randomBytes(300_000 * 8);
  const { path, rows } = await readBack(bytes, [
    ['u', 'u64'],
    ['bit', 'u8:1', { at: 0, enum: { 0: 'even', 1: 'odd' } }],
  ]);
  const expected = range(0, 300_000).map((i) => `${bytes.readBigUInt64LE(i * 8)},${bytes[i * 8] % 2 ? 'odd' : 'even'}`);
  expect(rows.join('\n') === expected.join('\n')).toBe(true);
  expect(Number(await duckRows('select num_row_groups from parquet_file_metadata($1)', path))).toBeGreaterThan(1);
});

// A reader skips a group whose least and greatest values rule a row out.
test.each([
  ['u32', Uint32Array.of(1, 4e9, 7), 'v = 4000000000'],
  ['u64', BigUint64Array.of(1n, 2n ** 64n - 1n, 7n), 'v = 18446744073709551615'],
  ['i16', Int16Array.of(1, -5, 7), 'v < 0'],
  ['i64', BigInt64Array.of(1n, -(2n ** 31n) - 1n, 2n ** 31n, -1n), 'v = -2147483649'],
  ['i64', BigInt64Array.of(1n, 2n ** 31n, -1n), 'v = 2147483648'],
  ['f64', Float64Array.of(NaN, -1, 7), 'v < 0'],
  ['f32', Float32Array.of(1, NaN, 7), "v = 'nan'::float"],
])('a filter finds its row among %s values', async (type, values, filter) => {
  const { path } = await readBack(bytesOf(values), [['v', type]]);
  expect(await duckRows(`select count(*) from read_parquet($1) where ${filter}`, path)).toEqual([['1']]);
});

test('dictionaries, bools and gaps keep their values over many rows', async () => {
  const rows = range(0, 5001).map((i) => [i % 7, (i * 37) % 1000, 4e9 + (i % 300), i % 3 === 0]);
  const bytes = rows.map(([tag, level, large, isSet]) => {
    const record = Buffer.alloc(8);
    record.writeUInt32LE(large);
    record.writeInt16LE(-level, 4);
    record.set([tag, Number(isSet)], 6);
    return Buffer.concat([record, Buffer.from(tag ? `w${level}\0` : '')]);
  });
  const layout = [
    ['large', 'u32'],
    ['level', 'i16'],
    ['tag', 'u8'],
    ['set', 'bool'],
    ['word', 'cstring', { if: 'tag' }],
    ['many', 'calc', { value: 'large * 7 + level * 9001 + tag', enum: { 1: 'one' } }],
    ['never', 'u64', { if: 'tag > 7' }],
    ['nor', 'char[2]', { if: 'tag > 7' }],
  ];
  expect((await readBack(Buffer.concat(bytes), layout)).rows).toEqual(
    rows.map(([tag, level, large, isSet]) => [
      ...[large, -level, tag, isSet].map(String),
      tag ? `w${level}` : null,
      String(large * 7 - level * 9001 + tag),
      null,
      null,
    ]),
  );
});
