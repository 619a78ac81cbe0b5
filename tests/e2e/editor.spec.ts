import { expectAccessible } from './accessible';
import { layoutText, typeLayout } from './app-support';
import { clippedIn } from './clipping';
import {
  button,
  describeField,
  describeFields,
  field,
  nameBox,
  offsets,
  optionsButton,
  setOptions,
  setting,
  showTab,
  typeBox,
} from './editing';
import { expect, test } from './harness';
import {
  boxOf,
  cellsOf,
  columnNames,
  dragBetween,
  expectQuietConsole,
  markedBytes,
  openReadings,
  openWith,
  press,
} from './window';

test.afterEach(expectQuietConsole);

test('the table follows the field editor and the text, and a mistake leaves it as it was', async ({ app }) => {
  const page = await openReadings(app);
  await expect(offsets(page)).toHaveText(['0', '4', '6', '7', '8']);

  await test.step('rename, choose a type, reorder, remove and undo, from the keyboard', async () => {
    await nameBox(page, 'id').focus();
    await press(page, 'ArrowDown');
    await expect(nameBox(page, 'level')).toBeFocused();
    await page.keyboard.type('depth');
    await press(page, 'Enter');
    await expect(typeBox(page, 'depth')).toBeFocused();
    await page.keyboard.type('u1');
    await expect(page.getByRole('option', { selected: true, name: /^u16/ })).toBeVisible();
    await expectAccessible(page);
    await press(page, 'Enter');
    await expect(cellsOf(page, 0)).toHaveText(['1000', String(65_536 - 50), 'IDLE', 'tag-0']);
    await press(page, 'Alt+ArrowUp');
    await expect(columnNames(page)).toHaveText(['depth', 'id', 'state', 'tag']);
    await expect(offsets(page)).toHaveText(['0', '2', '6', '7', '8']);
    await expect(typeBox(page, 'depth')).toBeFocused();
    await press(page, 'Alt+Delete');
    await expect(setting(page, 'Record size')).toHaveAttribute('placeholder', '14');
    await press(page, 'Mod+z', 'Mod+z');
    await expect(columnNames(page)).toHaveText(['id', 'depth', 'state', 'tag']);
    await app.menu('redo');
    await expect(columnNames(page)).toHaveText(['depth', 'id', 'state', 'tag']);
  });

  await test.step('reorder by dragging', async () => {
    const [from, to] = [await boxOf(offsets(page).nth(1)), await boxOf(offsets(page).first())];
    await dragBetween(page, from, { x: to.x, y: to.y - 8 });
    await expect(columnNames(page)).toHaveText(['id', 'depth', 'state', 'tag']);
  });

  await test.step('a mistake shows at its field, with its fix', async () => {
    await typeBox(page, 'id').fill('long');
    await expect(typeBox(page, 'id')).toHaveAccessibleDescription(/"id".*ambiguous.*i32 or i64/);
    await expect(cellsOf(page, 0).first()).toHaveText('1000');
    await expectAccessible(page);
    await button(page, 'Use i32').click();
    await expect(typeBox(page, 'id')).toHaveValue('i32');
    await expect(typeBox(page, 'id')).toBeFocused();
    await expect(page.getByRole('alert')).toHaveCount(0);
  });

  await test.step('the text is the same layout', async () => {
    const text = await layoutText(page);
    await expect(text).toContainText('["id","i32"]');
    await typeLayout(page, `{ size: 0x10, record: [\n  ['n', 'uint32_t'], // Counts up.\n  ['level', 'flaot'],\n] }`);
    await expect(page.getByRole('alert')).toContainText('Did you mean f32?');
    await expect(page.locator('.cm-lintRange-error')).toHaveText("'flaot'");
    await expect(columnNames(page)).toHaveText(['id', 'depth', 'state', 'tag']);
    await expectAccessible(page);
    await button(page, 'Use f32').click();
    await expect(columnNames(page)).toHaveText(['n', 'level']);
    await showTab(page, 'Fields');
    await typeBox(page, 'level').fill('i16');
    await expect(cellsOf(page, 2)).toHaveText(['1002', '-48']);
    await expect(await layoutText(page)).toContainText('// Counts up.');
  });

  await test.step('markup shows as text', async () => {
    const markup = '<img src=x><b>bold</b>';
    await typeLayout(page, JSON.stringify({ name: markup, record: [[markup, 'u32', { note: markup, unit: markup }]] }));
    await showTab(page, 'Fields');
    await expect(columnNames(page)).toHaveText([markup]);
    await expect(page.getByRole('region', { name: 'Statistics' }).getByText(markup, { exact: true })).toHaveCount(2);
    await expect(button(page, `Layout: ${markup} (edited)`)).toHaveText(markup);
    await expect(page.locator('img[src=x], main b')).toHaveCount(0);
  });
});

