import { describe, expect, test } from 'vitest';
import { inlineRunner } from '../../../src-main/jobs/job';
import { rowsBetween } from '../../../src-main/jobs/rows';
import { TableRows } from '../../../src-main/jobs/table-rows';
import {
  extentOf,
  isSummedUp,
  linePicture,
  nearestRows,
  Pyramid,
  scatterPicture,
  stepFirstPass,
} from '../../../src-main/query/plot';
import { fuzzRuns, seeded } from '../../support/random';
import { wholeTable } from '../../support/read';
import { bytesOf, inSlicesOf, jobOn, listed, matchesOf, range, tableOf, toNumber, zoo } from './support';

const groupOf = (rows, x, ...columns) => ({
  rows,
  x,
  members: columns.map((column) => ({ column, pyramid: new Pyramid() })),
});

async function summedUp(table, group) {
  while (!isSummedUp(group)) await stepFirstPass(jobOn(table), group);
  return group;
}

const UNIT = { from: 0, to: 1 };
const across = (from, to, width) => ({ x: { from, to }, y: UNIT, width, height: 1 });

/** A table of the columns x and y. */
function pairs(xs, ys) {
  const values = Float64Array.from({ length: xs.length * 2 }, (_, i) => (i % 2 ? ys : xs)[i >> 1]);
  return wholeTable(bytesOf(values), [
    ['x', 'f64'],
    ['y', 'f64'],
  ]);
}

/** A job that counts the rows that its tasks are given. */
function countingJob(table) {
  const counted = { rows: 0 };
  const run = (table, task, args) => {
    for (const slice of args.slices) counted.rows += slice.count ?? slice.rows.length;
    return inlineRunner.run(table, task, args);
  };
  return { job: jobOn(table, { runner: { threads: 2, run } }), counted };
}

const CLOCKS = {
  steady: (random, i) => i * 3,
  repeating: (random, i) => Math.floor(i / 700),
  pausing: (random, i) => i + Math.floor(i / 5000) * 40_000,
  jittering: (random, i) => i + random.int(-300, 300),
  wrapping: (random, i) => (i * 7) % 65_536,
  unordered: (random) => random.int(0, 1e5),
};

describe.each(Object.keys(CLOCKS))('lines over a %s clock', (clock) => {
  test('show only real points, and every extreme within a pixel of its place', async () => {
    for (let seed = 0; seed < fuzzRuns(2); seed++) {
      const random = seeded(seed);
      const count = random.int(10_000, 30_000);
      const xs = range(count).map((i) => (random.chance(0.001) ? NaN : CLOCKS[clock](random, i)));
      const ys = range(count).map((i) =>
        i % 4000 < 600 ? NaN : random.chance(0.002) ? random.pick([Infinity, 1e6 + i, -1e6 - i]) : random.int(0, 999),
      );
      const table = inSlicesOf(random.int(300, 3000), pairs(xs, ys));
      const rows = seed % 2 ? await matchesOf(table, '$row % 5 != 0') : new TableRows(table);
      // The pass is taken up again in the middle of a block, as it is when a file grows.
      const group = await summedUp(table, groupOf(rowsBetween(rows, 0, random.int(1, 9000)), { column: 'x' }, 'y'));
      group.rows = rows;
      await summedUp(table, group);

      const all = listed(rows).filter((row) => Number.isFinite(xs[row]) && Number.isFinite(ys[row]));
      const spanOf = (values) => ({ from: Math.min(...values), to: Math.max(...values) });
      const extent = { x: spanOf(all.map((row) => xs[row])), y: spanOf(all.map((row) => ys[row])) };
      expect(extentOf([group])).toEqual(extent);
      expect(group.members[0].pyramid.top.rises(0)).toBe(all.every((row, i) => !(xs[row] < xs[all[i - 1]])));

      for (const share of [1, 0.3, 0.01]) {
        const length = (extent.x.to - extent.x.from) * share;
        const from = extent.x.from + ((extent.x.to - extent.x.from - length) * random.int(0, 100)) / 100;
        const viewport = across(from, from + length, random.int(1, 40));
        const [{ x, y, row }] = (await linePicture(jobOn(table), group, viewport, true)).curves;
        const kept = new Set(all);
        expect([...row].every((r, i) => kept.has(r) && xs[r] === x[i] && ys[r] === y[i])).toBe(true);
        expect([...x]).toEqual([...x].sort((a, b) => a - b));
        expect(x.length).toBeLessThanOrEqual(viewport.width * 4 + 2);

        const isInside = (r) => xs[r] >= from && xs[r] <= viewport.x.to;
        const drawn = [...row].filter(isInside);
        const reach = (2 * length) / viewport.width;
        const hidden = all.filter(isInside).filter((r) => {
          const near = drawn.filter((other) => Math.abs(xs[other] - xs[r]) <= reach);
          return !near.some((other) => ys[other] >= ys[r]) || !near.some((other) => ys[other] <= ys[r]);
        });
        expect(hidden).toEqual([]);
        const before = all.map((r) => xs[r]).filter((value) => value < from);
        const after = all.map((r) => xs[r]).filter((value) => value > viewport.x.to);
        expect([...row].filter((r) => !isInside(r)).map((r) => xs[r])).toEqual(
          [Math.max(...before), Math.min(...after)].filter(Number.isFinite),
        );

        const [nearest] = await nearestRows(jobOn(inSlicesOf(1e6, table)), group, from);
        expect(Math.abs(xs[nearest] - from)).toBe(Math.min(...all.map((r) => Math.abs(xs[r] - from))));
      }
    }
  });
});

