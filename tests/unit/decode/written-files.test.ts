import { expect, test } from 'vitest';
import { endingOf } from '../../../src-main/decode/ending';
import { fuzzRuns, seeded } from '../../support/random';
import { offsetOf, readSlice, wholeTable } from '../../support/read';
import { randomLayout } from './random-files';

test.each([
  ['fixed', false],
  ['varying', true],
])('files of %s records read back as they were written', (_, varying) => {
  for (let seed = 0; seed < fuzzRuns(120); seed++) {
    const random = seeded(seed);
    const { layout, columns, write } = randomLayout(random, varying);
    const { bytes, offsets, rows } = write(random.pick([1, 3, 70, 140]));
    const table = wholeTable(bytes, layout);
    const about = `seed ${seed}: ${JSON.stringify(layout)}`;
    expect(
      table.columns.map(({ name }) => name),
      about,
    ).toEqual(columns);
    expect(readSlice(table, { first: 0, count: table.count }).rows, about).toEqual(rows);
    expect(endingOf(table.dataset).notes, about).toEqual([]);

    const chosen = Array.from({ length: 12 }, () => random.int(0, rows.length - 1));
    expect(readSlice(table, { rows: Float64Array.from(chosen) }).rows, about).toEqual(chosen.map((row) => rows[row]));
    expect(
      chosen.map((row) => offsetOf(table, row)),
      about,
    ).toEqual(chosen.map((row) => offsets[row]));
    expect(
      chosen.map((row) => table.dataset.recordAt((offsets[row + 1] ?? bytes.length) - 1).row),
      about,
    ).toEqual(chosen);
  }
});

test('a file cut anywhere keeps its whole records, and says what is left', () => {
  for (let seed = 0; seed < fuzzRuns(150); seed++) {
    const random = seeded(seed);
    const { layout, write } = randomLayout(random, true);
    const { bytes, offsets, rows } = write(4);
    const cut = random.int(1, bytes.length - 1);
    const whole = offsets.findLastIndex((offset) => offset <= cut);
    const table = wholeTable(bytes.subarray(0, cut), layout);
    expect(readSlice(table, { first: 0, count: table.count }).rows, `seed ${seed}`).toEqual(rows.slice(0, whole));
    expect(endingOf(table.dataset).leftover, `seed ${seed}`).toBe(cut - offsets[whole]);
  }
});
