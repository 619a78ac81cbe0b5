import { expect, test } from 'vitest';
import { keepsRowsOf, openDataset } from '../../../src-main/decode/dataset';
import { endingOf } from '../../../src-main/decode/ending';
import { validateLayout } from '../../../src-main/layout/validate';
import { memorySource } from '../../../src-main/source/source';
import { damagedLog, LOG_LAYOUT } from '../../support/damaged-log';
import { fuzzRuns, seeded } from '../../support/random';
import { hex, readSlice, readTable, wholeDataset } from '../../support/read';

/** The reasons for skipping are our own words, so they are left out. */
function rowsOf(table, slice = { first: 0, count: table.count }) {
  const { rows } = readSlice(table, slice);
  return table.name === 'skipped' ? rows.map((row) => row.slice(0, 2)) : rows;
}

function expectTables(dataset, tables, random, about) {
  for (const table of dataset.tables) {
    const expected = tables[table.name];
    const chosen = expected.slice(0, 30).map(() => random.int(0, expected.length - 1));
    expect(JSON.stringify(rowsOf(table)), `${table.name}, ${about}`).toBe(JSON.stringify(expected));
    expect(rowsOf(table, { rows: Float64Array.from(chosen) }), about).toEqual(chosen.map((row) => expected[row]));
  }
}

test('a damaged log gives exactly its intact frames, and every other byte is skipped', () => {
  for (let seed = 0; seed < fuzzRuns(25); seed++) {
    const random = seeded(seed);
    const damageRate = random.pick([0, 0.002, 0.05, 0.6]);
    const { bytes, tables } = damagedLog(random, random.pick([1, 5, 300, 1500]), { damageRate });
    const dataset = wholeDataset(bytes, LOG_LAYOUT, random.pick([13, 1000, 2 ** 20]));
    expect(dataset.tables.map(({ name }) => name)).toEqual(['imu', 'log', 'samples', 'records', 'skipped']);
    expectTables(dataset, tables, random, `seed ${seed}`);
    expect(endingOf(dataset).notes).toHaveLength(Math.min(1, tables.skipped.length));
  }
});

test('across batches, long stretches of noise and the offset 2^32', () => {
  const random = seeded(1);
  const start = 2 ** 32 - 1_700_000;
  const noise = (frame) => ([0, 9000].includes(frame) ? 1_200_000 : 0);
  const { bytes, tables } = damagedLog(random, 20_000, { start, noise });
  const read = (offset, target) => target.set(bytes.subarray(offset - start, offset - start + target.length));
  const dataset = wholeDataset({ size: start + bytes.length, read }, { ...LOG_LAYOUT, start }, 300_000);
  expectTables(dataset, tables, random, 'past 2^32');
});

test('a log that grows a few bytes at a time ends as the whole one does, and says when rows were taken back', () => {
  const random = seeded(2);
  const { bytes, tables } = damagedLog(random, 400);
  const open = (size) => openDataset(memorySource(bytes.subarray(0, size)), validateLayout(LOG_LAYOUT));
  let dataset = open(0);
  let takenBack = 0;
  for (let size = 0; size < bytes.length;) {
    const earlier = dataset;
    dataset = open((size = Math.min(bytes.length, size + random.int(1, 400))));
    expect(dataset.continueFrom(earlier)).toBe(true);
    const kept = dataset.tables.filter((table, i) => keepsRowsOf(table, earlier.tables[i])).map(({ name }) => name);
    while (!dataset.complete) dataset.extend(dataset.scan(100));
    takenBack += Number(!kept.includes('skipped'));
    for (const name of kept.filter((each) => ['imu', 'skipped'].includes(each))) {
      const before = rowsOf(earlier.table(name));
      expect(JSON.stringify(rowsOf(dataset.table(name)).slice(0, before.length))).toBe(JSON.stringify(before));
    }
  }
  expect(takenBack).toBeGreaterThan(0);
  expectTables(dataset, tables, random, 'grown');
});

test('any byte leads to its record or gap, and rows lead to their parents and children', () => {
  const random = seeded(3);
  const { bytes, tables } = damagedLog(random, 500, { damageRate: 0.2 });
  const dataset = wholeDataset(bytes, LOG_LAYOUT);
  const [samples, skipped] = [dataset.table('samples'), dataset.table('skipped')];
  for (let offset = 0; offset < bytes.length; offset += random.int(1, 60)) {
    const gap = tables.skipped.findIndex(([from, length]) => offset >= +from && offset < +from + +length);
    const record = dataset.recordAt(offset);
    expect(skipped.rowsAt(offset, offset + 1)).toMatchObject(gap < 0 ? { count: 0 } : { first: gap, count: 1 });
    expect(record === null).toBe(gap >= 0);
    if (!record) continue;
    const [ms] = tables.records[record.row];
    const children = tables.samples.flatMap((row, number) => (row[0] === ms ? [number] : []));
    const range = children.length > 0 ? { first: children[0], count: children.length } : { count: 0 };
    expect(bytes.readUInt32LE(record.offset + 5)).toBe(Number(ms));
    expect(samples.rowsOf(record.row)).toMatchObject(range);
    expect(samples.rowsAt(offset, offset + 1)).toMatchObject(range);
    if (children.length > 0) expect(samples.parentRow(children.at(-1))).toBe(record.row);
  }
});

test('noise made of sync words with huge lengths is refused, and its steps stay short', () => {
  const layout = {
    invalid: 'resync',
    record: [
      ['sync', 'u8', { check: 'sync == 0xAA' }],
      ['length', 'u24'],
      ['payload', 'pad[length]'],
      ['sum', 'u32', { check: 'sum == xor(0, $at) + 256' }],
    ],
  };
  const dataset = openDataset(memorySource(Buffer.alloc(8 * 2 ** 20, hex('aa 00 00 40'))), validateLayout(layout));
  let steps = 0;
  for (; !dataset.complete; steps++) dataset.extend(dataset.scan(2 ** 25));
  expect(steps).toBeGreaterThan(8);
  expect(endingOf(dataset)).toMatchObject({
    verdict: 'fatal',
    notes: [expect.stringContaining('false starts'), expect.any(String)],
  });
});

test('a check of the length spares the search that work', () => {
  const record = [
    ['length', 'u24', { check: 'length > 0 && length < 9' }],
    ['payload', 'bytes[length]'],
  ];
  const bytes = Buffer.concat([Buffer.alloc(300_000, hex('ff 40 01')), hex('02 00 00 07 08')]);
  expect(readTable(bytes, { invalid: 'resync', record }).rows).toEqual([['2', '0708']]);
});

test.each([4, 200])(
  'the index of %i kinds takes under two bytes a record, and their slots do not grow with them',
  (kinds) => {
    const cases = Array.from({ length: kinds }, (_, k) => [
      `kind${k}`,
      [['v', 'u8']],
      { if: `kind == ${k}`, table: true },
    ]);
    const bytes = Buffer.from(Array.from({ length: 400_000 }, (_, i) => (i % 2 ? i : (i / 2) % kinds)));
    const dataset = wholeDataset(bytes, [['kind', 'u8'], ...cases]);
    const { plan, index } = dataset.records.stream;
    expect(dataset.tables.map(({ count }) => count)).toEqual([...Array(kinds).fill(200_000 / kinds), 200_000]);
    expect(index.entries.length * 8).toBeLessThan(2 * 200_000);
    expect(plan.slotCount).toBe(3);
  },
);
