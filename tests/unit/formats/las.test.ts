import { expect, test } from 'vitest';
import { fuzz, join, layoutOf, le, open, placed, zeros } from './files';

function las(minor, format, point, { vlrs = [], evlrs = [] } = {}) {
  const size = [227, 227, 227, 235, 375][minor];
  const before = join(vlrs, minor === 0 ? le('u16', 0xccdd) : []);
  const start = size + before.length;
  const header = placed(size, {
    0: 'LASF',
    24: le('u8', 1, minor),
    94: le('u16 u32 u32 u8 u16 u32', size, start, vlrs.length, format, point.length, format < 6 ? 2 : 0),
    131: le('f64', 0.01, 0.01, 0.001, 500_000, 0, -10),
    ...(minor === 4 && { 235: le('u64 u32 u64', start + 2 * point.length, evlrs.length, 2) }),
  });
  return join(header, before, point, point, evlrs);
}

const XYZ = le('i32 i32 i32 u16', 12345, -1, 2500, 900);
const COMMON = { x: '500123.45', y: '-0.01', z: '-7.500', intensity: '900', user_data: '7', point_source_id: '65000' };
const PARTS = {
  legacy: [
    join(XYZ, le('u8 u8 i8 u8 u16', 0b01_101_010, 0b101_00010, -30, 7, 65000)),
    { ...COMMON, return_number: '2', returns: '5', scan_direction: '1', edge_of_flight_line: '0', scan_angle: '-30' },
    { classification: 'ground', synthetic: '1', key_point: '0', withheld: '1' },
  ],
  extended: [
    join(XYZ, le('u8 u8 u8 u8 i16 u16', 0xc9, 0b10_10_1001, 17, 7, -5000, 65000)),
    { ...COMMON, return_number: '9', returns: '12', synthetic: '1', key_point: '0', withheld: '0', overlap: '1' },
    { scanner_channel: '2', scan_direction: '0', edge_of_flight_line: '1', classification: 'bridge deck' },
  ],
  time: [le('f64', 1234.5), { gps_time: '1234.5' }],
  colour: [le('u16', 1, 2, 3), { red: '1', green: '2', blue: '3' }],
  infrared: [le('u16', 4), { near_infrared: '4' }],
  wave: [
    le('u8 u64 u32 f32', 1, 2 ** 40, 64, 1.5, 2, 3, 4),
    { wave_descriptor: '1', wave_offset: String(2 ** 40), wave_size: '64', wave_location: '1.5', wave_dz: '4' },
  ],
};
const FORMATS = [
  ...['legacy', 'legacy time', 'legacy colour', 'legacy time colour', 'legacy time wave', 'legacy time colour wave'],
  ...['extended time', 'extended time colour', 'extended time colour infrared', 'extended time wave'],
  'extended time colour infrared wave',
];
const [LEGACY] = PARTS.legacy;

const extra = (code, options, name, scale = 0, offset = 0) =>
  placed(192, { 2: [le('u8', code, options), name], 112: le('f64', scale), 136: le('f64', offset) });
const vlr = (id, body, size = 54) => [placed(size, { 2: 'LASF_Spec', 18: le('u16 u32', id, body.length) }), body];
const EXTRAS = join(extra(4, 24, 'height', 0.1, 100), extra(0, 2, 'opaque'), extra(7, 0, 'x'), extra(12, 0, 'pair'));
const EXTRA_POINT = join(LEGACY, le('i16 u16 u64 i8 i8 u8', -15, 0xbbaa, 2n ** 64n - 1n, -1, 2, 0xcc));
const extraBefore = las(4, 0, EXTRA_POINT, { vlrs: [vlr(3, zeros(10)), vlr(4, EXTRAS)] });
const extraAfter = las(4, 0, EXTRA_POINT, { evlrs: [vlr(4, EXTRAS, 60)] });

test.each([...FORMATS.entries()])('point format %i', (format, names) => {
  const parts = names.split(' ').map((name) => PARTS[name]);
  const expected = Object.assign({}, ...parts.flatMap((part) => part.slice(1)));
  for (let minor = [1, 1, 2, 2, 3, 3][format] ?? 4; minor <= 4; minor++) {
    const file = las(minor, format, join(parts.map(([bytes]) => bytes)));
    expect(open(file)).toMatchObject({ records: [expected, expected], notes: [] });
  }
});

test('version 1.0 has a start signature, and a whole byte of class', () => {
  expect(open(las(0, 0, LEGACY)).records[1]).toMatchObject({ ...COMMON, classification: '162' });
});

test('extra bytes are read as they are described, before or after the points', () => {
  const point = {
    height: '98.5',
    opaque: 'aabb',
    x_2: '18446744073709551615',
    pair_0: '-1',
    pair_1: '2',
    extra_bytes: 'cc',
  };
  for (const file of [extraBefore, extraAfter]) expect(open(file).records).toMatchObject([point, point]);
});

test('a file that was cut short keeps its whole points, with a note', () => {
  const { records, notes } = open(las(2, 0, LEGACY).subarray(0, -3));
  expect(records).toMatchObject([COMMON]);
  expect(notes).not.toEqual([]);
});

test.each([2, 3, 4])('points that a writer of version 1.%i never counted are read to the end', (minor) => {
  const file = las(minor, 0, LEGACY).fill(0, 107, 111);
  expect(open(minor === 4 ? file.fill(0, 235, 255) : file).records).toHaveLength(2);
});

test('what is not read says so', () => {
  expect(() => layoutOf(las(2, 0x80, LEGACY))).toThrow(/compressed LAS/);
  expect(() => layoutOf(las(4, 11, LEGACY))).toThrow(/point format 11/);
  expect(() => layoutOf(las(2, 3, LEGACY))).toThrow(/cannot hold a point/);
  expect(() => layoutOf(join('LASF', zeros(50)))).toThrow(/middle of its header/);
});

test('extended records and padding after the points get no note, but waveforms and uncounted points do', () => {
  const evlr = (user, id) => join(placed(60, { 2: user, 18: le('u16 u64', id, 4) }), 'body');
  const file = (...evlrs) => las(4, 0, LEGACY, { evlrs });
  expect(open(file(evlr('LASF_Projection', 2112), evlr('other', 1))).notes).toEqual([]);
  expect(open(join(las(2, 0, LEGACY), zeros(100))).notes).toEqual([]);
  expect(open(file(evlr('other', 1), evlr('LASF_Spec', 65535))).notes).toEqual([expect.stringContaining('leaves out')]);
  expect(open(join(las(2, 0, LEGACY), LEGACY)).notes).toEqual([expect.stringContaining('last 20 bytes')]);
});

test('a damaged header gives a table or a message', () => fuzz([extraBefore, extraAfter, las(2, 0, LEGACY)], 'a.las'));
