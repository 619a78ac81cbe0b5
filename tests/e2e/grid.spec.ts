import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { posix, skipWithout } from '../support/needs';
import { typeLayout } from './app-support';
import { expect, test } from './harness';
import {
  askToGoTo,
  boxOf,
  cellsOf,
  choose,
  columnMenu,
  columnNames,
  currentCell,
  dragBetween,
  expectClipboard,
  expectQuietConsole,
  goTo,
  grid,
  heading,
  markedBytes,
  notices,
  openReadings,
  openWith,
  press,
  READING,
  readings,
  rowNumbers,
  statusBar,
} from './window';

test.afterEach(expectQuietConsole);

test('reaches any of five billion rows, exactly', async ({ app }) => {
  skipWithout(test, posix('files that are sparse by default'));
  const path = app.file('sparse.bin');
  const file = openSync(path, 'w');
  ftruncateSync(file, 60e9);
  for (const row of [2 ** 32 - 1, 2 ** 32, 4_999_999_999]) {
    const record = Buffer.alloc(12);
    record.writeBigUInt64LE(2n ** 63n + BigInt(row));
    record.writeUInt32LE(row % 1000, 8);
    writeSync(file, record, 0, 12, row * 12);
  }
  closeSync(file);
  const page = await openWith(app, path, [
    ['big', 'u64'],
    ['small', 'u32'],
  ]);
  await expect(grid(page)).toHaveAttribute('aria-rowcount', '5000000001');
  await expect(statusBar(page)).toContainText('5,000,000,000 records of 12 bytes');

  await press(page, 'Mod+End');
  await expect(cellsOf(page, 4_999_999_999)).toHaveText(['9223372041854775807', '999']);
  await expect(statusBar(page)).toContainText('Row 4,999,999,999 · offset 0xDF84757FC');
  await expect(markedBytes(page)).toHaveText('e7 03 00 00');

  await goTo(page, 'Row', '4,294,967,295');
  await expect(currentCell(page)).toHaveText('295');
  await press(page, 'ArrowDown', 'ArrowLeft');
  await expect(currentCell(page)).toHaveText('9223372041149743104');

  const top = Number((await rowNumbers(page).first().innerText()).replaceAll(',', ''));
  await press(page, ...Array(2 ** 32 - top + 1).fill('ArrowUp'));
  await expect(rowNumbers(page).first()).toHaveText((top - 1).toLocaleString('en-US'));
  const { height } = await boxOf(grid(page).getByRole('row').nth(1));
  await grid(page).hover();
  await page.mouse.wheel(0, 3 * height);
  await expect(rowNumbers(page).first()).toHaveText((top + 2).toLocaleString('en-US'));

  const scrollbar = page.getByRole('scrollbar', { name: 'Rows' });
  const thumb = await boxOf(scrollbar.locator('div'));
  await dragBetween(page, thumb, { x: thumb.x, y: (await boxOf(scrollbar)).bottom + 20 });
  await expect(rowNumbers(page).last()).toHaveText('4,999,999,999');

  await goTo(page, 'Byte offset', '0xB_FFFF_FFFD');
  await expect(statusBar(page)).toContainText('Row 4,294,967,295 · offset 0xBFFFFFFFD');
  await expect(currentCell(page)).toHaveText('295');
  await press(page, 'Mod+Home');
  await expect(rowNumbers(page).first()).toHaveText('0');

  await press(page, 'Mod+a', 'Mod+c');
  await expect(notices(page)).toContainText(/export/i);

  await askToGoTo(page, 'Row', '5000000000');
  await expect(page.getByRole('dialog')).toContainText('past the end');
});

for (const columns of [2000, 16_384]) {
  test(`draws only what is on screen of ${columns} columns`, async ({ app }) => {
    const values = Uint32Array.from({ length: columns * 100 }, (_, index) => index);
    const quarter = columns / 4;
    const layout = [...'abcd'].map((name) => [name, `u32[${quarter}]`]);
    const page = await openWith(app, app.file('wide.bin', new Uint8Array(values.buffer)), layout);
    await expect(grid(page)).toHaveAttribute('aria-colcount', String(columns + 1));

    await columnMenu(page, 'a[1]', 'Pin column');
    await press(page, 'Mod+End');
    await expect(currentCell(page)).toHaveText(String(columns * 100 - 1));
    await expect(currentCell(page)).toBeInViewport({ ratio: 0.99 });
    await expect(columnNames(page).last()).toHaveText(`d[${quarter - 1}]`);
    await expect(cellsOf(page, 99).first()).toHaveText(String(columns * 99 + 1));
    expect(await columnNames(page).count()).toBeLessThan(30);

    await goTo(page, 'Column', 'c[0]');
    await expect(currentCell(page)).toHaveText(String(columns * 99 + columns / 2));
    await grid(page).hover();
    await page.mouse.wheel(-1e7, 0);
    await expect(columnNames(page).nth(1)).toHaveText('a[0]');

    await page.getByRole('button', { name: 'Columns' }).click();
    await page.getByRole('button', { name: 'None' }).click();
    await page.getByLabel('Search columns').fill('[499]');
    await page.getByRole('button', { name: 'All', exact: true }).click();
    await page.getByRole('button', { name: 'Done' }).click();
    await expect(cellsOf(page, 99)).toHaveText([0, 1, 2, 3].map((n) => String(columns * 99 + n * quarter + 499)));
  });
}

