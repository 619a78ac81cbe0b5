import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Framer } from '../../../src-main/decode/framing';
import { interleavedBatches } from '../../../src-main/decode/interleaved';
import { KnownRecords } from '../../../src-main/decode/known-records';
import { RecordTable } from '../../../src-main/decode/record-table';
import { RowQueues } from '../../../src-main/decode/row-queues';
import { seeded } from '../../support/random';
import { readSlice, wholeDataset } from '../../support/read';

const KINDS = [
  ['sync', 'u8', { check: 'sync == 1 || sync == 2 || sync == 3' }],
  ['tag', 'u8'],
  ['n', 'u8', { check: 'n + tag != 5' }],
  ['noise', 'u8', { if: 'tag != 3', check: 'noise != 0 || n != 0' }],
  ['many', [['v', 'u8', { check: 'v + n < 6' }]], { if: 'tag == 1', count: 'n', table: true }],
  [
    'outer',
    [
      ['w', 'u8'],
      ['inner', [['x', 'u8']], { table: true }],
    ],
    { if: 'tag == 2', table: true },
  ],
  ['plain', 'u8[n]', { if: 'tag == 3', table: true }],
  ['next', 'u8', { if: 'tag == 0', from: '$offset + $at', check: 'next != 2' }],
  ['place', 'calc', { value: '$row * 1000 + $offset % 1000' }],
];

const LAYOUTS = {
  'kinds with checks': { record: KINDS },
  'a checksum': { record: [...KINDS, ['sum', 'u8', { check: '(sum + xor(1, $at)) % 7 != 0' }]] },
  'a stride': { record: KINDS, size: 7 },
  'a count': { record: KINDS, count: 1500 },
};

/** Gives every table's rows, read whole, from the middle, and together with the others. */
function everything(bytes, layout) {
  const dataset = wholeDataset(bytes, layout, 3000);
  const tables = dataset.tables.filter((table) => table instanceof RecordTable);
  const together = new Map(tables.map(({ name }) => [name, [] as unknown[]]));
  interleavedBatches(tables, { first: 7, count: dataset.records.count - 7 }, (table, batch) => {
    together.get(table.name)!.push(readSlice({ columns: table.columns, batches: () => [batch] }, null).rows);
    for (let i = 0; i < batch.count; i++) {
      together.get(table.name)!.push([batch.row(i), batch.valid(i), batch.offset(i), batch.span(table.columns[0], i)]);
    }
    return true;
  });
  const alone = dataset.tables.map((table) => [
    readSlice(table, { first: 0, count: table.count }),
    readSlice(table, {
      rows: Float64Array.of(0.9, 0.2, 0.5)
        .map((share) => Math.floor(share * table.count))
        .filter((row) => row < table.count),
    }),
  ]);
  return JSON.stringify([alone, [...together], dataset.records.stream.index.progress]);
}

describe.each(['keep', 'skip', 'resync'])('with "invalid": "%s"', (invalid) => {
  test.each(Object.entries(LAYOUTS))('the shortcut is taken, and gives what the framer does: %s', (_name, rest) => {
    // One byte in sixteen is 0, which is no sync word.
    const bytes = seeded(3)
      .bytes(20_000)
      .map((byte) => (byte < 16 ? 0 : 1 + (byte % 3)));
    const examine = vi.spyOn(Framer.prototype, 'examine');
    const queued = vi.spyOn(RowQueues.prototype, 'push');
    onTestFinished(() => void vi.restoreAllMocks());
    const found = everything(bytes, { ...rest, invalid });
    const examined = examine.mock.calls.length;
    expect(queued.mock.calls.length).toBeGreaterThan(500);
    examine.mockClear();
    vi.spyOn(KnownRecords, 'of').mockReturnValue(null);
    expect(found).toBe(everything(bytes, { ...rest, invalid }));
    expect(examined).toBeLessThan(0.8 * examine.mock.calls.length);
  });
});

test('rows stay whole and in order when the queues and the batches fill up', () => {
  // So many tables make a block of the index longer than the queues, and each table's batch short.
  const kinds = Array.from({ length: 400 }, (_, kind) => [
    `kind${kind}`,
    [
      ['value', 'u32'],
      ['rest', `pad[${kind === 2 ? 1000 : 1}]`],
    ],
    { if: `tag == ${kind}`, table: true },
  ]);
  const tags = [...seeded(4).bytes(9000)].map((byte) => (byte < 16 ? 2 : byte % 2));
  const written = { records: [], kind0: [], kind1: [], kind2: [] };
  const records = tags.map((tag, number) => {
    const record = Buffer.alloc(tag === 2 ? 1006 : 7);
    record.writeUInt16LE(tag);
    record.writeUInt32LE(number, 2);
    written.records.push([number, tag]);
    written[`kind${tag}`].push([written[`kind${tag}`].length, number]);
    return record;
  });
  const dataset = wholeDataset(Buffer.concat(records), { record: [['tag', 'u16'], ...kinds] });
  const read = { records: [], kind0: [], kind1: [], kind2: [] };
  const tables = Object.keys(read).map((name) => dataset.table(name));
  interleavedBatches(tables, { first: 0, count: tags.length }, ({ name, columns }, batch) => {
    const { values } = batch.read(columns.at(-1));
    for (let i = 0; i < batch.count; i++) read[name].push([batch.row(i), values[i]]);
    return true;
  });
  expect(read).toEqual(written);
});
