import { dirname, join } from 'node:path';
import { projectOf } from '../support/project';
import { expectAccessible } from './accessible';
import { button, exportedCsv, filterBox, layoutAction, matchCount, showTab } from './editing';
import { expect, test } from './harness';
import { cellsOf, columnNames, expectClipboard, expectQuietConsole, press, statusBar } from './window';

test.afterEach(expectQuietConsole);

const TYPES = `typedef enum { BOOT, RUN, FAULT } mode_e;`;
const HEADER = `#include <stdint.h>
#include "types.h"
#define TAG_LENGTH (2 * 3)
typedef struct { char magic[4]; uint32_t version; uint8_t unit; } log_header_t;
typedef struct {
  uint16_t tick;
  long millivolts; /* at the battery */
  mode_e mode;
  char tag[TAG_LENGTH];
} log_entry_t;
`;

const entry = (n: number) => [n, 3300 - n, n % 50 === 7 ? 2 : 1, `t${n}`] as const;

/** As a 32-bit ARM compiler lays it out: a header of 12 bytes, and entries of 16 with a one-byte enum. */
function firmwareLog() {
  const bytes = Buffer.alloc(12 + 200 * 16);
  bytes.write('FWLG');
  for (let n = 0, at = 12; n < 200; n++, at += 16) {
    const [tick, millivolts, mode, tag] = entry(n);
    bytes.writeUInt16LE(tick, at);
    bytes.writeInt32LE(millivolts, at + 4);
    bytes[at + 8] = mode;
    bytes.write(tag, at + 9);
  }
  return bytes;
}

test('a firmware log and its C header give a filtered CSV', async ({ app }) => {
  const page = await app.launch([app.file('device.log', firmwareLog())]);
  const source = page.getByRole('textbox', { name: 'Description' });

  await test.step('pasted source, with a mistake in its place', async () => {
    await button(page, 'Paste a C struct').click();
    await expect(source).toBeFocused();
    await page.keyboard.insertText('struct s {\n  short a;\n  mystery_t b;\n};');
    await expect(page.getByRole('alert')).toContainText('mystery_t');
    await expect(page.locator('.cm-lintRange-error')).toHaveText('mystery_t');
    await expectAccessible(page);
    await button(page, 'Go to line 3, column 3').click();
    await page.keyboard.insertText('short');
    await expect(cellsOf(page, 0)).toHaveText([String(0x5746), String(0x474c)]);
  });

  await test.step('a header with an include, its structs and its ABI', async () => {
    app.file('types.h', TYPES);
    await app.answerOpen(app.file('log.h', HEADER));
    await button(page, 'Open a file…').click();
    await page.getByRole('combobox', { name: 'Record' }).selectOption('log_entry_t');
    await expect(statusBar(page)).toContainText('of 32 bytes');
    await page.getByLabel('Compiled for').selectOption('arm32');
    await page.getByLabel('File header').selectOption('log_header_t');
    await expect(statusBar(page)).toContainText('200 records of 16 bytes');
    await expect(columnNames(page)).toHaveText(['tick', 'millivolts', 'mode', 'tag']);
    await expect(cellsOf(page, 7)).toHaveText(['7', '3293', 'FAULT', 't7']);
    await showTab(page, 'Header');
    await expect(page.getByRole('group', { name: 'Header values' })).toContainText('FWLG');
  });

  await test.step('the filtered CSV', async () => {
    await press(page, 'Mod+l');
    await expect(filterBox(page)).toBeFocused();
    await page.keyboard.insertText('mode == "FAULT"');
    await expect(matchCount(page)).toHaveText('4 matches');
    const faults = [7, 57, 107, 157].map((n) => entry(n).with(2, 'FAULT').map(String));
    expect(await exportedCsv(app)).toEqual([['tick', 'millivolts', 'mode', 'tag'], ...faults]);
  });

  await test.step('copies', async () => {
    await layoutAction(page, 'Copy as C struct');
    await expectClipboard(app).toMatch(/uint16_t tick;[^]*int32_t millivolts;[^]*char tag\[6\];/);
    await layoutAction(page, 'Copy as numpy dtype');
    await expectClipboard(app).toMatch(/dtype[^]*millivolts[^]*<i4/);
  });
});

const SKETCH_ROW = `#include <stdint.h>
#include "units/volts.h"
enum Kind : uint8_t { KIND_POWER = 1, KIND_DOOR };
struct Entry {
  Kind kind;
  unsigned long at;
#ifdef WITH_SEQUENCE
  uint16_t sequence;
#endif
  union {
    struct { volts_t in, out; } power;
    struct { bool open; } door;
  };
};
`;

/** As avr-gcc lays it out with the switch on: 11 bytes each. */
function sketchLog() {
  const bytes = Buffer.alloc(11 * 101);
  for (let n = 0, at = 0; n < 101; n++, at += 11) {
    bytes[at] = n % 10 === 9 ? 2 : 1;
    bytes.writeUInt32LE(n * 100, at + 1);
    bytes.writeUInt16LE(n, at + 5);
    bytes.writeInt16LE(n % 10 === 9 ? 1 : 5000 + n, at + 7);
    bytes.writeInt16LE(3300, at + 9);
  }
  return bytes;
}

test("a project's header leads by offers to its folder, its board, its switch and its tables", async ({ app }) => {
  const page = await app.launch([app.file('hive.log', sketchLog())]);
  const root = projectOf(join(dirname(app.file('unused', '')), 'hive'), {
    'src/entry.h': SKETCH_ROW,
    'lib/units/volts.h': 'typedef int16_t volts_t;',
  });
  await button(page, 'Paste a C struct').click();
  await app.answerOpen(join(root, 'src/entry.h'));
  await button(page, 'Open a file…').click();

  await test.step('the folder, offered or chosen', async () => {
    await expect(page.getByRole('alert')).toContainText('volts_t');
    await button(page, 'Read includes from there').click();
    await expect(statusBar(page)).toContainText('of 24 bytes');
    await button(page, 'Remove lib').click();
    await expect(page.getByRole('alert')).toContainText('volts_t');
    await app.answerOpen(root);
    await button(page, 'Choose its folder…').click();
    await expect(page.getByText('No target was chosen')).toBeVisible();
    await expect(page.getByText('depends on WITH_SEQUENCE')).toBeVisible();
  });

  await test.step("the switch, and the board that the file's size suggests", async () => {
    await page.getByRole('checkbox', { name: 'WITH_SEQUENCE' }).check();
    await expect(page.getByText('exactly 101 of 11 bytes, the size for Arduino Uno')).toBeVisible();
    await button(page, 'Use that target').click();
    await expect(statusBar(page)).toContainText('101 records of 11 bytes');
    await expect(page.getByText('No target was chosen')).toBeHidden();
  });

  await test.step('the tables and their pairs', async () => {
    await button(page, 'Make a table of each').click();
    await expect(columnNames(page)).toHaveText(['kind', 'at', 'sequence', 'in', 'out']);
    await expect(cellsOf(page, 9)).toHaveText(['KIND_POWER', '1000', '10', '5010', '3300']);
    await expectAccessible(page);
    await button(page, 'Remove KIND_POWER').click();
    await expect(columnNames(page)).toHaveText(['kind', 'at', 'sequence', 'open']);
    await page.getByLabel('New value').fill('1');
    await page.getByLabel('New message').selectOption('door');
    await expect(cellsOf(page, 1)).toHaveText(['KIND_POWER', '100', '1', 'true']);
  });
});
