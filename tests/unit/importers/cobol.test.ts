/** Copybooks, against the rules of the Enterprise COBOL Language Reference. */
import { describe, expect, test } from 'vitest';
import { ebcdicCharacters } from '../../../src-main/layout/ebcdic';
import { hex, readTable } from '../../support/read';
import { expectSurvivesEdits, importText, layoutOf, messageOf, rowsOf } from './support';

const CP037 = ebcdicCharacters('cp037')!;

/** Text in EBCDIC, with bytes in hex between angle brackets. */
const data = (text: string) =>
  Buffer.concat(
    text.split(/[<>]/).map((part, i) => (i % 2 ? hex(part) : Buffer.from([...part].map((one) => CP037.indexOf(one))))),
  );

async function read(copybook: string, text: string, settings = {}) {
  return rowsOf(data(text), await importText(copybook, settings, data(text)));
}

test.for([
  ['PIC X(4)', ' A<00>B', 'A B'],
  ['PIC S9(3)V99', '1234N', '-123.45'],
  ['PIC S999 SIGN LEADING', 'J23', '-123'],
  ['PIC S99 SIGN IS TRAILING SEPARATE CHARACTER', '12-', '-12'],
  ['PIC 99PPP', '12', '12000'],
  ['PIC 9P(25)', '7', `7${'0'.repeat(25)}`],
  ['PIC SVPP99 PACKED-DECIMAL', '<012d>', '-0.0012'],
  ['PIC S9(4) COMP', '<fffe>', '-2'],
  ['PIC 9(5)V9 USAGE IS BINARY', '<0001e240>', '12345.6'],
  ['PIC 9(18) COMP-5', '<ffffffffffffffff>', '18446744073709551615'],
  ['PIC 9(5) COMP-X', '<01869f>', '99999'],
  ['PIC 9(3) COMP-6', '<0123>', '123'],
  ['COMP-1', '<c276a000>', '-118.625'],
  ['COMPUTATIONAL-2', '<4110000000000000>', '1'],
  ['PIC $$,$$9.99CR', '$1,234.50CR', '-1234.50'],
  ['PIC ---9', '  -7', '-7'],
  ['PIC Z(3)VZZ-', '  150-', '-1.50'],
  ['PIC 99/99/99', '31/12/99', '31/12/99'],
  ['PIC ZZ.ZZ9,99', ' 1.234,50', '1.234,50'],
  ['PIC N(2)', '<03a90020>', 'Ω'],
  ["PIC X(2) JUST RIGHT VALUE ALL '. '", 'AB', 'AB'],
])('%s', async ([clauses, stored, shown]) => {
  expect(await read(`01 R. 05 V ${clauses}.`, stored + stored)).toEqual([{ V: shown }, { V: shown }]);
});

describe('source formats', () => {
  const card = (number: string, text: string) => `${number}${text.padEnd(66)}PAYROLL1`;
  const FIXED = [
    card('000100', '* 05 HIDDEN PIC X.'),
    card('000200', ' 01  R.'),
    card('000250', '     EJECT'),
    card('AB0300', "     05  FIRST-NAME PIC X(2) VALUE 'A. 05 B PIC X"),
    card('000400', "-    'MORE'."),
    card('000450', 'D    05  TRACE PIC X.'),
    card('      ', '     05  N PIC S9(3) COM'),
    card('000600', '-    P-3.'),
  ];
  test.for([
    ['fixed', FIXED.join('\n')],
    ['fixed, with CRLF and the end mark of DOS', `${FIXED.join('\r\n')}\r\n\x1a`],
    ['fixed, with CR', FIXED.join('\r')],
    ['free', '*> A comment.\n01 R.\n  05 FIRST-NAME pic xx. *> 05 X PIC X.\n  05 N, pic s999; comp-3.'],
    ['free, with the levels where a sequence number would be', '    05 FIRST-NAME PIC XX.\n    05 N PIC S999 COMP-3.'],
    ['tabs', '\t01 R.\n\t\t05 FIRST-NAME\tPIC XX.\n\t\t05 N\tPIC S999 COMP-3'],
    [
      'past column 72',
      `       01 R.\n       05 FIRST-NAME PIC XX.\n${'       05 N PIC S999'.padEnd(72)}COMP-3\n       .`,
    ],
    [
      'a program',
      `IDENTIFICATION DIVISION. PROGRAM-ID. P. DATA DIVISION. FILE SECTION. FD F RECORDING MODE F.
01 R. 05 FIRST-NAME PIC XX. 05 N PIC S999 COMP-3. 66 OTHER RENAMES N. PROCEDURE DIVISION. STOP RUN.`,
    ],
  ])('%s', async ([, text]) => {
    expect(await read(text, 'AL<123d>')).toEqual([{ 'FIRST-NAME': 'AL', N: '-123' }]);
  });
});

