import { describe, expect, test, vi } from 'vitest';
import { openTable } from '../../../src-main/decode/dataset';
import { validateLayout } from '../../../src-main/layout/validate';
import { memorySource } from '../../../src-main/source/source';
import { hex, readSlice, readTable, wholeTable } from '../../support/read';

const text = (bytes, layout) =>
  readTable(hex(bytes), layout)
    .rows.map((row) => row.join())
    .join(' ');
const notes = (bytes, layout) => readTable(hex(bytes), layout).notes.join(' ');
const BYTE = [['v', 'u8']];

describe('where fields lie', () => {
  test('`at` gives unions, and the next field follows', () => {
    const union = [
      ['whole', 'u32'],
      ['low', 'u8', { at: 0 }],
      ['next', 'u8'],
    ];
    expect(text('01 02 00 00 03 04 00 00', union)).toBe('513,1,2 1027,3,4');
  });

  test('`at` may come from the record', () => {
    const record = [
      ['to', 'u8'],
      ['v', 'u8', { at: 'to' }],
    ];
    expect(text('02 ff 0a 01 0b', record)).toBe('2,10 1,11');
  });

  test('`bit` lets a bit-field cross a unit', () => {
    const record = [
      ['a', 'u8:6'],
      ['b', 'u8:4', { at: 0, bit: 6 }],
    ];
    expect(text('c1 02', record)).toBe('1,11');
    expect(text('07 40', { endian: 'big', record })).toBe('1,13');
  });

  test('a bit-field that does not fit starts a new unit', () => {
    expect(
      text('1f 0a', [
        ['a', 'u8:5'],
        ['b', 'u8:4'],
      ]),
    ).toBe('31,10');
  });

  test("a nested struct's size skips what its fields leave", () => {
    const record = [
      ['n', 'u8'],
      ['body', [['v', 'u8']], { size: 'n' }],
      ['tail', 'u8'],
    ];
    expect(text('03 01 ff ff 09 01 02 08', record)).toBe('3,1,9 1,2,8');
  });

  test('an array of 4,096 is columns, and a longer one is one cell', () => {
    expect(readTable(Buffer.alloc(4096), [['v', 'u8[4096]']]).names).toHaveLength(4096);
    expect(readTable(Buffer.alloc(4097, 1), [['v', 'u8[4097]']]).rows).toEqual([[`[${Array(4097).fill(1)}]`]]);
  });

  test("a list's cell is JSON, with shown values", () => {
    const item = [
      ['f', 'f16'],
      ['e', 'u8', { enum: { 1: 'A"' } }],
      ['b', 'bool'],
    ];
    expect(
      text('01 007c 01 01', [
        ['n', 'u8'],
        ['v', item, { count: 'n' }],
      ]),
    ).toBe('1,[{"f":"inf","e":"A\\"","b":true}]');
  });
});

describe('where records lie', () => {
  test('the header sets start, size, count and scale', () => {
    const header = [
      ['start', 'u8'],
      ['size', 'u8'],
      ['n', 'u8'],
      ['scale', 'f64be'],
    ];
    const record = [
      ['v', 'u8', { scale: 'header.scale' }],
      ['row', 'calc', { value: '$row' }],
    ];
    const layout = { header, record, start: 'header.start', size: 'header.size', count: 'header.n' };
    expect(text('0c 02 02 3f847ae147ae147b ff 05 ff 64 ff 07', layout)).toBe('0.05,0 1.00,1');
  });

  test('a size from the record itself', () => {
    expect(text('02 ff 01 03 ff ff', { size: 'v', record: BYTE })).toBe('2 1 3');
  });

  test('an end from the size of the file, with a note on what it leaves out', () => {
    expect(text('01 02 03', { end: '$size - 1', record: BYTE })).toBe('1 2');
    expect(notes('01 02 03', { end: '$size - 1', record: BYTE })).toContain('the last 1 byte, from offset 2');
  });

  test('a table goes on from an earlier one when the file has grown', () => {
    const layout = validateLayout([['text', 'cstring']]);
    const grown = openTable(memorySource(Buffer.from('one\0two\0three\0')), layout);
    expect(grown.dataset.continueFrom(wholeTable(Buffer.from('one\0tw'), layout).dataset)).toBe(true);
    expect(grown.count).toBe(1);
    grown.dataset.extend(grown.dataset.scan(100));
    expect(grown.count).toBe(3);
  });
});

