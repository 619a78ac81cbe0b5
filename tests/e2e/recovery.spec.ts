import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from '../../src-main/store/sqlite';
import {
  closeWindow,
  commandLine,
  counting,
  expectColumn,
  exportTo,
  inStore,
  layoutArgs,
  layoutText,
  oneField,
  openInNewWindow,
  typeLayout,
} from './app-support';
import { type App, expect, test } from './harness';
import { slowJobs } from './delays';
import { currentCell, notices } from './window';

const HALF_TYPED = '[["typed", "u32"], ["next", "u3';

/** Resolves when the next page has loaded. Playwright cannot follow it there, so it is read from the main process. */
function killPage(app: App) {
  return app.inMain(async ({ BrowserWindow }) => {
    const page = BrowserWindow.getAllWindows()[0].webContents;
    process.kill(page.getOSProcessId(), 'SIGKILL');
    await new Promise<void>((resolve) => page.once('did-finish-load', () => resolve()));
  });
}

test('edits and the place survive the death of the page, and of the whole app', async ({ app }) => {
  const file = app.file('a.bin', counting(5000));
  let page = await app.launch([file, ...layoutArgs(oneField('given'))]);
  await typeLayout(page, '[["typed", "u32"]]');
  await expectColumn(page, 'typed');
  await page.getByRole('combobox', { name: 'Filter' }).fill('typed >= 4000');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('grid')).toHaveAttribute('aria-rowcount', '1001');
  await typeLayout(page, HALF_TYPED);
  await page.getByRole('gridcell').first().click();
  await page.keyboard.press('ControlOrMeta+End');
  await expect
    .poll(() => inStore(app, ({ recent }) => recent.recall(file)))
    .toMatchObject({ draft: { text: HALF_TYPED }, place: { position: 999, choices: [{ filter: 'typed >= 4000' }] } });

  await killPage(app);
  const shown = () =>
    app.inMain(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(`({
        rows: document.querySelector('[role=grid]')?.ariaRowCount,
        cell: document.querySelector('[role=gridcell][aria-selected=true]')?.textContent,
        text: document.body.innerText,
      })`),
    );
  await expect.poll(shown).toEqual({
    rows: '1001',
    cell: expect.stringMatching(/4,?999/),
    text: expect.stringContaining('was reloaded'),
  });

  await app.kill();
  page = await app.launch([file]);
  await expect(await layoutText(page)).toHaveText(HALF_TYPED);
  await expectColumn(page, 'typed');
  await expect(page.getByRole('grid')).toHaveAttribute('aria-rowcount', '1001');
  await expect(currentCell(page)).toHaveText(/4,?999/);
});

test('a thread that dies is replaced: the view stays whole, and an export fails aloud and can be run again', async ({
  app,
}) => {
  const page = await app.launch([app.file('a.bin', counting(5000)), ...layoutArgs(oneField('n'))]);
  await page.getByRole('gridcell').first().click();
  await expect(currentCell(page)).toHaveText('0');
  const killThreadThatGets = (task: RegExp) =>
    app.inMain((_, task) => {
      const { prototype } = process.getBuiltinModule('node:worker_threads').Worker;
      const { postMessage } = prototype;
      Object.assign(globalThis, { killed: false });
      prototype.postMessage = function (request) {
        if (!task.test(request.task)) return postMessage.call(this, request);
        prototype.postMessage = postMessage;
        void this.terminate().then(() => Object.assign(globalThis, { killed: true }));
      };
    }, task);
  const expectKill = () => expect.poll(() => app.inMain('() => killed')).toBe(true);

  await killThreadThatGets(/page/);
  await page.keyboard.press('ControlOrMeta+End');
  await expectKill();
  await expect(currentCell(page)).toHaveText(/4,?999/);

  await killThreadThatGets(/filter|match/);
  await page.getByRole('combobox', { name: 'Filter' }).fill('n >= 4998');
  await page.keyboard.press('Enter');
  await expectKill();
  await expect(page.getByRole('gridcell')).toHaveText([/4,?998/, /4,?999/]);
  await expect(notices(page)).toHaveText('');

  await killThreadThatGets(/export/);
  await exportTo(app, app.file('out.csv', 'earlier'));
  await expect(notices(page)).toContainText('stopped unexpectedly');
  expect(readdirSync(app.folder).sort()).toEqual(['a.bin', 'out.csv']);
  expect(readFileSync(app.file('out.csv'), 'utf8')).toBe('earlier');
  await exportTo(app, app.file('out.csv'));
  await expect.poll(() => readFileSync(app.file('out.csv'), 'utf8')).toBe('n\n4998\n4999\n');
});