test('groups, OCCURS, REDEFINES, FILLER and clauses that groups hand down', async () => {
  const copybook = `01 R.
05 G COMP-3. 10 A PIC 9 OCCURS 2 INDEXED BY I, J.
05 FILLER PIC X.
05 WHOLE PIC X(4).
05 PART REDEFINES WHOLE PIC X.
05 REDEFINES WHOLE SIGN LEADING SEPARATE. 10 B PIC S9. 10 PIC X. 10 C PIC 9.
05 ROW OCCURS 2 ASCENDING KEY IS D. 10 D PIC X. 10 D PIC 9.`;
  expect(await read(copybook, '<1f2f>?-5?6X1Y2')).toEqual([
    {
      'G.A[0]': '1',
      'G.A[1]': '2',
      WHOLE: '-5?6',
      PART: '-',
      'FILLER.B': '-5',
      'FILLER.C': '6',
      'ROW[0].D': 'X',
      'ROW[0].D_2': '1',
      'ROW[1].D': 'Y',
      'ROW[1].D_2': '2',
    },
  ]);
});

test('SYNCHRONIZED adds slack bytes before an item and at the end of each occurrence', async () => {
  const copybook = `01 R. 05 A PIC X.
05 T OCCURS 2. 10 B PIC X. 10 C PIC S9(6) COMP SYNC. 10 D PIC S9(3) COMP SYNC. 10 E PIC X(5).
05 F PIC S9(12) COMP SYNC.`;
  const [row] = await read(copybook, 'AB??<000000010002>EEEEE??b??<000000030004>eeeee?????<0000000000000005>');
  expect(Object.values(row)).toEqual(['A', 'B', '1', '2', 'EEEEE', 'b', '3', '4', 'eeeee', '5']);
});

test('level 88 names values', async () => {
  const copybook = `01 R. 05 KIND PIC 9. 88 NONE VALUE ZERO. 88 SALE VALUE 1.
05 STATE PIC XX. 88 KNOWN VALUES 'A' THRU 'Z'. 88 OPEN VALUE "O". 88 ODD VALUES ARE 'x', '''' SPACES.
05 AGE PIC 99. 88 CHILD VALUE 0 THROUGH 12.`;
  expect((await read(copybook, "1O 050B 132' 120? 99")).map((row) => Object.values(row).join())).toEqual([
    'SALE,O,OPEN,5,CHILD',
    'NONE,B,KNOWN,13,',
    "2,',ODD,12,CHILD",
    'NONE,?,,99,',
  ]);
});

