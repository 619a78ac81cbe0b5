import { expect, test } from 'vitest';
import { fuzz, join, layoutOf, le, open, zeros } from './files';

const FIELDS = ['FIELDS x _ rgba h t _', 'SIZE 4 1 4 2 8 1', 'TYPE F U U I F U', 'COUNT 1 4 1 2 1 2'];
const POINT = join(le('f32', 0.1), zeros(4), le('u32 i16 i16 f64', 0x04030201, -1, 2, 1e100), zeros(2));
const VALUES = { x: '0.1', red: '3', green: '2', blue: '1', alpha: '4', 'h[0]': '-1', 'h[1]': '2', t: '1e+100' };
const pcd = (lines, data, ending = '\n') => join(['# .PCD v0.7', 'VERSION 0.7', ...lines, ''].join(ending), data);
const cloud = (form, ending) =>
  pcd(
    [...FIELDS, 'WIDTH 1', 'HEIGHT 2', 'VIEWPOINT 0 0 0 1 0 0 0', 'POINTS 2', `DATA ${form}`],
    [POINT, POINT],
    ending,
  );

test.each(['\n', '\r\n'])('padding, arrays and colours, with lines that end in %j', (ending) => {
  expect(open(join(cloud('binary', ending), zeros(100))).records).toMatchObject([VALUES, VALUES]);
});

test('COUNT and POINTS may be left out', () => {
  const lines = ['FIELDS x y', 'SIZE 4 4', 'TYPE F F', 'WIDTH 1', 'HEIGHT 2', 'DATA binary'];
  expect(open(pcd(lines, le('f32', 1, 2, NaN, 4, 5, 6))).lines).toEqual(['1,2', 'NaN,4']);
});

test('a file that was cut short keeps its whole points, with a note', () => {
  const { records, notes } = open(cloud('binary').subarray(0, -1));
  expect(records).toMatchObject([VALUES]);
  expect(notes).not.toEqual([]);
});

test('what is not read says so', () => {
  expect(() => layoutOf(cloud('ascii'))).toThrow(/ASCII/);
  expect(() => layoutOf(cloud('binary_compressed'))).toThrow(/compressed PCD/);
});

test('zeros after the points get no note, but a point that is not counted does', () => {
  expect(open(join(cloud('binary'), zeros(4000))).notes).toEqual([]);
  expect(open(join(cloud('binary'), POINT)).notes).toEqual([expect.stringContaining('last 26 bytes')]);
});

test('a damaged header gives a table or a message', () => fuzz([cloud('binary')], 'a.pcd'));
