import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { decodeFileText } from '../../../src-main/layout/file-text';
import { placesRecordsAlike } from '../../../src-main/layout/likeness';
import { parseLayoutText } from '../../../src-main/layout/text';
import { hex, readTable, wholeTable } from '../../support/read';

const typeOf = (written) => parseLayoutText(JSON.stringify([['v', written]])).record[0][1];

function mistakeIn(text) {
  try {
    wholeTable(Buffer.alloc(64), parseLayoutText(text));
  } catch ({ kind, message, place }) {
    return {
      kind,
      message,
      choices: place.choices,
      marked: place.range && text.slice(place.range.from, place.range.to),
    };
  }
  throw new Error('There was no mistake.');
}

describe('the same layout, however it was saved', () => {
  const record = [
    ['température', 'u16', { unit: '€', encoding: undefined }],
    ['name', 'char[4]', { encoding: 'utf-16le' }],
  ];
  const clean = JSON.parse(JSON.stringify({ format: 1, endian: 'big', start: 4096, record }));
  const text = JSON.stringify(clean, null, 2).replaceAll('\n', '\r\n');

  test.each(
    ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'windows-1252'].flatMap((name) => [
      [name, true],
      [name, false],
    ]),
  )('in %s, BOM %s', (encoding, addBOM) => {
    expect(parseLayoutText(decodeFileText(iconv.encode(text, encoding, { addBOM })))).toEqual(clean);
  });

  test('with comments, trailing commas, stray spaces and any letter case', () => {
    const untidy = `// A rig's log.
      { Endian: 'BIG', "start": 4_096, /* in bytes */ "record": [
        [" température ", " UINT16_T ", { "Unit": "€", }],
        ["name", "Char [ 4 ]", { "encoding": "UTF16LE" }],\u00a0
      ], }`;
    expect(parseLayoutText(untidy)).toEqual(clean);
  });

  test.each(['0x10', '"0x10"', '"1_6"', '"0b1_0000"', '"16"', '" 16 "'])('with the offset %s', (start) => {
    expect(
      wholeTable(Buffer.alloc(20), parseLayoutText(`{"start": ${start}, "record": [["v", "u8"]]}`)).stream.start,
    ).toBe(16);
  });

  test.each(['"1,024"', '"1 024"', `"1'024"`])('with the offset %s', (at) => {
    expect(parseLayoutText(`[["v", "u8", {"at": ${at}}]]`).record[0][2]).toEqual({ at: 1024 });
  });
});

test.each(
  Object.entries({
    ...{ uint16_t: 'u16', int32: 'i32', float: 'f32', double: 'f64', DWORD: 'u32', 'unsigned  char': 'u8' },
    ...{ '<f4': 'f32le', '>i2': 'i16be', '|u1': 'u8', '<u8': 'u64le', '|S5': 'char[5]', U32BE: 'u32be', __u64: 'u64' },
    ...{ 'uint8_t[3]': 'u8[3]', 'WORD : 4': 'u16:4', int16_le: 'i16le', char: 'char[1]' },
  }),
)('the type %s is %s', (written, type) => {
  expect(typeOf(written)).toBe(type);
});

test.each([
  ['[["a", "long"]]', /"a".*4 bytes on some systems/, '"long"', ['i32', 'i64']],
  ['[["a", "u4"]]', /Kaitai/, '"u4"', ['u32', 'u8:4']],
  ['[["a", "flaot[3]"]]', /Did you mean f32\[3\]/, '"flaot[3]"', ['f32[3]']],
  ['[["a", "u8", {"scael": 2}]]', /"a", "scael": Unknown option. Did you mean "scale"/, '2'],
  ['[["a", "u8", {"offset": 2}]]', /Did you mean "at"/, '2'],
  ['{"endain": "big", "record": [["a", "u8"]]}', /Did you mean "endian"/, '"big"'],
  ['[["a", "char[2]", {"encoding": "utf-16"}]]', /byte order/, '"utf-16"', ['utf-16le', 'utf-16be']],
  ['[["a", "f32", {"enum": {"1": "A"}}]]', /for whole numbers, not f32/, '{"1": "A"}'],
  ['[["size", "u8"], ["b", "bytes[szie]"]]', /Did you mean "size"/, '"bytes[szie]"'],
  ['[["p", [["x", "u9"]]]]', /Field "p.x"/, '"u9"', ['u16:9']],
  ['[["a", "u8"] ["b", "u8"]]', /Expected a comma/, '['],
  ['[["a", "u8", {"at": 1, "at": 2}]]', /given twice/, '"at"'],
  ['[[“a”, "u8"]]', /straight quotes/, '“'],
  ['{"format": 2, "record": []}', /newer Bytegrid/, '2'],
  ['{"size": 2, "record": [["a", "u32"]]}', /fields take 4 bytes, which is more than 2/],
  ['[["a", "u8", {"scale": "1/100"}]]', /write 1.0\/100/],
  ['[["a.b", "u8"], ["a", [["b", "u8"]]]]', /Two columns are named "a.b"/],
])('%s is a mistake, with its place', (text, message, marked?, choices?) => {
  expect(mistakeIn(text)).toEqual({ kind: 'layout', message: expect.stringMatching(message), marked, choices });
});

test('names are text, never code', () => {
  const names = ['"); process.exit(1); ("', '${process.exit(1)}', 'constructor'];
  const record = [
    ...names.map((name) => [name, 'u8']),
    ['sum', 'calc', { value: names.map((name) => `\`${name}\``).join('+') }],
  ];
  expect(readTable(hex('01 02 03'), record)).toMatchObject({ names: [...names, 'sum'], rows: [['1', '2', '3', '6']] });
  expect(mistakeIn('[["a", "calc", {"value": "toString"}]]').message).toContain('No earlier field is named "toString"');
});

test('only a change of looks keeps the places of records', () => {
  const layout = (type, options?) =>
    parseLayoutText(
      JSON.stringify(
        [
          ['n', type, options],
          ['data', 'bytes[n]'],
        ].map((f) => f.filter(Boolean)),
      ),
    );
  expect(placesRecordsAlike(layout('u8'), layout('u8', { display: 'hex', note: 'length' }))).toBe(true);
  expect(placesRecordsAlike(layout('u8'), layout('u16'))).toBe(false);
  expect(placesRecordsAlike(layout('u8'), layout('u8', { at: 1 }))).toBe(false);
});