describe('OCCURS DEPENDING ON', () => {
  const copybook = `01 R. 05 H. 10 N PIC 9.
05 G. 10 T PIC XX OCCURS 0 TO 3 DEPENDING ON N OF H.
05 LAST PIC X. 05 DIGIT REDEFINES LAST PIC 9.`;
  const rows = ['1,AA,,,7,7', '3,BB,CC,DD,8,8', '0,,,,9,9'];

  test.for([
    [{}, '1AA7????3BBCCDD809??????'],
    [{ odo: 'full' }, '1AA????73BBCCDD80??????9'],
    [{ odo: 'tight' }, '1AA73BBCCDD809'],
    [{ recfm: 'v' }, '<00080000>1AA7<000c0000>3BBCCDD8<00060000>09'],
    [{ recfm: 'vb' }, '<0018000000080000>1AA7<000c0000>3BBCCDD8<8000000a00060000>09'],
    [{ recfm: 'v', rdw: 'exclusive' }, '<00040000>1AA7<00080000>3BBCCDD8<00020000>09'],
    [{ recfm: 'v', rdw: 'little' }, '<00000400>1AA7<00000800>3BBCCDD8<00000200>09'],
  ])('%j', async ([settings, text]) => {
    expect((await read(copybook, text, settings)).map((row) => Object.values(row).join())).toEqual(rows);
    if (!settings.recfm) return;
    const found = await importText(copybook, {}, data(text));
    expect(found.conventions).toMatchObject(settings);
    expect(found.notes).toEqual([expect.stringContaining(`--recfm ${settings.recfm}`)]);
  });

  test('a VB data set that lost its blocks in transfer is read all the same', async () => {
    const bytes = data('<00080000>1AA7<00060000>09');
    const imported = await importText(copybook, { recfm: 'vb' }, bytes);
    expect(rowsOf(bytes, imported).map((row) => row.LAST)).toEqual(['7', '9']);
    expect(imported.notes).toEqual([expect.stringContaining('there are no blocks')]);
  });

  test('the other convention is offered, and a count that is too large is noted', async () => {
    const imported = await importText(copybook);
    expect(imported.offers).toMatchObject([{ flags: '--odo full' }]);
    const short = await importText('01 R. 05 N PIC 9. 05 T PIC X OCCURS 2 DEPENDING N.');
    expect(readTable(data('2AB3AB'), layoutOf(short)).notes).toEqual([expect.stringContaining('invalid')]);
  });

  test('a long table is one cell, and tables nest', async () => {
    const nested = `01 R. 05 N PIC 9. 05 LONG PIC 9 OCCURS 999 DEPENDING N.
05 T OCCURS 2 DEPENDING N. 10 M PIC 9. 10 U PIC X OCCURS 2 DEPENDING M. 05 E PIC X.`;
    expect((await read(nested, '2781A2BCE', { odo: 'tight' })).map((row) => Object.values(row).join())).toEqual([
      '2,[7,8],1,A,,2,B,C,E',
    ]);
  });
});

test('records that are shorter or longer than their copybook', async () => {
  const text = '<00090000>ABC<0001><00060000>AB<000a0000>ABC<0002ff>';
  const imported = await importText('01 R. 05 A PIC X(3). 05 N PIC 9(4) COMP.', { recfm: 'v' }, data(text));
  expect(rowsOf(data(text), imported).map((row) => Object.values(row).join())).toEqual(['ABC,1,', 'AB,,', 'ABC,2,ff']);
  expect(imported.notes).toEqual(['Records have up to 6 bytes, of which the copybook describes 5.']);
});

test('the numbers that a short record lacks are empty, in tables and in blocks too', async () => {
  const copybook = `01 R. 05 A PIC X. 05 G OCCURS 2. 10 N PIC 9 COMP.
05 FEW PIC 9 COMP OCCURS 2. 05 MANY PIC 9 COMP OCCURS 300.`;
  const text = '<00250000 00070000>A<0001 000b0000>B<000100020003 000f0000>C<00010002000300040005>';
  expect((await read(copybook, text, { recfm: 'vb' })).map((row) => Object.values(row).join())).toEqual([
    'A,1,,,,[]',
    'B,1,2,3,,[]',
    'C,1,2,3,4,[5]',
  ]);
});

test('a table that is empty still starts after a short REDEFINES', async () => {
  const copybook =
    '01 R. 05 N PIC 9. 05 A PIC XX. 05 B REDEFINES A PIC X. 05 T PIC X OCCURS 1 DEPENDING N. 05 E PIC X.';
  expect((await read(copybook, '0ABE1CDTF', { odo: 'tight' })).map((row) => row.E)).toEqual(['E', 'F']);
});

test('line ends after fixed records are passed over', async () => {
  const bytes = Buffer.from('AB1\r\nCD2\r\nEF3\r\n');
  const imported = await importText('01 R. 05 A PIC XX. 05 N PIC 9.', { encoding: 'ascii' }, bytes);
  expect(rowsOf(bytes, imported).map((row) => row.A + row.N)).toEqual(['AB1', 'CD2', 'EF3']);
});

