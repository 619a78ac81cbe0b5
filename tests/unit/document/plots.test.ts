import { appendFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { numbers, NUMBERS, openDocument, VARYING } from './support';

const V = { table: 'records', column: 'v', x: 'row' };
const REQUEST = { plotter: 'pane', series: [V], kind: 'lines', x: null, y: null, width: 100, height: 1 };

const ask = (document, change = {}) => document.plot({ ...REQUEST, thorough: false, resume: true, ...change });

async function finished(document, change = {}) {
  await expect.poll(async () => (await ask(document, change)).pass, { timeout: 20_000, interval: 10 }).toBe('done');
  return ask(document, change);
}

test('a plot follows the filter, the layout and the file', async () => {
  const { document, path, reaches, setLayout } = await openDocument(numbers(1000), VARYING);
  const spanOfY = async () => Object.values((await finished(document)).extent.y);
  expect(await spanOfY()).toEqual([0, 999]);
  await document.setFilter({ filter: 'v >= 500' });
  expect(await spanOfY()).toEqual([500, 999]);

  appendFileSync(path, Uint32Array.of(7, 5000));
  await reaches({ positions: 501 });
  expect(await spanOfY()).toEqual([500, 5000]);
  await document.setFilter({ filter: '' });
  await setLayout([['v', 'u32', { scale: -0.5 }]]);
  expect(await spanOfY()).toEqual([-2500, 0]);

  writeFileSync(path, Uint32Array.of(2, 4));
  await reaches({ records: 2 });
  expect(await spanOfY()).toEqual([-2, -1]);
});

test('the legend has the cells of a row, or of the row nearest to an x, and a bad series spoils no other', async () => {
  const layout = [
    ['t', 'u64', { time: 'unix-ms' }],
    ['v', 'u64'],
    ['name', 'char[8]'],
  ];
  const content = BigUint64Array.of(1000n, 2n ** 64n - 1n, 0n, 5000n, 2n ** 53n + 1n, 0n);
  const { document } = await openDocument(new Uint8Array(content.buffer), layout);
  const series = ['v', 'name', 'gone'].map((column) => ({ ...V, column, x: { column: 't' } }));
  const { curves } = await finished(document, { series });
  expect([...curves[0].x]).toEqual([1, 5]);
  expect(curves.map(({ problem }) => problem)).toEqual([
    null,
    expect.stringContaining('"name" holds no numbers'),
    expect.stringContaining('There is no column "gone"'),
  ]);
  expect(await document.plotValues({ series, place: { table: 'records', row: 0 } })).toMatchObject([
    { xText: '1970-01-01T00:00:01.000Z', yText: '18446744073709551615' },
    null,
    null,
  ]);
  expect((await document.plotValues({ series, place: { x: 3.1 } }))[0]).toMatchObject({
    row: 1,
    yText: '9007199254740993',
  });
});

test('the first pass can be cancelled and resumed, and a sort or a filter that is cleared needs no second one', async () => {
  const { document, statuses, reaches } = await openDocument(numbers(3_000_000), NUMBERS);
  const started = ask(document);
  await new Promise((resolve) => setImmediate(resolve));
  // The job is too young to be listed, but its number is among the first.
  for (let job = 1; job < 10; job++) await document.cancel({ job });
  await started;
  expect((await ask(document, { resume: false })).pass).toBe('stopped');
  expect((await finished(document)).extent.y).toEqual({ from: 0, to: 2_999_999 });

  await document.setFilter({ filter: 'v < 10' });
  await finished(document);
  await document.setFilter({ filter: '' });
  await document.setSort({ sort: { column: 'v', descending: true } });
  await reaches({ complete: true, positions: 3_000_000 });
  // This call starts no pass, so it finds a row only in a pyramid that was kept.
  expect(await document.plotValues({ series: [V], place: { x: 2_000_000.2 } })).toMatchObject([{ yText: '2000000' }]);
  expect(statuses.at(-1).notes).toEqual([]);
});
