/** Eight columns of 100 million rows against a counter, through the calls that the window makes. */
import { ok } from 'node:assert';
import { rmSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { validateLayout } from '../../src-main/layout/validate';
import type { PlotRequest, Span } from '../../src-main/protocol';
import { Document } from '../../src-main/document/document';
import { Workers } from '../../src-main/worker/workers';
import { randomFrom, recordsFile, WORKER } from './support/data';
import { duration, report } from './support/report';
import { median, secondsOf } from './support/timing';

const ROWS = 100_000_000;
const SPIKE = 61_803_398;
const COLUMNS = ['ax', 'ay', 'az', 'gx', 'gy', 'gz', 'temp', 'volts'];

const random = randomFrom(7);
const noise = Int16Array.from({ length: 1_000_003 }, () => (random() + random() + random()) * 2000 - 3000);
const path = recordsFile('sensors.bin', ROWS, (bytes, at, row) => {
  bytes.writeUInt32LE(row * 4, at);
  for (let column = 0; column < COLUMNS.length; column++) {
    bytes.writeInt16LE(row === SPIKE ? 30_000 : noise[(row + column * 7919) % noise.length], at + 4 + column * 2);
  }
  return 20;
});

const workers = new Workers(WORKER);
const document = new Document(workers, () => {});
await document.open(path);
await document.setLayout({ layout: validateLayout([['ms', 'u32'], ...COLUMNS.map((name) => [name, 'i16'])]) });

const lines = COLUMNS.map((column) => ({ table: 'records', column, x: { column: 'ms' } }));
const ask = (change: Partial<PlotRequest>) =>
  document.plot({
    plotter: 'pane',
    series: lines,
    kind: 'lines',
    x: null,
    y: null,
    width: 1500,
    height: 1,
    thorough: false,
    resume: false,
    ...change,
  });

/** Asks as often as the window does, and gives the seconds until the first points and until the end. */
async function firstPass(change: Partial<PlotRequest>) {
  const start = performance.now();
  let first: number | undefined;
  for (let resume = true; ; resume = false) {
    const { curves, pass } = await ask({ ...change, resume });
    const seconds = (performance.now() - start) / 1000;
    if (curves[0].x.length > 0) first ??= seconds;
    if (pass === 'done') return { first: first!, whole: seconds };
    await setTimeout(200);
  }
}

const { first, whole } = await firstPass({});
report({
  what: 'Plotting 8 columns of 100 million rows: the first picture, as a share of the first pass',
  value: (100 * first) / whole,
  unit: '%',
  atMost: 25,
  measured: `${duration(first)} of ${duration(whole)}`,
});

const redraws: number[] = [];
const processorTimes: number[] = [];
for (let reach = ROWS * 4; reach > 100; reach /= 2) {
  for (const share of [0.2, 0.5, 0.8]) {
    const x: Span = { from: SPIKE * 4 - reach * share, to: SPIKE * 4 + reach * (1 - share) };
    const before = process.cpuUsage();
    redraws.push(
      await secondsOf(async () => {
        const { curves, rough } = await ask({ x });
        ok(!rough && curves.every(({ y }) => y.includes(30_000)), 'The spike shows at every zoom.');
      }),
    );
    const { user, system } = process.cpuUsage(before);
    processorTimes.push((user + system) / 1e6);
  }
}
report({
  what: 'The same: the slowest zoom or pan, from all rows down to 50, at 1,500 pixels',
  value: Math.max(...redraws) * 1000,
  unit: 'ms',
  atMost: 200,
  measured: `median ${duration(median(redraws))} of ${redraws.length}; at most ${duration(Math.max(...processorTimes))} of processor time on all threads`,
});

const scatter: Partial<PlotRequest> = {
  series: [{ table: 'records', column: 'ay', x: { column: 'ax' } }],
  kind: 'scatter',
  width: 750,
  height: 300,
};
await firstPass(scatter);
const quick = await secondsOf(() => ask(scatter));
const thorough = await secondsOf(() => ask({ ...scatter, thorough: true }));
report({
  what: 'A scatter of 100 million points of noise: the sampled picture',
  value: quick * 1000,
  unit: 'ms',
  atMost: 200,
  measured: `every point counted in ${duration(thorough)}`,
});

await document.close();
await workers.close();
rmSync(path);