test('selects by mouse and keyboard, and copies what has the focus', async ({ app }) => {
  const bytes = readings(1000);
  bytes.write('=1+1\0', 6 * 16 + 8);
  const page = await openWith(app, app.file('readings.bin', bytes), READING);
  await dragBetween(page, await boxOf(cellsOf(page, 1).nth(0)), await boxOf(cellsOf(page, 2).nth(2)));
  await expect(grid(page).getByRole('gridcell', { selected: true })).toHaveCount(6);
  await press(page, 'Mod+c');
  await expectClipboard(app).toMatch(/^1001\t-49\tRUN\r?\n1002\t-48\tSTOP\s*$/);

  await press(page, 'ArrowRight', 'Shift+ArrowUp', 'Shift+End', 'Mod+Shift+C');
  await expectClipboard(app).toMatch(/^level\tstate\ttag\r?\n-50\tIDLE\ttag-0\r?\n-49\tRUN\ttag-1\s*$/);

  await rowNumbers(page).nth(4).click();
  await app.menu('copy');
  await expectClipboard(app).toMatch(/^1004\t-46\tRUN\ttag-4\s*$/);

  await rowNumbers(page).nth(6).click();
  await press(page, 'Mod+c');
  await expectClipboard(app).toBe("1006\t-44\tIDLE\t'=1+1");
  await expect(notices(page)).toContainText("A leading ' was put on 1 cell");

  await press(page, 'Mod+a');
  await expect(statusBar(page)).toContainText('1,000 rows × 4 columns selected');
  await press(page, 'Escape', 'Control+Space');
  await expect(statusBar(page)).toContainText('1,000 rows × 1 column selected');

  // Held below the grid, a drag keeps scrolling.
  const start = await boxOf(cellsOf(page, 3).nth(0));
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(start.x, (await boxOf(grid(page))).bottom + 60);
  await expect.poll(async () => Number(await rowNumbers(page).first().textContent())).toBeGreaterThan(20);
  await page.mouse.up();
  const topRow = Number(await rowNumbers(page).first().textContent());
  await expect(cellsOf(page, topRow).first()).toHaveAttribute('aria-selected', 'true');

  // As from Electron 35 on, where a page may not copy without a gesture in it.
  await page.evaluate(() => {
    const allowed = document.execCommand.bind(document);
    document.execCommand = (command) => command !== 'copy' && allowed(command);
  });
  await press(page, 'Mod+f');
  await page.getByRole('textbox', { name: 'Find' }).fill('typed here');
  await app.menu('select-all');
  await app.menu('copy');
  await expectClipboard(app).toBe('typed here');

  // The editor has only some of these lines in the page.
  const long = `${'// A comment.\n'.repeat(500)}[["n", "u8"]]`;
  await typeLayout(page, long);
  await press(page, 'Mod+a');
  await app.menu('copy');
  await expectClipboard(app).toBe(long);
});

test('sorts, filters and changes radix from its menus', async ({ app }) => {
  const page = await openReadings(app);
  await columnMenu(page, 'level', 'Sort descending');
  await expect(heading(page, 'level')).toHaveAttribute('aria-sort', 'descending');
  await expect(rowNumbers(page).nth(1)).toHaveText('199');

  await cellsOf(page, 199).nth(2).click({ button: 'right' });
  await choose(page, 'Filter to this value');
  await expect(grid(page)).toHaveAttribute('aria-rowcount', '334');
  await expect(rowNumbers(page).nth(1)).toHaveText('499');

  await press(page, 'ArrowDown', 'ArrowRight', 'Shift+F10');
  await choose(page, 'Filter to this value');
  await expect(page.getByRole('combobox', { name: 'Filter' })).toHaveValue('state == "RUN" && tag == "tag-2"');
  await expect(rowNumbers(page).first()).toHaveText('499');
  await askToGoTo(page, 'Row', '0');
  await expect(page.getByRole('dialog')).toContainText('The filter leaves that row out.');
  await press(page, 'Escape');

  await columnMenu(page, 'id', 'Hexadecimal');
  await expect(cellsOf(page, 499).first()).toHaveText('0x000005DB');
  await columnMenu(page, 'id', 'Binary');
  await expect(cellsOf(page, 499).first()).toHaveText('0b00000000000000000000010111011011');
  await columnMenu(page, 'id', 'Decimal');
  await expect(cellsOf(page, 499).first()).toHaveText('1499');

  // Back in the plain file, the current row is still the current row.
  await page.getByRole('button', { name: 'Clear the filter' }).click();
  await expect(grid(page)).toHaveAttribute('aria-rowcount', '1001');
  await cellsOf(page, 299).first().click();
  await expect(statusBar(page)).toContainText('Row 299');
  await press(page, 'Alt+ArrowDown');
  await choose(page, 'File order');
  await expect(cellsOf(page, 300).first()).toHaveText('1300');
  await expect(currentCell(page)).toHaveText('1299');

  // Also after a filter that leaves no row to be current.
  await page.getByRole('combobox', { name: 'Filter' }).fill('id < 0');
  await press(page, 'Enter');
  await page.getByRole('status').filter({ hasText: 'No rows match' }).getByRole('button').click();
  await expect(currentCell(page)).toHaveText('1299');
  await expect(grid(page)).toBeFocused();
});

