import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { guess } from '../../../src-main/formats/guess';
import { memorySource } from '../../../src-main/source/source';
import { seeded } from '../../support/random';
import { readTable } from '../../support/read';
import { be, fuzz, join, le, zeros } from './files';
import { generateLog } from './logs';

const guessOf = (bytes) => guess(memorySource(bytes));
const bestOf = (bytes) => guessOf(bytes).candidates[0].layout;
const repeat = (count, make) => join(Array.from({ length: count }, (_, row) => make(row)));

function sensorLog(pack, count = 500) {
  const random = seeded(1);
  return repeat(count, (row) => [
    pack('u64 u32', 1_700_000_000_000 + row * 1000 + random.int(0, 99), row),
    pack('f32 f64', random.int(-1e6, 1e6) / 777, random.int(1, 1e6) / 333),
    random.pick(['pump\0\0', 'valve\0', 'heater']),
    pack('i16', random.int(-900, 900)),
  ]);
}

test.each([
  ['little', le],
  ['big', be],
])('a %s-endian log gets its fields, with names and types', (endian, pack) => {
  const file = join('SENSOR LOG v1\n', sensorLog(pack));
  const { candidates, remark } = guessOf(file);
  expect(remark).toBeNull();
  expect(candidates[0].summary).toBe(`500 records of 32 bytes from byte 14, ${endian}-endian, 6 fields`);
  expect(candidates[0].layout.record).toEqual([
    ['time', 'u64', { time: 'unix-ms' }],
    ['counter', 'u32'],
    ['float_12', 'f32'],
    ['float_16', 'f64'],
    ['text_24', 'char[6]'],
    ['int_30', 'i16'],
  ]);
  for (const { layout } of candidates) expect(readTable(file, layout).rows.length).toBeGreaterThan(0);
});

test('generated logs get their size and start', () => {
  const logs = Array.from({ length: 10 }, (_, i) => generateLog(500 + i));
  const sized = logs.map((log) => ({ log, best: bestOf(log.bytes) })).filter(({ log, best }) => best.size === log.size);
  expect(sized.length).toBeGreaterThanOrEqual(0.9 * logs.length);
  expect(sized.filter(({ log, best }) => (best.start ?? 0) === log.start).length).toBeGreaterThanOrEqual(
    0.8 * logs.length,
  );
});

test('bytes that are zero but for a short while are no padding', () => {
  const random = seeded(8);
  const log = (fault) => repeat(20_000, (row) => le('u32 f32 u32', row, random.int(1, 1e6) / 333, fault(row)));
  expect(bestOf(log(() => 0)).record.at(-1)).toEqual(['', 'pad[4]']);
  expect(bestOf(log((row) => Number(row >= 3000 && row < 3010))).record.at(-1)).toEqual(['rare_8', 'u32']);
});

test('the erased rest of a flash dump is left out', () => {
  expect(bestOf(join(sensorLog(le), Buffer.alloc(2 ** 20, 0xff)))).toMatchObject({ size: 32, end: 16_000 });
});

test('channels that take turns are still one record each', () => {
  const random = seeded(2);
  const log = repeat(800, (row) => le('u32 u16 u16', 5000 + row * 10, row % 4, 10 ** (row % 4) + random.int(0, 9)));
  expect(bestOf(log).size).toBe(8);
});

test.each([2, 3, 6])('%i channels with the same signal are one record', (channels) => {
  const random = seeded(6);
  let level = 0;
  const frames = repeat(2000, () => le('i16', ...Array(channels).fill((level += random.int(-200, 200)))));
  expect(bestOf(frames).size).toBe(2 * channels);
});

test('a clock that is slower than its records does not join them', () => {
  const random = seeded(7);
  expect(bestOf(repeat(2000, (row) => le('u32 i16', 1_700_000_000 + (row >> 1), random.int(-99, 99)))).size).toBe(6);
});

test('a large record with a small header ends in an array', () => {
  const random = seeded(3);
  const samples = () => Array.from({ length: 1000 }, () => random.int(-3000, 3000));
  const { size, record } = bestOf(repeat(60, (row) => [le('u32', 0xfeedc0de, row), le('i16', ...samples())]));
  expect(size).toBe(2008);
  expect(record.at(-1)).toEqual(['values_8', 'i16[1000]']);
});

test('a terabyte takes a bounded sample', () => {
  let total = 0;
  const read = (offset, target) => {
    total += target.length;
    const [first, skip] = [Math.floor(offset / 12), offset % 12];
    const records = Buffer.alloc(Math.ceil((skip + target.length) / 12) * 12);
    for (let at = 0; at < records.length; at += 12) {
      records.writeUIntLE(first + at / 12, at, 6);
      records.writeFloatLE(Math.sin(first + at / 12), at + 8);
    }
    target.set(records.subarray(skip, skip + target.length));
  };
  const [{ layout }] = guess({ ...memorySource(zeros(0)), size: 12 * 2 ** 37, read }).candidates;
  expect(layout).toMatchObject({
    size: 12,
    record: [
      ['counter', 'u64'],
      ['float_8', 'f32'],
    ],
  });
  expect(total).toBeLessThan(2 ** 23);
});

test('a file with no records gets no guess, and the reason', () => {
  const random = seeded(4);
  const files = [
    [zeros(0), /empty/],
    [zeros(9000), /the same/],
    [join('\x01\x02\x03'), /too few/],
    [random.bytes(50_000), /compressed or encrypted/],
    [gzipSync(random.bytes(20_000).toString('hex')), /gzip/],
    [repeat(2000, () => `${random.int(0, 10 ** random.int(1, 6))},${random.pick(['on', 'off'])}\n`), /text/],
    [repeat(900, () => [le('u32', 7), random.bytes(random.int(0, 90))]), /vary in length/],
  ];
  for (const [file, remark] of files) {
    const found = guessOf(file);
    expect(
      found.candidates.map(({ summary }) => summary),
      String(remark),
    ).toEqual([]);
    expect(found.remark).toMatch(remark);
  }
});

test('records that only mostly have one size are doubted', () => {
  const random = seeded(5);
  const log = sensorLog(le);
  const { candidates, remark } = guessOf(
    repeat(500, (row) => [log.subarray(row * 32, row * 32 + 32), zeros(random.pick([0, 0, 0, 0, 0, 0, 7]))]),
  );
  expect(remark).toMatch(/vary in length/);
  expect(candidates.filter(({ confidence }) => confidence >= 0.35)).toEqual([]);
});

test('every guess about a damaged file is a layout that reads', () => {
  const files = [
    sensorLog(le, 20),
    repeat(40, (row) => le('u8 u16', 1, row)),
    repeat(12, (row) => `row ${row % 10}  \n`),
  ];
  fuzz(files, '', { runs: 30, layoutsOf: (source) => guess(source).candidates.map(({ layout }) => layout) });
});
