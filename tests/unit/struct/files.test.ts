import { closeSync, openSync, readFileSync, truncateSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { cstring, openFile, StructDecoder, u32 } from '../../../src-main/node/index';
import { sandbox } from '../../support/cli';
import { hex, readTable } from '../../support/read';
import { needs, posix } from '../../support/needs';
import { seeded } from '../../support/random';
import { crossedBytes, crossedLayout } from '../decode/crossed-layouts';

function written(name, bytes) {
  const path = join(sandbox().folder, name);
  writeFileSync(path, bytes);
  return path;
}

async function opened(path, options?) {
  const file = await openFile(path, options);
  onTestFinished(() => file.close());
  return file;
}

/** A .npy file of two records, written from NumPy's description of the format. */
function npy() {
  const header =
    "{'descr': [('id', '<u8'), ('v', '<i2', (2,))], 'fortran_order': False, 'shape': (2,), }".padEnd(117) + '\n';
  return Buffer.concat([
    hex('93 4e554d5059 0100 7600'),
    Buffer.from(header),
    hex('0100000000002000 0200 fdff  0400000000000000 0500 0600'),
  ]);
}

test.each([
  ['a.npy', npy()],
  ['a.npy.gz', gzipSync(npy())],
])('%s opens with no layout', async (name, bytes) => {
  const file = await opened(pathToFileURL(written(name, bytes)));
  expect([...file.rows()]).toEqual([
    { id: 2n ** 53n + 1n, 'v[0]': 2, 'v[1]': -3 },
    { id: 4n, 'v[0]': 5, 'v[1]': 6 },
  ]);
  expect([...file.records()][1]).toEqual({ id: 4n, v: [5, 6] });
  expect(file.notes).toEqual([]);
});

test('the tables of a log, as values and as text, with notes', async () => {
  const layout = {
    invalid: 'resync',
    header: [['version', 'u8']],
    record: [
      ['kind', 'u8', { check: 'kind == 1 || kind == 2', hidden: true }],
      ['ms', 'u8'],
      ['imu', [['x', 'i8', { scale: 0.5 }]], { if: 'kind == 1', table: true }],
      ['log', [['text', 'cstring']], { if: 'kind == 2', table: true }],
    ],
  };
  const file = await opened(written('log.bin', hex('07  01 0a fb  ee ee  02 0b 6f 6b 00')), {
    layout: JSON.stringify(layout),
  });
  expect(file.tables.map(({ name }) => name)).toEqual(['imu', 'log', 'records', 'skipped']);
  expect(file.header()).toEqual({ version: 7 });
  expect([...file.rows('imu'), ...file.rows('log')]).toEqual([
    { ms: 10, x: -5 },
    { ms: 11, text: 'ok' },
  ]);
  expect([...file.rows('imu', { text: true })]).toEqual([{ ms: '10', x: '-2.5' }]);
  expect([...file.rows('skipped')]).toMatchObject([{ offset: 4, length: 2 }]);
  expect(file.notes).toEqual([expect.stringContaining('2 bytes were skipped')]);
  expect(() => [...file.rows()]).toThrow('The file has several tables');
  file.close();
  expect(() => [...file.rows('imu')]).toThrow('The file has been closed.');
});

test('rows hold the stored values of any table', async () => {
  const path = written('any.bin', '');
  const textOf = (value) =>
    value instanceof Uint8Array ? Buffer.from(value).toString('hex') : value === null ? null : String(value);
  let compared = 0;
  for (let seed = 0; seed < 30; seed++) {
    const random = seeded(seed);
    const layout = JSON.parse(JSON.stringify(crossedLayout(random)));
    const bytes = crossedBytes(random);
    writeFileSync(path, bytes);
    const file = await opened(path, { layout }).catch((error) =>
      error.kind === 'layout' ? null : Promise.reject(error),
    );
    for (const { name, columns } of file?.tables ?? []) {
      const expected = readTable(bytes, layout, { table: name, raw: true }).rows;
      // The text of a list is JSON, which has tests of its own.
      const found = [...file.rows(name, { allowLeftover: true })].map((row, i) =>
        columns.map(({ name }, j) => (Array.isArray(row[name]) ? expected[i][j] : textOf(row[name]))),
      );
      expect(found, `seed ${seed}, ${name}`).toEqual(expected);
      compared += found.length;
    }
  }
  expect(compared).toBeGreaterThan(300);
});

test('records of varying size cross the windows that the file is read in', async () => {
  const layout = new StructDecoder([
    ['n', u32],
    ['text', cstring()],
  ]);
  const texts = Array.from({ length: 3000 }, (_, n) => 'x'.repeat(n === 2900 ? 1_100_000 : n % 1500));
  const bytes = Buffer.concat(
    texts.flatMap((text, n) => [Buffer.from(Uint32Array.of(n).buffer), Buffer.from(`${text}\0`)]),
  );
  const file = await opened(written('texts.bin', bytes), { layout });
  for (const records of [[...file.records()], [...file.rows()]]) {
    expect(records.map(({ n, text }) => text === texts[n] && n)).toEqual([...texts.keys()]);
  }
});

test('a file larger than any buffer is read only where it is asked for', needs(posix('sparse files')), async () => {
  const path = written('huge.bin', hex('01000000'));
  const fd = openSync(path, 'r+');
  writeSync(fd, hex('07000000 08000000'), 0, 8, 2 ** 36);
  closeSync(fd);
  const file = await opened(path, { layout: [['n', 'u32']] });
  expect(file.rows().next().value).toEqual({ n: 1 });
  expect([...file.records({ offset: 2 ** 36 })]).toEqual([{ n: 7 }, { n: 8 }]);
  const tail = await opened(path, { layout: { start: 2 ** 36, record: [['n', 'u32']] } });
  expect([...tail.rows()]).toEqual([{ n: 7 }, { n: 8 }]);
});

test('a field may lie in a file beside this one', async () => {
  const path = written('a.idx', hex('03 00'));
  writeFileSync(path.replace(/idx$/, 'TXT'), 'ab\0c\0');
  const file = await opened(path, {
    layout: [
      ['at', 'u8', { hidden: true }],
      ['name', 'cstring', { from: 'at', file: 'txt' }],
    ],
  });
  expect([[...file.rows()], [...file.records()]]).toEqual(Array(2).fill([{ name: 'c' }, { name: 'ab' }]));
});

test('text is read in the encoding that is asked for', async () => {
  const path = written('a.bin', hex('c4 e0'));
  const layout = [['word', 'char[2]']];
  expect([...(await opened(path, { layout, encoding: 'CP1251' })).rows()]).toEqual([{ word: 'Да' }]);
  await expect(openFile(path, { layout, encoding: 'none' })).rejects.toThrow('There is no encoding "none".');
});

test('a file that is unknown, missing, cut short or changed gets our own error', async () => {
  const layout = [['n', 'u16']];
  const path = written('a.bin', hex('0100 0200 03'));
  await expect(openFile(path)).rejects.toThrow('no format that Bytegrid knows');
  await expect(openFile(`${path}.none`, { layout })).rejects.toMatchObject({ kind: 'file' });
  const file = await opened(path, { layout });
  expect(() => [...file.rows()]).toThrow('1 byte is left over');
  expect([...file.rows(undefined, { allowLeftover: true })]).toHaveLength(2);
  const packed = written('a.gz', gzipSync(readFileSync(path).subarray(0, 4)));
  expect([...(await opened(packed, { layout, unpack: 'auto' })).rows()]).toEqual([{ n: 1 }, { n: 2 }]);
  expect((await opened(packed, { layout })).notes).toEqual([expect.stringContaining('compressed with gzip')]);
  truncateSync(path, 2);
  expect(() => [...file.rows()]).toThrow(expect.objectContaining({ kind: 'changed' }));
});
