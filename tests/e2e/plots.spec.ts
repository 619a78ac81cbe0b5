/** The plot pane, and what is remembered of it. */
import { appendFileSync, readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { expectAccessible } from './accessible';
import { inStore } from './app-support';
import { button, filterBox, matchCount } from './editing';
import { expect, test } from './harness';
import {
  boxOf,
  cellsOf,
  choose,
  columnMenu,
  columnNames,
  currentCell,
  dragBetween,
  expectQuietConsole,
  goTo,
  heading,
  openWith,
  press,
  statusBar,
} from './window';

test.afterEach(expectQuietConsole);

const SENSOR = [
  ['ms', 'u32'],
  ['ax', 'i16'],
  ['ay', 'i16', { scale: 0.01, unit: 'g' }],
  ['serial', 'u64'],
];
const ROWS = 300_000;
const SPIKE = 187_654;

const axOf = (row: number) => (row === SPIKE ? 30_000 : Math.round(2000 * Math.sin(row / 4000)));

/** Row `n` is at `1000 + 10 * n` ms. */
function samples(from: number, to: number) {
  const bytes = Buffer.alloc((to - from) * 16);
  for (let row = from, at = 0; row < to; row++, at += 16) {
    bytes.writeUInt32LE(1000 + row * 10, at);
    bytes.writeInt16LE(axOf(row), at + 4);
    bytes.writeInt16LE(row % 1000, at + 6);
    bytes.writeBigUInt64LE(2n ** 63n + BigInt(row), at + 8);
  }
  return bytes;
}

const pane = (page: Page) => page.getByRole('region', { name: 'Plot', exact: true });
const chart = (page: Page) => pane(page).getByRole('slider');
const lanes = (page: Page) => pane(page).getByRole('group', { name: 'Legend' }).locator('.lane');
const drawn = (page: Page) => expect(chart(page)).toHaveAttribute('aria-busy', 'false');

async function shownSpan(page: Page) {
  await drawn(page);
  const [from, to] = await Promise.all(['min', 'max'].map((end) => chart(page).getAttribute(`aria-value${end}`)));
  return { from: Number(from), to: Number(to) };
}

/** The pixel columns that have a series' colour at this share of the canvas's height. The grid and its labels are grey. */
function inkAt(page: Page, share: number) {
  return chart(page)
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement, share) => {
      const line = new OffscreenCanvas(canvas.width, 1).getContext('2d')!;
      line.drawImage(canvas, 0, -Math.round(canvas.height * share));
      const { data } = line.getImageData(0, 0, canvas.width, 1);
      const isInk = ([r, g, b, a]) => a > 60 && Math.max(r, g, b) - Math.min(r, g, b) > 80;
      return [...Array(canvas.width).keys()].filter((x) => isInk([...data.subarray(x * 4, x * 4 + 4)]));
    }, share);
}

