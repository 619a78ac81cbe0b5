import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { commandLine, newWindow } from './app-support';
import { expectAccessible } from './accessible';
import { expect, test } from './harness';
import { slowJobs } from './delays';
import {
  bytePane,
  cellsOf,
  choose,
  columnMenu,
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
  statusBar,
} from './window';

test.afterEach(expectQuietConsole);

test('an empty window offers a drop, recent files and the demo', async ({ app }) => {
  let page = await app.launch();
  const path = app.file('dropped.bin', readings(1000));
  const input = await page.context().newCDPSession(page);
  const drag = { x: 300, y: 300, data: { items: [], files: [path], dragOperationsMask: 1 } };
  await expect(page.getByRole('heading', { name: 'Drop a binary file here' })).toBeVisible();
  await input.send('Input.dispatchDragEvent', { type: 'dragEnter', ...drag });
  await input.send('Input.dispatchDragEvent', { type: 'dragOver', ...drag });
  await expect(page.getByText('Drop to open')).toBeVisible();
  await input.send('Input.dispatchDragEvent', { type: 'drop', ...drag });

  // With no layout, the file shows its bytes.
  await expect(bytePane(page)).toContainText('03 00 00 ce ff 00 00 74');
  await expect(bytePane(page)).toContainText('tag-0');
  await expect(grid(page)).toHaveCount(0);
  await goTo(page, 'Byte offset', '15,984');
  await expect(markedBytes(page)).toHaveText('cf');
  await expect(bytePane(page)).toBeFocused();

  page = await app.restart();
  await expect(page.getByRole('button', { name: /^dropped\.bin/ })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('button', { name: /^dropped\.bin/ }).click();
  await expect(page.getByRole('heading', { name: 'dropped.bin' })).toBeVisible();

  page = await newWindow(app, () => app.menu('New Window'));
  await page.getByRole('button', { name: 'Forget dropped.bin' }).click();
  await expect(page.getByRole('list', { name: 'Recent files' })).toHaveCount(0);
  const flashed = await page.evaluateHandle(() => {
    const seen: string[] = [];
    new MutationObserver(() => seen.push(...(/no layout yet|No records/.exec(document.body.innerText) ?? []))).observe(
      document.body,
      { subtree: true, childList: true },
    );
    return seen;
  });
  await page.getByRole('button', { name: 'Try the demo' }).click();
  await expect(currentCell(page)).toHaveText(/^2024-03-11T15:40:00/);
  await expect(grid(page)).toBeFocused();
  expect(await flashed.jsonValue()).toEqual([]);
});

test('exports the selection or all rows, as the command line does', async ({ app }) => {
  const bytes = readings(50);
  bytes.write('=1+1\0', 8);
  const page = await openWith(app, app.file('readings.bin', bytes), READING);
  const dialog = page.getByRole('dialog', { name: 'Export' });
  const finish = async (name: string) => {
    await app.answerSave(app.file(name));
    await dialog.getByRole('button', { name: 'Export…' }).click();
    await expect(notices(page)).toContainText(name);
    return readFileSync(app.file(name));
  };
  const viaCommandLine = async (name: string, ...args: string[]) => {
    await commandLine(app, 'export', 'readings.bin', '--layout', 'layout.json', '-o', name, ...args);
    return readFileSync(app.file(name));
  };

  await press(page, 'End', 'Shift+ArrowDown', 'Shift+ArrowLeft', 'Mod+e');
  await dialog.getByRole('radio', { name: 'Selection · 2 rows' }).check();
  await dialog.getByRole('option', { name: 'id u32' }).click();
  await dialog.getByLabel('Separator').selectOption('Semicolon');
  expect(String(await finish('some.csv'))).toBe("id;state;tag\n1000;IDLE;'=1+1\n1001;RUN;tag-1\n");
  await expect(notices(page)).toContainText(/Exported 2 rows to some\.csv\..*1 cell/s);

  await columnMenu(page, 'tag', 'Hide column');
  await columnMenu(page, 'id', 'Sort descending');
  await cellsOf(page, 49).nth(2).click({ button: 'right' });
  await choose(page, 'Filter to this value');
  await expect(grid(page)).toHaveAttribute('aria-rowcount', '18');
  const view = ['--columns', 'id,level,state', '--where', 'state == "RUN"', '--sort', 'id:desc'];

  await page.getByRole('button', { name: 'Export…' }).click();
  await expect(dialog).toContainText('filtered and sorted by id');
  await dialog.getByLabel('For Excel').check();
  expect(await finish('all.csv')).toEqual(await viaCommandLine('cli.csv', ...view, '--excel', '--delimiter', ';'));

  await press(page, 'Mod+e');
  await dialog.getByRole('radio', { name: 'Parquet' }).check();
  expect(await finish('all.parquet')).toEqual(await viaCommandLine('cli.parquet', ...view, '--format', 'parquet'));

  await press(page, 'Mod+e');
  await dialog.getByRole('radio', { name: 'JSON Lines' }).check();
  await dialog.getByLabel('Stored numbers').check();
  const jsonl = await finish('all.jsonl');
  expect(jsonl).toEqual(await viaCommandLine('cli.jsonl', ...view, '--format', 'jsonl', '--raw'));
  const lines = String(jsonl).trimEnd().split('\n');
  expect([lines.length, JSON.parse(lines[0])]).toEqual([17, { id: 1049, level: -1, state: 1 }]);
});

test('a long export shows its progress, lets browsing go on, and can be cancelled', async ({ app }) => {
  const path = app.file('long.bin', readings(100));
  truncateSync(path, 16e9);
  const page = await openWith(app, path, READING);
  await slowJobs(app);
  await app.answerSave(app.file('long.csv'));
  await press(page, 'Mod+e', 'Enter');
  await expect(statusBar(page)).toContainText(/Exporting long\.csv.*%.*left/);
  await goTo(page, 'Row', '99');
  await expect(currentCell(page)).toHaveText('1099');
  await page.getByRole('button', { name: 'Cancel: Exporting long.csv' }).click();
  await expect(statusBar(page)).not.toContainText('Exporting');
  await expect(grid(page)).toBeFocused();
  await expect.poll(() => readdirSync(app.folder).sort()).toEqual(['layout.json', 'long.bin']);
});

test('works from the keyboard, with no serious finding from axe', async ({ app }) => {
  const page = await openReadings(app, 20);
  await app.resize(1024, 640);
  await expect(grid(page)).toBeFocused();
  await press(page, 'F6');
  await expect(bytePane(page)).toBeFocused();
  await press(page, 'Mod+2');
  await expect(bytePane(page)).toHaveCount(0);
  await expect(grid(page)).toBeFocused();
  await app.menu('toggle-bytes');
  await expect(bytePane(page)).toBeVisible();

  await press(page, 'Mod+f');
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await expectAccessible(page);
  }
  await press(page, 'Escape');
  for (const keys of ['Mod+/', 'Mod+g', 'Mod+e', 'Enter', 'Alt+ArrowDown']) {
    await press(page, keys);
    const opened = page.getByRole('dialog').or(page.getByRole('menu'));
    await expect(opened).toBeInViewport({ ratio: 1 });
    await expectAccessible(page);
    await press(page, 'Escape');
    await expect(opened).toHaveCount(0);
    await expect(grid(page)).toBeFocused();
  }

  await press(page, 'Mod+/');
  await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText(/Find next\s*F3/);

  // With no pause, as a quick typist does it.
  await press(page, 'Escape', 'Mod+g', '7', 'Enter');
  await expect(currentCell(page)).toHaveText('1007');
  await expect(grid(page)).toBeFocused();
  // No frame comes between these keys.
  const resumeFrames = await page.evaluateHandle(() => {
    const request = requestAnimationFrame;
    const waiting: FrameRequestCallback[] = [];
    window.requestAnimationFrame = (callback) => -waiting.push(callback);
    return () => waiting.forEach((callback) => (window.requestAnimationFrame = request)(callback));
  });
  await press(page, 'Alt+ArrowDown', 'ArrowDown', 'Enter');
  await resumeFrames.evaluate((resume) => resume());
  await expect(currentCell(page)).toHaveText('1019');
  await expect(cellsOf(page, 19).first()).toBeInViewport({ ratio: 1 });

  // Once round the window with Tab: whatever has the focus looks different from when it has not.
  const looks = await page.evaluateHandle(() => (element: Element) => {
    const around = element.closest('.frame') ?? element.parentElement!.parentElement!;
    const styles = [around, ...around.querySelectorAll('*')].map((each) => getComputedStyle(each));
    return styles.map((style) => [style.outline, style.boxShadow, style.borderColor]).join();
  });
  let stops = 0;
  do {
    const focused = await page.evaluateHandle(() => document.activeElement!);
    const withFocus = await looks.evaluate((look, element) => look(element), focused);
    await press(page, 'Tab');
    const [without, html] = await looks.evaluate((look, element) => [look(element), element.outerHTML], focused);
    if (!html.startsWith('<body')) expect(without === withFocus, html).toBe(false);
    expect(++stops).toBeLessThan(100);
  } while (await page.evaluate(() => document.activeElement!.id !== 'grid'));
});
