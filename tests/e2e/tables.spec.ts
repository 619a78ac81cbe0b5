import { appendFileSync, copyFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { root } from '../../scripts/setup/shell.mjs';
import { burst, CAPTURE, level } from '../support/captures';
import { fmt, FMT, message } from '../support/dataflash';
import { parseCsv } from '../support/samples';
import { expectAccessible } from './accessible';
import { button, describeField, describeFields, filterBox, nameBox, typeBox } from './editing';
import { expect, test } from './harness';
import {
  boxOf,
  bytePane,
  cellsOf,
  choose,
  columnMenu,
  columnNames,
  currentCell,
  expectQuietConsole,
  goTo,
  grid,
  markedBytes,
  notices,
  press,
  rowNumbers,
  statusBar,
} from './window';

test.afterEach(expectQuietConsole);

const tabs = (page: Page) => page.getByRole('tablist', { name: 'Tables' }).getByRole('tab');
const shownTab = (page: Page) => tabs(page).and(page.locator('[aria-selected=true]'));
const showTable = (page: Page, name: string) => tabs(page).getByText(name, { exact: true }).click();

/** Selects bytes from the keyboard. */
async function selectBytes(page: Page, offset: number, length: number) {
  await goTo(page, 'Byte offset', String(offset));
  await expect(page.getByRole('dialog')).toBeHidden();
  await bytePane(page).focus();
  await press(page, ...Array(length - 1).fill('Shift+ArrowRight'));
}

test('each table keeps its own view, rows and bytes lead to each other, and a capture is followed', async ({ app }) => {
  const levels = Array.from({ length: 200 }, (_, n) => level(1000 + n));
  const path = app.file('capture.bin', Buffer.concat([Buffer.of(1, 2, 3), burst(5, [10, 11, 12]), ...levels]));
  let page = await app.launch([path, '--layout', app.file('layout.json', JSON.stringify(CAPTURE)), '--table', 'burst']);
  await expect(tabs(page)).toHaveText(['unused 0', 'level 200', 'burst 1', 'samples 3', 'records 201', 'skipped 1']);
  await expect(shownTab(page)).toHaveText('burst 1');

  await button(page, '3 rows in samples').click();
  await expect(statusBar(page)).toContainText('3 rows × 3 columns selected');
  await filterBox(page).fill('samples > 10');
  await press(page, 'Enter');
  await expect(rowNumbers(page)).toHaveText(['1', '2']);
  await columnMenu(page, 'gain', 'Hide column');

  await press(page, 'Mod+t');
  await page.keyboard.insertText('lev');
  await expectAccessible(page);
  await press(page, 'Enter');
  await expect(columnNames(page)).toHaveText(['kind', 'value']);
  await expect(filterBox(page)).toHaveValue('');
  await goTo(page, 'Row', '150');
  await cellsOf(page, 150).nth(1).click({ button: 'right' });
  await choose(page, 'Record 151');
  await expect(shownTab(page)).toHaveText('records 201');
  await expect
    .poll(async () => (await markedBytes(page).allTextContents()).join(' ').replace(/\s+/g, ' ').trim())
    .toBe(levels[150].toString('hex').replace(/..(?!$)/g, '$& '));

  await goTo(page, 'Byte offset', '9');
  await expect(shownTab(page)).toHaveAccessibleName('samples, 3 rows, filtered');
  await expect(filterBox(page)).toHaveValue('samples > 10');
  await expect(columnNames(page)).toHaveText(['kind', 'samples']);
  await expect(currentCell(page)).toHaveText('12');
  await bytePane(page).locator('.hex .skipped').first().click();
  await expect(shownTab(page)).toHaveText('skipped 1');
  await expect(markedBytes(page)).toHaveText(['01 02 03']);
  await expectAccessible(page);

  await press(page, 'Mod+PageDown');
  await expect(page.getByRole('heading', { name: 'No rows' })).toBeVisible();
  await press(page, 'Mod+PageDown');
  await expect(currentCell(page)).toHaveText('1150');

  await button(page, 'Follow').click();
  appendFileSync(path, level(7).subarray(0, 4));
  await expect(tabs(page).last()).toHaveText('skipped 2');
  appendFileSync(path, level(7).subarray(4));
  await expect(cellsOf(page, 200)).toHaveText(['1', '7']);
  await expect(tabs(page).last()).toHaveText('skipped 1');
  await button(page, 'Follow').click();

  await showTable(page, 'samples');
  await expect(columnNames(page)).toHaveText(['kind', 'samples']);
  page = await app.restart([path]);
  await expect(shownTab(page)).toHaveText('samples 3');
  await expect(columnNames(page)).toHaveText(['kind', 'samples']);
  await showTable(page, 'level');
  await expect(statusBar(page)).toContainText('Row 150');

  await page.getByLabel('If invalid').selectOption('keep and mark');
  await showTable(page, 'records');
  await goTo(page, 'Row', '0');
  await expect(rowNumbers(page).first()).toHaveAttribute('title', /invalid/);
});

test('a noisy serial capture goes to a CSV for each kind of message, as the first steps tell', async ({ app }) => {
  copyFileSync(join(root, 'resources/serial-demo.bin'), app.file('capture.bin'));
  const page = await app.launch([app.file('capture.bin')]);
  await page.getByText('Messages', { exact: true }).click();
  await page.getByLabel('Sync word').pressSequentially('AA 55');
  const syncWords = readFileSync(app.file('capture.bin'), 'latin1').split('\xaa\x55').length - 1;
  await expect(tabs(page)).toHaveText([`records ${syncWords.toLocaleString('en-US')}`, /^skipped/]);
  // The first frame starts at byte 9, and what follows its sync word is skipped until it is described.
  await selectBytes(page, 11, 1);
  await press(page, 'Shift+F10');
  await choose(page, 'u8');
  await describeFields(page, [
    ['kind', 'u8'],
    ['length', 'u8'],
    ['ms', 'u32'],
  ]);

  const addKind = async (name: string, value: string) => {
    await button(page, 'Add a kind of message').click();
    await expect(page.getByRole('textbox', { name: 'Name' }).and(page.locator('#kind-name'))).toBeFocused();
    await page.keyboard.insertText(name);
    await page
      .getByRole('dialog')
      .getByRole('button', { name: new RegExp(`^${value} ×`) })
      .click();
    if (name === 'imu') await expectAccessible(page);
    await button(page, 'Add').click();
    await expect(shownTab(page)).toContainText(name);
  };
  await addKind('imu', '1');

  await button(page, 'Checksum: none').click();
  await expect(page.getByRole('listbox').getByRole('option', { selected: true })).toHaveText(
    /CRC-16\/MODBUS\s+from kind, little-endian\s+99\.\d% pass/,
  );
  await expectAccessible(page);
  await button(page, 'Use this checksum').click();
  await expect(page.getByText(/^99\.\d% of records pass$/)).toBeVisible();

  // The capture starts with the last 9 bytes of a frame. A gps frame of 19 bytes, a battery frame of 20 and an imu frame follow.
  for (const [index, name] of ['ax', 'ay', 'az'].entries()) {
    await selectBytes(page, 9 + 19 + 20 + 8 + 2 * index, 2);
    await press(page, 'Shift+F10');
    await page.getByRole('menu').waitFor();
    if (index === 0) await expectAccessible(page);
    await choose(page, 'i16');
    await expect(page.locator('[data-control=name]:focus')).toHaveValue(/^field\d+$/);
    await page.keyboard.insertText(name);
    await expect(columnNames(page).filter({ hasText: name })).toBeVisible();
  }
  await expect(columnNames(page)).toHaveText(['kind', 'length', 'ms', 'ax', 'ay', 'az']);

  await addKind('log', '3');
  await expect(nameBox(page, 'data')).toBeFocused();
  await page.keyboard.insertText('text');
  await typeBox(page, 'text').fill('char[*]');
  await press(page, 'Escape');
  await expect(cellsOf(page, 1).last()).toHaveText('motors armed');

  await expect(button(page, 'Resume')).toBeHidden();

  const folder = app.file('tables');
  mkdirSync(folder);
  await app.answerOpen([folder]);
  await button(page, 'Export…').click();
  await page.getByRole('radio', { name: 'All · 4 tables' }).click();
  await button(page.getByRole('dialog'), 'Export…').click();
  await expect(notices(page)).toContainText('in 4 tables to tables.');
  expect(readdirSync(folder).sort()).toEqual(['imu.csv', 'log.csv', 'records.csv', 'skipped.csv']);
  const [names, ...rows] = parseCsv(readFileSync(join(folder, 'imu.csv'), 'utf8'));
  expect(names).toEqual(['kind', 'length', 'ms', 'ax', 'ay', 'az']);
  // The script writes 6,000 such frames, 20 ms apart, and the line damages fewer than one in a hundred.
  expect(rows.length).toBeGreaterThan(5940);
  expect(rows.filter(([, , ms, , , az]) => Number(ms) % 20 !== 0 || Number(az) < 950 || Number(az) > 2450)).toEqual([]);

  await app.answerOpen([folder]);
  await button(page, 'Export…').click();
  await page.getByRole('radio', { name: 'All · 4 tables' }).click();
  await button(page.getByRole('dialog'), 'Export…').click();
  await expect.poll(async () => (await app.dialogs()).at(-1)?.message).toBe('Replace 4 files in "tables"?');
});

test('selected bytes become a record, its fields and a table, with no offset typed', async ({ app }) => {
  const bytes = Buffer.alloc(5 + 12 * 20);
  for (let n = 0; n < 20; n++) {
    bytes.writeUInt16BE(500 + n, 5 + n * 12);
    bytes.writeFloatLE(n + 0.5, 5 + n * 12 + 4);
    bytes.set([n, 1, 2, 3], 5 + n * 12 + 8);
  }
  const page = await app.launch([app.file('unknown.bin', bytes)]);
  await bytePane(page).waitFor();
  await selectBytes(page, 5 + 24, 12);
  const { x, y } = await boxOf(markedBytes(page).first());
  await page.mouse.click(x, y, { button: 'right' });
  await choose(page, 'This is one record');
  await expect(statusBar(page)).toContainText('18 records of 12 bytes');
  await selectBytes(page, 5, 1);
  await press(page, 'Shift+F10');
  await choose(page, 'Records start here');
  await expect(statusBar(page)).toContainText('20 records of 12 bytes');
  await expect(tabs(page)).toHaveCount(0);

  await selectBytes(page, 5 + 36 + 4, 1);
  await page.getByRole('region', { name: 'Selected bytes' }).getByText('3.5', { exact: true }).click();
  await describeField(page, 'volts', 'f32');
  await selectBytes(page, 5, 2);
  await press(page, 'Shift+F10');
  await choose(page, 'u16be');
  await expect(cellsOf(page, 19)).toHaveText(['519', '0000', '19.5', '13010203']);

  await typeBox(page, 'bytes_8').fill('u8[4]');
  await press(page, 'Escape');
  await columnMenu(page, 'bytes_8[0]', 'Make these rows a table');
  await expect(tabs(page)).toHaveText(['bytes_8 80', 'records 20']);
  await expect(cellsOf(page, 4)).toHaveText(['501', '0000', '1.5', '1']);
  await expect(grid(page)).toBeVisible();
});

test('a table appears when a large log defines it late, and again when a followed log defines another', async ({
  app,
}) => {
  const volts = Buffer.concat(Array(400_000).fill(message(1, Buffer.of(12))));
  const late = [fmt(2, 4, 'LATE', 'B', 'Code'), message(2, Buffer.of(7))];
  const path = app.file('flight.bin', Buffer.concat([FMT, fmt(1, 4, 'BAT', 'B', 'Volt'), volts, ...late, volts]));
  const page = await app.launch([path]);
  await expect(tabs(page).filter({ hasText: 'BAT' })).toHaveAccessibleName('BAT, 800,000 rows');
  await showTable(page, 'LATE');
  await expect(cellsOf(page, 0)).toHaveText(['7']);

  await button(page, 'Follow').click();
  appendFileSync(path, Buffer.concat([fmt(3, 4, 'LAST', 'B', 'Code'), message(3, Buffer.of(9))]));
  await expect(tabs(page).filter({ hasText: 'LAST' })).toHaveText('LAST 1');
  await expect(shownTab(page)).toHaveText('LATE 1');
  await expect(notices(page)).toBeEmpty();
});
