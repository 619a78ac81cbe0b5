/** The real window, driven by Playwright: first rows, scrolling, and an export with the grid in use. */
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { commandLine } from '../e2e/app-support';
import { ensureDisplay } from '../../scripts/setup/display.mjs';
import globalSetup from '../e2e/global-setup';
import { App } from '../e2e/harness';
import { boxOf, grid, openWith, press } from '../e2e/window';
import { exportSeconds, OUTPUT } from './support/commands';
import { randomFrom, repeated, scratchPath, TICKS_LAYOUT, ticksFile } from './support/data';
import { newRowsSeconds, scrollingFrameSeconds, windowExportSeconds } from './support/in-page';
import { duration, report } from './support/report';
import { median, medians, percentile } from './support/timing';

/** 12 bytes, so that five billion are 60 GB. */
const READING = [
  ['id', 'u32'],
  ['level', 'f32'],
  ['x', 'i16'],
  ['y', 'i16'],
];

const random = randomFrom(3);

function compare(what: string, first: number, second: number, atMost: number) {
  report({ what, value: first / second, atMost, measured: `${duration(first)} against ${duration(second)}` });
}

async function withApp<T>(use: (app: App) => Promise<T>) {
  const app = new App(mkdtempSync(scratchPath('app-')));
  try {
    return await use(app);
  } finally {
    await app.kill();
  }
}

/** The first and the last thousand records are the same at any size, and there is a hole between them. */
function readingsFile(rows: number) {
  const path = scratchPath(`${rows}.readings`);
  const [fd, bytes] = [openSync(path, 'w'), readFileSync(ticksFile(1000)).subarray(0, 12_000)];
  for (const position of [0, (rows - 1000) * 12]) writeSync(fd, bytes, 0, bytes.length, position);
  closeSync(fd);
  return path;
}

async function firstRows() {
  const layout = scratchPath('readings.json');
  writeFileSync(layout, JSON.stringify({ match: { extension: 'readings' }, record: READING }));
  const opening = (path: string) => () =>
    withApp(async (app) => {
      await commandLine(app, 'layouts', 'save', layout);
      const page = await app.launch();
      await page.waitForTimeout(1000); // Start-up is not what is measured.
      await app.answerOpen(path);
      return page.evaluate(newRowsSeconds, 'open' as const);
    });
  const { large, small } = await medians(7, {
    large: opening(readingsFile(5e9)),
    small: opening(readingsFile(Math.round(1e6 / 12))),
  });
  compare('Window: time to the first rows, 60 GB against 1 MB', large, small, 1.2);
}

async function scrolling() {
  const slowFrame = (path: string) => () =>
    withApp(async (app) => {
      const page = await openWith(app, path, READING);
      await grid(page).focus();
      await press(page, 'Mod+End');
      await page.waitForTimeout(1000);
      return percentile(await page.evaluate(scrollingFrameSeconds, 200), 0.95);
    });
  const { large, small } = await medians(3, {
    large: slowFrame(readingsFile(5e9)),
    small: slowFrame(readingsFile(1000)),
  });
  compare('Window: 95th percentile frame while scrolling, five billion rows against a thousand', large, small, 1.1);
}

/** Waits until the app is idle, as it first works out a column's statistics and plot. */
async function openTicks(app: App, path: string) {
  const page = await openWith(app, path, TICKS_LAYOUT);
  const cpuMilliseconds = () => app.electron.evaluate(() => process.cpuUsage().user / 1000);
  for (let before = -Infinity, now = 0; now - before > 20; [before, now] = [now, await cpuMilliseconds()]) {
    await page.waitForTimeout(400);
  }
  return page;
}

async function exportFrom(app: App) {
  const path = app.file('ticks.csv');
  rmSync(OUTPUT, { force: true });
  await app.answerSave(path);
  const seconds = await app.page.evaluate(windowExportSeconds, [...TICKS_LAYOUT.keys()]);
  return { seconds, path };
}

async function exporting() {
  const inWindow = async (app: App) => {
    await openTicks(app, ticksFile());
    const { seconds, path } = await exportFrom(app);
    rmSync(path);
    return seconds;
  };
  const { window, command } = await medians(5, {
    window: () => withApp(inWindow),
    command: () => exportSeconds(ticksFile(), TICKS_LAYOUT),
  });
  compare('Window: time to export the ticks, against the command line', window, command, 1.1);
}

/** Clicks the scrollbar's track, in turn in its upper and its lower half, for as long as `goesOn` says. */
async function jumpSeconds(page: Page, goesOn: (done: number) => boolean) {
  const track = await boxOf(page.getByRole('scrollbar', { name: 'Rows', exact: true }));
  const times: number[] = [];
  while (goesOn(times.length)) {
    const fromBottom = (times.length % 2 ? 0.6 : 0.1) + 0.3 * random();
    const measured = page.evaluate(newRowsSeconds, 'pointerdown' as const);
    await page.evaluate(() => {}); // The page is now listening.
    await page.mouse.click(track.x, track.bottom - fromBottom * track.height);
    times.push(await measured);
    await page.waitForTimeout(50);
  }
  return median(times);
}

async function jumping(app: App) {
  const file = repeated(ticksFile(), 5);
  const page = await openTicks(app, file);
  const idle = await jumpSeconds(page, (done) => done < 30);
  let isExporting = true;
  const exported = exportFrom(app).finally(() => (isExporting = false));
  const busy = await jumpSeconds(page, () => isExporting);
  for (const path of [file, (await exported).path]) rmSync(path);
  compare('Window: time of a jump during an export, against idle', busy, idle, 2);
}

await globalSetup();
const stopDisplay = await ensureDisplay();
try {
  await firstRows();
  await scrolling();
  await exporting();
  await withApp(jumping);
} finally {
  stopDisplay();
}
