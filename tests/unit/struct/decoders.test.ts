import { describe, expect, test } from 'vitest';
import * as library from '../../../src-main/index';
import { hex } from '../../support/read';

const { bool, bytes, BytegridError, char, cstring, f32, i16, i32, i64, pad, StructDecoder, u8, u16, u32, u64 } =
  library;

const pair = new StructDecoder([
  ['a', i32],
  ['b', i64],
]);

function pairs(...values) {
  const buffer = Buffer.alloc(values.length * 12);
  values.forEach(([a, b], i) => (buffer.writeInt32LE(a, i * 12), buffer.writeBigInt64LE(b, i * 12 + 4)));
  return buffer;
}

describe('scalars', () => {
  const data = hex('f1 e2 d3 c4 b5 a6 97 88');

  test.each([1, 2, 3, 4, 5, 6])('integers of %i bytes are numbers', (size) => {
    const [unsigned, signed] = [library[`u${size * 8}`], library[`i${size * 8}`]];
    expect([unsigned, unsigned.be, signed.le, signed.be].map((decoder) => decoder.decode(data, 1))).toEqual([
      data.readUIntLE(1, size),
      data.readUIntBE(1, size),
      data.readIntLE(1, size),
      data.readIntBE(1, size),
    ]);
    expect(signed.size).toBe(size);
  });

  test('wider ones are bigints, however small the value', () => {
    expect([u64.decode(data), i64.be.decode(data)]).toEqual([data.readBigUInt64LE(), data.readBigInt64BE()]);
    expect(library.u56.decode(hex('01 00 00 00 00 00 00'))).toBe(1n);
    expect(u64.bits(3).decode(data)).toBe(1n);
    expect(library.uleb128.decode(hex('e5 8e 26'))).toBe(624485n);
    expect(library.sleb128.decode(hex('c0 bb 78'))).toBe(-123456n);
  });

  test('floats, text, bytes and decimals', () => {
    expect([f32.decode(data), library.f64.be.decode(data)]).toEqual([data.readFloatLE(), data.readDoubleBE()]);
    expect([library.f16.decode(hex('00 c1')), library.bf16.decode(hex('20 c0'))]).toEqual([-2.5, -2.5]);
    expect(library.ibm32.be.decode(hex('c2 76 a0 00'))).toBe(-118.625);
    expect([...bool.records(hex('00 07'))]).toEqual([false, true]);
    expect(char(4, { encoding: 'cp037', trim: true }).decode(hex('40 c8 89 40'))).toBe('Hi');
    expect([...cstring().records(Buffer.from('one\0\0two\0'))]).toEqual(['one', '', 'two']);
    expect(bytes(2).decode(data, 1)).toEqual(Uint8Array.of(0xe2, 0xd3));
    expect(library.uuid.decode(hex('00112233445566778899aabbccddeeff'))).toBe('00112233-4455-6677-8899-aabbccddeeff');
    expect(library.packed(3).decode(hex('12 34 5d'))).toBe(-12345n);
    expect(library.zoned(2).decode(hex('f4 c2'))).toBe(42n);
    expect([...library.numeral(5).records(Buffer.from(' 1.50     '))]).toEqual(['1.50', null]);
    expect(() => library.packed(1).decode(hex('ab'))).toThrow('invalid(ab)');
  });

  test('types that read themselves', () => {
    const data = hex('00112233445566778899aabbccddeeff');
    expect([library.guid, library.ipv4, library.mac, library.u128.be].map((decoder) => decoder.decode(data))).toEqual([
      '33221100-5544-7766-8899-aabbccddeeff',
      '0.17.34.51',
      '00:11:22:33:44:55',
      0x00112233445566778899aabbccddeeffn,
    ]);
  });
});

describe('structs', () => {
  test('decode at an offset, from any kind of buffer', () => {
    const data = pairs([1, 2n], [-3, 2n ** 53n + 1n]);
    const second = { a: -3, b: 9007199254740993n };
    expect(pair.decode(data, 12)).toEqual(second);
    expect(pair.decode(Uint8Array.from(data).buffer, 12)).toEqual(second);
    expect(pair.decode(new DataView(data.buffer, data.byteOffset + 12, 12))).toEqual(second);
    expect(pair.size).toBe(12);
  });

  test('nest, form arrays, and leave padding out', () => {
    const point = new StructDecoder([
      ['x', i16],
      ['y', i16.le],
    ]);
    const shape = new StructDecoder(
      [
        ['n', u8],
        ['', pad(1)],
        ['points', point.array('n')],
        ['grid', u8.array(3).array(2)],
        ['names', char(2).array(2)],
        ['extra', u8, { if: 'grid[0][0] == 9' }],
      ],
      { endian: 'big' },
    );
    expect(shape.decode(hex('02 ff 0001 0200 fffd 0400 010203 040506 6162 6300'))).toEqual({
      n: 2,
      points: [
        { x: 1, y: 2 },
        { x: -3, y: 4 },
      ],
      grid: [
        [1, 2, 3],
        [4, 5, 6],
      ],
      names: ['ab', 'c'],
      extra: null,
    });
    expect(shape.size).toBeNull();
  });

  test('an array may have more values than a table has columns', () => {
    const data = Uint16Array.from({ length: 50_000 }, (_, i) => i);
    expect(u16.array(1000).array(50).decode(data).flat()).toEqual([...data]);
  });

  test('natural alignment, which a nested struct cannot have alone', () => {
    const members = [
      ['c', u8],
      ['n', u32],
    ] as const;
    const aligned = new StructDecoder(members, { align: 'natural' });
    expect([aligned.size, aligned.array(2).size]).toEqual([8, 16]);
    expect(aligned.decode(hex('01 ffffff 02000000'))).toEqual({ c: 1, n: 2 });
    expect(() => new StructDecoder([['inner', aligned]])).toThrow('"inner" has natural alignment');
  });

  test('a field may be named like a part of every object', () => {
    const value = new StructDecoder([['__proto__', u8]]).decode(hex('05'));
    expect(Object.entries(value)).toEqual([['__proto__', 5]]);
  });

  test('iterates over more records than one window holds', () => {
    const values = Array.from({ length: 30_000 }, (_, i) => [i, BigInt(-i)]);
    const data = pairs(...values);
    expect([...pair.records(data)].map(({ a, b }) => [a, b])).toEqual(values);
    expect([...pair.records(data, { offset: 24, count: 2 })].map(({ a }) => a)).toEqual([2, 3]);
  });

  test('leftover bytes are reported after the whole records', () => {
    const data = Buffer.concat([pairs([1, 2n]), hex('01 02 03')]);
    const records = pair.records(data);
    expect(records.next().value).toEqual({ a: 1, b: 2n });
    expect(() => records.next()).toThrow(/Record 1 at offset 12 .* 3 bytes left/);
    expect([...pair.records(data, { allowLeftover: true })]).toHaveLength(1);
  });

  test('bad calls get our own errors', () => {
    const calls = [
      () => pair.decode(hex('')),
      () => pair.decode(pairs([1, 2n]), -1),
      () => pair.decode(12),
      () => new StructDecoder([['a', 'i32']]),
      () => new StructDecoder([['a', bytes('missing')]]).decode(hex('00')),
      () => char(2).array(2).array(2),
      () => f32.bits(3),
    ];
    for (const call of calls) expect(call).toThrow(BytegridError);
  });
});