test('two windows and the command line save at once, and each sees all', async ({ app }) => {
  const first = await app.launch([app.file('a.bin', counting(4)), ...layoutArgs(oneField('a'))]);
  const second = await openInNewWindow(app, app.file('b.bin', counting(4)));
  await expect(second).toHaveTitle(/^b\.bin/);
  app.file('l.json', '[["typed", "u32"]]');

  const typed = ['Typed 1', 'Typed 2', 'Typed 3'];
  let typing = true;
  const commands = Promise.all(typed.map((name) => commandLine(app, 'layouts', 'save', 'l.json', '--name', name)));
  const windows = [first, second].map(async (page, index) => {
    const names: string[] = [];
    do {
      const save = { id: null, name: `Window ${index} save ${names.length}`, layout: oneField('saved') };
      expect(await page.evaluate((save) => window.bytegrid.saveLayout(save), save)).toMatchObject({ ok: true });
      names.push(save.name);
    } while (typing);
    return names;
  });
  await commands.finally(() => (typing = false));
  const all = [...typed, ...(await Promise.all(windows)).flat()];
  expect(inStore(app, ({ layouts }) => layouts.list().map(({ name }) => name)).sort()).toEqual(all.sort());

  await first.getByRole('button', { name: /^Layout: / }).click();
  await expect(first.getByRole('menu')).toContainText('Window 1 save 0');
  await commandLine(app, 'layouts', 'save', 'l.json', '--name', 'A late one');
  await expect(first.getByRole('menu')).toContainText('A late one');
});

test('edits made with no file open survive a crash, and go to the next file that has no layout', async ({ app }) => {
  await app.launch();
  await expect(app.page.getByRole('button', { name: 'Try the demo' })).toBeVisible();
  await app.answerOpen(app.file('l.json', '[["loose", "u32"]]'));
  await app.menu('import-layout');
  await expect.poll(() => inStore(app, ({ settings }) => settings.get('draft'))).toMatchObject({ edited: true });
  await app.kill();

  const page = await app.launch();
  await app.answerOpen(app.file('a.bin', counting(4)));
  await page.getByRole('button', { name: 'Open a file' }).click();
  await expectColumn(page, 'loose');
  expect(inStore(app, ({ settings }) => settings.get('draft'))).toBeNull();
});

test('closing or quitting during an export asks first, and stopping leaves the earlier file', async ({ app }) => {
  const file = app.file('huge.bin', '');
  truncateSync(file, 200e9);
  const page = await app.launch([file, ...layoutArgs(oneField('a', { size: 512 }))]);
  await slowJobs(app);
  await expectColumn(page, 'a');
  await exportTo(app, app.file('out.csv', 'earlier'));
  await expect(page.getByRole('progressbar', { name: /out\.csv/ })).toBeVisible();

  const questions = async () => (await app.dialogs()).filter(({ kind }) => kind === 'message').length;
  await app.answerMessage('Keep Exporting');
  await closeWindow(app, page);
  await expect.poll(questions).toBe(1);
  await app.inMain(({ app }) => app.quit());
  await expect.poll(questions).toBe(2);
  await expect(page.getByRole('progressbar', { name: /out\.csv/ })).toBeVisible();

  // The export outlives its page. One that keeps dying is reloaded only on request.
  await app.answerMessage('Reload');
  for (let i = 0; i < 3; i++) await killPage(app);
  expect((await app.dialogs()).at(-1)).toMatchObject({ message: 'This window keeps stopping.' });
  await app.inMain(({ app }) => app.quit());
  await expect.poll(questions).toBe(4);

  await app.answerMessage('Stop and Close');
  const exit = once(app.electron.process(), 'exit');
  await app.inMain(({ app }) => void setImmediate(() => app.quit()));
  expect(await exit).toEqual([0, null]);
  expect(readdirSync(app.folder).sort()).toEqual(['huge.bin', 'out.csv']);
  expect(readFileSync(app.file('out.csv'), 'utf8')).toBe('earlier');
});