test("a PC compiler's conventions are offered", async () => {
  const copybook = '01 R. 05 A PIC X(9). 05 B PIC 99 COMP. 05 C PIC 9(4) COMP-5. 05 D PIC 9(4) COMP. 05 F COMP-1.';
  const bytes = Buffer.concat([Buffer.from('12345678 '), hex('07 0100 0002 0000c03f')]);
  const { offers } = await importText(copybook, {}, bytes);
  expect(offers.map(({ flags }) => flags)).toEqual(['--floats ieee', '--encoding latin1', '--binary-size 1-2-4-8']);
  const imported = await importText(copybook, { ...offers[1].change, ...offers[2].change }, bytes);
  expect(rowsOf(bytes, imported)).toEqual([{ A: '12345678', B: '7', C: '1', D: '2', F: '1.5' }]);
});

test('each level 01 is a record, as long as the longest if the file says so', async () => {
  const copybook = '01 HEAD. 05 A PIC XX. 01 DETAIL. 05 B PIC X(5).';
  expect((await importText(copybook)).structs).toEqual(['HEAD', 'DETAIL']);
  expect(await read(copybook, 'AB???CD???EF???')).toEqual([{ A: 'AB' }, { A: 'CD' }, { A: 'EF' }]);
  expect(await read(copybook, 'ABCDE', { struct: 'detail' })).toEqual([{ B: 'ABCDE' }]);
});

test.for([
  ['01 R.\n05 A PIC X\n05 B PIC X.', 'Line 3, column 1: "05" is not a clause that Bytegrid knows. Is a period missing'],
  ['01 R.\n05 A PIC 9.\n88 B VALUE 1\n05 C PIC X.', 'Line 4, column 4: A value was expected'],
  ['01 R.\n05 A PIC X(N).', 'Line 2, column 10: "(N)" is not understood'],
  ['01 R.\n05 A PIC 9 COMP-9.', 'Line 2, column 12: "COMP-9"'],
  ['01 R.\n05 A PIC X.\nCOPY OTHER.', 'Line 3, column 1: Other copybooks'],
  ['01 R.\n05 A PIC X.\n05 B.', 'Line 3, column 4: An item needs a PICTURE'],
  ['01 R.\n05 A PIC X COMP-3.', 'needs a PICTURE of 9'],
  ['01 R.\n05 A PIC X. 05 B PIC X.\n05 C REDEFINES A PIC X.', 'Line 3, column 16: "A" is not the item just before'],
  ['01 R.\n05 A PIC X OCCURS 3 DEPENDING N.\n05 B PIC X.', 'Line 2, column 31: "N" is no earlier item'],
  ["01 R.\n05 A PIC X VALUE 'A.\n05 B PIC X.", 'Line 2, column 18: The closing quote'],
  ['01 R.\n05 A PIC 9(39).', 'limit of 38 digits'],
  ['01 R.\n05 G OCCURS 99999. 10 A PIC X(99999).', 'limit of 67,108,864 bytes'],
  [`${Array.from({ length: 30 }, (_, i) => `${i + 1} G.`).join('\n')} 49 A PIC X.`, 'limit of 24 levels'],
])('%j is refused', async ([text, message]) => {
  expect(messageOf(await importText(text))).toContain(message);
});

test('a short copybook cannot ask for an endless layout', async () => {
  const tables = '05 T PIC X OCCURS 200 DEPENDING N.\n'.repeat(600);
  expect(messageOf(await importText(`01 R. 05 N PIC 9.\n${tables}`))).toContain('limit of 100,000 fields');
});

test('edited text gives a layout or a message', async () => {
  const copybook = `       01 R.
           05 N PIC 9. 88 ONE VALUE 1. 05 G. 10 K PIC X. 88 YES VALUE 'Y'.
           10 T OCCURS 1 TO 3 DEPENDING ON N. 15 A PIC S9V9 COMP-3.
           15 FILLER PIC X. 15 B PIC Z9.9- OCCURS 2.
           05 W PIC X(8). 05 V REDEFINES W. 10 F COMP-1.
           10 S PIC S9(2) SIGN LEADING. 01 Q. 05 Y PIC 9(4) COMP SYNC.`;
  await expectSurvivesEdits('cobol', copybook, [
    {},
    { odo: 'full' },
    { odo: 'tight' },
    { recfm: 'v' },
    { recfm: 'vb' },
  ]);
});
