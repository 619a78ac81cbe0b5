import { expect, test } from 'vitest';
import { be, fuzz, join, layoutOf, le, open, placed, zeros } from './files';

const ASCII = 'C 1 CLIENT'.padEnd(3200);
const EBCDIC = '\xc3\x40\xf1'.padEnd(3200, '\x40');

/** Bytes are numbered from 1 here, as in the standard. */
const numbered = (length, parts) => placed(length + 1, parts).subarray(1);
const header = (pack, code, samples, more = {}, text = EBCDIC) =>
  numbered(3600, { 1: text, 3221: pack('u16', samples), 3225: pack('u16', code), ...more });
const trace = (pack, type, values, more = {}) =>
  join(numbered(240, { 115: pack('u16', values.length), ...more }), pack(type, ...values));
const samplesOf = (file, name) =>
  open(file, name).records.map((record) => record.sample ?? `${record['sample[0]']},${record['sample[1]']}`);

const TRACE = trace(be, 'i16', [1, -2]);
const varying = join(header(be, 3, 2, { 3501: '\x01\0' }), TRACE, trace(be, 'i16', [3, 4, 5]), TRACE);
const revision2 = join(
  header(le, 3, 0, {
    3269: le('u32', 2),
    3297: le('u32', 0x01020304),
    3501: '\x02\0',
    3507: le('u32', 1),
    3521: le('u64 u32', 3700, 1),
  }),
  zeros(100),
  numbered(480, { 115: le('u16', 2) }),
  le('i16', 1, -2),
  ASCII,
);

test.each([
  [2, 'i32', -(2 ** 31)],
  [3, 'i16', -32768],
  [5, 'f32', 0.1],
  [6, 'f64', 0.1],
  [7, 'i24', -8388608],
  [8, 'i8', -128],
  [9, 'i64', -(2n ** 63n)],
  [10, 'u32', 2 ** 32 - 1],
  [11, 'u16', 65535],
  [12, 'u64', 2n ** 64n - 1n],
  [15, 'u24', 2 ** 24 - 1],
  [16, 'u8', 255],
])('sample format %i, in either byte order', (code, type, value) => {
  for (const pack of [be, le]) {
    const one = trace(pack, type, [value, 1]);
    expect(samplesOf(join(header(pack, code, 2, {}, ASCII), one, one))).toEqual([`${value},1`, `${value},1`]);
  }
});

test('IBM floats', () => {
  expect(samplesOf(join(header(be, 1, 2), trace(be, 'u32', [0xc276a000, 0x41100000])))).toEqual(['-118.625,1']);
});

test("a trace's header has its fields at the standard's bytes, and scales them", () => {
  const fields = {
    41: be('i32', 7),
    69: be('i16 i16 i32', 10, -100, 12345),
    157: be('i16', 2024),
    181: be('i32', 250, 0, 11, 12),
  };
  expect(open(join(header(be, 3, 2), trace(be, 'i16', [1, 2], fields))).records).toMatchObject([
    { receiver_elevation: '70', source_x: '123.45', year: '2024', cdp_x: '2.50', inline: '11', crossline: '12' },
  ]);
});

test('from revision 1 on, times and the shotpoint have scalars too', () => {
  const fields = { 1: be('i32', 9), 95: be('i16', 3), 113: be('i16', 125), 197: be('i32 i16', 1015, -10) };
  const scaled = trace(be, 'i16', [1, 2], { ...fields, 215: be('i16', -100) });
  const [before, after] = ['\0\0', '\x01\0'].map((revision) =>
    open(join(header(be, 3, 2, { 3501: revision }), scaled)),
  );
  expect(before.records).toMatchObject([{ source_uphole: '3', mute_end: '125', shotpoint: '1015' }]);
  expect(after.records).toMatchObject([
    { trace_in_line: '9', source_uphole: '0.03', mute_end: '1.25', shotpoint: '101.5', 'sample[1]': '2' },
  ]);
  expect(after.names).toEqual(before.names);
});

test('extended texts, counted or ended by a stanza', () => {
  expect(samplesOf(join(header(be, 3, 2, { 3505: be('i16', 2) }), ASCII, ASCII, TRACE))).toEqual(['1,-2']);
  const last = '((SEG: EndText))'.padEnd(3200);
  expect(samplesOf(join(header(be, 3, 2, { 3505: be('i16', -1) }), ASCII, last, TRACE))).toEqual(['1,-2']);
});

test('traces of varying length', () => {
  expect(samplesOf(varying)).toEqual(['[1,-2]', '[3,4,5]', '[1,-2]']);
});

test('revision 2, with more trace headers, an offset and a trailer', () => {
  expect(samplesOf(revision2)).toEqual(['1,-2']);
});

test('either count of samples may be missing', () => {
  expect(samplesOf(join(header(be, 3, 0), TRACE, TRACE))).toEqual(['1,-2', '1,-2']);
  expect(samplesOf(join(header(be, 3, 2), zeros(240), be('i16', 1, -2)))).toEqual(['1,-2']);
});

test('a file that was cut short keeps its whole traces, with a note', () => {
  const { lines, notes } = open(join(header(be, 3, 2), TRACE, TRACE).subarray(0, -1));
  expect(lines).toHaveLength(1);
  expect(notes).not.toEqual([]);
});

test('what is not read says so', () => {
  expect(() => layoutOf(join(header(be, 4, 1), trace(be, 'u32', [0])))).toThrow(/fixed-point/);
});

test("segyio's count of extra trace headers has two bytes, in a file marked 2.0", () => {
  const start = header(be, 3, 2, { 3501: '\x02\0', 3507: be('u16', 1) });
  const one = join(numbered(480, { 115: be('u16', 2) }), be('i16', 1, -2));
  expect(samplesOf(join(start, one, one))).toEqual(['1,-2', '1,-2']);
});

test('trailing texts get no note', () => {
  expect(open(revision2).notes).toEqual([]);
});

test('a damaged header gives a table or a message', () => fuzz([varying, revision2], 'a.sgy'));
