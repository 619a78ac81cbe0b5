import { expect, test } from 'vitest';
import { sandbox } from '../../support/cli';

const fields = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const nested = (levels, options = {}) => (levels === 0 ? 'u8' : [['a', nested(levels - 1, options), options]]);
const calcs = (count) => [['c0', 'u8'], ...fields(count, (i) => [`c${i + 1}`, 'calc', { value: `c${i} + c${i}` }])];

/** The sandbox's time limit and a small heap stop anything that would run away. */
function exportFirstRow(layout) {
  const { file, run } = sandbox({ NODE_OPTIONS: '--max-old-space-size=256' });
  return run(
    'export',
    file('data.bin', Buffer.alloc(20_000, 1)),
    '--layout',
    file('layout.json', layout),
    '--rows',
    '0:1',
  );
}

test.each([
  ['columns', fields(16_385, (i) => [`f${i}`, 'u8']), '16,384'],
  ['columns from arrays of arrays', [['v', 'u8[4096][4096][4096]']], '16,384'],
  ['hidden fields', [['v', 'u8[4096][4096][4096]', { hidden: true }]], '131,072'],
  ['empty structs', [['v', [['w', [['x', [], { count: 4096 }]], { count: 4096 }]], { count: 4096 }]], '131,072'],
  ['nested structs', nested(33), '32 levels'],
  ['nested brackets', '['.repeat(1e6), '32 levels'],
  ['text', `[${' '.repeat(17e6)}]`, '16,777,216'],
  ['record size', [['v', 'bytes[67108865]']], '67,108,864'],
  ['header size', { header: [['v', 'bytes[67108865]']], record: [['v', 'u8']] }, '67,108,864'],
  ['parentheses', [['v', 'calc', { value: `${'('.repeat(30_000)}1${')'.repeat(30_000)}` }]], '512 levels'],
  ['operators', [['v', 'calc', { value: `1${'+1'.repeat(30_000)}` }]], '512 levels'],
  ['calc fields', calcs(2000), '512 levels'],
  ['a name', [['x'.repeat(1025), 'u8']], '1,024'],
])('past the limit on %s comes a refusal that names it', (_, layout, limit) => {
  const { status, stderr } = exportFirstRow(layout);
  expect(stderr).toContain(`the limit is ${limit}`);
  expect(status).toBe(2);
});

test.each([
  ['16,384 columns', fields(16_384, (i) => [`f${i}`, 'u8']), Array(16_384).fill(1).join()],
  ['32 levels', nested(32), '1'],
  ['calc fields that each use the last twice', calcs(200), fields(201, (i) => 2n ** BigInt(i)).join()],
])('%s are read', (_, layout, row) => {
  expect(exportFirstRow(layout).stdout.split('\n')[1]).toBe(row);
});