test('columns are plotted together, tied to the grid, filtered to a range and saved', async ({ app }) => {
  const path = app.file('sensor.bin', samples(0, ROWS));
  const page = await openWith(app, path, SENSOR);
  await app.resize(1280, 800);
  await expect(pane(page)).toBeHidden();

  await test.step('a column is added from its heading, against the counter, and its one spike leads to its row', async () => {
    await columnMenu(page, 'ax', 'Plot');
    expect(await shownSpan(page)).toEqual({ from: 1000, to: 1000 + (ROWS - 1) * 10 });
    const ink = await inkAt(page, 0.3);
    expect(ink.at(-1)! - ink[0]).toBeLessThanOrEqual(1);
    const box = await boxOf(chart(page));
    await page.mouse.click(box.left + ink[0] + 3, box.y - box.height / 3);
    await expect(currentCell(page)).toHaveText('30000');
    await expect(statusBar(page)).toContainText('Row 187,654');
  });

  await test.step('others are dragged in, and the legend has their exact cells', async () => {
    const box = await boxOf(chart(page));
    for (const [name, x] of [
      ['ay', box.left + 80],
      ['serial', box.right - 20],
    ] as const) {
      const from = await boxOf(heading(page, name));
      await page.mouse.move(from.x, from.y);
      await page.mouse.down();
      await page.mouse.move(from.x, from.y + 60, { steps: 3 });
      await expect(pane(page).getByText('Add a lane')).toBeVisible();
      await page.mouse.move(x, box.y, { steps: 3 });
      await page.mouse.up();
    }
    await page.mouse.move(0, 0);
    await expect(lanes(page)).toHaveText([/ax\s+30000\s*ay\s+6\.54\s*g/, /serial\s+9223372036854963462/]);
    await expectAccessible(page);
  });

  await test.step('the keys zoom down to single rows and step along them', async () => {
    await page.locator('#grid').focus();
    await press(page, 'F6');
    await expect(chart(page)).toBeFocused();
    await drawn(page);
    await press(page, 'ArrowUp', ...Array(7).fill('+'));
    await drawn(page);
    await press(page, 'ArrowRight');
    await expect(chart(page)).toHaveAttribute(
      'aria-valuetext',
      new RegExp(`^Row 187,655, ms 1877550: ax ${axOf(SPIKE + 1)},`),
    );
    await press(page, 'Enter');
    await expect(statusBar(page)).toContainText('Row 187,655');
  });

  await test.step('the plot goes where the grid goes', async () => {
    await goTo(page, 'Row', '5000');
    await expect.poll(async () => Math.abs((await shownSpan(page)).from - 51_000)).toBeLessThan(200);
    await button(pane(page), 'Show all').click();
  });

  await test.step('a dragged range becomes a filter', async () => {
    await drawn(page);
    const box = await boxOf(chart(page));
    await dragBetween(page, box, { x: box.x + 100, y: box.y });
    const { from, to } = await shownSpan(page);
    await button(pane(page), 'Filter to range').click();
    await expect(filterBox(page)).toHaveValue(/^ms >= \d+ && ms <= \d+$/);
    const [low, high] = (await filterBox(page).inputValue()).match(/\d+/g)!.map(Number);
    expect([low, high]).toEqual([Math.ceil(from), Math.floor(to)]);
    await expect(matchCount(page)).toContainText(
      (Math.floor(high / 10) - Math.ceil(low / 10) + 1).toLocaleString('en-US'),
    );
    expect(await shownSpan(page)).toEqual({ from, to });
    await filterBox(page).fill('');
    await press(page, 'Enter');
    await button(pane(page), 'Show all').click();
  });

  await test.step('it is saved as a PNG, but never over the file', async () => {
    for (const target of [path, app.file('plot.png')]) {
      await app.answerSave(target);
      await button(page, 'Plot actions').click();
      await choose(page, 'Save as PNG…');
    }
    await expect(page.getByText('Wrote plot.png.')).toBeVisible();
    await expect(page.getByText('it is the file that is being read')).toBeVisible();
    const png = readFileSync(app.file('plot.png'));
    expect(png.toString('latin1', 1, 4)).toBe('PNG');
    expect(png.readUInt32BE(16)).toBeGreaterThan(2 * (await boxOf(chart(page))).width);
  });

  await test.step('a followed file scrolls', async () => {
    await button(page, 'Follow').click();
    await expect(button(pane(page), 'Show all')).toBeVisible();
    appendFileSync(path, samples(ROWS, ROWS + 5000));
    await expect.poll(() => shownSpan(page)).toEqual({ from: 51_000, to: 1000 + (ROWS + 4999) * 10 });
    await button(page, 'Follow').click();
  });

  await test.step('one column against another is drawn by density, with the outlier in it', async () => {
    await lanes(page).getByRole('button', { name: 'serial' }).click();
    await choose(page, 'Remove');
    await button(page, 'Style: Stacked').click();
    await choose(page, 'Scatter');
    await expect(button(page, 'Against ax')).toBeVisible();
    await drawn(page);
    expect((await inkAt(page, 0.5)).length).toBeGreaterThan(10);
    const box = await boxOf(chart(page));
    await page.mouse.click(box.right - 15, box.y - box.height / 7);
    await expect(statusBar(page)).toContainText('Row 187,654');
    await expect(cellsOf(page, SPIKE).nth(1)).toHaveText('30000');
  });
});

const LOG = {
  name: 'Log',
  match: { extension: 'log' },
  record: [
    ['kind', 'u16', { hidden: true }],
    ['ms', 'u16'],
    ['imu', [['ax', 'i16', { scale: 0.1 }]], { if: 'kind == 1', table: true }],
    ['power', [['volts', 'i16']], { if: 'kind == 2', table: true }],
  ],
};

/** Every fourth message is `power`. Message `n` is at `10 * n` ms, and has the stored value `n`. */
function messages(count: number) {
  const words = Array.from({ length: count }, (_, n) => [n % 4 === 3 ? 2 : 1, 10 * n, n]);
  return Buffer.from(Int16Array.from(words.flat()).buffer);
}

