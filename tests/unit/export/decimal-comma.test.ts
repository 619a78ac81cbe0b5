import { expect, test } from 'vitest';
import { hex, wholeTable } from '../../support/read';
import { zoo } from '../query/support';
import { duckRows, exported } from './support';

test.each([';', ',', '\t'])('with the delimiter %j, only the points of numbers become commas', async (delimiter) => {
  const { table, columns } = zoo(3, 60, true);
  const chosen = columns.filter(({ name }) => name !== 'text');
  const read = async (decimal) => {
    const { path } = await exported(table, {
      delimiter,
      decimal,
      guard: false,
      columns: chosen.map(({ index }) => index),
    });
    return duckRows(
      `from read_csv($1, delim = $2, quote = '"', escape = '"', header = true, all_varchar = true)`,
      path,
      delimiter,
    );
  };
  const withComma = (text, c) =>
    chosen[c].isText || chosen[c].options.time ? text : (text?.replace('.', ',') ?? null);
  expect(await read(',')).toEqual((await read('.')).map((row) => row.map(withComma)));
});

test('a list keeps its points, a negative numeral needs no guard, and Excel is still warned of long numbers', async () => {
  const layout = [
    ['n', 'u8', { hidden: true }],
    ['list', 'f32[n]'],
    ['numeral', 'number[4]'],
    ['long', 'u64', { scale: 0.01 }],
  ];
  const table = wholeTable(hex('02 0000c03f 00002040 2d312e35 ffffffffffffffff'), layout);
  const { text, notes } = await exported(table, { decimal: ',', excel: true });
  expect(text.split('\r\n')[1]).toBe('"[1.5,2.5]","-1,5","184467440737095516,15"');
  expect(notes).toEqual([expect.stringContaining('longer ones in column "long"')]);
});
