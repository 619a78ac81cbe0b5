import { describe, expect, test } from 'vitest';
import { char, i8, pad, StructDecoder, u8, u16 } from '../../../src-main/index';
import { hex } from '../../support/read';

describe('checks', () => {
  const members = [
    ['sync', u8, { check: 'sync == 0xAA' }],
    ['level', u8],
  ] as const;
  const data = hex('aa 01  00 02  aa 03');

  test.each([undefined, 'keep', 'skip', 'resync'])(
    'decode throws for an invalid record, with invalid %s',
    (invalid) => {
      const typed = new StructDecoder(members, { invalid });
      const placed = StructDecoder.fromJSON({ invalid, start: 2, record: new StructDecoder(members).toJSON() });
      const message = 'Record 0 at offset 2 (0x2) is invalid: field "sync" fails its check.';
      expect(() => typed.decode(data, 2)).toThrow(expect.objectContaining({ kind: 'data', message }));
      expect(() => placed.decode(data)).toThrow(message);
      expect(typed.decode(data, 4)).toEqual({ sync: 0xaa, level: 3 });
    },
  );

  test.each([
    ['keep', [1, 2, 3], 'invalid'],
    ['skip', [1, 3], 'skipped'],
    ['resync', [1, 3], 'skipped'],
  ])('records follows invalid %s', (invalid, levels, kind) => {
    const flaws = [];
    const records = new StructDecoder(members, { invalid }).records(data, { onFlaw: (flaw) => flaws.push(flaw) });
    expect([...records].map(({ level }) => level)).toEqual(levels);
    expect(flaws).toMatchObject([{ kind, offset: 2, length: 2 }]);
  });
});

test('typed members take the options of logs', () => {
  const point = new StructDecoder([
    ['x', u8],
    ['y', u8],
  ]);
  const decoder = new StructDecoder([
    ['name', char('*'), { until: ',' }],
    ['at', u8, { missing: 255 }],
    ['far', u8, { from: 'at' }],
    ['outside', point, { from: 99 }],
    ['short', point, { size: 1, fill: true }],
    ['gaps', pad(1).array(1)],
    ['reserved', new StructDecoder([['', pad(1)]])],
    ['loaded', StructDecoder.fromJSON([['v', 'i8']])],
    ['samples', i8.array('*'), { table: true }],
  ]);
  expect(decoder.decode(hex('61 2c  ff  07  00 00  fe  01 ff'))).toStrictEqual({
    name: 'a',
    at: 255,
    far: null,
    outside: null,
    short: { x: 7, y: 0 },
    loaded: { v: -2 },
    samples: [1, -1],
  });
});

test('framing is an option of a whole record, and survives as JSON', () => {
  const frame = new StructDecoder([['values', u8.array('*')]], { framing: 'cobs', invalid: 'skip' });
  for (const decoder of [frame, StructDecoder.fromJSON(JSON.stringify(frame))]) {
    expect([...decoder.records(hex('02 01 02 07 00  00  02 09 00'))]).toEqual([{ values: [1, 0, 7] }, { values: [9] }]);
    expect(() => decoder.array(2)).toThrow('has "framing"');
    expect(() => new StructDecoder([['inner', decoder]])).toThrow('"inner" has "framing"');
  }
});

test('a size gives room to *, also in an array', () => {
  const block = new StructDecoder([['samples', u16.array('*')]], { size: 3 });
  const data = hex('01 00 ee  02 00 ee');
  expect([[...block.records(data)], block.array(2).decode(data)]).toEqual(
    Array(2).fill([{ samples: [1] }, { samples: [2] }]),
  );
});

describe('header and sections', () => {
  const header = [
    ['n', 'u8', { hidden: true }],
    ['size', [['wide', 'u8']]],
    ['names', 'cstring', { count: 'n', table: 'people' }],
    ['after', 'u8[2]'],
    ['one', [['x', 'u64']], { table: true }],
  ];
  const data = hex('02 09  61 00 62 63 00  05 06  0100000000000000');
  const values = { size: { wide: 9 }, after: [5, 6] };

  test('are read beside the records', () => {
    const decoder = StructDecoder.fromJSON({ header, record: [['v', 'u8']] });
    const whole = Buffer.concat([data, hex('07')]);
    expect(decoder.header(whole)).toEqual(values);
    expect([...decoder.section(whole, 'people')]).toEqual(['a', 'bc']);
    expect([...decoder.section(whole, 'names', { count: 5 })]).toEqual(['a', 'bc']);
    expect([...decoder.section(whole, 'one')]).toEqual([{ x: 1n }]);
    expect([...decoder.records(whole)]).toEqual([{ v: 7 }]);
    expect(() => [...decoder.section(whole, 'peple')]).toThrow('Did you mean "people"?');
  });

  test('are the one record of a layout that has no other', () => {
    const decoder = StructDecoder.fromJSON({ header });
    const record = { size: { wide: 9 }, names: ['a', 'bc'], after: [5, 6], one: { x: 1n } };
    expect([...decoder.records(data)]).toEqual([record]);
    expect(Object.entries(decoder.decode(Buffer.concat([hex('ff'), data]), 1))).toEqual(Object.entries(record));
    expect(decoder.size).toBeNull();
    expect(() => decoder.decode(data.subarray(0, -1))).toThrow(expect.objectContaining({ kind: 'data' }));
    expect(() => decoder.header(data.subarray(0, 8))).toThrow('The header does not fit');
    expect(() => decoder.array(1)).toThrow('has only sections');
  });
});
