/** The rarer types and byte orders, beside readers that share no code with ours. */
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { toCStruct } from '../../../src-main/c-import/generate/c-struct';
import { toNumpyDtype } from '../../../src-main/c-import/generate/numpy-dtype';
import * as library from '../../../src-main/index';
import { compileRecord } from '../../../src-main/layout/compile';
import { validateLayout } from '../../../src-main/layout/validate';
import { needs } from '../../support/needs';
import { numpy, python } from '../../support/python';
import { seeded } from '../../support/random';
import { hex, readTable } from '../../support/read';

const column = (bytes, type, options = {}) => readTable(bytes, [['v', type, options]]).rows.map(([cell]) => cell);

const run = (script, input) =>
  execFileSync(python, ['-c', `import sys\ndata = sys.stdin.buffer.read()\n${script}`], { input })
    .toString()
    .trimEnd()
    .split('\n');

describe('beside Python', needs(numpy), () => {
  /** Each gives the sign, the significand and the power of two of the bytes `b`, which are the little-endian integer `n`. */
  test.each([
    ['real48', 6, 'n >> 47, b[0] and n >> 8 | 1 << 39, b[0] - 168'],
    ['mbf32', 4, 'b[2] >> 7, b[3] and n & 0xffffff | 1 << 23, b[3] - 152'],
    ['vax32', 4, 'b[1] >> 7, (n >> 7 & 255) and (b[0] | 128) << 16 | n >> 16, (n >> 7 & 255) - 152'],
  ])('%s has the fewest digits that are nearer to it than to its neighbours', (type, size, parts) => {
    const bytes = seeded(1).bytes(size * 600);
    const script = `from fractions import Fraction as F
for i in range(0, len(data), ${size}):
    b = data[i:i + ${size}]; n = int.from_bytes(b, 'little')
    sign, m, e = ${parts}
    texts = ('%.*e' % (places, m * 2.0 ** e) for places in range(17))
    fits = lambda text: (d := abs(F(text) / F(2) ** e - m) * 2) < 1 or d == 1 and m % 2 == 0
    print('-' * sign + next(filter(fits, texts)) if m else 'NaN' if sign and '${type}' == 'vax32' else 0)`;
    expect(column(bytes, type).map(Number)).toEqual(run(script, bytes).map(Number));
  });

  test('f80 is the nearest double, through the subnormals and past both ends', () => {
    const random = seeded(2);
    const exponents = [0, 16_383 - 1075, 16_383 - 1060, 16_383 - 1022, 16_383 - 1011, 16_383, 16_383 + 1023, 32_760];
    const records = Array.from({ length: 1500 }, () => {
      const record = Buffer.alloc(10);
      record.writeBigUInt64LE(random.edgyBits(64) | (1n << 63n));
      record.writeUInt16LE(Math.max(0, random.pick(exponents) + random.int(-3, 3)) | random.pick([0, 0x8000]), 8);
      return record;
    });
    const script = `from fractions import Fraction as F
for i in range(0, len(data), 10):
    n = int.from_bytes(data[i:i + 10], 'little')
    try: size = repr(float(n % 2 ** 64 * F(2) ** ((n >> 64 & 32767) - 16446)))
    except OverflowError: size = 'Infinity'
    print('-' * (n >> 79) + size)`;
    const bytes = Buffer.concat(records);
    const expected = run(script, bytes).map(Number);
    expect([...library.f80.records(bytes)]).toEqual(expected);
    expect([...library.f80.be.records(bytes.reverse())]).toEqual(expected.reverse());
  });

  test("pstring is struct's p", () => {
    const bytes = seeded(3)
      .bytes(6 * 200)
      .map((byte, i) => (i % 6 === 0 ? byte % 9 : 65 + (byte % 26)));
    const script = `import struct\nfor (text,) in struct.iter_unpack('6p', data): print('<' + text.decode())`;
    expect(column(bytes, 'pstring[5]').map((text) => `<${text}`)).toEqual(run(script, bytes));
  });
});