test.each([false, true])('every numeric type is plotted at the value that its cell shows', async (varying) => {
  const { table, columns } = zoo(5, 120, varying);
  const numeric = columns.filter(({ isText }) => !isText);
  const group = await summedUp(table, groupOf(new TableRows(table), 'row', ...numeric.map(({ name }) => name)));
  const { curves } = await linePicture(jobOn(table), group, across(0, 119, 500), true);
  numeric.forEach(({ name, type, cells }, i) => {
    const rows = range(120).filter((row) => Array.isArray(cells[row].value));
    expect([...curves[i].x], name).toEqual(rows);
    // A narrow float's text has only the digits that tell it from its neighbours.
    const tolerance = { f16: 1e-3, bf16: 1e-2, f32: 1e-6, ibm32: 1e-6, vax32: 1e-6, mbf32: 1e-6 }[type] ?? 1e-11;
    rows.forEach((row, at) => {
      const shown = toNumber(cells[row].value);
      expect(Math.abs(curves[i].y[at] - shown), name).toBeLessThanOrEqual(Math.abs(shown) * tolerance + 1e-5);
    });
  });
});

test('one spike in 40 million rows shows at every zoom, from few rows, and a sample comes before the pass ends', async () => {
  const SPIKE = 35_432_109;
  const values = new Uint8Array(40_000_000);
  values[SPIKE] = 9;
  const table = tableOf(values, 'u8');
  const group = groupOf(rowsBetween(new TableRows(table), 0, 30_000_000), 'row', 'v');
  await stepFirstPass(jobOn(table, { runner: inlineRunner }), group);
  expect(isSummedUp(group)).toBe(false);
  expect(extentOf([group]).x).toEqual({ from: 0, to: 29_999_999 });

  // The rest of the rows are more than the leaves can hold, so the lowest level goes.
  group.rows = new TableRows(table);
  await summedUp(table, group);
  expect(group.members[0].pyramid.bytes).toBeLessThan(20e6);
  for (let reach = 40e6; reach > 10; reach /= 7) {
    const { job, counted } = countingJob(table);
    const { curves, rough } = await linePicture(job, group, across(SPIKE - reach, SPIKE + reach / 3, 500), false);
    expect([...curves[0].row].filter((_, i) => curves[0].y[i] === 9)).toEqual([SPIKE]);
    expect(rough).toBe(false);
    expect(counted.rows).toBeLessThanOrEqual(502 * 1024);
  }
});

test('a series that is added later catches up, and the others are not read again', async () => {
  const table = inSlicesOf(100, pairs(range(5000), range(5000)));
  const group = groupOf(new TableRows(table), 'row', 'x');
  await stepFirstPass(jobOn(table), group);
  group.members.push({ column: 'y', pyramid: new Pyramid() });
  await summedUp(table, group);
  expect(group.members.map(({ pyramid }) => pyramid.top.count(0))).toEqual([5000, 5000]);
});

describe('a scatter', () => {
  const viewport = { x: { from: 0, to: 100 }, y: { from: 0, to: 50 }, width: 10, height: 5 };
  const countsOf = (x, y, weight) => {
    const counts = {};
    for (let i = 0; i < x.length; i++) {
      const bucket = `${Math.floor(x[i] / 10)} ${Math.floor(y[i] / 10)}`;
      if (x[i] >= 0 && x[i] < 100 && y[i] >= 0 && y[i] < 50) counts[bucket] = (counts[bucket] ?? 0) + weight(i);
    }
    return counts;
  };

  test('of few rows has every point, in file order', async () => {
    const table = pairs([5, 1, NaN, 70], [4, 40, 3, 2]);
    const group = await summedUp(table, groupOf(new TableRows(table), { column: 'x' }, 'y'));
    const [curve] = (await scatterPicture(jobOn(table), group, viewport, false)).curves;
    expect([[...curve.x], [...curve.y], [...curve.row], curve.density]).toEqual([
      [5, 1, 70],
      [4, 40, 2],
      [0, 1, 3],
      null,
    ]);
  });

  test('of many has the count of each bucket, and even its rough picture has the outlier', async () => {
    const random = seeded(1);
    const count = 150_000;
    // The rows stand still for a while, so that some are counted from the pyramid and some from the file.
    const xs = range(count).map((i) => (i < 20_000 ? 12.5 : random.int(-20, 59) + 0.5));
    const ys = range(count).map((i) => (i < 20_000 ? 3.5 : random.int(0, 29) + 0.5));
    xs[77_777] = 95;
    ys[77_777] = 45;
    const table = inSlicesOf(9000, pairs(xs, ys));
    const group = await summedUp(table, groupOf(new TableRows(table), { column: 'x' }, 'y'));

    const whole = await scatterPicture(jobOn(table), group, viewport, true);
    const [{ x, y, density }] = whole.curves;
    expect(countsOf(x, y, (i) => density[i])).toEqual(countsOf(xs, ys, () => 1));
    expect(whole.rough).toBe(false);

    const { job, counted } = countingJob(table);
    const quick = await scatterPicture(job, group, viewport, false);
    expect(quick.rough).toBe(true);
    expect(counted.rows).toBeLessThan(10_000);
    expect([...quick.curves[0].row]).toContain(77_777);
  });
});
