/** What the tests of the main process share. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Page } from '@playwright/test';
import { root } from '../../scripts/setup/shell.mjs';
import type { Layout } from '../../src-main/protocol';
import { Store } from '../../src-main/store/store';
import { type App, expect } from './harness';
import { columnNames } from './window';

/** The numbers from 0 as little-endian u32. */
export function counting(count: number) {
  const bytes = Buffer.alloc(count * 4);
  for (let i = 0; i < count; i++) bytes.writeUInt32LE(i, i * 4);
  return bytes;
}

export function oneField(name: string, rest: Partial<Layout> = {}): Layout {
  return { format: 1, record: [[name, 'u32']], ...rest };
}

export function layoutArgs(layout: Layout) {
  return ['--layout-json', JSON.stringify(layout)];
}

/** Uses the app's store from this process, as the command line does. */
export function inStore<T>(app: App, work: (store: Store) => T) {
  const store = Store.open(app.home);
  try {
    return work(store);
  } finally {
    store.close();
  }
}

export async function launchAgain(app: App, args: string[], cwd = app.folder) {
  const command = app.command(args);
  const child = spawn(command.executablePath, command.args, { cwd, env: app.env, stdio: 'ignore' });
  expect(await once(child, 'exit')).toEqual([0, null]);
}

/** Runs the `bytegrid` command on the app's data, and gives what it printed. Rejects unless it succeeds. */
export async function commandLine(app: App, ...args: string[]) {
  const command = [join(root, 'out/main/cli.cjs'), ...args];
  return (await promisify(execFile)(process.execPath, command, { cwd: app.folder, env: app.env })).stdout;
}

/** Drags files in from outside, by the way that the system's own drags take through Chromium. */
export async function drop(page: Page, ...files: string[]) {
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    const data = { items: [], files, dragOperationsMask: 1 };
    await session.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data });
  }
}

export async function newWindow(app: App, action: () => Promise<unknown>) {
  const [page] = await Promise.all([app.electron.waitForEvent('window', { timeout: 60_000 }), action()]);
  return page;
}

export async function openInNewWindow(app: App, path: string) {
  await app.answerOpen(path);
  return newWindow(app, () => app.menu('Open'));
}

export async function closeWindow(app: App, page: Page) {
  const id = await app.windowId(page);
  await app.inMain(({ BrowserWindow }, id) => void setImmediate(() => BrowserWindow.fromId(id)!.close()), id);
}

export async function exportTo(app: App, path: string) {
  await app.answerSave(path);
  await app.menu('export');
  await app.page.getByRole('dialog').getByRole('button', { name: 'Export…' }).click();
}

export async function expectColumn(page: Page, name: string) {
  await expect(columnNames(page).first()).toHaveText(name);
}

export async function layoutText(page: Page) {
  await page.getByRole('tab', { name: 'Text' }).click();
  return page.getByRole('textbox', { name: 'Layout text' });
}

export async function typeLayout(page: Page, text: string) {
  await (await layoutText(page)).click();
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.insertText(text);
}
