import { gzipSync } from 'node:zlib';
import { expect, test } from './harness';
import { cellsOf, expectQuietConsole, READING, readings, statusBar } from './window';

test.afterEach(expectQuietConsole);

test('offers the contents of a compressed file, recognises them, and goes back to its bytes', async ({ app }) => {
  const header = "{'descr': [('n', '<u2')], 'fortran_order': False, 'shape': (2,), }".padEnd(117);
  const npy = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n\x07\x00\x09\x00`, 'latin1');
  const page = await app.launch([app.file('counts.npy.gz', gzipSync(npy))]);
  const offer = page.getByRole('region', { name: 'Packed file' });
  await expect(offer).toContainText('compressed with gzip');
  await offer.getByRole('button', { name: 'Open its contents' }).click();
  await expect(cellsOf(page, 1)).toHaveText(['9']);
  await expect(offer).toBeHidden();
  await statusBar(page).getByRole('button', { name: 'Unpack', pressed: true }).click();
  await expect(offer).toBeVisible();
});

test('shows rows while it unpacks, keeps them when cancelled, and unpacks again next time', async ({ app }) => {
  // Each of the empty members that follow the rows is a step of its own, so the job lasts.
  const empty = gzipSync('');
  const path = app.file('log.gz', Buffer.concat([gzipSync(readings(20_000)), Buffer.alloc(empty.length * 2e6, empty)]));
  let page = await app.launch([path, '--layout', app.file('layout.json', JSON.stringify(READING))]);
  await page.getByRole('button', { name: 'Open its contents' }).click();
  await expect(cellsOf(page, 1).first()).toHaveText('1001');
  await expect(page.getByRole('progressbar', { name: 'Unpacking' })).toBeVisible();
  await page.waitForTimeout(1000);
  await page.getByRole('button', { name: 'Cancel: Unpacking' }).click();
  await expect(statusBar(page)).toContainText('Unpacking was stopped');
  await expect(statusBar(page)).toContainText('20,000 records');

  page = await app.restart([path]);
  await expect(cellsOf(page, 1).first()).toHaveText('1001');
});
