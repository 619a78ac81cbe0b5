import { expect, test } from 'vitest';
import { be, fuzz, join, layoutOf, le, open, placed, tablesOf } from './files';

const withHeader = (type, body) =>
  join(placed(100, { 0: be('i32', 9994), 24: be('i32', 50 + body.length / 2), 28: le('i32', 1000, type) }), body);

/** A shape without coordinates is a null shape. */
function shp(type, ...shapes) {
  const records = shapes.map((values, i) => [
    be('i32', i + 1, 2 + values.length * 4),
    le('i32 f64', values.length > 0 ? type : 0, ...values),
  ]);
  return withHeader(type, join(records));
}

const mixed = shp(11, [1, 2, 3, 4], [], [5, 6, 7]);
const index = withHeader(5, be('i32', 50, 64, 118, 80));

test('points with heights and measures', () => {
  expect(open(shp(1, [0.1, -2])).lines).toEqual(['1,10,Point,0.1,-2']);
  expect(open(shp(21, [1, 2, 3])).records).toMatchObject([{ x: '1', y: '2', m: '3' }]);
  expect(open(shp(11, [1, 2, 3], [4, 5, 6])).lines).toEqual(['1,14,PointZ,1,2,3', '2,14,PointZ,4,5,6']);
  expect(open(shp(1), 'a.shp').lines).toEqual([]);
});

test('null shapes and missing measures are empty cells', () => {
  expect(open(mixed).lines).toEqual(['1,18,PointZ,1,2,3,4', '2,2,Null,,,,', '3,14,PointZ,5,6,7,']);
});

test('seven null shapes are not taken for three points', () => {
  expect(open(shp(1, [1, 2], [], [], [], [], [], [], [], [3, 4])).lines.at(-1)).toBe('9,10,Point,3,4');
});

test('the index of any shapefile', () => {
  expect(open(index).lines).toEqual(['50,64', '118,80']);
});

test('a file that was cut short keeps its whole points, with a note', () => {
  const { lines, notes } = open(shp(1, [1, 2], [3, 4]).subarray(0, -1));
  expect(lines).toEqual(['1,10,Point,1,2']);
  expect(notes).not.toEqual([]);
});

test('an unknown type of shape says that it is not read', () => {
  expect(() => layoutOf(shp(4, [1, 2, 3, 4]))).toThrow(/type 4/);
});

test('a measure below -1e38 is none', () => {
  expect(open(shp(21, [1, 2, -1e39])).records).toMatchObject([{ m: null }]);
});

/** A shape is its counts and other integers, its x and y values, and then any arrays of heights and measures. */
function manyPoints(type, ...shapes) {
  const records = shapes.map(([integers, xy, ...arrays], i) => {
    const ranged = arrays.map((values) => le('f64', 0, 0, ...values));
    const content = integers
      ? join(le('i32 f64', type, 0, 1, 8, 9), le('i32', ...integers), le('f64', ...xy), ranged)
      : le('i32', 0);
    return [be('i32', i + 1, content.length / 2), content];
  });
  return withHeader(type, join(records));
}

const XY = [1, 2, 3, 4, 5, 6];
const polygons = manyPoints(
  5,
  [[2, 3, 0, 2], XY],
  [],
  [
    [1, 1, 0],
    [7, 8],
  ],
);
const linesZ = manyPoints(13, [[2, 3, 0, 1], XY, [10, 20, 30], [0.5, -1e39, 1.5]], [[1, 1, 0], [7, 8], [40]]);

test('the points of polygons, each with its shape and part', () => {
  expect(open(polygons)).toMatchObject({ names: ['record_number', 'part', 'point', 'x', 'y'], notes: [] });
  expect(tablesOf(polygons)).toEqual({
    points: ['1,0,0,1,2', '1,0,1,3,4', '1,1,2,5,6', '3,0,0,7,8'],
    parts: ['1,0,0,2', '1,1,2,1', '3,0,0,1'],
    shapes: ['1,50,Polygon,0,1,8,9,2,3', '2,2,Null,,,,,,', '3,32,Polygon,0,1,8,9,1,1'],
  });
});

test('heights, and measures where a shape has them', () => {
  expect(open(linesZ)).toMatchObject({
    lines: ['1,0,0,1,2,10,0.5', '1,1,1,3,4,20,', '1,1,2,5,6,30,1.5', '2,0,0,7,8,40,'],
    notes: [],
  });
  expect(open(manyPoints(23, [[1, 1, 0], [1, 2], [3]])).lines).toEqual(['1,0,0,1,2,3']);
});

test('multipoints have no parts, and the parts of a multipatch have kinds', () => {
  expect(open(manyPoints(8, [[2], [1, 2, 3, 4]])).lines).toEqual(['1,0,1,2', '1,1,3,4']);
  expect(open(manyPoints(18, [[1], [1, 2], [3], [4]])).lines).toEqual(['1,0,1,2,3,4']);
  expect(
    open(
      manyPoints(31, [
        [2, 2, 0, 1, 2, 3],
        [1, 2, 3, 4],
        [5, 6],
      ]),
    ).lines,
  ).toEqual(['1,0,outer ring,0,1,2,5,', '1,1,inner ring,1,3,4,6,']);
});

test('a shape that claims more points than it holds gives none, and a note', () => {
  const { lines, notes } = open(
    manyPoints(
      3,
      [[1, 9, 0], XY],
      [
        [1, 1, 0],
        [7, 8],
      ],
    ),
  );
  expect(lines).toEqual(['2,0,0,7,8']);
  expect(notes).not.toEqual([]);
});

test('a damaged header gives a table or a message', () =>
  fuzz([mixed, shp(1, [1, 2], [3, 4]), index, polygons, linesZ], 'a.shp'));
