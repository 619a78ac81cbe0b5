import { readFileSync } from 'node:fs';
import { expectAccessible } from './accessible';
import { inStore } from './app-support';
import { button, giveName, layoutAction, nameBox, picker, pickLayout, saveAs } from './editing';
import { expect, test } from './harness';
import { columnNames, expectQuietConsole, notices, openReadings, press, READING } from './window';

test.afterEach(expectQuietConsole);

test('layouts are saved, renamed, duplicated, restored, deleted, exported and imported', async ({ app }) => {
  const page = await openReadings(app, 20);
  const dialog = page.getByRole('dialog');
  const firstColumn = columnNames(page).first();
  const savedNames = () => inStore(app, ({ layouts }) => layouts.list().map(({ name }) => name)).sort();

  await test.step('save, rename and duplicate', async () => {
    await saveAs(page, 'Readings');
    await press(page, 'Mod+Shift+s');
    await giveName(page, 'Readings');
    await expect(dialog.getByRole('alert')).toContainText('Readings');
    await expectAccessible(page);
    await press(page, 'Escape');
    await layoutAction(page, 'Rename…');
    await giveName(page, 'Rig');
    await expect(picker(page)).toHaveAccessibleName('Layout: Rig');
    await layoutAction(page, 'Duplicate');
    await expect(picker(page)).toHaveAccessibleName('Layout: Rig copy');
    expect(savedNames()).toEqual(['Rig', 'Rig copy']);
  });

  await test.step('every save is a revision', async () => {
    await nameBox(page, 'id').fill('serial');
    await expect(picker(page)).toHaveAccessibleName('Layout: Rig copy (edited)');
    await press(page, 'Mod+s');
    await expect(button(page, 'Saved')).toBeVisible();
    await layoutAction(page, 'Revisions…');
    await expect(dialog.getByRole('option')).toHaveCount(2);
    await expect(dialog.getByRole('listbox')).toBeFocused();
    await press(page, 'ArrowDown');
    await expect(dialog.getByRole('textbox')).toContainText('["id", "u32"]');
    await expectAccessible(page);
    await button(dialog, 'Restore').click();
    await expect(firstColumn).toHaveText('id');
  });

  await test.step('a delete can be undone, at once or later', async () => {
    await layoutAction(page, 'Delete');
    await button(notices(page), 'Undo').click();
    await expect(button(page, 'Saved')).toBeVisible();
    await layoutAction(page, 'Delete');
    await expect.poll(savedNames).toEqual(['Rig']);
    await layoutAction(page, 'Deleted layouts…');
    await expect(button(dialog, 'Restore Rig copy')).toBeVisible();
    await expectAccessible(page);
    await button(dialog, 'Restore Rig copy').click();
    await expect.poll(savedNames).toEqual(['Rig', 'Rig copy']);
    await expect(button(page, 'Saved')).toBeVisible();
  });

  await test.step('unsaved edits outlive a switch to another layout', async () => {
    await nameBox(page, 'id').fill('unsaved');
    await expect(firstColumn).toHaveText('unsaved');
    await pickLayout(page, 'Rig');
    await expect(firstColumn).toHaveText('id');
    await picker(page).click();
    await expect(page.getByRole('menu')).toContainText('Unsaved edits');
    await expectAccessible(page);
    await page.getByRole('menuitem', { name: /^Rig copy/ }).click();
    await expect(firstColumn).toHaveText('unsaved');
    await pickLayout(page, 'Rig');
    await expect(firstColumn).toHaveText('id');
  });

  await test.step('as a file', async () => {
    await app.answerSave(app.file('rig.json'));
    await layoutAction(page, 'Export as a file…');
    await expect(notices(page)).toContainText('rig.json');
    expect(JSON.parse(readFileSync(app.file('rig.json'), 'utf8'))).toEqual({ format: 1, name: 'Rig', record: READING });
    await app.answerOpen(app.file('wrong.json', '[\n["a", "u33"]]'));
    await app.menu('import-layout');
    await expect(notices(page)).toContainText('wrong.json, line 2');
    await app.answerOpen(app.file('pairs.json', '{"name": "Pairs", "record": [["a", "u64"], ["b", "u64"]]}'));
    await pickLayout(page, 'Import a layout file…');
    await expect(columnNames(page)).toHaveText(['a', 'b']);
  });
});
