/** What the contract says of tables, framing and pointers, where the random layouts do not reach. */
import { describe, expect, test } from 'vitest';
import { openDataset } from '../../../src-main/decode/dataset';
import { endingOf } from '../../../src-main/decode/ending';
import { validateLayout } from '../../../src-main/layout/validate';
import { memorySource } from '../../../src-main/source/source';
import { hex, readSlice, readTable, wholeDataset, wholeTable } from '../../support/read';

function csv(bytes, layout, table?) {
  const { names, rows } = readTable(typeof bytes === 'string' ? hex(bytes) : bytes, layout, { table });
  return [names, ...rows].map((row) => row.join()).join(' ');
}

const notes = (bytes, layout, table?) => readTable(hex(bytes), layout, { table }).notes;
const byte = (name, options = {}) => [name, 'u8', options];
const calc = (name, value) => [name, 'calc', { value }];

function spansOf(table, row) {
  const [batch] = table.batches({ first: row, count: 1 });
  return table.columns.map((column) => Object.values(batch.span(column, 0) ?? {}).join('+'));
}

describe('tables', () => {
  const nested = [
    byte('id'),
    [
      'frame',
      [byte('id'), ['point', [byte('id'), byte('v')], { count: 2, table: true }], byte('after')],
      { count: 2, table: 'frames' },
    ],
  ];
  const bytes = '01  0a 14 01 15 02 63  0b 16 03 17 04 64';

  test('a table within a table carries what comes before it, and the inner name wins', () => {
    expect(csv(bytes, nested, 'frames')).toBe('record.id,id,after 1,10,99 1,11,100');
    expect(csv(bytes, nested, 'point')).toBe('record.record.id,record.id,id,v 1,10,20,1 1,10,21,2 1,11,22,3 1,11,23,4');
  });

  test('rows lead to their parents and children', () => {
    const point = wholeTable(hex(bytes.repeat(2)), nested, 'point');
    expect([0, 1, 2, 7].map((row) => point.parentRow(row))).toEqual([0, 0, 1, 3]);
    expect(point.rowsOf(2)).toEqual({ first: 4, count: 2 });
  });

  test('blocks of one size need no scan, at any size', () => {
    const source = {
      size: 13e12,
      read: (offset, target) =>
        target.set(
          Buffer.alloc(target.length + 13, hex(bytes))
            .subarray(offset % 13)
            .subarray(0, target.length),
        ),
    };
    const dataset = openDataset(source, validateLayout(nested));
    expect(dataset.tables.map(({ count }) => count)).toEqual([2e12, 4e12, 1e12]);
    expect(readSlice(dataset.table('point'), { first: 4e12 - 1, count: 1 }).rows).toEqual([['1', '11', '23', '4']]);
  });

  test('the limit on columns is for each table', () => {
    const wide = (name) => [name, [1, 2, 3].map((n) => [`v${n}`, 'u8[4096]']), { table: true }];
    expect(wholeDataset(hex(''), [wide('a'), wide('b')]).tables.map(({ columns }) => columns.length)).toEqual([
      12_288, 12_288,
    ]);
  });

  test('a field of one kind that is used outside it is empty for the other kinds', () => {
    const kind = (name, k) => [name, [byte('v')], { if: `k == ${k}`, table: true }];
    expect(csv('01 07 02 08', [byte('k'), kind('a', 1), kind('b', 2), calc('x', 'a.v')], 'records')).toBe('k,x 1,7 2,');
  });

  test('a block whose count is too large is counted, though it gives no row', () => {
    const layout = { size: 3, record: [byte('n'), ['v', 'u8[n]', { table: true }]] };
    expect(csv('01 07 00  09 08 08  02 05 06', layout)).toBe('n,v 1,7 2,5 2,6');
    expect(notes('01 07 00  09 08 08', layout)).toEqual([
      expect.stringMatching(/Record 1 .* is damaged: field "v" needs 9 bytes/),
    ]);
  });

  test('* leaves room for the fields of fixed size after it', () => {
    const record = [byte('n'), ['body', [['data', 'bytes[*]'], byte('a')]], byte('b')];
    expect(csv('05 01 02 03 04 03 05 06', { size: 'n', record })).toBe('n,body.data,body.a,b 5,0102,3,4 3,,5,6');
  });
});