test('columns of two tables are plotted, edited and remembered, and their layout keeps them for the next file', async ({
  app,
}) => {
  const first = app.file('first.log', messages(400));
  let page = await openWith(app, first, LOG);
  const showTable = (name: string) => page.getByRole('tab', { name: new RegExp(`^${name}`) }).click();
  const filterBy = async (text: string) => {
    await filterBox(page).fill(text);
    await press(page, 'Enter');
  };

  await test.step('they share the counter, and the other table is read at the nearest time', async () => {
    await columnMenu(page, 'ax', 'Plot');
    await filterBy('ax >= 10');
    await showTable('power');
    await columnMenu(page, 'volts', 'Plot');
    await columnMenu(page, 'volts', 'Sort descending');
    await expect(cellsOf(page, 99)).toHaveText(['3990', '399']);
    await expect(lanes(page)).toHaveText([/imu\.ax\s+39\.8/, /power\.volts\s+399/]);
    await drawn(page);
    await chart(page).focus();
    await press(page, 'ArrowDown', 'Enter');
    await expect(currentCell(page)).toHaveText('10.0');
  });

  await test.step('a heading renames and retypes its field, and the filter and the plot go on', async () => {
    await columnMenu(page, 'ax', 'Rename or retype…');
    await page.keyboard.insertText('surge');
    await page.getByRole('dialog').getByLabel('Type').fill('u8');
    await expect(page.getByRole('dialog')).toContainText('1 byte shorter');
    await expectAccessible(page);
    await button(page, 'Apply').click();
    await expect(filterBox(page)).toHaveValue('surge >= 10');
    await expect(lanes(page).first()).toContainText('imu.surge');
    await expect(heading(page, 'surge')).toContainText('u8');
  });

  await test.step('a computed column is added from the keyboard', async () => {
    await press(page, 'Alt+ArrowDown');
    await expect(page.locator('[role=menu]:focus-within')).toBeVisible();
    await press(page, 'End', 'Enter');
    await expect(page.getByRole('dialog').getByLabel('Name')).toBeFocused();
    await page.keyboard.insertText('twice');
    await press(page, 'Tab');
    await page.keyboard.insertText('surge * 2');
    await expect(page.getByRole('list', { name: 'First values' }).getByRole('listitem')).toHaveText([
      '0',
      '0.2',
      '0.4',
      '0.8',
    ]);
    await press(page, 'Enter');
    await expect(columnNames(page)).toHaveText(['ms', 'surge', 'twice']);
    await expect(cellsOf(page, 75)).toHaveText(['1000', '10.0', '20']);
  });

  const expectAllBack = async (lastVolts: string) => {
    await expect(filterBox(page)).toHaveValue('surge >= 10');
    await expect(lanes(page)).toHaveText([/imu\.surge/, /power\.volts/]);
    await showTable('power');
    await expect(page.getByRole('gridcell').nth(1)).toHaveText(lastVolts);
  };

  await test.step('the file comes back as it was left', async () => {
    await expect
      .poll(() => inStore(app, ({ recent }) => JSON.stringify(recent.recall(first).place)))
      .toContain('"surge >= 10"');
    page = await app.restart([first]);
    await expectAllBack('399');
  });

  await test.step('the saved layout brings them to a file that the first release had opened', async () => {
    await button(page, 'Layout actions').click();
    await choose(page, 'Save with filter, sort and plot');
    await expect(page.getByRole('dialog').getByLabel('Name')).toBeFocused();
    await press(page, 'Enter');
    await expect(button(page, 'Saved')).toBeVisible();
    await app.quit();
    const next = app.file('next.log', messages(200));
    inStore(app, ({ recent, settings }) => {
      recent.add(next);
      const columns = [{ name: 'twice', hidden: true }];
      recent.remember(next, { place: { top: 0, position: 0, column: 0, byteOffset: 0, follow: false, columns } });
      const pane = { size: 250, shown: false };
      settings.set('panes', { editor: pane, bytes: pane, inspector: pane });
    });
    page = await app.launch([next]);
    await expect(columnNames(page)).toHaveText(['ms', 'surge']);
    await expect(button(page, 'Layout pane')).toHaveAttribute('aria-pressed', 'false');
    await expectAllBack('199');
  });
});