test("another program's write lock on the database freezes nothing, and loses nothing", async ({ app }) => {
  const file = app.file('a.bin', counting(5000));
  inStore(app, () => {});
  const other = connect(join(app.home, 'library.db')).exec('BEGIN IMMEDIATE');
  const page = await app.launch([file, ...layoutArgs(oneField('n'))]);
  await page.getByRole('gridcell').first().click();
  await page.keyboard.press('ControlOrMeta+End');
  await expect(currentCell(page)).toHaveText(/4,?999/);

  const saved = page.evaluate(
    (layout) => window.bytegrid.saveLayout({ id: null, name: 'New', layout }),
    oneField('new'),
  );
  // Calls are answered in order, so the save is waiting by the time that this one returns.
  expect(await page.evaluate(() => window.bytegrid.listLayouts())).toEqual({ ok: true, value: [] });
  other.close();
  expect(await saved).toMatchObject({ ok: true });
  await expect
    .poll(() => inStore(app, ({ recent }) => recent.recall(file)))
    .toMatchObject({ place: { position: 4999 } });
});

test('a damaged database is set aside, and its backup is offered', async ({ app }) => {
  inStore(app, ({ layouts }) => layouts.put('Precious', oneField('precious')));
  const page = await app.launch([app.file('a.bin', counting(4)), '--layout', 'Precious']);
  await expectColumn(page, 'precious');

  // The damage comes after the start, as only then are the dialogs ours to answer.
  await app.answerMessage('Restore');
  const database = join(app.home, 'library.db');
  for (const suffix of ['-wal', '-shm', '']) rmSync(database + suffix);
  writeFileSync(database, 'this is not a database');
  await expect(notices(page)).toContainText('Restored 1 layout');

  const aside = readdirSync(app.home).findLast((name) => name.startsWith('damaged-'))!;
  expect(await app.dialogs()).toMatchObject([{ detail: expect.stringContaining(join(app.home, aside)) }]);
  await page.getByRole('button', { name: 'Layout: Precious' }).click();
  await expect(page.getByRole('menu')).toContainText('Precious');
});

test('with a database from a newer version, files open and the database is left alone', async ({ app }) => {
  inStore(app, ({ layouts }) => layouts.put('Future', oneField('future')));
  const database = join(app.home, 'library.db');
  connect(database).exec('PRAGMA user_version = 99').close();
  const before = readFileSync(database);

  const page = await app.launch([app.file('a.bin', counting(4)), ...layoutArgs(oneField('given'))]);
  await expectColumn(page, 'given');
  await expect(notices(page).getByRole('alert')).toContainText('newer version of Bytegrid');
  const saved = await page.evaluate(
    (layout) => window.bytegrid.saveLayout({ id: null, name: 'New', layout }),
    oneField('new'),
  );
  expect(saved).toMatchObject({ ok: false, fault: { message: expect.stringContaining('newer version') } });
  await app.quit();
  expect(readFileSync(database).equals(before)).toBe(true);
});

test('files open when the data folder cannot be made', async ({ app }) => {
  const args = [app.file('a.bin', counting(4)), ...layoutArgs(oneField('given'))];
  const page = await app.launch(args, { BYTEGRID_HOME: app.file('in the way', '') });
  await expectColumn(page, 'given');
  await expect(notices(page)).toContainText('a file is in the place of the folder');
});
