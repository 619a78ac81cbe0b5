import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { expectAccessible } from './accessible';
import { button, filterBox, matchCount } from './editing';
import { expect, test } from './harness';
import {
  cellsOf,
  columnMenu,
  columnNames,
  expectQuietConsole,
  grid,
  notices,
  press,
  READING,
  readings,
  statusBar,
} from './window';

test.afterEach(expectQuietConsole);

const tabs = (page: Page) => page.getByRole('tablist', { name: 'Tables' }).getByRole('tab');

test('a summary is a table that sorts, exports, follows its file, leads to its rows and is remembered', async ({
  app,
}) => {
  const path = app.file('readings.bin', readings(300));
  let page = await app.launch([path, '--layout', app.file('layout.json', JSON.stringify(READING))]);
  await app.resize(1024, 640);
  await filterBox(page).fill('id < 1100 || id >= 1300');
  await filterBox(page).press('Enter');
  await expect(matchCount(page)).toHaveText('100 matches');
  await expect(statusBar(page)).toContainText('300 records');

  // The keyboard alone makes one.
  await grid(page).focus();
  await press(page, 'ArrowRight', 'ArrowRight', 'ControlOrMeta+u');
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByLabel('Group by', { exact: true })).toHaveValue('state');
  await button(page, 'Add an aggregate').press('Enter');
  await press(page, 's', 'Tab', 'l');
  await expectAccessible(page);
  await dialog.getByRole('button', { name: 'Summarise' }).press('Enter');
  await expect(tabs(page)).toHaveText(['records 300', 'by state 3']);
  await expect(columnNames(page)).toHaveText(['state', 'count', 'sum(level)']);
  // The levels of the rows 0, 3, ... 99 add up to 1683 - 34 × 50.
  await expect(cellsOf(page, 0)).toHaveText(['IDLE', '34', '-17']);
  await expectAccessible(page);

  appendFileSync(path, readings(1, 1300));
  await expect(cellsOf(page, 0)).toHaveText(['IDLE', '35', '-67']);
  await columnMenu(page, 'sum(level)', 'Sort descending');
  await app.answerSave(app.file('summary.csv'));
  await app.menu('Export');
  await dialog.getByRole('button', { name: 'Export…' }).click();
  await expect(notices(page)).toContainText('Exported 3 rows');
  expect(readFileSync(app.file('summary.csv'), 'utf8')).toBe(
    'state,count,sum(level)\nSTOP,33,0\nRUN,33,-33\nIDLE,35,-67\n',
  );

  await button(page, 'Rows of this group').click();
  await expect(filterBox(page)).toHaveValue('(id < 1100 || id >= 1300) && state == "STOP"');
  await expect(cellsOf(page, 2)).toHaveText(['1002', '-48', 'STOP', 'tag-2']);

  await tabs(page).last().click();
  await button(page, 'Change…').click();
  await dialog.getByLabel('Group by', { exact: true }).selectOption('id');
  await dialog.getByLabel('in steps of').fill('1h');
  await press(page, 'Enter');
  await expect(dialog.getByRole('alert')).toContainText('"id" is a number');
  await dialog.getByLabel('Only where').uncheck();
  await dialog.getByLabel('in steps of').fill('50');
  await press(page, 'Enter');
  await expect(tabs(page)).toHaveText(['records 301', 'by id 7']);
  await columnMenu(page, 'sum(level)', 'Plot');
  await expect(page.getByRole('region', { name: 'Plot' })).toContainText('-1275');

  page = await app.restart([path]);
  await expect(cellsOf(page, 1)).toHaveText(['1050', '50', '1225']);
  await page.getByRole('region', { name: 'Summary' }).getByText('Remove').click();
  await expect(tabs(page)).toHaveCount(0);
  await expect(columnNames(page)).toHaveText(['id', 'level', 'state', 'tag']);
});

test('other files are exported with the layout, and the locale proposes the decimal comma', async ({ app }) => {
  const layout = [
    ['id', 'u8'],
    ['v', 'u8', { scale: 0.1 }],
  ];
  const open = app.file('open.bin', Buffer.of(1, 15));
  const locale = { LANG: 'de_DE.UTF-8', LC_ALL: 'de_DE.UTF-8', LANGUAGE: 'de_DE' };
  const page = await app.launch([open, '--layout', app.file('layout.json', JSON.stringify(layout))], locale);
  await app.resize(1024, 640);
  await expect(cellsOf(page, 0)).toHaveText(['1', '1.5']);
  const others = [
    app.file('log10.bin', Buffer.of(3, 35, 9)),
    app.file('gone.bin'),
    app.file('log9.bin', Buffer.of(2, 25)),
  ];
  const dialog = page.getByRole('dialog');

  await app.menu('export-others');
  // Only Linux takes its locale from the environment.
  if (process.platform === 'linux') await expect(dialog.getByLabel('Decimal sign')).toHaveValue(',');
  await dialog.getByLabel('Separator').selectOption(';');
  await dialog.getByLabel('Decimal sign').selectOption(',');
  await expectAccessible(page);
  await app.answerOpen(others);
  await app.answerOpen(app.file('out'));
  await button(page, 'Choose files…').click();
  await expect(notices(page)).toContainText(
    /Exported 2 rows from 2 files to out. 1 file could not be exported.*gone.bin.*"log10.bin": 1 byte/s,
  );
  expect(readdirSync(app.file('out')).sort()).toEqual(['log10.csv', 'log9.csv']);
  expect(readFileSync(join(app.file('out'), 'log9.csv'), 'utf8')).toBe('id;v\n2;2,5\n');

  for (const target of [app.file('joined.csv'), open]) {
    await notices(page).getByRole('button', { name: 'Dismiss' }).click();
    await app.menu('export-others');
    await dialog.getByText('One table, with a file column').click();
    await app.answerOpen([others[0], others[2]]);
    await app.answerSave(target);
    await button(page, 'Choose files…').click();
    await expect(notices(page)).toContainText(target === open ? 'one of the files to read' : 'to joined.csv');
  }
  expect(readFileSync(app.file('joined.csv'), 'utf8')).toBe('file;id;v\nlog9.bin;2;2,5\nlog10.bin;3;3,5\n');
  expect([...readFileSync(open)]).toEqual([1, 15]);
});
