import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import {
  closeWindow,
  commandLine,
  counting,
  drop,
  expectColumn,
  exportTo,
  inStore,
  launchAgain,
  layoutArgs,
  layoutText,
  newWindow,
  oneField,
  openInNewWindow,
  typeLayout,
} from './app-support';
import { expect, test } from './harness';
import { bytePane, columnNames, currentCell, notices } from './window';

/** A NumPy file of format 1.0 with one record of one u32 field. */
function npy(field: string) {
  const header = `{'descr': [('${field}', '<u4')], 'fortran_order': False, 'shape': (1,), }`.padEnd(117) + '\n';
  return Buffer.concat([Buffer.from('\x93NUMPY\x01\x00\x76\x00', 'latin1'), Buffer.from(header), counting(1)]);
}

test('each file gets one window, also from a second launch, and one that will not open changes nothing', async ({
  app,
}) => {
  inStore(app, ({ layouts }) => layouts.put('Saved', oneField('saved')));
  const first = await app.launch();
  await app.answerOpen(app.file('missing.bin'));
  await app.menu('Open');
  await expect(notices(first)).toContainText('there is no such file');
  await first.getByRole('button', { name: 'Try the demo' }).click();
  await expectColumn(first, 'time');

  mkdirSync(app.file('else where'));
  const other = app.file('else where/-é.bin', counting(8));
  // More than Electron's own message between instances holds, which would have it kill the first app.
  const large = oneField('handed', { note: 'n'.repeat(40_000) });
  const second = await newWindow(app, () =>
    launchAgain(app, [...layoutArgs(large), '--', '-é.bin'], app.file('else where')),
  );
  await expect(second).toHaveTitle('-é.bin — Bytegrid');
  await expectColumn(second, 'handed');

  symlinkSync(other, app.file('link.bin'));
  await launchAgain(app, ['link.bin', '--layout', 'saved']);
  await expectColumn(second, 'saved');

  await app.answerOpen(app.folder);
  await app.menu('Open', second);
  await expect(notices(second)).toContainText('it is a folder');
  await expectColumn(second, 'saved');
  await expectColumn(first, 'time');
  expect(app.electron.windows()).toHaveLength(2);

  await app.answerOpen(join(app.home, 'library.db-shm'));
  await app.menu('Open', second);
  await expect(notices(second)).toContainText('Bytegrid keeps its saved layouts in it');

  const third = await newWindow(app, () => drop(second, app.file('dropped.bin', counting(2))));
  await expect(third).toHaveTitle(/^dropped\.bin/);
});

test('"bytegrid open" takes a C header, however long its layout, and the window exports what the command does', async ({
  app,
}) => {
  const page = await app.launch();
  app.file('log.bin', counting(1200));
  app.file('log.h', '#include <stdint.h>\nstruct sample { uint32_t tick; uint16_t low, high; };');
  await commandLine(app, 'open', 'log.bin', '--layout', 'log.h');
  await expect(columnNames(page)).toHaveText(['tick', 'low', 'high']);

  await exportTo(app, app.file('log.csv'));
  await expect(notices(page)).toContainText('log.csv');
  const csv = `tick,low,high\n${Array.from({ length: 600 }, (_, i) => `${2 * i},${2 * i + 1},0\n`).join('')}`;
  expect(readFileSync(app.file('log.csv'), 'utf8')).toBe(csv);
  expect(await commandLine(app, 'export', 'log.bin', '--layout', 'log.h')).toBe(csv);

  const members = Array.from({ length: 300 }, (_, i) => `int a_channel_with_a_long_name_${i};`);
  await commandLine(app, 'log.bin', '--layout', app.file('wide.h', `struct wide { ${members.join('\n')} };`));
  await expectColumn(page, 'a_channel_with_a_long_name_0');
  expect(app.electron.windows()).toHaveLength(1);
});

test('a launch that comes while the app is quitting gets an app of its own', async ({ app }) => {
  await expectColumn(await app.launch([app.file('a.bin', counting(4)), ...layoutArgs(oneField('a'))]), 'a');
  await app.inMain(({ app, BrowserWindow }) => {
    BrowserWindow.getAllWindows()[0].on('close', (event) => event.preventDefault());
    app.quit();
  });
  await expectColumn(await app.launch([app.file('b.bin', counting(4)), ...layoutArgs(oneField('b'))]), 'b');
});