describe('bytes that are not what the layout says', () => {
  test.each([
    [
      'a length past the end',
      [
        ['n', 'u64'],
        ['data', 'bytes[n]'],
      ],
      '00'.repeat(8) + 'ff'.repeat(6) + '0000',
      /Record 1 at offset 8 .*"data" needs/,
    ],
    [
      'a length past 2^53',
      [
        ['n', 'u64'],
        ['data', 'bytes[n]'],
      ],
      '00'.repeat(8) + 'ff'.repeat(8),
      /Record 1 at offset 8 .*"data" has the length 18446744073709551615/,
    ],
    [
      'a negative length',
      [
        ['n', 'i8'],
        ['data', 'bytes[n]'],
      ],
      '00 ff',
      /Record 1 at offset 1 .*"data" has the length -1/,
    ],
    [
      'a huge count',
      [
        ['n', 'u32'],
        ['v', 'cstring', { count: 'n' }],
      ],
      '00000000 ffffffff',
      /Record 1 at offset 4 .*"v" needs/,
    ],
    [
      'a division by zero',
      [
        ['n', 'u8'],
        ['data', 'bytes[1 / n]'],
      ],
      '02 00',
      /Record 1 .*"data" has no length/,
    ],
    [
      'text with no end',
      [['v', 'cstring']],
      '00 41 42',
      /2 bytes are left.*"v" does not end before the end of the file/,
    ],
    [
      'a size too small',
      {
        size: 'n',
        record: [
          ['n', 'u8'],
          ['v', 'u8'],
        ],
      },
      '02 00 01 00',
      /Record 1 .*the size 1, but its fields take 2/,
    ],
  ])('%s keeps the rows before it', (_, layout, bytes, note) => {
    const table = readTable(hex(bytes), layout);
    expect(table.rows).toHaveLength(1);
    expect(table.notes.join()).toMatch(note);
  });

  test('a length past the limit is refused before it is loaded', () => {
    let largest = 0;
    const read = (_offset, target) => (target.fill(0x7f), (largest = Math.max(largest, target.length)));
    const table = readTable({ size: 2 ** 40, read }, [
      ['n', 'u32'],
      ['data', 'bytes[n]'],
    ]);
    expect(table.notes[0]).toContain('the limit of 67,108,864 bytes');
    expect(largest).toBeLessThan(2 ** 20);
  });

  test('in records of a fixed size, a bad length spoils only its own record', () => {
    const table = wholeTable(hex('01 41 00 09 42 42 02 43 44'), {
      size: 3,
      record: [
        ['n', 'u8'],
        ['t', 'char[n]'],
      ],
    });
    const { rows, damage } = readSlice(table, { first: 0, count: 3 });
    expect(rows).toEqual([
      ['1', 'A'],
      ['9', null],
      ['2', 'CD'],
    ]);
    expect(damage).toMatchObject({ damaged: { count: 1, first: { row: 1, offset: 3 } } });
  });

  test('a count, start or header that the file cannot meet', () => {
    expect(notes('01', { count: 5, record: BYTE })).toContain('gives 5 records, but the file holds 1');
    expect(notes('01', { start: 9, record: BYTE })).toContain('start at offset 9, but the file has only 1 byte');
    expect(() => notes('01', { header: [['magic', 'u32']], record: BYTE })).toThrow(
      /header does not fit.*"magic" needs 4 bytes/,
    );
  });
});

test('plain records of varying size are read in runs, which give what reading each one does', () => {
  const bytes = Buffer.from(Array.from({ length: 3000 }, (_, i) => `${'x'.repeat(i % 7)}\0`).join(''));
  // A check that always holds keeps a layout from the shortcut.
  const tables = [{}, { check: '$row >= 0' }].map((options) => wholeTable(bytes, [['s', 'cstring', options]]));
  const slice = { first: 70, count: 2900 };
  expect(tables.map((table) => [...table.batches(slice)][0].run?.row)).toEqual([70, undefined]);
  expect(readSlice(tables[0], slice)).toEqual(readSlice(tables[1], slice));
});

test('a channel that lies elsewhere is gathered for a whole batch, not value by value', () => {
  const bytes = Buffer.from(Array.from({ length: 400 }, (_, i) => i % 251));
  const source = memorySource(bytes);
  const gather = vi.spyOn(source, 'gather');
  const { rows } = readTable(source, {
    count: 200,
    record: [
      ['a', 'u8'],
      ['b', 'u8', { from: '200 + $row' }],
    ],
  });
  expect(rows.map(([, b]) => Number(b))).toEqual([...bytes.subarray(200)]);
  expect(gather).toHaveBeenCalledTimes(1);
});
