import { spawnSync } from 'node:child_process';
import { program, linux, skipWithout } from '../support/needs';
import { expectAccessible } from './accessible';
import { drop } from './app-support';
import { button } from './editing';
import { expect, test } from './harness';
import { cellsOf, columnNames, expectQuietConsole } from './window';

test.afterEach(expectQuietConsole);

const COPYBOOK = `000100 01  SALE.
000200     05  ITEM   PIC X(2).
000300     05  PRICE  PIC S9V99 COMP-3.
`;

/** Three records, each with a descriptor word, two letters in EBCDIC and a packed number. */
const SALES = Buffer.from('00080000c1c2199d00080000c3c4250c00080000c5c6001c', 'hex');

test('the one place tells what was dropped, pasted or opened', async ({ app }) => {
  const others = Array.from({ length: 30 }, (_, i) => `struct other${i} { int n; } o${i};`).join('\n');
  const elf = app.file('firmware.elf');
  const input = `${others}\nstruct motor_state { unsigned char unused, length; short spare; unsigned low : 4; } m;`;
  const compiled = spawnSync('gcc', ['-g', '-c', '-x', 'c', '-', '-o', elf], { input }).status === 0;
  skipWithout(test, linux('a compiler that writes ELF'), program('gcc-multilib', compiled));
  const page = await app.launch();
  const source = page.getByRole('textbox', { name: 'Description' });

  await test.step('a copybook that is dropped with its data', async () => {
    await expect(page.getByRole('heading', { name: 'Drop a binary file here' })).toBeVisible();
    await drop(page, app.file('sale.cpy', COPYBOOK), app.file('sales.dat', SALES));
    await expect(cellsOf(page, 0)).toHaveText(['AB', '-1.99']);
    await expect(page.getByLabel('Read as')).toHaveText('COBOL copybook');
    await expect(page.getByLabel('Lengths')).toHaveValue('v');
    await button(page, "Compiler's conventions").click();
    await expectAccessible(page);
    await page.getByLabel('Lengths').selectOption('f');
    await expect(cellsOf(page, 1)).toHaveText(['AB', '-1.99']);
    await button(page, 'Read it that way').click();
    await expect(cellsOf(page, 1)).toHaveText(['CD', '2.50']);
  });

  await test.step('a struct format and a dtype', async () => {
    await source.fill('>H4xH');
    await expect(cellsOf(page, 0)).toHaveText(['8', String(0x199d)]);
    await source.fill("[('length', 'u2'), ('rest', 'u3')]");
    await expect(page.locator('.cm-lintRange-error')).toHaveText("'u3'");
    await source.fill("[('length', 'u2'), ('rest', 'V6')]");
    await expect(columnNames(page)).toHaveText(['length', 'rest']);
    await page.getByLabel('Native order').selectOption('big');
    await expect(cellsOf(page, 2)).toHaveText(['8', '0000c5c6001c']);
  });

  await test.step('an ELF file, whose structs are searched', async () => {
    await app.answerOpen(elf);
    await button(page, 'Open a file…').click();
    await expect(page.getByText('ELF file with 31 structs')).toBeVisible();
    await page.getByRole('combobox', { name: 'Record' }).fill('state');
    await page.getByRole('option', { name: 'motor_state' }).click();
    await expect(cellsOf(page, 1)).toHaveText(['0', '8', '0', '3']);
    await expectAccessible(page);
    await button(page, 'Close').click();
    await expect(source).toBeFocused();
  });
});
