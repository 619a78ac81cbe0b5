/** Whole logs: all tables at once, many kinds, samples in blocks, and jumps among 100 million records. */
import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { openDataset } from '../../src-main/decode/dataset';
import { validateLayout } from '../../src-main/layout/validate';
import { FileSource } from '../../src-main/source/file';
import { pageTask } from '../../src-main/worker/cell-tasks';
import { cliArguments, exportSeconds, OUTPUT, processSeconds } from './support/commands';
import { randomFrom, repeated, scratchPath, TICKS_LAYOUT, ticksFile } from './support/data';
import { BLOCKS, kindsFile, kindsLayout, PLANAR } from './support/logs';
import { duration, figure, report } from './support/report';
import { medians, secondsOf } from './support/timing';

const FOLDER = scratchPath('tables');
const ticks = ticksFile();

async function bytesPerSecond(file: string, layout: unknown) {
  const seconds = await exportSeconds(file, layout);
  return statSync(OUTPUT).size / seconds;
}

async function exportAll(file: string, layout: unknown) {
  rmSync(FOLDER, { recursive: true, force: true });
  const seconds = await processSeconds(
    process.execPath,
    ...cliArguments('export', file, layout, '--all', '-o', FOLDER),
  );
  return { seconds, bytes: readdirSync(FOLDER).reduce((sum, name) => sum + statSync(join(FOLDER, name)).size, 0) };
}

async function againstTicks(name: string, atLeast: number, other: () => Promise<number>) {
  const rates = await medians(3, { ticks: () => bytesPerSecond(ticks, TICKS_LAYOUT), other });
  report({
    what: `CSV bytes a second against the ticks: ${name}`,
    value: rates.other / rates.ticks,
    atLeast,
    measured: `${figure(rates.other / 1e6)} MB/s against ${figure(rates.ticks / 1e6)} MB/s`,
  });
}

function indexed(path: string, layout: unknown) {
  const source = FileSource.open(path);
  const dataset = openDataset(source, validateLayout(layout));
  while (!dataset.complete) dataset.extend(dataset.scan(32 * 2 ** 20));
  return { dataset, source };
}

await exportSeconds(ticks, TICKS_LAYOUT);
const ticksBytes = statSync(OUTPUT).size;

for (const { name, layout, file: sample } of [BLOCKS, PLANAR]) {
  await exportSeconds(sample(), layout);
  const file = repeated(sample(), Math.round(ticksBytes / statSync(OUTPUT).size));
  await againstTicks(name, 0.7, () => bytesPerSecond(file, layout));
  rmSync(file);
}

const forty = kindsLayout(40);
const log = repeated(kindsFile(40), 20);
await againstTicks('all tables of a CRC-checked log of 40 kinds', 0.5, async () => {
  const { bytes, seconds } = await exportAll(log, forty);
  return bytes / seconds;
});
const long = await medians(3, { log: async () => (await exportAll(log, forty)).seconds });
const tenth = repeated(kindsFile(40), 2);
const short = await medians(3, { log: async () => (await exportAll(tenth, forty)).seconds });
report({
  what: 'All tables of a log of 320 MB against 32 MB: time',
  value: long.log / short.log,
  atMost: 10,
  measured: `${duration(long.log)} against ${duration(short.log)}`,
});
for (const path of [tenth, OUTPUT, FOLDER]) rmSync(path, { recursive: true });

const [few, many] = [4, 200].map((kinds) => repeated(kindsFile(kinds), 10));
const indexing = await medians(5, {
  few: () => secondsOf(() => indexed(few, kindsLayout(4)).source.close()),
  many: () => secondsOf(() => indexed(many, kindsLayout(200)).source.close()),
});
report({
  what: 'Indexing a CRC-checked log of 200 kinds: time against 4 kinds',
  value: indexing.many / indexing.few,
  atMost: 1.3,
  measured: `${duration(indexing.many)} against ${duration(indexing.few)}, for 160 MB`,
});
rmSync(few);

const huge = repeated(kindsFile(200), 200);
const { dataset, source } = indexed(huge, kindsLayout(200));
const random = randomFrom(6);
const jumps = [];
for (const table of dataset.tables) {
  const slice = { first: Math.floor(random() * (table.count - 100)), count: 100 };
  jumps.push(await secondsOf(() => pageTask.run(table, { slice, columns: table.columns.map(({ index }) => index) })));
}
const { index, count } = dataset.records!.stream;
report({
  what: 'The slowest jump to 100 rows of each of 202 tables, among 100 million records',
  value: Math.max(...jumps) * 1000,
  unit: 'ms',
  atMost: 50,
});
report({
  what: 'The index of those records',
  value: (index.entries.length * 8) / count,
  unit: 'bytes each',
  atMost: 2,
});
source.close();
rmSync(huge);
