/** The filter, statistics and guessing. */
import { gzipSync } from 'node:zlib';
import { seeded } from '../support/random';
import { satelliteCapture } from '../support/satellite-capture';
import { expectAccessible } from './accessible';
import { openInNewWindow } from './app-support';
import { button, figure, filterBox, matchCount, nameBox, picker, saveAs, setOptions } from './editing';
import { expect, test } from './harness';
import {
  boxOf,
  cellsOf,
  dragBetween,
  expectQuietConsole,
  openReadings,
  openWith,
  press,
  rowNumbers,
  statusBar,
} from './window';

test.afterEach(expectQuietConsole);

test('the filter completes, marks its mistakes and counts, and the statistics follow it', async ({ app }) => {
  const page = await openReadings(app, 3000);
  const suggestions = page.getByRole('listbox', { name: 'Suggestions' }).getByRole('option');

  await test.step('statistics and the selected bytes', async () => {
    await cellsOf(page, 0).nth(1).click();
    // Each of -50 to 49 comes 30 times.
    const deviation = Math.sqrt((((100 ** 2 - 1) / 12) * 3000) / 2999);
    await expect(figure(page, 'Statistics', 'Min')).toHaveText('-50');
    await expect(figure(page, 'Statistics', 'Max')).toHaveText('49');
    await expect(figure(page, 'Statistics', 'Count')).toHaveText('3,000');
    await expect(figure(page, 'Statistics', 'Mean')).toHaveText('-0.5');
    expect(Number(await figure(page, 'Statistics', 'Std dev').textContent())).toBeCloseTo(deviation, 3);
    const histogram = page.getByRole('slider', { name: 'Histogram' });
    await histogram.press('Home');
    await expect(histogram).toHaveAttribute('aria-valuetext', '[-50, -47): 90');
    await expect(figure(page, 'Selected bytes', 'i16')).toHaveText('-50');
    await expect(figure(page, 'Selected bytes', 'u16')).toHaveText(String(0xffce));
    await button(page, 'big').click();
    await expect(figure(page, 'Selected bytes', 'u16')).toHaveText(String(0xceff));
  });

  await test.step('completion', async () => {
    await press(page, 'Mod+l');
    await expect(filterBox(page)).toBeFocused();
    await page.keyboard.type('sta');
    await press(page, 'Tab');
    await page.keyboard.type(' == ');
    await expect(suggestions).toHaveText(['IDLE', 'RUN', 'STOP']);
    await expectAccessible(page);
    await press(page, 'ArrowUp', 'Enter');
    await expect(filterBox(page)).toHaveValue('state == "STOP"');
    await expect(matchCount(page)).toHaveText('1,000 matches');
    await expect(rowNumbers(page).nth(1)).toHaveText('5');
  });

  await test.step('a mistake', async () => {
    await page.keyboard.insertText(' && levle > 47');
    await expect(filterBox(page)).toHaveAccessibleDescription(/levle.*level/);
    await expect(page.getByRole('search').locator('mark')).toHaveText('levle');
    await expect(rowNumbers(page).nth(1)).toHaveText('5');
    await expectAccessible(page);
    await button(page, 'Use level').click();
    await expect(matchCount(page)).toHaveText('20 matches');
    await expect(figure(page, 'Statistics', 'Min')).toHaveText('48');
  });

  await test.step('a filter waits in its box while its column has another name', async () => {
    await nameBox(page, 'level').fill('depth');
    await expect(filterBox(page)).toHaveAttribute('aria-invalid', 'true');
    await press(page, 'Mod+z');
    await expect(matchCount(page)).toHaveText('20 matches');
  });

  await test.step('frequent values', async () => {
    await filterBox(page).fill('id < 1010');
    await cellsOf(page, 0).nth(2).click();
    const frequent = page.getByRole('region', { name: 'Most frequent' }).getByRole('listitem');
    await expect(frequent).toHaveText([/IDLE\s+4\s+40.0%/, /\s3\s+30.0%/, /\s3\s+30.0%/]);
    await expectAccessible(page);
    await filterBox(page).press('Escape');
    await expect(frequent.first()).toHaveText(/1,000\s+33.3%/);
  });
});

/** Mono, 16 bits, at 8,000 samples a second. */
function wav(samples: Int16Array) {
  const header = Buffer.alloc(44);
  header.write('RIFF\0\0\0\0WAVEfmt ');
  header.writeUInt32LE(36 + samples.byteLength, 4);
  header.set([16, 0, 0, 0, 1, 0, 1, 0, 0x40, 0x1f, 0, 0, 0x80, 0x3e, 0, 0, 2, 0, 16, 0], 16);
  header.write('data', 36);
  header.writeUInt32LE(samples.byteLength, 40);
  return Buffer.concat([header, Buffer.from(samples.buffer)]);
}

