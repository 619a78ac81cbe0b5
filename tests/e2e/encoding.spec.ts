import { expect, test } from './harness';
import { cellsOf, statusBar } from './window';

/** A dBase table that declares no code page. Its column is named Имя and holds Омск, both in cp866. */
function cities() {
  const bytes = Buffer.alloc(70);
  bytes.set([3, 124, 1, 1, 1, 0, 0, 0, 65, 0, 5]);
  bytes.write('\x88\xac\xef', 32, 'latin1');
  bytes.write('C\0\0\0\0\x04', 43, 'latin1');
  bytes.write('\r \x8e\xac\xe1\xaa', 64, 'latin1');
  return bytes;
}

test('a guessed code page has a note until the menu names the right one', async ({ app }) => {
  const page = await app.launch([app.file('cities.dbf', cities())]);
  await expect(statusBar(page)).toContainText('windows-1252 is a guess');

  await app.menu('cp866');
  await expect(cellsOf(page, 0)).toHaveText(['no', 'Омск']);
  await expect(page.getByRole('columnheader', { name: 'Имя' })).toBeVisible();
  await expect(statusBar(page)).not.toContainText('guess');

  await app.menu('Automatic');
  await expect(cellsOf(page, 0)).toHaveText(['no', 'Ž¬áª']);
  await expect(statusBar(page)).toContainText('windows-1252 is a guess');
});