// The tables of G.711 give the decoder's output in each segment, in 14 bits for µ-law and in 13 for A-law.
test.each([
  ['ulaw', 0xff, 4, [0, 33, 99, 231, 495, 1023, 2079, 4191], [2, 4, 8, 16, 32, 64, 128, 256]],
  ['alaw', 0xd5, 8, [1, 33, 66, 132, 264, 528, 1056, 2112], [2, 2, 4, 8, 16, 32, 64, 128]],
])('every code of %s', (type, zero, scale, firsts, steps) => {
  const sizes = firsts.flatMap((first, segment) =>
    [...Array(16).keys()].map((i) => (first + i * steps[segment]) * scale),
  );
  const bytes = Uint8Array.from({ length: 256 }, (_, i) => i ^ zero);
  const expected = [...sizes, ...sizes.map((size) => 0 - size)];
  expect(column(bytes, type)).toEqual(expected.map(String));
  expect([...library[type].records(bytes)]).toEqual(expected);
});

test.each([
  ['bcd[2]', {}, '34 12', '1234'],
  ['bcdbe[2]', { scale: 0.01 }, '12 34', '12.34'],
  ['bcd[4]', { endian: 'cdab' }, '56 78 12 34', '12345678'],
  ['bcd[11]', { endian: 'big' }, '98 76 54 32 10 98 76 54 32 10 99', '9876543210987654321099'],
  ['bcd[2]', {}, '1a 00', 'invalid(1a00)'],
  ['hex[4]', {}, '20 66 46 00', '255'],
  ['hex[4]', { display: 'hex' }, '30 30 31 64', '0x001D'],
  ['hex[17]', {}, `31${'66'.repeat(16)}`, String(2n ** 65n - 1n)],
  ['hex[2]', {}, '20 20', null],
  ['hex[2]', {}, '31 67', 'invalid(3167)'],
  ['hex[3]', {}, '31 20 32', 'invalid(312032)'],
  ['pstring[3]', { encoding: 'cp437', trim: 'end' }, '03 20 82 20', ' é'],
  ['real48', {}, '81 00 00 00 00 00', '1'],
  ['real48', {}, '82 21 a2 da 0f 49', '3.14159265359'],
  ['mbf32', {}, '00 00 20 84', '10'],
  ['vax32', {}, '80 40 00 00', '1'],
  ['vax32', {}, '00 80 00 00', 'NaN'],
  ['f80be', {}, '40 0e ac 44 00 00 00 00 00 00', '44100'],
  ['f80be', {}, 'ff ff 80 00 00 00 00 00 00 00', '-inf'],
  ['f80be', {}, '7f ff c0 00 00 00 00 00 00 00', 'NaN'],
  ['f80be', {}, '80 00 00 00 00 00 00 00 00 00', '-0'],
  ['u128', { display: 'hex' }, `1d${'00'.repeat(15)}`, '0x1D'],
  ['f32', { endian: 'cdab' }, '66 66 43 66', '230.4'],
  ['u32', { endian: 'badc' }, '02 01 04 03', '16909060'],
  ['u64', { endian: 'cdab', display: 'hex' }, '07 08 05 06 03 04 01 02', '0x0102030405060708'],
  ['u64', { endian: 'badc', display: 'hex' }, '02 01 04 03 06 05 08 07', '0x0102030405060708'],
])('%s %j: %s is %s', (type, options, bytes, text) => {
  expect(column(hex(bytes), type, options)).toEqual([text]);
});

test("a layout in one of Modbus's orders reads what a big-endian one does from the bytes in their usual order", () => {
  const types = 'u16 i16 u32 i32 u48 i64 u64 u128 f16 f32 f64 ibm32 f80 bcd[2] f32[2] u32[c0%3]'.split(' ');
  const sizes = [2, 2, 4, 4, 6, 8, 8, 16, 2, 4, 8, 4, 10, 2, 4, 4];
  const record = types.map((type, i) => [`c${i}`, type]);
  const random = seeded(4);
  const numbers = Array.from({ length: 40 }, () => {
    const fixed = sizes.map((size) => random.bytes(size).map((byte) => byte & 0x97));
    return [...fixed, ...Array.from({ length: fixed[0].readUInt16BE() % 3 }, () => random.bytes(4))];
  }).flat();
  const expected = readTable(Buffer.concat(numbers), { endian: 'big', record });
  expect(expected.rows).toHaveLength(40);
  const badc = numbers.map((bytes) => Buffer.from(bytes).swap16());
  const cdab = badc.map((bytes) => Buffer.from(bytes).reverse());
  expect(readTable(Buffer.concat(badc), { endian: 'badc', record })).toEqual(expected);
  expect(readTable(Buffer.concat(cdab), { endian: 'cdab', record })).toEqual(expected);
});