describe('as JSON', () => {
  test('a struct turns into the saved tuples and back', () => {
    const decoder = new StructDecoder([
      ['pairs', pair.array(1)],
      ['v', f32.be.array(1), { unit: 'V' }],
    ]);
    const tuples = JSON.parse(JSON.stringify(decoder));
    const inner = [
      ['a', 'i32'],
      ['b', 'i64'],
    ];
    expect(tuples).toEqual([
      ['pairs', inner, { count: 1 }],
      ['v', 'f32be[1]', { unit: 'V' }],
    ]);
    const data = Buffer.concat([pairs([7, 8n]), hex('3f c0 00 00')]);
    expect(StructDecoder.fromJSON(tuples).decode(data)).toEqual({ pairs: [{ a: 7, b: 8n }], v: [1.5] });
  });

  test('a byte order survives', () => {
    const json = new StructDecoder([['v', u16]], { endian: 'big' }).toJSON();
    expect(json).toEqual({ format: 1, endian: 'big', record: [['v', 'u16']] });
    expect(StructDecoder.fromJSON(json).decode(hex('01 02'))).toEqual({ v: 258 });
  });

  test("a layout file's header, count and size apply", () => {
    const text = '{ "header": [["n", "u8"]], "count": "header.n", "size": 2, "record": [["v", "u8"]], }';
    expect([...StructDecoder.fromJSON(text).records(hex('02 0a ff 0b ff 0c ff'))]).toEqual([{ v: 10 }, { v: 11 }]);
  });

  test('a record keeps its size in an array and in a struct', () => {
    const spaced = StructDecoder.fromJSON({ size: 2, record: [['v', 'u8']] });
    const counted = StructDecoder.fromJSON({ size: 'v', record: [['v', 'u8']] });
    const data = hex('03 ff 0b 01 0c');
    expect(spaced.array(2).decode(data)).toEqual([{ v: 3 }, { v: 11 }]);
    const outer = new StructDecoder([
      ['first', counted],
      ['next', u8],
    ]);
    expect(outer.decode(data)).toEqual({ first: { v: 3 }, next: 1 });
  });

  test.each([
    [{ start: 4, count: 2, header: [['n', 'u8']], record: [['v', 'u16']] }, 2],
    [{ record: [['v', 'u16', { note: 'not $size' }]] }, 2],
    [{ header: [['n', 'u8']], record: [['v', 'bytes[header.n]']] }, null],
    [{ record: [['v', 'bytes[$size]']] }, null],
  ])('the size of %j is %j', (layout, size) => {
    expect(StructDecoder.fromJSON(layout).size).toBe(size);
  });

  test("bytes that end before a layout's start are a fault of the data, and none are left past its end", () => {
    const decoder = StructDecoder.fromJSON({ start: 4, end: 6, record: [['v', 'u8']] });
    expect(() => decoder.decode(hex('01 02'))).toThrow(expect.objectContaining({ kind: 'data' }));
    expect([...decoder.records(hex('01 02'), { allowLeftover: true })]).toEqual([]);
    expect(() => decoder.decode(new Uint8Array(9), 8)).toThrow('There are 0 bytes left.');
  });
});

test('damage in the middle is not leftover', () => {
  const decoder = StructDecoder.fromJSON({
    size: 4,
    record: [
      ['n', 'u8'],
      ['s', 'char[n]'],
    ],
  });
  const bytes = Buffer.from('014100000942000002434400', 'hex');
  const flaws = [];
  expect(() => [...decoder.records(bytes, { allowLeftover: true })]).toThrow(/Record 1 at offset 4 .* is damaged/);
  expect([...decoder.records(bytes, { onFlaw: (flaw) => flaws.push(flaw) })].map(({ s }) => s)).toEqual([
    'A',
    null,
    'CD',
  ]);
  expect(flaws).toMatchObject([{ kind: 'damaged', offset: 4, length: 4 }]);
});
