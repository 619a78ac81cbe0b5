import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openTable } from '../../../src-main/decode/dataset';
import { parseLayoutText } from '../../../src-main/layout/text';
import { vocabulary } from '../../../src-main/layout/vocabulary';
import { memorySource } from '../../../src-main/source/source';
import { probeTask } from '../../../src-main/worker/probe';
import {
  algorithms,
  checksumOf,
  checksumProbe,
  removeChecksum,
  setChecksum,
} from '../../../src-renderer/editor/messages/checksum';
import { addKind, kindsOf, likeliest, objectionTo, tagProbe } from '../../../src-renderer/editor/messages/kinds';
import { readSyncWord, setSyncWord, syncWordOf } from '../../../src-renderer/editor/messages/sync-word';
import { outlineOf } from '../../../src-renderer/editor/outline';
import { makeTable } from '../../../src-renderer/editor/text-edits';
import { hex, readTable } from '../../support/read';

const KNOWN = algorithms(vocabulary.crcs);
const named = (name) => KNOWN.find((algorithm) => algorithm.name === name);
const json = JSON.stringify;
const rowsOf = (bytes, text, main) => readTable(bytes, { ...parseLayoutText(text), main }).rows;

function ask(bytes, probe) {
  return probeTask.run(openTable(memorySource(bytes), { format: 1, record: [['byte', 'u8']] }), {
    ...probe,
    most: 1000,
  });
}

describe('a sync word', () => {
  test.each(['AA 55', 'aa55', '0xAA55', '0xAA, 0x55', '\\xAA\\x55', ' aa:55 '])('may be typed as %s', (typed) => {
    expect(readSyncWord(typed)).toEqual({ bytes: [0xaa, 0x55] });
  });

  test('may be text, and is refused if it is half a byte or too long', () => {
    expect(readSyncWord('"$M<"')).toEqual({ bytes: [0x24, 0x4d, 0x3c] });
    expect(readSyncWord('AA 5').problem).toMatch(/in hex/);
    expect(readSyncWord('00'.repeat(9)).problem).toMatch(/at most the first 8/);
  });

  test('finds records among other bytes, whatever its length', () => {
    for (const word of ['7e', '00 ff 01', 'ff ee dd cc bb aa 99 88']) {
      const text = setSyncWord('[["v", "u8"]]', [...hex(word)]);
      expect(syncWordOf(outlineOf(text))).toEqual([...hex(word)]);
      expect(rowsOf(hex(`09 ${word} 05 03 03 ${word} 06`), text, 'records')).toEqual([['5'], ['6']]);
    }
  });

  test('takes over a first field that is named like one, and is read from one that is little-endian', () => {
    expect(outlineOf(setSyncWord('[["magic", "u16"]]', [1, 2])).record).toEqual([
      ['magic', 'u16be', { check: 'magic == 0x0102' }],
    ]);
    expect(syncWordOf(outlineOf('[["m", "uint16_t", { "check": "m == 0x55AA" }]]'))).toEqual([0xaa, 0x55]);
  });

  test('keeps a checksum on the same fields when it comes, changes its length and goes', () => {
    let text = setChecksum('[["a", "u8"], ["b", "u8"]]', {
      algorithm: named('XOR'),
      from: 1,
      endian: 'little',
      index: 2,
    });
    const starts = [[1, 2], [1, 2, 3], []].map(
      (word) => checksumOf(outlineOf((text = setSyncWord(text, word))), KNOWN).from,
    );
    expect(starts).toEqual([3, 4, 1]);
  });
});

