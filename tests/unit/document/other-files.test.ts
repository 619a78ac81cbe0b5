import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { validateLayout } from '../../../src-main/layout/validate';
import { OtherFiles } from '../../../src-main/document/other-files';
import { hex } from '../../support/read';
import { scratchFolder } from '../../support/scratch';
import { duckRows, jobOn } from '../export/support';

const manner = { format: 'csv', raw: false, guard: true, excel: false, delimiter: ',' };

function othersOf(contents, treatment) {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  for (const [name, bytes] of Object.entries(contents)) writeFileSync(at(name), bytes);
  const usual = { layout: null, unpack: 'auto', table: 'records', filter: '', sort: null, columns: [], manner };
  const files = new OtherFiles(jobOn(null), Object.keys(contents).map(at), { ...usual, ...treatment }, '');
  return { files, at, text: (name) => readFileSync(at(name), 'utf8') };
}

test('each file, packed or not, gets the summary, filter and sort of the table on show', async () => {
  const { files, at, text } = othersOf(
    { 'a.bin': hex('01 02 02 03 03 03 09'), 'b.gz': gzipSync(hex('05 05')) },
    {
      layout: validateLayout([['v', 'u8']]),
      table: { name: 'by v', table: 'records', filter: 'v < 9', keys: ['v'], every: null, aggregates: ['count'] },
      filter: 'count > 1',
      sort: { column: 'count', descending: true },
      columns: ['v', 'count'],
    },
  );
  expect(await files.toFiles([at('a.csv'), at('b.csv')])).toEqual({ files: 2, rows: 3, failures: [], notes: [] });
  expect([text('a.csv'), text('b.csv')]).toEqual(['v,count\n3,3\n2,2\n', 'v,count\n5,2\n']);
});

test('all tables of each file go to a folder of its own', async () => {
  const layout = validateLayout([
    ['k', 'u8'],
    ['one', [['v', 'u8']], { if: 'k == 1', table: true }],
  ]);
  const { files, at } = othersOf({ 'a.bin': hex('01 07'), 'b.bin': hex('02') }, { layout });
  await files.toFolders([at('a'), at('b')]);
  expect([readdirSync(at('a')).sort(), readdirSync(at('b'))]).toEqual([['one.csv', 'records.csv'], ['records.csv']]);
});

test('files of a known format are each read by their own header, and a stranger is named', async () => {
  const npy = (type, bytes) => {
    const header = `{'descr': [('v', '${type}')], 'fortran_order': False, 'shape': (1,), }\n`;
    return Buffer.concat([
      hex('93 4e 55 4d 50 59 01 00'),
      Buffer.of(header.length, 0),
      Buffer.from(header),
      hex(bytes),
    ]);
  };
  const contents = { 'a.npy': npy('<i2', '01 00'), 'x.bin': hex('00'), 'b.npy': npy('>i2', '01 00') };
  const { files, at } = othersOf(contents, { columns: ['v'], manner: { ...manner, format: 'parquet' } });
  expect((await files.joined(at('all.parquet'))).failures).toEqual([
    '"x.bin": It is of no format that Bytegrid knows.',
  ]);
  expect(await duckRows('from read_parquet($1)', at('all.parquet'))).toEqual([
    ['a.npy', '1'],
    ['b.npy', '256'],
  ]);
});
