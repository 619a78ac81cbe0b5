import { expect, test } from 'vitest';
import { rounded, share, tickLabels } from '../../../src-renderer/inspector/figures';
import {
  breaksIn,
  fitted,
  inDrawingOrder,
  outlier,
  rowsBetween,
  zoomed,
} from '../../../src-renderer/inspector/plot-points';

const plot = {
  x: [0, 10, 20, 30],
  firstRow: [0, 10, 20, 30],
  lastRow: [9, 19, 29, 39],
  min: [1, 1, -50, 1],
  max: [2, Infinity, 2, 9],
  minRow: [1, 11, 21, 31],
  maxRow: [2, 12, 22, 32],
};

test('a step over buckets stops on the spike among them', () => {
  expect(outlier(plot, 0, 3)?.row).toBe(21);
  expect(outlier(plot, 3, 9)?.row).toBe(32);
  expect(outlier(plot, 4, 9)).toBeNull();
});

test('the line stops where a long stretch of rows is left out, and nowhere else', () => {
  expect(breaksIn(plot)).toEqual([]);
  const rows = [0, 5, 6, 500, 1000];
  expect(breaksIn({ ...plot, x: rows, firstRow: rows, lastRow: [0, 5, 6, 999, 1000] })).toEqual([2]);
});

test('a selection takes every bucket that it touches', () => {
  expect(rowsBetween(plot, 12, 21)).toEqual({ from: 10, to: 30 });
  expect(rowsBetween(plot, -9, -1)).toBeNull();
});

test('times out of order are sorted, with their rows', () => {
  const sorted = inDrawingOrder({ ...plot, x: [5, 1, NaN, 3] });
  expect(sorted).toMatchObject({ x: [1, 3, 5], maxRow: [12, 32, 2], reordered: true });
  expect(inDrawingOrder(plot).reordered).toBe(false);
});

test('a zoom keeps its row in place and stays in the file, past 2^32 too', () => {
  expect(zoomed({ from: 0, to: 5e9 }, 1 / 4, 4e9)).toEqual({ from: 3e9, to: 4.25e9 });
  expect(fitted({ from: 4.5e9, to: 5.5e9 }, 5e9)).toEqual({ from: 4e9, to: 5e9 });
  expect(fitted({ from: -10, to: 90 }, 100)).toBeNull();
});

test('ticks are short and differ', () => {
  expect(tickLabels([0, 5e7, 1e8])).toEqual(['0', '50M', '100M']);
  expect(tickLabels([4_000_000_001, 4_000_000_002])).toEqual(['4,000,000,001', '4,000,000,002']);
  expect(tickLabels([0.1, 0.2, 0.30000000000000004])).toEqual(['0.1', '0.2', '0.3']);
});

test('rounding leaves times and 64-bit values alone, and a share never rounds to none or all', () => {
  expect(rounded('71.26384756123456')).toBe('71.26385');
  expect(rounded('18446744073709551614.5')).toBe('18446744073709551614.5');
  expect(rounded('2024-03-11T15:49:03.140Z')).toBe('2024-03-11T15:49:03.140Z');
  expect([share(1, 1e6), share(999_999, 1e6), share(5, 5)]).toEqual(['<0.1%', '>99.9%', '100%']);
});