describe('a checksum', () => {
  // Of the text 123456789, whose bytes add up to 0x1DD. The CRCs' are the check values of the RevEng catalogue.
  test.each([
    ['Sum, 8 bits', 'dd'],
    ['Negated sum, 8 bits', '23'],
    ['Inverted sum, 8 bits', '22'],
    ['XOR', '31'],
    ['Sum, 16 bits', '01dd'],
    ['Negated sum, 16 bits', 'fe23'],
    ['Inverted sum, 16 bits', 'fe22'],
    ['Sum, 32 bits', '000001dd'],
    ['Fletcher', '15dd'],
    ['CRC-16/MODBUS', '4b37'],
    ['CRC-15/CAN', '059e'],
    ['CRC-24/OPENPGP', '21cf02'],
    ['CRC-32/ISO-HDLC', 'cbf43926'],
    ['CRC-64/XZ', '995dc9bbdf1939fa'],
  ])('%s passes a right record and no other, in the trial and in the layout', (name, value) => {
    const bytes = Buffer.concat(['#123456789', '#123456780'].flatMap((text) => [Buffer.from(text), hex(value)]));
    const plain = '{ "invalid": "skip", "record": [["mark", "u8", { "hidden": true }], ["text", "char[9]"]] }';
    const choice = { algorithm: named(name), from: 1, endian: 'big', index: 2 };
    const { records, values } = ask(bytes, checksumProbe(outlineOf(plain), [choice, { ...choice, from: 0 }]));
    expect([records, ...values.map((tally) => tally.find(({ text }) => text === '1')?.count)]).toEqual([
      2,
      1,
      undefined,
    ]);

    const text = setChecksum(plain, choice);
    expect(rowsOf(bytes, text, 'records')).toEqual([['123456789']]);
    expect(checksumOf(outlineOf(text), KNOWN)).toMatchObject({ algorithm: { name }, from: 1, index: 2 });
    expect(outlineOf(removeChecksum(text))).toEqual(outlineOf(plain));
  });

  test('is known in other spellings, and goes into a field that is there', () => {
    const typed = '[["a", "u8"], ["s", "u8", { "check": "s==(SUM(0,$at)&255)" }], ["end", "u8"]]';
    expect(checksumOf(outlineOf(typed), KNOWN).algorithm.name).toBe('Sum, 8 bits');
    const text = setChecksum(typed, { algorithm: named('XOR'), from: 0, endian: 'little', index: 2 });
    expect(outlineOf(text).record.slice(1)).toEqual([
      ['s', 'u8'],
      ['end', 'u8', { check: 'end == xor(0, $at)' }],
    ]);
  });
});

describe('kinds of message', () => {
  const HEAD = [
    ['type', 'u8'],
    ['len', 'u8'],
  ];
  const LOG = hex('01 02 aa bb   09 01 cc   41 00   01 01 dd');

  test.each([
    ['no payload yet', HEAD],
    ['raw bytes as its payload', [...HEAD, ['body', 'bytes[len]']]],
  ])('a record with %s gains tables, and passes over the other kinds', (_, record) => {
    const shared = likeliest({ record });
    expect(shared).toEqual({ tag: 'type', length: 'len' });
    expect(ask(LOG, tagProbe(json(record), shared)).values[0]).toEqual([
      { text: '1', count: 2 },
      { text: '9', count: 1 },
      { text: '65', count: 1 },
    ]);
    const one = addKind(json(record), { ...shared, name: 'one', value: '1' }).text;
    const { text } = addKind(one, { ...likeliest(outlineOf(one)), name: 'my kind', value: 'A' });
    expect(rowsOf(LOG, text, 'one').map((row) => row.at(-1))).toEqual(['aabb', 'dd']);
    expect(rowsOf(LOG, text, 'my kind')).toEqual([['65', '0', '']]);
    expect(rowsOf(LOG, text, 'records')[1]).toEqual(['9', '1', 'cc']);
    expect(objectionTo(outlineOf(text), { ...shared, name: 'x', value: '0x41' })).toMatch(/“my kind” is already/);
    expect(objectionTo(outlineOf(text), { ...shared, name: 'records', value: '2' })).toMatch(/Another table/);
  });

  test('with no length, the tag is added and kinds go before the checksum', () => {
    const checked = setChecksum(setSyncWord('', [0x7e]), {
      algorithm: named('XOR'),
      from: 1,
      endian: 'little',
      index: 1,
    });
    const { text } = addKind(checked, { ...likeliest(outlineOf(checked)), name: 'ping', value: '2' });
    expect(rowsOf(hex('7e 02 05 07   7e 02 05 00'), text, 'ping')).toEqual([['2', '5']]);
  });

  test('a kind joins those that were written by hand, and takes its bytes from the field for all others', () => {
    const record = [
      ...HEAD,
      ['one', [['v', 'u8']], { if: 'type == 1', size: 'len', table: true }],
      ['other', 'bytes[len]', { if: 'type > 1' }],
    ];
    const { text } = addKind(json(record), { ...likeliest({ record }), name: 'nine', value: '9' });
    expect(rowsOf(LOG, text, 'nine')).toEqual([['9', '1', 'cc']]);
    expect(rowsOf(LOG, text, 'one').map((row) => row.at(-1))).toEqual(['170', '221']);
  });

  test('the demo is known for what it is', () => {
    const outline = outlineOf(readFileSync('resources/serial-demo.layout.json', 'utf8'));
    expect(kindsOf(outline).map(({ table }) => table)).toEqual(['imu', 'gps', 'log', 'battery']);
    expect(checksumOf(outline, KNOWN)).toMatchObject({
      algorithm: { name: 'CRC-16/MODBUS' },
      from: 2,
      endian: 'little',
    });
  });
});

test('an array becomes a table, under another name if its own is taken', () => {
  const text = makeTable('[["n", "u8"], ["records", "u8[n]"]]', ['record', 1]);
  expect(rowsOf(hex('02 07 08'), text, 'records2')).toEqual([
    ['2', '7'],
    ['2', '8'],
  ]);
});
