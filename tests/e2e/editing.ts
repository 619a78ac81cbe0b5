/** Ways to work the layout pane, the filter and the statistics pane as a user does. */
import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { parseCsv } from '../support/samples';
import { expect, type App } from './harness';
import { choose, notices, press } from './window';

export const field = (page: Page, name: string) => page.getByRole('group', { name: `Field ${name}`, exact: true });
export const nameBox = (page: Page, name: string) => field(page, name).getByRole('textbox', { name: 'Name' });
export const typeBox = (page: Page, name: string) => field(page, name).getByRole('combobox', { name: 'Type' });
export const optionsButton = (page: Page, name: string) => field(page, name).getByRole('button', { name: /^Options/ });
export const offsets = (page: Page) => page.getByRole('group', { name: 'Record fields' }).locator('.grip');
export const setting = (page: Page, label: string) => page.getByRole('region', { name: 'Records' }).getByLabel(label);
export const picker = (page: Page) => page.getByRole('button', { name: /^Layout: / });
export const filterBox = (page: Page) => page.getByRole('combobox', { name: 'Filter' });
export const matchCount = (page: Page) => page.getByRole('search').getByRole('status');
export const button = (within: Page | Locator, name: string) => within.getByRole('button', { name, exact: true });
export const showTab = (page: Page, name: string) => page.getByRole('tab', { name }).click();

/** The value beside a label in a section of the statistics pane. */
export function figure(page: Page, section: string, label: string) {
  const pair = page.locator('dl > div').filter({ has: page.getByText(label, { exact: true }) });
  return page.getByRole('region', { name: section }).locator(pair).getByRole('definition');
}

/** Types over a new field, whose name has the focus. */
export async function describeField(page: Page, name: string, type: string) {
  await expect(page.locator('[data-control=name]:focus')).toHaveValue(/^field\d+$/);
  await page.keyboard.insertText(name);
  await press(page, 'Enter');
  await expect(typeBox(page, name)).toBeFocused();
  await page.keyboard.insertText(type);
}

/** Defines fields from the keyboard, starting on a new one. */
export async function describeFields(page: Page, fields: string[][]) {
  for (const [index, [name, type]] of fields.entries()) {
    if (index > 0) await press(page, 'Shift+Enter');
    await describeField(page, name, type);
  }
}

/** Opens a field's options, all of them, and sets these by their labels. */
export async function setOptions(page: Page, name: string, values: Record<string, string | boolean>) {
  const options = page.getByRole('group', { name: `Options of ${name}`, exact: true });
  if (await options.isHidden()) await optionsButton(page, name).click();
  await button(options, 'More options').click();
  for (const [label, value] of Object.entries(values)) {
    const control = options.getByLabel(label, { exact: true });
    if (typeof value === 'boolean') await control.setChecked(value);
    else if (await control.evaluate((element) => element.tagName === 'SELECT')) await control.selectOption(value);
    else await control.fill(value);
  }
  await optionsButton(page, name).click();
}

export async function layoutAction(page: Page, item: string) {
  await button(page, 'Layout actions').click();
  await choose(page, item);
}

export async function pickLayout(page: Page, item: string) {
  await picker(page).click();
  await choose(page, item);
}

export async function giveName(page: Page, name: string) {
  await page.getByRole('dialog').getByRole('textbox', { name: 'Name' }).fill(name);
  await press(page, 'Enter');
}

export async function saveAs(page: Page, name: string) {
  await press(page, 'Mod+Shift+s');
  await giveName(page, name);
  await expect(picker(page)).toHaveAccessibleName(`Layout: ${name}`);
  await expect(page.getByRole('dialog')).toBeHidden();
}

/** Exports what the grid shows, and gives the lines of the CSV as lists of cells. */
export async function exportedCsv(app: App): Promise<string[][]> {
  const path = app.file('exported.csv');
  await app.answerSave(path);
  await button(app.page, 'Export…').click();
  await button(app.page.getByRole('dialog'), 'Export…').click();
  await expect(notices(app.page)).toContainText('exported.csv');
  return parseCsv(readFileSync(path, 'utf8'));
}