describe('sections', () => {
  const header = [
    byte('n'),
    [
      'face',
      [byte('k', { hidden: true }), ['corner', 'u8[k]', { table: true }], calc('number', '$index')],
      { count: 'n', table: true },
    ],
    byte('m'),
    ['edge', 'u16[m]', { table: true }],
  ];
  const bytes = '02  01 07  02 08 09  01  05 00';

  test('one of varying size may have tables in it, and values, sections and records after it', () => {
    const layout = { header, record: [byte('r'), calc('m', 'header.m')] };
    const tables = ['face', 'corner', 'edge', 'records'].map((name) => csv(`${bytes} 63`, layout, name));
    expect(tables).toEqual(['number 0 1', 'corner 7 8 9', 'edge 5', 'r,m 99,1']);
    expect(notes(bytes, { header }, 'edge')).toEqual([]);
  });

  test('a file that is cut short keeps its rows, and says what is missing', () => {
    expect(csv('02 01 07 02 08', { header }, 'corner')).toBe('corner 7');
    expect(notes('02 01 07 02 08', { header }, 'corner').join(' ')).toMatch(
      /"m" needs 1 byte.*Table "face": 2 bytes are left over/,
    );
    expect(notes(`${bytes} 01 02`, { header }, 'edge')).toEqual([
      'The layout leaves out the last 2 bytes, from offset 9.',
    ]);
  });

  test('a section has no limit on its size, and nothing of it is read on opening', () => {
    let most = 0;
    const read = (_offset, target) => ((most = Math.max(most, target.length)), target.fill(1));
    const layout = { header: [['a', 'u32[5000000000]', { table: true }], byte('m'), ['b', 'u8[*]', { table: true }]] };
    const dataset = openDataset({ size: 2e10 + 8, read }, validateLayout(layout));
    expect([...dataset.tables.map(({ count }) => count), most]).toEqual([5e9, 7, 1]);
  });
});

describe('pointers', () => {
  test('bytes that they read are not left out, and others are', () => {
    const layout = { count: 2, record: [byte('a'), byte('b', { from: '2 + $row' })] };
    expect(notes('01 02 03 04', layout)).toEqual([]);
    expect(notes('01 02 03 04 05 06', layout)).toEqual(['The layout leaves out the last 2 bytes, from offset 4.']);
    expect(notes('01 02 03', layout)).toEqual([
      expect.stringMatching(/^1 cell is empty.*Record 1 .*"b" cannot be read at offset 3/),
    ]);
  });

  test('a record may have all its values elsewhere', () => {
    const layout = { count: 2, record: [byte('a', { from: '$row' }), byte('b', { from: '2 + $row' })] };
    expect([csv('01 02 03 04', layout), notes('01 02 03 04', layout)]).toEqual(['a,b 1,3 2,4', []]);
  });

  test('a cell knows the bytes that it came from', () => {
    const filled = ['m', [byte('x'), ['y', 'u16'], byte('z')], { size: 2, fill: true }];
    const table = wholeTable(hex('03 01 02 41 42 00'), {
      count: 1,
      record: [byte('at'), ['s', 'cstring', { from: 'at' }], filled],
    });
    expect(spansOf(table, 0)).toEqual(['0+1', '3+3', '1+1', '2+1', '4+0']);
  });

  test('many long values are fetched a few at a time, and text with no end is given up', () => {
    const bytes = Buffer.concat([
      Buffer.alloc(40),
      Buffer.alloc(500_000, 'x'),
      hex('00'),
      Buffer.alloc(3 * 2 ** 20, 'y'),
    ]);
    bytes[39] = 1;
    const table = wholeTable(bytes, {
      count: 40,
      record: [byte('far'), ['s', 'cstring', { from: 'far ? 500041 : 40 + $row' }]],
    });
    const { rows, damage } = readSlice(table, { first: 0, count: 40 });
    expect(rows.map(([, text]) => text?.length)).toEqual([
      ...Array.from({ length: 39 }, (_, row) => 500_000 - row),
      undefined,
    ]);
    expect(damage.outside).toMatchObject({ count: 1, first: { row: 39 } });
    expect([...table.batches({ first: 0, count: 40 })].length).toBeGreaterThan(3);
  });

  test('a table behind a pointer that leads outside the file is counted', () => {
    const layout = { count: 2, record: [byte('at'), ['v', 'u8[2]', { from: 'at', table: true }]] };
    expect([csv('02 09 07 08', layout), notes('02 09 07 08', layout)]).toEqual([
      'at,v 2,7 2,8',
      [expect.stringContaining('"v"')],
    ]);
  });
});

