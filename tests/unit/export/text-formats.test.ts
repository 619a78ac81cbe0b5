import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hex, wholeTable } from '../../support/read';
import { parseCsv } from '../../support/samples';
import { duckRows, exported } from './support';
import { bytesOf, integers, range, texts } from './values';

/** A table whose second column holds these texts. */
const textTable = (cells, name = 't') =>
  wholeTable(Buffer.from(cells.map((cell) => `\x07${cell}\0`).join('')), [
    ['n', 'u8'],
    [name, 'cstring'],
  ]);

const FIELDS = texts(40, 500);

/** Valid UTF-8 of every awkward kind. */
const AWKWARD = range(0, 500).map((i) => FIELDS.toString('utf8', i * 40, i * 40 + 40).split('\0')[0]);

describe('CSV', () => {
  test.each([
    ['plain text', 'plain text'],
    [' spaces ', ' spaces '],
    ['', ''],
    ['a,b', '"a,b"'],
    ['say "hi"', '"say ""hi"""'],
    ['two\nlines', '"two\nlines"'],
    ['a\rb', '"a\rb"'],
    ['=1+1', "'=1+1"],
    ['+cmd', "'+cmd"],
    ['-', "'-"],
    ['-1-1', "'-1-1"],
    ['@SUM(1,2)', '"\'@SUM(1,2)"'],
    ['\tx', "'\tx"],
    ['\rx', '"\'\rx"'],
    ['-2.5', '-2.5'],
    ['+1e-3', '+1e-3'],
    ['a=b', 'a=b'],
  ])('%j is written %j, as a cell and as a name', async (text, cell) => {
    expect((await exported(textTable([text]))).text).toBe(`n,t\n7,${cell}\n`);
    const named = wholeTable(hex('01 01'), [
      ['n', 'u8'],
      ['e', 'u8', { enum: { 1: text } }],
    ]);
    expect((await exported(named)).text).toBe(`n,e\n1,${cell}\n`);
  });

  test('the guard counts cells, with the names of columns, and can be turned off', async () => {
    const table = textTable(['=a', 'b', '-c'], '=name');
    expect(await exported(table)).toMatchObject({
      text: "n,'=name\n7,'=a\n7,b\n7,'-c\n",
      notes: [expect.stringMatching(/^3 cells/)],
    });
    expect(await exported(table, { guard: false })).toMatchObject({ text: 'n,=name\n7,=a\n7,b\n7,-c\n', notes: [] });
  });

  test('unguarded text reads back as it was', async () => {
    const [, ...rows] = parseCsv((await exported(textTable(AWKWARD), { guard: false })).text);
    expect(rows.map(([, text]) => text)).toEqual(AWKWARD);
  });

  test.each([
    [';', 'n;t\n7;a,b\n7;"c;d"\n7;e§¦\n'],
    ['\t', 'n\tt\n7\ta,b\n7\tc;d\n7\te§¦\n'],
    ['§', 'n§t\n7§a,b\n7§c;d\n7§"e§¦"\n'],
    ['©', 'n©t\n7©a,b\n7©c;d\n7©e§¦\n'],
    ['7', 'n7t\n"7"7a,b\n"7"7c;d\n"7"7e§¦\n'],
  ])('the delimiter %j decides what is quoted', async (delimiter, text) => {
    expect((await exported(textTable(['a,b', 'c;d', 'e§¦']), { delimiter })).text).toBe(text);
  });

  test.each(['', ',,', '"', '\n'])('the delimiter %j is refused', (delimiter) =>
    expect(exported(textTable([]), { delimiter })).rejects.toThrow(/one character/),
  );

  test('columns come in the order chosen, and only CSV may have one twice', async () => {
    const table = textTable(['a']);
    expect((await exported(table, { columns: [1, 0, 1] })).text).toBe('t,n,t\na,7,a\n');
    await expect(exported(table, { columns: [1, 1], format: 'jsonl' })).rejects.toThrow(/"t" is chosen twice/);
  });
});

describe('for Excel', () => {
  const notes = async (bytes, type) => (await exported(wholeTable(bytes, [['v', type]]), { excel: true })).notes;

  test('there is a BOM, and rows end in CRLF', async () => {
    const { path } = await exported(textTable(['é\nx']), { excel: true });
    expect(readFileSync(path, 'latin1')).toBe('\xef\xbb\xbfn,t\r\n7,"\xc3\xa9\nx"\r\n');
  });

  test('a note tells of more than 15 digits', async () => {
    expect(await notes(bytesOf(BigInt64Array.of(-999_999_999_999_999n, 10n ** 18n)), 'i64')).toEqual([]);
    expect(await notes(bytesOf(BigInt64Array.of(1_000_000_000_000_001n)), 'i64')).toEqual([
      expect.stringMatching(/15 digits.*"v"/),
    ]);
  });

  test('a note tells of more rows than a sheet has below the header', async () => {
    expect(await notes(new Uint8Array(1_048_575), 'u8')).toEqual([]);
    expect(await notes(new Uint8Array(1_048_576), 'u8')).toEqual([expect.stringMatching(/first 1,048,575 of/)]);
  });

  test('a note tells of a cell that is too long', async () => {
    expect(await notes(Buffer.from(`${'é'.repeat(32_767)}\0`), 'cstring')).toEqual([]);
    expect(await notes(Buffer.from(`${'é'.repeat(32_768)}\0`), 'cstring')).toEqual([expect.stringMatching(/32,767/)]);
  });
});

describe('JSON Lines', () => {
  test('DuckDB reads 64-bit integers exactly', async () => {
    const bytes = integers(200);
    const table = wholeTable(bytes, [
      ['u', 'u64'],
      ['i', 'i64', { at: 0 }],
    ]);
    const { path } = await exported(table, { format: 'jsonl' });
    expect(await duckRows(`from read_ndjson($1, columns = {u: 'UBIGINT', i: 'BIGINT'})`, path)).toEqual(
      range(0, table.count).map((row) => [bytes.readBigUInt64LE(row * 8), bytes.readBigInt64LE(row * 8)].map(String)),
    );
  });

  test('text and names read back as they were, with no guard', async () => {
    const { text } = await exported(textTable(AWKWARD, '="\\'), { format: 'jsonl' });
    expect(
      text
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual(AWKWARD.map((t) => ({ n: 7, '="\\': t })));
  });

  test('numbers, bools and arrays are bare, an empty cell is null, and all else is a string', async () => {
    const table = wholeTable(hex('cdcccc3d 0000c07f 3430 01 09 1d 00000000 02 01ff'), [
      ['f', 'f32'],
      ['nan', 'f32'],
      ['scaled', 'i16', { scale: 0.01 }],
      ['bool', 'bool'],
      ['enum', 'u8', { enum: { 1: 'BUY' } }],
      ['hex', 'u8', { display: 'hex' }],
      ['time', 'u32', { time: 'unix-s' }],
      ['n', 'u8'],
      ['list', 'i8[n]'],
      ['absent', 'u8', { if: 'n == 0' }],
    ]);
    expect((await exported(table, { format: 'jsonl' })).text).toBe(
      '{"f":0.1,"nan":"NaN","scaled":123.40,"bool":true,"enum":"9","hex":"0x1D","time":"1970-01-01T00:00:00Z",' +
        '"n":2,"list":[1,-1],"absent":null}\n',
    );
  });
});