test('remembers the place, the columns and the panes', async ({ app }) => {
  let page = await openReadings(app);
  const fitted = await boxOf(heading(page, 'id'));
  await dragBetween(page, { x: fitted.right - 1, y: fitted.y }, { x: fitted.right + 59, y: fitted.y });
  await press(page, 'Alt+ArrowRight');
  await columnMenu(page, 'level', 'Hide column');
  await columnMenu(page, 'tag', 'Pin column');
  await goTo(page, 'Row', '700');
  await expect(statusBar(page)).toContainText('Row 700');
  const top = await rowNumbers(page).first().innerText();

  const splitter = () => page.getByRole('separator', { name: 'Width of the layout pane' });
  const line = await boxOf(splitter());
  await dragBetween(page, line, { x: line.x + 40, y: line.y });
  await splitter().press('ArrowRight');
  await press(page, 'Mod+3');
  await expect(page.getByRole('button', { name: 'Statistics pane' })).toHaveAttribute('aria-pressed', 'false');

  page = await app.restart([app.file('readings.bin')]);
  await expect(columnNames(page)).toHaveText(['tag', 'id', 'state']);
  await expect(rowNumbers(page).first()).toHaveText(top);
  await expect(statusBar(page)).toContainText('Row 700');
  expect((await boxOf(heading(page, 'id'))).width).toBe(fitted.width + 76);
  expect((await boxOf(splitter())).x).toBe(line.x + 56);
  await expect(page.getByRole('separator', { name: 'Width of the statistics pane' })).toHaveCount(0);

  await columnMenu(page, 'id', 'Fit to contents');
  expect((await boxOf(heading(page, 'id'))).width).toBe(fitted.width);
  await page.getByRole('button', { name: 'Columns 1 hidden' }).click();
  await page.getByRole('listbox', { name: 'Columns' }).focus();
  await press(page, 'ArrowDown', 'Space', 'Escape');
  await expect(columnNames(page)).toHaveText(['tag', 'id', 'level', 'state']);
});

test('shows the whole of a long array, bytes, structs and text, with markup as text', async ({ app }) => {
  const markup = '<img src=x><b>bold</b>';
  const numbers = BigUint64Array.from({ length: 5000 }, (_, index) => 2n ** 64n - 1n - BigInt(index));
  const bytes = Buffer.concat([
    Buffer.from(numbers.buffer),
    Buffer.alloc(300, 'AB'),
    Buffer.from([2, 1, 10, 200, 20, 0]),
    Buffer.from(`${markup}\nend`),
  ]);
  const page = await openWith(app, app.file('long.bin', bytes), [
    ['numbers', 'u64[5000]'],
    ['blob', 'bytes[300]'],
    ['n', 'u8'],
    [
      'points',
      [
        ['x', 'u8'],
        ['y', 'u8'],
      ],
      { count: 'n' },
    ],
    ['kind', 'u8', { enum: { 0: markup } }],
    ['<i>name</i>', `char[${markup.length + 4}]`, { note: markup, unit: markup }],
  ]);
  const value = page.getByRole('textbox', { name: 'Value' });
  await press(page, 'Enter');
  await expect(page.getByRole('dialog', { name: 'numbers' })).toContainText('5,000 elements');
  await expect(value).toContainText('18446744073709551615');
  await value.press('End');
  await expect(value).toContainText('18446744073709546616');
  await press(page, 'Escape');

  await cellsOf(page, 0)
    .nth(1)
    .dblclick({ position: { x: 20, y: 10 } });
  await expect(value).toContainText('0120');
  await expect(value).toContainText('ABABABABABABABAB');
  await page.getByRole('button', { name: 'Copy', exact: true }).click();
  await expectClipboard(app).toBe('4142'.repeat(150));

  await expect(grid(page)).toBeFocused();
  await press(page, 'ArrowRight', 'ArrowRight', 'Enter');
  await expect(value.locator('.line')).toHaveText([/0x: +1 +y: 10/, /1x: 200 +y: 20/]);
  await press(page, 'Escape', 'ArrowRight');
  await expect(currentCell(page)).toHaveText(markup);
  await press(page, 'End');
  await expect(currentCell(page)).toHaveText(`${markup}\\nend`);
  await expect(heading(page, '<i>name</i>').getByTitle(markup)).toContainText(markup);
  await press(page, 'Enter');
  await expect(page.getByRole('dialog', { name: '<i>name</i>' })).toContainText(markup);
  await expect(page.locator('img[src=x], b, i')).toHaveCount(0);
});