test('the native menu has the keys that the page lists, and acts on the window in front', async ({ app }) => {
  const first = await app.launch([app.file('a.bin', counting(4)), ...layoutArgs(oneField('a'))]);
  await expectColumn(first, 'a');
  await app.menu('shortcuts');
  const listed = (await first.getByRole('dialog').innerText()).replace(/[\s+]/g, '');
  const keys = await app.inMain(({ Menu }) =>
    Menu.getApplicationMenu()!.items.flatMap(({ submenu }) =>
      submenu!.items.flatMap(({ id, role, accelerator }) => (id && !role && accelerator ? [String(accelerator)] : [])),
    ),
  );
  expect(keys).toEqual(expect.arrayContaining(['CmdOrCtrl+S', 'CmdOrCtrl+E', 'CmdOrCtrl+G']));
  expect(keys.filter((key) => !listed.includes(key.replace('CmdOrCtrl', 'Ctrl').replaceAll('+', '')))).toEqual([]);
  await first.keyboard.press('Escape');

  const second = await newWindow(app, () => app.menu('New Window'));
  await app.menu('Open the Demo', second);
  await expectColumn(second, 'time');
  await app.menu('toggle-bytes', second);
  await expect(bytePane(second)).toBeHidden();
  await expect(bytePane(first)).toBeVisible();
});

test('a file gets the layout given, remembered, matching or recognised, in that order', async ({ app }) => {
  inStore(app, ({ layouts }) => {
    layouts.put('By extension', oneField('extension', { match: { extension: 'tlm' } }));
    layouts.put('By bytes', oneField('magic', { match: { magic: 'cafe' } }));
  });
  const given = app.file('given.tlm', counting(4));
  await app.launch([given, '--layout', app.file('l.json', '\uFEFF[["given", "u32"], // mine\r\n]')]);
  await expectColumn(app.page, 'given');
  await expect(await layoutText(app.page)).toContainText('// mine');

  async function expectToOpenWith(path: string, column: string) {
    const page = await openInNewWindow(app, path);
    await expectColumn(page, column);
    await Promise.all([page.waitForEvent('close'), closeWindow(app, page)]);
  }
  await expectToOpenWith(app.file('magic.bin', Buffer.from('cafe0000', 'hex')), 'magic');
  await expectToOpenWith(app.file('array.TLM', npy('recognised')), 'extension');
  await expectToOpenWith(app.file('array.npy', npy('recognised')), 'recognised');
  await expectToOpenWith(app.file('array.npy', npy('rewritten')), 'rewritten');

  const ascii = 'ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nend_header\n1.5\n';
  const page = await openInNewWindow(app, app.file('mesh.ply', ascii));
  await expect(notices(page)).toContainText('PLY');
  await expect(bytePane(page)).toBeVisible();

  await Promise.all([app.page.waitForEvent('close'), closeWindow(app, app.page)]);
  app.page = page;
  await expectToOpenWith(given, 'given');
});

test('a restart brings back the size, the panes, the recent file, its place and its current layout', async ({
  app,
}) => {
  inStore(app, ({ layouts }) => layouts.put('Counter', oneField('before')));
  let page = await app.launch([app.file('a&b.bin', counting(5000)), '--layout', 'Counter']);
  await page.getByRole('gridcell').first().click();
  await page.keyboard.press('ControlOrMeta+End');
  await expect(currentCell(page)).toHaveText(/4,?999/);
  await app.menu('toggle-bytes');
  await expect(bytePane(page)).toBeHidden();
  await app.resize(1100, 700);
  await app.quit();

  inStore(app, ({ layouts }) => layouts.put('Counter', oneField('after')));
  page = await app.launch();
  await expect.poll(() => page.evaluate(() => [innerWidth, innerHeight])).toEqual([1100, 700]);
  await expect(page.getByRole('list', { name: 'Recent files' })).toContainText(/a&b\.bin.*Counter/);
  await page.getByRole('button', { name: /^a&b\.bin/ }).click();
  await expectColumn(page, 'after');
  await expect(currentCell(page)).toHaveText(/4,?999/);
  await expect(bytePane(page)).toBeHidden();

  await test.step('the menu has the recent file too', async () => {
    const empty = await newWindow(app, () => app.menu('New Window'));
    await Promise.all([page.waitForEvent('close'), closeWindow(app, page)]);
    page = app.page = empty;
    await app.menu('a&&b.bin');
    await expect(currentCell(page)).toHaveText(/4,?999/);
  });

  await test.step('a layout from the command line keeps the edits that it displaces', async () => {
    await typeLayout(page, '[["edited", "u32"]]');
    await expectColumn(page, 'edited');
    await launchAgain(app, ['a&b.bin', ...layoutArgs(oneField('given'))]);
    await expectColumn(page, 'given');
    await page.getByRole('button', { name: /^Layout: / }).click();
    await page.getByRole('menuitem', { name: /Untitled layout/ }).click();
    await expectColumn(page, 'edited');
  });

  await test.step('a layout file is written, but never over the open file', async () => {
    await app.answerSave(app.file('a&b.bin'));
    await app.menu('export-layout');
    await expect(notices(page)).toContainText('it is the file that is being read');
    await app.answerSave(app.file('out.json'));
    await app.menu('export-layout');
    await expect(notices(page)).toContainText('out.json');
    expect(JSON.parse(readFileSync(app.file('out.json'), 'utf8'))).toMatchObject(oneField('edited'));
  });
});