describe('framing', () => {
  const data = [['data', 'bytes[*]']];
  const run = (from, to) => Buffer.from(Array.from({ length: to - from + 1 }, (_, i) => from + i)).toString('hex');

  // The examples of the article on COBS in Wikipedia, which follow the paper of Cheshire and Baker.
  test.each([
    ['00', '0101'],
    ['001100', '01021101'],
    ['11220033', '0311220233'],
    ['11000000', '0211010101'],
    [run(1, 254), `ff${run(1, 254)}`],
    [run(0, 254), `01ff${run(1, 254)}`],
    [run(1, 255), `ff${run(1, 254)}02ff`],
    [`${run(2, 255)}00`, `ff${run(2, 255)}0101`],
    [`${run(3, 255)}0001`, `fe${run(3, 255)}0201`],
  ])('COBS example %#', (plain, stuffed) => {
    expect(csv(`${stuffed}00`, { framing: 'cobs', record: data })).toBe(`data ${plain}`);
  });

  test('a cell of an escaped frame knows its bytes', () => {
    const record = [byte('a'), ['b', 'u16'], byte('c')];
    expect(spansOf(wholeTable(hex('c0 db dc 01 db dd 02 c0'), { framing: 'slip', record }), 0)).toEqual([
      '1+2',
      '3+3',
      '6+1',
    ]);
    const long = [['', 'pad[254]'], byte('c')];
    expect(spansOf(wholeTable(hex(`ff${run(1, 254)}02ff00`), { framing: 'cobs', record: long }), 0)).toEqual(['256+1']);
  });

  test('a malformed or short frame is an invalid row with no values, and an unfinished one is left over', () => {
    const layout = { framing: 'slip', record: [['v', 'u16']] };
    expect(csv('01 00 c0  db 01 02 c0  07 c0  02 00 c0  03 00', layout)).toBe('v 1   2');
    expect(notes('01 00 c0  db 01 02 c0  07 c0  03 00', layout).join(' ')).toMatch(
      /2 bytes are left over.*Record 1 .* malformed.*1 other/,
    );
  });

  test('with skip, the count of records includes those that are left out', () => {
    const layout = { invalid: 'skip', count: 3, record: [byte('v', { check: 'v != 255' })] };
    expect(csv('01 ff 02 03', layout)).toBe('v 1 2');
    expect(readTable(hex('01 ff 02 03'), layout, { table: 'skipped' }).rows).toEqual([
      ['1', '1', 'field "v" fails its check'],
    ]);
  });

  test('a CRC by its parameters gives the check value of the catalogue', () => {
    const record = [
      ['', 'pad[9]'],
      calc('a', 'crc(16, 0x8005, 0xFFFF, true, 0, 0, 9)'),
      calc('b', 'crc(16, 0x11021, 0, 0, 0, 0, $at)'),
      calc('c', 'sum(0, 10)'),
    ];
    expect(csv(Buffer.from('123456789'), record)).toBe(`a,b,c ${0x4b37},${0x31c3},`);
  });

  test('a header that fails its check is refused', () => {
    expect(() => csv('01 02', { header: [byte('magic', { check: 'magic == 7' })], record: data })).toThrow(
      /"magic" fails its check/,
    );
  });
});

test('previous keeps floats, text and wide integers from one block of the index to the next', () => {
  const record = [
    byte('k', { hidden: true }),
    ['name', 'char[2]', { if: 'k == 1', hidden: true }],
    calc('last', "k == 1 ? name : previous(last, '-')"),
    calc('half', 'previous(half, 0) + 0.5'),
    calc('wide', 'previous(wide, 1 << 70) + 1'),
  ];
  const table = wholeTable(Buffer.concat([hex('00 01 c3 a9'), Buffer.alloc(5000)]), record);
  const { rows } = readSlice(table, { rows: Float64Array.of(5001, 0) });
  expect(rows).toEqual([
    ['é', '2501', String(2n ** 70n + 5002n)],
    ['-', '0.5', String(2n ** 70n + 1n)],
  ]);
});

test.each([
  [[byte('a', { table: true })], /Only a struct or an array/],
  [
    [
      ['a', 'u8[2]', { table: 'x' }],
      ['b', 'u8[2]', { table: 'x' }],
    ],
    /Another table is named "x"/,
  ],
  [{ main: 'imo', record: [['imu', 'u8[2]', { table: true }]] }, /No table is named "imo". Did you mean "imu"/],
  [
    { header: [['s', [['t', 'u8[2]', { table: true }]]]], record: [byte('a')] },
    /section must be a field of the header itself/,
  ],
  [[byte('n'), ['e', [calc('c', '1')], { count: 'n', table: true }]], /element of this array takes no bytes/],
  [[byte('n'), ['e', [['d', 'bytes[*]']], { count: 'n' }]], /first element would take all/],
  [[byte('a'), byte('b', { if: 'previous(a)' })], /previous works only in a calc/],
  [[byte('a'), ['b', 'bytes[sum(0, 1)]']], /checksum cannot decide where fields lie/],
  [[byte('a', { check: "a == crc('CRC-16/MODBAS', 0, 1)" })], /no CRC named .* Did you mean "CRC-16\/MODBUS"/],
  [[byte('a'), calc('i', '$index')], /only within an array/],
  [Array.from({ length: 4097 }, (_, i) => [`t${i}`, 'u8[1]', { table: true }]), /too many tables: the limit is 4,096/],
])('mistake %# has its cause', (layout, message) => {
  expect(() => endingOf(openDataset(memorySource(hex('')), validateLayout(layout)))).toThrow(message);
});