test('a WAV opens to a table and a plot that shows one spike, and its layout can be edited and saved', async ({
  app,
}) => {
  const SPIKE = 1_234_567;
  const samples = Int16Array.from({ length: 2_000_000 }, (_, n) => (n === SPIKE ? 30_000 : 2000 * Math.sin(n / 40)));
  const page = await app.launch([app.file('tone.wav', wav(samples))]);
  await expect(statusBar(page)).toContainText('2,000,000 records');
  await cellsOf(page, 1).last().click();
  await expect(figure(page, 'Statistics', 'Max')).toHaveText('30000');
  await page.getByRole('region', { name: 'Along the file' }).getByRole('button').click();
  const plot = page.getByRole('slider', { name: 'Plot of channel' });
  await expect(plot).toHaveAttribute('aria-busy', 'false');
  await plot.press('ArrowUp');
  await expect(plot).toHaveAttribute('aria-valuetext', /^Row 1,234,567\b.*: channel\[0\] 30000$/);

  await setOptions(page, 'channel', { Scale: '2' });
  await expect(figure(page, 'Statistics', 'Max')).toHaveText('60000');
  await expect(plot).toHaveAttribute('aria-busy', 'false');
  await plot.press('ArrowUp');
  await expect(plot).toHaveAttribute('aria-valuetext', /: channel\[0\] 60000$/);
  await saveAs(page, 'Louder');
});

test('a plot against a time column puts a value at its time', async ({ app }) => {
  const bytes = Buffer.from(Uint32Array.of(1_700_000_000, 1, 1_700_000_060, 9, 1_700_000_600, 2).buffer);
  const page = await openWith(app, app.file('times.bin', bytes), [
    ['at', 'u32', { time: 'unix-s' }],
    ['level', 'u32'],
  ]);
  await cellsOf(page, 0).last().click();
  await page.keyboard.press('ControlOrMeta+p');
  const plot = page.getByRole('slider', { name: 'Plot of level' });
  await expect(plot).toHaveAttribute('aria-busy', 'false');
  await plot.press('ArrowUp');
  await expect(plot).toHaveAttribute('aria-valuetext', 'Row 1, at 2023-11-14T22:14:20Z: level 9');
  await expect(plot).toHaveAttribute('aria-valuenow', '1700000060');
});

test('an unknown file gets a saved layout by guessing', async ({ app }) => {
  const random = seeded(5);
  const bytes = Buffer.alloc(2000 * 22);
  for (let n = 0; n < 2000; n++) {
    bytes.writeUInt32LE(70_000 + n, n * 22);
    bytes.writeDoubleLE(20 + random.int(0, 1e6) / 1e5, n * 22 + 4);
    bytes.write(random.pick(['intake', 'pump', 'bearing']), n * 22 + 12);
  }
  const page = await app.launch([app.file('unknown.bin', bytes)]);

  await test.step('the picture takes a dragged width', async () => {
    const picture = page.getByRole('slider', { name: 'Width of the picture' });
    const box = await boxOf(picture.locator('canvas'));
    await dragBetween(page, { x: box.right, y: box.y }, { x: box.left + (box.width * 23) / 64, y: box.y });
    await press(page, 'ArrowLeft');
    await expect(picture).toHaveAttribute('aria-valuenow', '22');
    const lastColumn = await picture.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
      return [...canvas.getContext('2d')!.getImageData(21, 0, 1, canvas.height).data];
    });
    expect(new Set(lastColumn)).toEqual(new Set([0]));
    await expectAccessible(page);
    await button(page, 'Use as record size').click();
    await expect(statusBar(page)).toContainText('2,000 records of 22 bytes');
    await press(page, 'Mod+z');
  });

  await test.step('a guess is previewed, dropped, and kept', async () => {
    const guesses = page.getByRole('radiogroup', { name: 'Guesses' }).getByRole('radio');
    await button(page, 'Guess a layout').click();
    await expect(cellsOf(page, 1).nth(1)).toHaveText(String(bytes.readDoubleLE(26)));
    await expect(guesses.first()).toBeFocused();
    await expectAccessible(page);
    await press(page, 'Escape');
    await expect(picker(page)).toHaveText('No layout');
    await app.menu('guess');
    await expect(guesses.first()).toBeFocused();
    await press(page, 'Enter');
    await expect(guesses).toHaveCount(0);
    await expect(cellsOf(page, 1).first()).toHaveText('70001');
    await saveAs(page, 'Guessed');
  });

  await test.step('a capture says what frames it', async () => {
    const other = await openInNewWindow(app, app.file('capture.bin', satelliteCapture()));
    await button(other, 'Guess a layout').click();
    await expect(other.getByRole('radio').first()).toHaveAccessibleName(/C4 7B, 3 kinds.* 297 of 300 frames pass/);
    await expect(other.getByLabel('What was found').getByRole('definition')).toHaveText([
      'C4 7B',
      'u16le at byte 4, which counts the payload',
      'u16be at byte 2, with 3 values',
      'Fletcher checksum from byte 2, little-endian',
    ]);
    await expect(cellsOf(other, 1).first()).toHaveText('5003');
    await expectAccessible(other);
  });

  await test.step('a compressed file is called so', async () => {
    const other = await openInNewWindow(app, app.file('packed.bin', gzipSync(bytes.subarray(0, 1100))));
    await button(other, 'Guess a layout').click();
    await expect(other.getByRole('status').filter({ hasText: 'compressed with gzip' })).toBeVisible();
  });
});