test('the field editor reaches headers, structs, expressions and options', async ({ app }) => {
  const bytes = ['4c 4f 47 31 02', '05 fb 06 fa  00 f1 53 65  13 02 c8 c9', '01 02 03 04  01 f1 53 65  40 00', 'ff'];
  const page = await app.launch([app.file('log.bin', Buffer.from(bytes.join('').replaceAll(' ', ''), 'hex'))]);
  await showTab(page, 'Header');
  await button(page, 'Add a header field').click();
  await describeFields(page, [
    ['magic', 'char[4]'],
    ['entries', 'u8'],
  ]);
  await button(page.getByRole('group', { name: 'Record fields' }), 'Add field').click();
  await describeField(page, 'p', 'struct');
  await describeFields(page, [
    ['x', 'i8'],
    ['y', 'i8'],
  ]);
  await button(page.getByRole('group', { name: 'Record fields' }), 'Add field').click();
  await describeFields(page, [
    ['at', 'u32'],
    ['mode', 'u8:4'],
    ['lamps', 'u8:4'],
    ['n', 'u8'],
    ['word', 'char[n]'],
    ['sum', 'calc'],
  ]);
  await setOptions(page, 'sum', { Value: 'p[0].x + p[1].x', Add: '100' });
  await setOptions(page, 'p', { Repeat: '2' });
  await setOptions(page, 'at', { Time: 'unix-s' });
  await setOptions(page, 'mode', { Display: 'bin' });
  await setOptions(page, 'lamps', { 'Flag names': 'RED\nAMBER\nGREEN' });
  await setOptions(page, 'n', { 'No column': true });
  await setOptions(page, 'word', { Encoding: 'cp037', 'Only if': 'n > 0' });
  await setting(page, 'Count').fill('header.entries');
  await expect(setting(page, 'Record size')).toHaveAttribute('placeholder', 'varies');
  await app.resize(1700, 900);
  await expect(cellsOf(page, 0)).toHaveText([
    '5',
    '-5',
    '6',
    '-6',
    /2023-11-14.22:13:20/,
    '0b0011',
    'RED',
    'HI',
    '111',
  ]);
  await expect(cellsOf(page, 1)).toHaveText(['1', '2', '3', '4', /22:13:21/, '0b0000', 'GREEN', '', '104']);
  await optionsButton(page, 'lamps').click();
  await expectAccessible(page);

  await showTab(page, 'Header');
  const values = page.getByRole('group', { name: 'Header values' }).getByRole('button');
  await expect(values).toHaveText([/magic\s*LOG1/, /entries\s*2/]);
  await values.first().focus();
  await press(page, 'ArrowDown', 'Enter');
  await expect(markedBytes(page)).toHaveText(['02']);
  await expectAccessible(page);
});

test('2,000 fields are edited with only a few of them drawn', async ({ app }) => {
  const record = Array.from({ length: 2000 }, (_, n) => [`c${n}`, 'u16']);
  const page = await openWith(
    app,
    app.file('wide.bin', Buffer.from(Uint16Array.from(Array(8000).keys()).buffer)),
    record,
  );
  const list = page.getByRole('group', { name: 'Record fields' });
  await list.hover();
  await page.mouse.wheel(0, 100_000);
  await typeBox(page, 'c1999').fill('u8');
  await press(page, 'Shift+Enter');
  await describeField(page, 'high', 'u8');
  await expect(offsets(page).last()).toHaveText('3999');
  await expect(columnNames(page).last()).toHaveText('high');
  await expect(cellsOf(page, 0).last()).toHaveText(String(1999 >> 8));
  expect(await offsets(page).count()).toBeLessThan(150);
});

test('in a small window the layout pane cuts no name, type or hint, and a long list keeps its room', async ({
  app,
}) => {
  const record = [
    ['x', 'i32', { scale: '1.0 / 3 + 0.25' }],
    ['edge_of_flight_line', 'u8:1'],
    ['classification', 'u8:5', { enum: { 1: 'GROUND' } }],
    ['bytes_in_the_payload', 'u16be', { unit: 'bytes' }],
    ['time', 'calc', { value: 'x', time: 'unix-us' }],
    ['inner', [['captured_payload', 'bytes[edge_of_flight_line]', { note: 'Raw.' }]]],
    ...Array.from({ length: 50 }, (_, n) => [`spare${n}`, 'u8']),
  ];
  const size = `${'0 + '.repeat(60)}64`;
  const page = await openWith(app, app.file('points.bin', Buffer.alloc(640)), { size, record });
  await app.resize(1024, 640);
  await expect(optionsButton(page, 'x')).toHaveText('scaled');
  await expect(optionsButton(page, 'time')).toHaveText('unix-us');
  await expect(field(page, 'spare2')).toBeInViewport();
  expect(await clippedIn(page.getByRole('tabpanel', { name: 'Fields' }))).toEqual([]);
});
