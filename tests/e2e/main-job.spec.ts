/** Open, define, save, restart, find the layout again, scroll to the end, export, and compare. */
import { readFileSync } from 'node:fs';
import { shared, skipWithout } from '../support/needs';
import { expectedTable, samplePath } from '../support/samples';
import {
  button,
  describeFields,
  exportedCsv,
  offsets,
  picker,
  pickLayout,
  saveAs,
  setOptions,
  setting,
} from './editing';
import { expect, test } from './harness';
import { cellsOf, columnNames, grid, press, statusBar } from './window';

const ROWS = 50_000;

const trade = (n: number) => ({
  id: 2n ** 63n + BigInt(n),
  cents: n * 37 - 900_000,
  weight: n / 4,
  side: 1 + (n % 2),
  venue: ['XLON', 'X,"NY"', 'Zürich'][n % 3],
});

/** Sixteen bytes to skip, then big-endian records of 28 bytes, of which the last three are unused. */
function trades() {
  const bytes = Buffer.alloc(16 + ROWS * 28);
  for (let n = 0, at = 16; n < ROWS; n++, at += 28) {
    const { id, cents, weight, side, venue } = trade(n);
    bytes.writeBigUInt64BE(id, at);
    bytes.writeInt32BE(cents, at + 8);
    bytes.writeFloatBE(weight, at + 12);
    bytes[at + 16] = side;
    bytes.write(venue, at + 17);
  }
  return bytes;
}

function tradeCells(n: number) {
  const { id, cents, weight, side, venue } = trade(n);
  return [String(id), (cents / 100).toFixed(2), String(weight), side === 1 ? 'BUY' : 'SELL', venue];
}

test('a file of our own goes from bytes to CSV', async ({ app }) => {
  const names = ['id', 'price', 'weight', 'side', 'venue'];
  let page = await app.launch();
  await app.answerOpen(app.file('monday.dat', trades()));
  await app.menu('Open');
  await button(page, 'Add a field').click();
  await describeFields(page, [
    ['id', 'u64'],
    ['price', 'i32'],
    ['weight', 'f32'],
    ['side', 'u8'],
    ['venue', 'char[8]'],
  ]);
  await expect(offsets(page)).toHaveText(['0', '8', '12', '16', '17']);
  await expect(setting(page, 'Record size')).toHaveAttribute('placeholder', '25');
  await setting(page, 'Record size').fill('28');
  await setting(page, 'Start at byte').fill('0x10');
  await setting(page, 'Byte order').selectOption('big');
  await setOptions(page, 'price', { Scale: '0.01' });
  await setOptions(page, 'side', { 'Enum names': 'BUY = 1\nSELL' });
  await expect(cellsOf(page, 1)).toHaveText(tradeCells(1));
  await saveAs(page, 'Trades');

  page = await app.restart([app.file('tuesday.dat', trades())]);
  await pickLayout(page, 'Trades');
  await expect(columnNames(page)).toHaveText(names);
  await expect(statusBar(page)).toContainText('50,000 records of 28 bytes');
  await grid(page).focus();
  await press(page, 'Mod+End');
  await expect(cellsOf(page, ROWS - 1).last()).toHaveText(tradeCells(ROWS - 1).at(-1)!);
  const expected = [names, ...Array.from({ length: ROWS }, (_, n) => tradeCells(n))];
  expect((await exportedCsv(app)).join('\n')).toBe(expected.join('\n'));
});

test('so does a binary STL from elsewhere, with numpy-stl’s values', async ({ app }) => {
  skipWithout(test, shared('samples'));
  const file = 'stl/20mm-xyz-cube.stl';
  const { names, rows } = expectedTable(file);
  const path = app.file('cube.stl', readFileSync(samplePath(file)));
  let page = await app.launch([path]);
  await expect(picker(page)).toContainText('STL mesh');
  await pickLayout(page, 'New layout');
  await button(page, 'Add a field').click();
  await describeFields(
    page,
    names.map((name) => [name, name === 'attr' ? 'u16' : 'f32']),
  );
  await setting(page, 'Start at byte').fill('84');
  await saveAs(page, 'Triangles');

  page = await app.restart();
  await page.getByRole('button', { name: /^cube\.stl/ }).click();
  await expect(picker(page)).toHaveAccessibleName('Layout: Triangles');
  await expect(statusBar(page)).toContainText('260 records of 50 bytes');
  await grid(page).focus();
  await press(page, 'Mod+End');
  await expect(cellsOf(page, 259).last()).toHaveText(rows[259].at(-1));
  const [exportedNames, ...exportedRows] = await exportedCsv(app);
  const floats = (table: string[][]) => table.map((row) => row.map((cell) => Math.fround(Number(cell))));
  expect(exportedNames).toEqual(names);
  expect(floats(exportedRows)).toEqual(floats(rows));
});
