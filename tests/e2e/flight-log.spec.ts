/** With BYTEGRID_SCREENSHOT=1, this also writes the README's picture. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/setup/shell.mjs';
import { shared, skipWithout } from '../support/needs';
import { expect, test } from './harness';
import { cellsOf, columnMenu, expectQuietConsole, goTo, grid } from './window';

test.afterEach(expectQuietConsole);

const LOGS = join(root, '../shared/logs');
const FILE = 'ulog/sample_appended_multiple.ulg';
const TABLE = 'sensor_combined_0';

test('a real flight log opens with nothing typed, and its gyroscope is plotted', async ({ app }) => {
  skipWithout(test, shared(`logs/${FILE}`));
  const manifest = JSON.parse(readFileSync(join(LOGS, 'manifest.json'), 'utf8'));
  const { rows, first } = manifest.find(({ file }) => file === FILE).tables[TABLE];
  const page = await app.launch([join(LOGS, FILE), '--table', TABLE]);
  await page.emulateMedia({ colorScheme: 'light' });
  await app.resize(1440, 820);
  await expect(grid(page)).toHaveAttribute('aria-rowcount', String(rows + 1));
  await expect(cellsOf(page, 0).first()).toHaveText(first[0]);

  for (const axis of [0, 1, 2]) await columnMenu(page, `gyro_rad[${axis}]`, 'Plot');
  await goTo(page, 'Row', '1,200');
  await cellsOf(page, 1200).nth(1).click();
  await page.mouse.move(0, 0);
  const legend = page.getByRole('region', { name: 'Plot', exact: true }).getByRole('group', { name: 'Legend' });
  await expect(legend).toContainText((await cellsOf(page, 1200).nth(3).textContent())!);
  await expect(page.getByRole('tab', { name: TABLE })).toBeInViewport({ ratio: 1 });
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  if (process.env.BYTEGRID_SCREENSHOT) {
    await page.screenshot({ path: join(root, 'docs/flight-log.png'), animations: 'disabled' });
  }
});