test('reversed words give lengths and bit-fields', () => {
  const record = [
    ['n', 'u32'],
    ['name', 'char[n]'],
    ['high', 'u32:12'],
    ['low', 'u32:20'],
    ['end', 'cstring'],
  ];
  expect(readTable(hex('0002 0000 4142 5678 1234 00'), { endian: 'cdab', record }).rows).toEqual([
    ['2', 'AB', String(0x123), String(0x45678), ''],
  ]);
});

test('the sizes of pstring, bcd and hex can vary', () => {
  const record = [
    ['n', 'u8'],
    ['text', 'pstring[n]'],
    ['digits', 'bcd[n]'],
    ['code', 'hex[n]'],
  ];
  expect(readTable(hex('02 014142 3412 6666  00 05'), record).rows).toEqual([
    ['2', 'A', '1234', '255'],
    ['0', '', null, null],
  ]);
});

test('pstring[*] leaves room for its own length byte', () => {
  const layout = { size: 4, record: [['text', 'pstring[*]']] };
  expect(readTable(hex('02 414243  03 414243'), layout)).toMatchObject({ rows: [['AB'], ['ABC']], notes: [] });
});

test('the library has a decoder for each', () => {
  const { StructDecoder, bcd, mbf32, pstring, real48, u32, vax32 } = library;
  const members = Object.entries({
    a: bcd(1),
    b: library.hex(2),
    c: pstring(2),
    d: real48,
    e: mbf32,
    f: vax32,
    g: u32,
  });
  const bytes = hex('42 3166 014142 810000000000 00002084 80400000 03040102');
  const value = { a: 42n, b: 31n, c: 'A', d: 1, e: 10, f: 1, g: 0x01020304 };
  expect(new StructDecoder(members, { endian: 'cdab' }).decode(bytes)).toEqual(value);
});

test('C and numpy get the bytes of what they cannot read, and a comment that says how to', () => {
  const planOf = (record) => compileRecord(validateLayout({ endian: 'cdab', record }), new Map());
  const types = ['f32', 'f80', 'pstring[3]', 'ulaw', 'bcd[2]', 'u16'];
  const plan = planOf(types.map((type, i) => [`c${i}`, type]));
  expect(toNumpyDtype(plan).match(/"[<>V]\w+"/g)).toEqual(['"V4"', '"V10"', '"V4"', '"V1"', '"V2"', '">u2"']);
  expect(toCStruct(plan)).toContain('uint8_t c0[4]; /* 32-bit float, cdab */');
  expect(toCStruct(plan)).toContain('uint8_t c2[4]; /* a length byte');
  for (const generate of [toCStruct, toNumpyDtype]) {
    expect(() => generate(planOf([['mode', 'u32:3']]))).toThrow('"mode" has the order cdab');
  }
});

test.each([
  ['u24', { endian: 'cdab' }, 'needs whole 16-bit words, but it takes 3 bytes'],
  ['vax32', { endian: 'badc' }, 'only the byte order of its own machine'],
  ['bcd[300]', {}, 'the limit is 256 bytes'],
  ['u12', {}, 'An integer of 12 bits is a bit-field, such as u16:12.'],
  ['int20be', {}, 'such as i32be:20.'],
  ['i128', {}, 'Integers have 8 to 64 bits'],
  ['u24:12[2]', {}, 'write u24:12 with the option {"count": 2}'],
])('%s %j is refused', (type, options, message) => {
  expect(() => column(Buffer.alloc(400), type, options)).toThrow(message);
});
