/** The kernel's cells equal the plain formatter's (kernel.test.ts), so only this shows that the kernel makes them. */
import { expect, onTestFinished, test, vi } from 'vitest';
import { KernelMemory } from '../../../src-main/export/kernel-memory';
import { hex, wholeTable } from '../../support/read';
import { exported } from './support';

const ROWS = 50;
const EIGHT = '00 10 5e 5f 00 00 00 00';

/** Exports one column of equal records, and tells who read its values and who made its text. */
async function whoWorks(type, options, bytes, style = {}) {
  const record = hex(`02 ${bytes}`);
  const fields = [
    ['n', 'u8', { hidden: true }],
    ['v', type, options],
  ];
  const table = wholeTable(Buffer.concat(Array(ROWS).fill(record)), { size: record.length, record: fields });
  const [batch] = table.batches({ first: 0, count: 1 });
  const decoded = vi.spyOn(Object.getPrototypeOf(batch), 'read');
  const plainCells = vi.spyOn(KernelMemory.prototype, 'putText');
  const repeatedCells = vi.spyOn(KernelMemory.prototype, 'copyEntry');
  onTestFinished(() => void vi.restoreAllMocks());
  expect((await exported(table, style)).rows).toBe(ROWS);
  const work = {
    reader: decoded.mock.calls.length > 0 ? 'decoder' : 'kernel',
    // Names and separators are put there in the same way, but are fewer than the rows.
    formatter: plainCells.mock.calls.length + repeatedCells.mock.calls.length >= ROWS ? 'plain' : 'kernel',
  };
  vi.restoreAllMocks();
  return work;
}

test.each([
  ...['u8', 'i16be', 'u32', 'i64', 'u16:3', 'bool', 'f32', 'f64', 'uleb128', 'bytes[8]'].map((type) => [
    type,
    {},
    EIGHT,
  ]),
  ...[
    { display: 'hex' },
    { enum: { 0: 'NONE' } },
    { flags: { 4096: 'READY' } },
    { scale: 0.01 },
    { scale: 1 / 3 },
    { time: 'unix-s' },
    { if: 'n == 2' },
  ].map((options) => ['u32', options, EIGHT]),
  ['packed[2]', {}, '12 3c'],
  ['zoned[2]', {}, 'f1 d2'],
  ['uuid', {}, `${EIGHT} ${EIGHT}`],
  ['char[4]', {}, '61 2c c3 a9'],
  ['char[4]', { encoding: 'utf-16le' }, '61 00 e9 00'],
  ['char[2]', { encoding: 'cp037' }, 'c1 c2'],
  ['cstring', {}, '61 62 00'],
  ['u16[n]', {}, EIGHT],
  [[['x', 'f32']], { count: 'n' }, EIGHT],
])('the kernel reads and formats %j with %j', async (type, options, bytes) => {
  for (const format of ['csv', 'jsonl']) {
    expect(await whoWorks(type, options, bytes, { format })).toEqual({ reader: 'kernel', formatter: 'kernel' });
  }
});

test.each([
  ['calc', { value: 'n * 3' }],
  ['ibm32be', {}],
])('the kernel formats the %s that the decoder reads', async (type, options) => {
  expect(await whoWorks(type, options, '41 10 00 00')).toEqual({ reader: 'decoder', formatter: 'kernel' });
});

test('the kernel leaves all to the decoder and the plain formatter when its own text could hold the delimiter', async () => {
  expect(await whoWorks('u32', {}, EIGHT, { delimiter: '.' })).toEqual({ reader: 'decoder', formatter: 'plain' });
});
