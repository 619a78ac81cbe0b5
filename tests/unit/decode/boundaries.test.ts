import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { FileSource } from '../../../src-main/source/file';
import { memorySource } from '../../../src-main/source/source';
import { sandbox } from '../../support/cli';
import { needs, posix } from '../../support/needs';
import { offsetOf, readSlice, readTable, wholeTable } from '../../support/read';

const LAYOUT = [
  ['id', 'u64'],
  ['value', 'i32'],
];

function record(row) {
  const bytes = Buffer.alloc(12);
  bytes.writeBigUInt64LE(2n ** 63n + BigInt(row));
  bytes.writeInt32LE(-(row % 1000) - 1, 8);
  return bytes;
}

const cells = (row) => [String(2n ** 63n + BigInt(row)), String(-(row % 1000) - 1)];

function sparseFile(size, pieces) {
  const path = sandbox().file('sparse.bin');
  const fd = openSync(path, 'w');
  ftruncateSync(fd, size);
  for (const [offset, bytes] of pieces) writeSync(fd, bytes, 0, bytes.length, offset);
  closeSync(fd);
  return path;
}

afterEach(() => vi.unstubAllEnvs());

describe.each(['map', 'read'])('a huge file, by %s', needs(posix('files that are sparse by default')), (io) => {
  test('records that straddle 2^31 and 2^32, and rows past both', () => {
    vi.stubEnv('BYTEGRID_IO', io);
    const middles = [Math.floor(2 ** 31 / 12), Math.floor(2 ** 32 / 12), 2 ** 31, 2 ** 32, 5e9 - 2];
    const rows = middles.flatMap((row) => [row - 1, row, row + 1]);
    const source = FileSource.open(
      sparseFile(
        60e9,
        rows.map((row) => [row * 12, record(row)]),
      ),
    );
    const table = wholeTable(source, LAYOUT);
    expect(table.count).toBe(5e9);
    expect(middles.flatMap((row) => readSlice(table, { first: row - 1, count: 3 }).rows)).toEqual(rows.map(cells));
    expect(readSlice(table, { rows: Float64Array.from(rows).reverse() }).rows).toEqual(rows.map(cells).reverse());
    expect(rows.map((row) => table.dataset.recordAt(row * 12 + 11).row)).toEqual(rows);
    source.close();
  });

  test('records of varying length across 2^32', () => {
    vi.stubEnv('BYTEGRID_IO', io);
    const start = 2 ** 32 - 500;
    const words = Array.from({ length: 300 }, (_, i) => 'x'.repeat(i % 7) + i);
    const bytes = Buffer.concat(words.map((word) => Buffer.from(String.fromCharCode(word.length) + word)));
    const source = FileSource.open(sparseFile(start + bytes.length, [[start, bytes]]));
    const record = [
      ['n', 'u8', { hidden: true }],
      ['word', 'char[n]'],
      ['at', 'calc', { value: '$offset' }],
    ];
    let at = start;
    const expected = words.map((word) => [word, String((at += word.length + 1) - word.length - 1)]);
    expect(readTable(source, { start, record }).rows).toEqual(expected);
    source.close();
  });
});

test('fixed records across batches', () => {
  const rows = Array.from({ length: 50_000 }, (_, row) => row);
  const table = wholeTable(Buffer.concat(rows.map(record)), LAYOUT);
  expect(readSlice(table, { first: 0, count: rows.length }).rows.join()).toBe(rows.map(cells).join());
  expect(readSlice(table, { first: 8191, count: 8194 }).rows.join()).toBe(rows.slice(8191, 16385).map(cells).join());
});

test('varying records across batches, windows and steps of the index, some longer than a window', () => {
  const texts = Array.from({ length: 30_000 }, (_, i) => String(i).repeat(i % 9000 === 1 ? 200_000 : i % 23));
  const bytes = Buffer.from(texts.map((text) => `${text}\0`).join(''));
  expect(readTable(bytes, [['text', 'cstring']]).rows.join('|')).toBe(texts.join('|'));
});

test('the index of 50 million records is under 20 MB', () => {
  const zeros = { ...memorySource(new Uint8Array()), size: 50e6, read: (_offset, target) => target.fill(0) };
  const table = wholeTable(zeros, [
    ['n', 'u8'],
    ['rest', 'bytes[n]'],
  ]);
  expect([table.count, offsetOf(table, 49_999_999)]).toEqual([50e6, 49_999_999]);
  expect(table.stream.index.entries.chunks.reduce((sum, chunk) => sum + chunk.byteLength, 0)).toBeLessThan(20e6);
});
