import { appendFileSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from './harness';
import { slowJobs } from './delays';
import {
  cellsOf,
  currentCell,
  expectQuietConsole,
  goTo,
  grid,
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

test('keeps the place when the file is rewritten, replaced, shortened or deleted', async ({ app }) => {
  const page = await openReadings(app);
  const path = app.file('readings.bin');
  await goTo(page, 'Row', '800');
  await expect(currentCell(page)).toHaveText('1800');
  const top = await rowNumbers(page).first().innerText();

  writeFileSync(path, readings(1000, 20_000), { flag: 'r+' });
  await expect(currentCell(page)).toHaveText('20800');
  await expect(markedBytes(page)).toHaveText('40 51 00 00');
  await expect(notices(page)).toContainText('readings.bin');

  renameSync(app.file('other.bin', readings(900, 30_000)), path);
  await expect(currentCell(page)).toHaveText('30800');

  truncateSync(path, 100 * 16 + 5);
  await expect(currentCell(page)).toHaveText('30099');
  await expect(rowNumbers(page).last()).toHaveText('99');
  await statusBar(page).getByRole('button', { name: '5 bytes' }).click();
  await expect(page.getByRole('dialog', { name: 'Notes' })).toContainText('5 bytes');

  rmSync(path);
  await expect(page.getByRole('heading', { name: 'The file is gone' })).toBeVisible();
  await expect(page.getByRole('gridcell')).toHaveCount(0);
  await expect(markedBytes(page)).toHaveCount(0);

  writeFileSync(path, readings(1000, 40_000));
  await expect(currentCell(page)).toHaveText('40800');
  await expect(rowNumbers(page).first()).toHaveText(top);

  // Cut to nothing and written again in the middle of a scroll: no row of the old file stays.
  await grid(page).hover();
  for (let turn = 0; turn < 8; turn++) {
    await page.mouse.wheel(0, -1300);
    if (turn === 3) writeFileSync(path, readings(1000, 50_000));
  }
  const bases = async () => {
    const rows = (await grid(page).getByRole('row').allInnerTexts()).slice(1).map((text) => text.split(/\s+/));
    return [...new Set(rows.map(([row, id]) => Number(id) - Number(row)))];
  };
  await expect.poll(bases).toEqual([50_000]);
  await expect(statusBar(page)).toContainText('Row 800');
});

test('follows a growing file until the user scrolls away', async ({ app }) => {
  const page = await openReadings(app, 100);
  const all = readings(501);
  const grow = (from: number, to: number) => appendFileSync(app.file('readings.bin'), all.subarray(from * 16, to * 16));
  const follow = page.getByRole('button', { name: 'Follow' });
  await follow.click();
  await expect(rowNumbers(page).last()).toHaveText('99');

  grow(100, 110.5);
  await expect(rowNumbers(page).last()).toHaveText('109');
  grow(110.5, 300);
  await expect(cellsOf(page, 299)).toHaveText(['1299', '49', 'STOP', 'tag-5']);

  await grid(page).hover();
  await page.mouse.wheel(0, -300);
  await expect(follow).toHaveAttribute('aria-pressed', 'false');
  await expect(cellsOf(page, 299)).toHaveCount(0);
  const top = await rowNumbers(page).first().innerText();
  grow(300, 400);
  await expect(statusBar(page)).toContainText('400 records');
  await expect(rowNumbers(page).first()).toHaveText(top);

  await page.getByRole('combobox', { name: 'Filter' }).fill('state == "RUN"');
  await press(page, 'Enter');
  await expect(rowNumbers(page).first()).toHaveText('1');
  await follow.click();
  await expect(rowNumbers(page).last()).toHaveText('397');
  grow(400, 501);
  await expect(rowNumbers(page).last()).toHaveText('499');
});

test('keeps the place, and never mixes two tables, while a layout is typed', async ({ app }) => {
  const page = await openReadings(app);
  await goTo(page, 'Row', '800');
  await press(page, 'ArrowRight');
  await expect(currentCell(page)).toHaveText('-50');
  const top = await rowNumbers(page).first().innerText();
  const mixed = await grid(page).evaluateHandle((element) => {
    const seen: string[] = [];
    new MutationObserver(() => {
      const text = element.textContent;
      if (text.includes('half') && text.includes('tag-')) seen.push(text);
    }).observe(element, { subtree: true, childList: true, characterData: true });
    return seen;
  });

  await page.getByRole('tab', { name: 'Text' }).click();
  const type = async (layout: unknown) => page.locator('.cm-content:visible').fill(JSON.stringify(layout));
  await type([...READING.slice(0, 2), ['half', 'bytes[794]']]);
  await expect(rowNumbers(page).last()).toHaveText('19');
  await type([['twice', 'calc', { value: '$row * 2' }], ...READING]);
  await expect(cellsOf(page, 800)).toHaveText(['1600', '1800', '-50', 'STOP', 'tag-2']);
  await expect(rowNumbers(page).first()).toHaveText(top);
  await expect(currentCell(page)).toHaveText('-50');
  expect(await mixed.jsonValue()).toEqual([]);
});

test('shows records of varying length while it finds the rest', async ({ app }) => {
  // A record of zeros is one byte, so a sparse tail makes an index that takes minutes.
  const path = app.file('packets.bin', Buffer.from('\x05hello\x00\x02hi'));
  truncateSync(path, 20e9);
  const page = await openWith(app, path, [
    ['length', 'u8'],
    ['text', 'char[length]', { if: 'length > 0' }],
  ]);
  await slowJobs(app);
  await expect(cellsOf(page, 1)).toHaveText(['0', '']);
  await expect(cellsOf(page, 2)).toHaveText(['2', 'hi']);
  await expect(statusBar(page)).toContainText(/\d{1,3}(,\d{3}){2,} records so far/);
  await expect(statusBar(page).getByRole('progressbar')).toBeVisible();

  await goTo(page, 'Row', '500,000');
  await expect(statusBar(page)).toContainText(`Row 500,000 · offset 0x${(500_007).toString(16).toUpperCase()}`);
  await statusBar(page).getByRole('button', { name: 'Cancel' }).click();
  await expect(statusBar(page).getByRole('progressbar')).toHaveCount(0);
  await expect(cellsOf(page, 500_000)).toHaveText(['0', '']);
});
