/** Files for the tests of the window, and ways to read and work the grid as a user does. */
import type { Page } from '@playwright/test';
import { expect, type App } from './harness';

export const STATES = ['IDLE', 'RUN', 'STOP'];

/** 16 bytes. */
export const READING = [
  ['id', 'u32'],
  ['level', 'i16'],
  ['state', 'u8', { enum: { ...STATES } }],
  ['spare', 'pad[1]'],
  ['tag', 'char[8]'],
];

/** Reading `n` has the id `n + base`, the level `n % 100 - 50`, the state `n % 3` and the tag `tag-(n % 7)`. */
export function readings(count: number, base = 1000) {
  const bytes = Buffer.alloc(count * 16);
  for (let n = 0; n < count; n++) {
    bytes.writeUInt32LE(n + base, n * 16);
    bytes.writeInt16LE((n % 100) - 50, n * 16 + 4);
    bytes[n * 16 + 6] = n % 3;
    bytes.write(`tag-${n % 7}`, n * 16 + 8);
  }
  return bytes;
}

export async function openWith(app: App, path: string, layout: unknown) {
  const page = await app.launch([path, '--layout', app.file('layout.json', JSON.stringify(layout))]);
  await expect(page.getByRole('gridcell').first()).not.toBeEmpty();
  return page;
}

/** For `test.afterEach`: the window has logged no error or warning. */
export async function expectQuietConsole({ app }: { app: App }) {
  const logged = (await app.page.consoleMessages()).filter((message) => ['error', 'warning'].includes(message.type()));
  expect([...logged.map((message) => message.text()), ...(await app.page.pageErrors())]).toEqual([]);
}

export function openReadings(app: App, count = 1000) {
  return openWith(app, app.file('readings.bin', readings(count)), READING);
}

export const grid = (page: Page) => page.getByRole('grid', { name: 'Records' });
export const statusBar = (page: Page) => page.getByRole('contentinfo');
export const notices = (page: Page) => page.getByRole('region', { name: 'Notices' });
export const bytePane = (page: Page) => page.getByRole('textbox', { name: 'Bytes' });
export const rowNumbers = (page: Page) => grid(page).getByRole('rowheader');
export const columnNames = (page: Page) => grid(page).locator('[role=columnheader] .name');
export const currentCell = (page: Page) => grid(page).locator('[role=gridcell][id]');
export const markedBytes = (page: Page) => bytePane(page).locator('.hex .marked');

export function heading(page: Page, name: string) {
  return grid(page)
    .getByRole('columnheader')
    .filter({ has: page.getByText(name, { exact: true }) });
}

/** The cells on screen in the row that shows this number. */
export function cellsOf(page: Page, row: number) {
  const number = page.getByRole('rowheader', { name: row.toLocaleString('en-US'), exact: true });
  return grid(page).getByRole('row').filter({ has: number }).getByRole('gridcell');
}

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key.replace('Mod', 'ControlOrMeta'));
}

export async function choose(page: Page, item: string) {
  await page.getByRole('menu').getByText(item, { exact: true }).click();
  await expect(page.getByRole('menu')).toBeHidden();
}

export async function columnMenu(page: Page, column: string, item: string) {
  await heading(page, column).click();
  await choose(page, item);
}

/** Fills in the Go To dialog, which stays open if it cannot go there. */
export async function askToGoTo(page: Page, target: 'Row' | 'Byte offset' | 'Column', text: string) {
  await press(page, 'Mod+g');
  await page.getByRole('radio', { name: target }).click();
  await page.keyboard.insertText(text);
  await press(page, 'Enter');
}

/** Ends when the keyboard is back on the rows or the bytes: until a row is found, the dialog has it. */
export const goTo: typeof askToGoTo = async (page, target, text) => {
  await askToGoTo(page, target, text);
  await expect(grid(page).or(bytePane(page)).and(page.locator(':focus'))).toBeVisible();
};

export async function dragBetween(page: Page, from: { x: number; y: number }, to: { x: number; y: number }) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
  await page.mouse.up();
}

export async function boxOf(locator: ReturnType<Page['locator']>) {
  await expect(locator).toBeVisible();
  const { x, y, width, height } = (await locator.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2, left: x, right: x + width, bottom: y + height, width, height };
}

export function expectClipboard(app: App) {
  return expect.poll(() => app.inMain(({ clipboard }) => clipboard.readText()));
}
