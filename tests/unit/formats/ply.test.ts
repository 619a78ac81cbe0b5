import { expect, test } from 'vitest';
import { be, fuzz, join, layoutOf, le, open, tablesOf } from './files';

const ply = (form, lines, data, ending = '\n') =>
  join(['ply', `format ${form} 1.0`, 'comment not the end_header', ...lines, 'end_header', ''].join(ending), data);
const LITTLE = 'binary_little_endian';
const VERTICES = ['element vertex 2', 'property uchar a', 'property float x'];
const DATA = le('u8 f32 u8 f32', 10, 0.1, 13, -2);
const FACES = ['element face 2', 'property list uchar int vertex_indices'];
const FACE_DATA = join(le('u8 i32', 3, 0, 1, 2), le('u8 i32', 1, 0));
const facesFirst = ply(
  LITTLE,
  ['element camera 1', 'property short k', ...FACES, ...VERTICES],
  ['ab', FACE_DATA, DATA],
);
const withList = ply(
  LITTLE,
  ['element vertex 2', 'property list uchar short n', 'property uchar a'],
  le('u8 i16 i16 u8', 2, -1, 5, 7, 0, 8),
);

test.each([
  ['char uchar short ushort int uint float double', LITTLE, le],
  ['int8 uint8 int16 uint16 int32 uint32 float32 float64', 'binary_big_endian', be],
])('the types %s', (types, form, pack) => {
  const values = [-1, 255, -2, 65535, -3, 2 ** 32 - 1, 0.1, 0.1];
  const lines = ['element vertex 1', ...types.split(' ').map((type, i) => `property ${type} p${i}`)];
  expect(open(ply(form, lines, pack('i8 u8 i16 u16 i32 u32 f32 f64', ...values))).lines).toEqual([values.join()]);
});

test.each(['\n', '\r\n', '\r'])('lines that end in %j, before data that starts with a line feed', (ending) => {
  const file = ply(LITTLE, [...VERTICES, ...FACES], [DATA, FACE_DATA], ending);
  expect(open(file).lines).toEqual(['10,0.1', '13,-2']);
});

test('elements before the vertices are stepped over', () => {
  expect(open(facesFirst).lines).toEqual(['10,0.1', '13,-2']);
});

test('a name keeps a byte that is not UTF-8, as text in a cell does', () => {
  const lines = ['element vertex 1', 'property uchar \xc2\xb0C', 'property uchar \xb0F'];
  expect(open(ply(LITTLE, lines, 'ab')).names).toEqual(['°C', '\\xB0F']);
});

test('a vertex may hold a list', () => {
  expect(open(withList).lines).toEqual(['[-1,5],7', '[],8']);
});

test('a file that was cut short keeps its whole vertices, with a note', () => {
  const { lines, notes } = open(facesFirst.subarray(0, -1));
  expect(lines).toEqual(['10,0.1']);
  expect(notes).not.toEqual([]);
});

test('what is not read says so', () => {
  expect(() => layoutOf(ply('ascii', VERTICES, '1 2\n'))).toThrow(/ASCII/);
  expect(() => layoutOf(facesFirst.subarray(0, 100))).toThrow(/end_header/);
});

test('every element is a table, whether it comes before the vertices or after them', () => {
  const faces = ['[0,1,2]', '[0]'];
  expect(tablesOf(facesFirst)).toEqual({ camera: ['25185'], face: faces, vertex: ['10,0.1', '13,-2'] });
  const edges = ['element edge 1', 'property uchar from', 'property uchar to'];
  const file = ply(LITTLE, [...VERTICES, ...FACES, ...edges], [DATA, FACE_DATA, le('u8', 0, 1)]);
  expect(tablesOf(file)).toEqual({ vertex: ['10,0.1', '13,-2'], face: faces, edge: ['0,1'] });
  expect(open(file)).toMatchObject({ names: ['a', 'x'], notes: [] });
  expect(open(ply(LITTLE, FACES, FACE_DATA)).lines).toEqual(faces);
});

test('faces follow vertices that hold lists', () => {
  const file = ply(LITTLE, ['element vertex 1', 'property list uchar uchar n', ...FACES], ['\x01\x07', FACE_DATA]);
  expect(tablesOf(file)).toEqual({ vertex: ['[7]'], face: ['[0,1,2]', '[0]'] });
});

test('a line end after the data gets no note, but other bytes and a cut do', () => {
  const file = ply(LITTLE, [...VERTICES, ...FACES], [DATA, FACE_DATA]);
  expect(open(join(file, '\n')).notes).toEqual([]);
  expect(open(join(file, 'xyz\n')).notes).toEqual([expect.stringContaining('last 4 bytes')]);
  const cut = open(file.subarray(0, -1), 'a.ply', { table: 'face' });
  expect(cut.lines).toEqual(['[0,1,2]']);
  expect(cut.notes).not.toEqual([]);
});

test("pyntcloud's bool is one byte", () => {
  expect(open(ply(LITTLE, ['element vertex 2', 'property bool green'], le('u8', 1, 0))).lines).toEqual(['1', '0']);
});

test('a damaged header gives a table or a message', () => fuzz([facesFirst, withList], 'a.ply'));
