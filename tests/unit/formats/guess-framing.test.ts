import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { guess } from '../../../src-main/formats/guess';
import { memorySource } from '../../../src-main/source/source';
import { seeded } from '../../support/random';
import { readTable, wholeDataset } from '../../support/read';
import { satelliteCapture } from '../../support/satellite-capture';
import { be, fuzz, join, le, zeros } from './files';
import { generateCapture, judgeCapture, STYLES } from './framed-captures';

const bestOf = (bytes) => guess(memorySource(bytes)).candidates[0];
const repeat = (count, make) => join(Array.from({ length: count }, (_, row) => make(row)));
const factsOf = ({ findings }) => Object.fromEntries(findings.map(({ label, text }) => [label, text]));
const countsOf = (bytes, layout) =>
  Object.fromEntries(wholeDataset(bytes, layout).tables.map(({ name, count }) => [name, count]));
const withCrc = (...parts) => join(parts, le('u32', crc32(join(parts))));

test('a capture with a kind of two bytes gets a table for each kind, and says what was found', () => {
  const bytes = satelliteCapture();
  const best = bestOf(bytes);
  expect(best.summary).toBe('Frames that start with C4 7B, 3 kinds, Fletcher checksum: 297 of 300 frames pass');
  expect(factsOf(best)).toEqual({
    'Sync word': 'C4 7B',
    Length: 'u16le at byte 4, which counts the payload',
    Kind: 'u16be at byte 2, with 3 values',
    Checksum: 'Fletcher checksum from byte 2, little-endian',
  });
  expect(countsOf(bytes, best.layout)).toMatchObject({ kind_0102: 100, kind_0202: 99, kind_0107: 98, other: 0 });
  const { names, rows } = readTable(bytes, best.layout, { table: 'kind_0102' });
  expect(names).toEqual(['counter', 'float_10']);
  expect(rows[1][0]).toBe('5003');
});

test.each([...new Set(STYLES)])('generated captures of the style "%s" are framed', (style) => {
  for (const seed of [11, 12]) {
    const capture = generateCapture(seed, style);
    expect(judgeCapture(capture, bestOf(capture.bytes)?.layout), capture.about).toMatchObject({ all: true });
  }
});

test('a checksum that is not a known one is not claimed, and the frames are still found', () => {
  const random = seeded(1);
  const bytes = repeat(400, () => {
    const kind = random.int(1, 3);
    const body = join('\xfe\xca', le('u8', kind * 5, kind), random.bytes(kind * 5));
    // The checksum is right for the first kind alone.
    return [body, le('u32', crc32(body) + kind - 1)];
  });
  expect(bestOf(bytes).summary).toBe('Frames that start with FE CA, 3 kinds: 400 of 400 frames pass');
});

test('very many kinds make a layout that reads, and a kind that the sample lacked is kept', () => {
  const random = seeded(2);
  const frame = (kind) => withCrc('\x5a\xa5', be('u8 u16', kind, 4 + (kind % 9)), random.bytes(4 + (kind % 9)));
  const bytes = repeat(1500, (row) => frame(row % 110));
  const counts = countsOf(join(bytes, frame(200)), bestOf(bytes).layout);
  expect(counts).toMatchObject({ kind_00: 14, kind_6D: 13, other: 1, skipped: 0 });
});

test('a length that counts samples is found with its unit', () => {
  const random = seeded(3);
  const bytes = repeat(400, () => {
    const count = random.int(1, 12);
    return withCrc('\xa5\x5a', le('u8', count), random.bytes(6 * count));
  });
  expect(factsOf(bestOf(bytes)).Length).toBe('u8 at byte 2, which counts units of 6 bytes, to which the frame adds 7');
});

test('blocks give their samples, also when the unused ones are left over from the block before', () => {
  const random = seeded(4);
  const buffer = zeros(256);
  const levels = [];
  const bytes = repeat(200, (row) => {
    const count = random.int(5, 62);
    le('u32 u16', 9000 + row, count).copy(buffer);
    for (let i = 0; i < count; i++) buffer.writeFloatLE(levels[levels.push(random.int(1, 1e6) / 64) - 1], 8 + 4 * i);
    return Buffer.from(buffer);
  });
  const { layout } = bestOf(bytes);
  expect(layout.size).toBe(256);
  expect(readTable(bytes, layout).rows.map((row) => Math.fround(Number(row.at(-1))))).toEqual(levels);
});

test('records that never slip stay plain, with a check if they have a checksum', () => {
  const random = seeded(5);
  const body = (row) => ['\xaa\x55\xcc\x33', le('u32 f32', 70_000 + row, random.int(1, 1e6) / 333)];
  const plain = bestOf(repeat(500, body)).layout;
  expect(plain.size).toBe(12);
  expect(plain.invalid).toBeUndefined();

  const bytes = join(
    'LOG 1.0\n',
    repeat(500, (row) => withCrc(body(row))),
  );
  const { layout } = bestOf(bytes);
  expect(layout).toMatchObject({ start: 8, size: 16 });
  expect(readTable(bytes, layout)).toMatchObject({ names: ['sync', 'counter', 'float_8', 'checksum'], notes: [] });
});

test('every guess about a damaged capture is a layout that reads', () => {
  const files = [...new Set(STYLES)].map((style) => generateCapture(20, style).bytes.subarray(0, 3000));
  fuzz(files, '', { runs: 18, layoutsOf: (source) => guess(source).candidates.map(({ layout }) => layout) });
});
