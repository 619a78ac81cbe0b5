/** With BYTEGRID_SCREENSHOT=1, this also writes the picture of docs/window.md. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { root } from '../../scripts/setup/shell.mjs';
import { expect, test } from './harness';
import { cellsOf, currentCell, expectQuietConsole, goTo, grid, heading, press, rowNumbers } from './window';

test.afterEach(expectQuietConsole);

/** The records of the demo from sensor 20 on that are not idle. */
function matchingRows() {
  const records = readFileSync(join(root, 'resources/demo.bin')).subarray(64);
  const rows = [...Array(records.length / 32).keys()];
  return rows.filter((row) => records.readUInt16LE(row * 32 + 8) >= 20 && records[row * 32 + 10] !== 0);
}

/** Cells that are blank or cut short, and bars that do not fit. The first heading may have partly scrolled away. */
function flaws(page: Page) {
  return page.evaluate(() =>
    [
      ...document.querySelectorAll(
        '[role=gridcell], [role=rowheader], [role=columnheader]:not(:first-child) *, header, footer, search',
      ),
    ]
      .filter(
        (element) =>
          element.scrollWidth > element.clientWidth || (element.matches('.cell') && element.textContent === ''),
      )
      .map((element) => element.outerHTML),
  );
}

test('the demo, filtered, has its numbers aligned and nothing cut, at any size', async ({ app }) => {
  const page = await app.launch();
  await page.emulateMedia({ colorScheme: 'light' });
  await app.resize(1440, 760);
  await page.getByRole('button', { name: 'Try the demo' }).click();
  await heading(page, 'temp').waitFor();
  await page.getByRole('combobox', { name: 'Filter' }).fill('sensor >= 20 && state != "IDLE"');
  await press(page, 'Enter');
  await expect(grid(page)).toHaveAttribute('aria-rowcount', String(matchingRows().length + 1));
  await goTo(page, 'Row', '7,409');
  await cellsOf(page, 7409).nth(4).click();
  await page.mouse.move(0, 0);
  await expect(currentCell(page)).toHaveText('131.72');
  await expect(page.getByRole('region', { name: 'Along the file' })).toBeVisible();
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  if (process.env.BYTEGRID_SCREENSHOT) {
    await page.screenshot({ path: join(root, 'docs/window.png'), animations: 'disabled' });
  }

  const points = await grid(page)
    .locator('[role=gridcell][aria-colindex="6"]')
    .evaluateAll((cells) =>
      cells.map((cell) => {
        const text = [...cell.childNodes].find((node) => node instanceof Text && node.data.trim()) as Text;
        const whole = new Range();
        whole.setStart(text, 0);
        whole.setEnd(text, text.data.split('.')[0].length);
        return { places: text.length - whole.endOffset, x: whole.getBoundingClientRect().right };
      }),
    );
  expect(new Set(points.map(({ places }) => places)).size).toBeGreaterThan(1);
  for (const { x } of points) expect(Math.abs(x - points[0].x)).toBeLessThan(0.5);

  await press(page, 'Mod+End');
  await expect(cellsOf(page, 11_999).last()).toBeInViewport({ ratio: 0.99 });
  await press(page, 'Mod+f');
  await expect(page.getByRole('textbox', { name: 'Find' })).toBeFocused();
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await expect(currentCell(page)).toBeInViewport({ ratio: 0.99 });
  for (const [width, height] of [
    [1024, 640],
    [2200, 1200],
  ]) {
    await app.resize(width, height);
    await grid(page).press('ControlOrMeta+End');
    await expect(rowNumbers(page).last()).toHaveText(matchingRows().at(-1)!.toLocaleString('en-US'));
    await expect(currentCell(page)).toBeInViewport({ ratio: 0.99 });
    await expect.poll(() => flaws(page)).toEqual([]);
  }
});
