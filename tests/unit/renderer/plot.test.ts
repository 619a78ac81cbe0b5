import { expect, test } from 'vitest';
import { lineBreaks, outlier, trackBreaks, ySpanOf } from '../../../src-renderer/plot/points';
import { rangeFilter } from '../../../src-renderer/plot/range-filter';
import { atLeast, fitted, padded, shareOf, zoomed } from '../../../src-renderer/plot/spans';
import { tickLabels, ticksOf } from '../../../src-renderer/plot/ticks';
import { matching, tableOf } from '../query/support';

const points = (x, y = x, row = x) => ({
  x: Float64Array.from(x),
  y: Float64Array.from(y),
  row: Float64Array.from(row),
});
const seconds = (text) => Date.parse(`${text}Z`) / 1000;
const labels = (span, kind, most = 6) => ticksOf(span, kind, most).map(({ label }) => label);
const times = (from, to) => labels({ from: seconds(from), to: seconds(to) }, 'time');

test('a zoom keeps its point in place and stays in the file, past 2^32 too', () => {
  expect(zoomed({ from: 0, to: 8e9 }, 1 / 4, 0.5)).toEqual({ from: 3e9, to: 5e9 });
  expect(fitted({ from: 4.5e9, to: 5.5e9 }, { from: 0, to: 5e9 })).toEqual({ from: 4e9, to: 5e9 });
  expect(fitted({ from: -10, to: 90 }, { from: 0, to: 100 })).toBeNull();
  expect(atLeast({ from: 10, to: 11 }, 4)).toEqual({ from: 8.5, to: 12.5 });
});

test.each([
  [0, 0],
  [5, 5],
  [1e-320, 2e-320],
  [1e300, 1e300],
  [-Number.MAX_VALUE, Number.MAX_VALUE],
  [2 ** 63, 2 ** 63 + 2048],
])('values from %d to %d get an axis with ticks that differ', (from, to) => {
  const span = padded({ from, to }, 0.05);
  for (const value of [from, to]) expect(Math.abs(shareOf(span, value) - 0.5)).toBeLessThanOrEqual(0.5);
  for (const kind of ['number', 'time'] as const) {
    const found = labels(span, kind);
    expect(found.length).toBeGreaterThan(0);
    expect(new Set(found).size).toBe(found.length);
  }
});

test('ticks are short and round', () => {
  expect(tickLabels([0, 5e7, 1e8])).toEqual(['0', '50M', '100M']);
  expect(tickLabels([4_000_000_001, 4_000_000_002])).toEqual(['4,000,000,001', '4,000,000,002']);
  expect(labels({ from: 0.05, to: 0.35 }, 'number', 4)).toEqual(['0.1', '0.2', '0.3']);
  expect(labels({ from: -0.1, to: 1.1 }, 'whole')).toEqual(['0', '1']);
});

test('time ticks fall on the calendar, in UTC', () => {
  expect(times('2024-03-11T15:41:33.950', '2024-03-11T15:41:34.350')).toEqual(
    ['34.0', '34.1', '34.2', '34.3'].map((part) => `15:41:${part}`),
  );
  expect(times('2024-02-29T21:30', '2024-03-01T01:30')).toEqual(['22:00', '23:00', '2024-03-01', '01:00']);
  expect(times('2023-11-15T00:00', '2024-03-15T00:00')).toEqual(['2023-12', '2024-01', '2024-02', '2024-03']);
  expect(times('1948-06-01T00:00', '1991-01-01T00:00')).toEqual(['1950', '1960', '1970', '1980', '1990']);
});

test('a range becomes a short filter that keeps the rows inside it', async () => {
  expect(rangeFilter('$row', 'whole', { from: 9.3, to: 20.7 })).toBe('$row >= 10 && $row <= 20');
  expect(rangeFilter('v', 'number', { from: -12.3456789, to: 40.0000001 })).toBe('v >= -12.35 && v <= 40.01');
  const tiny = tableOf(Float64Array.of(1e-9, 2e-9, 3e-9, 4e-9), 'f64');
  expect(await matching(tiny, rangeFilter('v', 'number', { from: 1.5e-9, to: 3e-9 }))).toEqual([1, 2]);
  const stamps = BigInt64Array.of(1710171693701n, 1710171693702n, 1710171693900n, 1710171693901n);
  const filter = rangeFilter('v', 'time', { from: 1710171693.7015, to: 1710171693.9004 });
  expect(await matching(tableOf(stamps, 'i64', { time: 'unix-ms' }), filter)).toEqual([1, 2]);
  expect(rangeFilter('v', 'time', { from: 0, to: 1e15 })).toBeNull();
});

test('a line stops where many rows are left out, but not at a pause or between the rows of one sensor', () => {
  const span = { from: 0, to: 100 };
  expect([...lineBreaks(points([0, 1, 2, 3, 60, 61]), span)]).toEqual([4]);
  expect([...lineBreaks(points([0, 1, 2, 3, 60, 61], undefined, [0, 1, 2, 3, 4, 5]), span)]).toEqual([]);
  expect([...lineBreaks(points([0, 20, 40, 60, 80]), span)]).toEqual([]);
  expect([...trackBreaks(points([0, 2, 4, 6, 500, 502]))]).toEqual([4]);
});

test('a lane fits what is seen, and a step over many points stops on a spike', () => {
  const curve = points([0, 10, 11, 12, 13, 30], [900, 1, 2, -50, 3, 700]);
  expect(ySpanOf([curve], { from: 5, to: 20 })).toEqual({ from: -50, to: 3 });
  expect(ySpanOf([curve], { from: 40, to: 50 })).toBeNull();
  expect(outlier(curve, [1, 2, 3, 4])).toBe(3);
});
