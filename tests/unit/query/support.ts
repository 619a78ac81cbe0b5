/**
 * Tables with a column of every kind, and a second reading of them: each cell's text parsed as a fraction, with none of
 * the code that queries use.
 */
import { inlineRunner } from '../../../src-main/jobs/job';
import { TableRows } from '../../../src-main/jobs/table-rows';
import { Matches } from '../../../src-main/query';
import { seeded } from '../../support/random';
import { readSlice, wholeTable } from '../../support/read';

/** Arguments and results are copied, as they are between threads. */
const copyingRunner = {
  threads: 2,
  run: async (table, task, args) => structuredClone(await inlineRunner.run(table, task, structuredClone(args))),
};

export function jobOn(table, extra = {}) {
  return { table, runner: copyingRunner, signal: new AbortController().signal, progress() {}, ...extra };
}

/** Makes every slice of the table this many rows, so that a small table has many. */
export function inSlicesOf(rows, table) {
  table.rowsIn = () => rows;
  return table;
}

export function listed(rows) {
  const slice = rows.slice(0, rows.count);
  return 'rows' in slice ? [...slice.rows] : range(slice.count).map((i) => slice.first + i);
}

export const range = (count) => [...Array(count).keys()];

export async function matchesOf(table, filter, budget?) {
  const matches = new Matches(filter, budget);
  await matches.find(jobOn(table), new TableRows(table));
  return matches;
}

export const matching = async (table, filter) => listed(await matchesOf(table, filter));

export const bytesOf = (array) => Buffer.from(array.buffer);

/** One column, named v. */
export const tableOf = (array, type, options = {}) => wholeTable(bytesOf(array), [['v', type, options]]);

const SIDES = { '-1': 'SELL', 1: 'BUY', 2: 'A "B"', 3: 'NaN' };
const STATES = { 1: 'READY', 2: 'NOT_READY', 12: 'BOTH' };
const WORDS = ['', 'a', 'ab', 'ab ', 'b', 'é', 'ÿ', 'ÿa', '日本', '😀', 'a"\\n', 'abcdefgh', 'abcdefghi', 'abcdefghZ'];
const NUMERALS = [
  ...['', '0', '-0.0', '1.50', '1.5', '-2', '1e3', '.25', '1.0000000000000000001', '1.0000000000000000002', '1', '??'],
  ...['9007199254740993', '9007199254740992', '-9007199254740993', '-9007199254740992.5', '-9007199254740992'],
];
const FLOATS = [0, -0, 0.1, -0.1, 1, 1.5, 1e21, 123456792, -1e-7, 1e-40, NaN, Infinity, -Infinity];

const bits = (count) => (random) => {
  const value = random.chance(0.3) ? BigInt(random.int(-3, 3)) : random.edgyBits(count);
  return bytesOf(BigUint64Array.of(value)).subarray(0, count / 8);
};
const among = (Type, values) => (random) => bytesOf(Type.of(random.pick(values)));
const either = (a, b) => (random) => random.pick([a, b])(random);
const padded = (texts, length, fill) => (random) =>
  Buffer.concat([Buffer.from(random.pick(texts)), Buffer.alloc(length, fill)], length);
const packed = (random) =>
  Buffer.from(
    random
      .pick(['0000000000000000000', '0009007199254740993', '0009007199254740992', `${random.int(0, 99)}`])
      .padStart(19, '0') + random.pick('ccdd1'),
    'hex',
  );
const varint = (random) => Buffer.from([...random.bytes(random.int(0, 9)).map((b) => b | 128), random.int(0, 127)]);
const seconds = [0, -0.5, 1.25, 1700000000, 1700000000.001, 1700000000.123456, NaN];

const FIXED = [
  ['kind', 'u8', {}, among(Uint8Array, [0, 1, 2])],
  ['i16', 'i16', {}, bits(16)],
  ['u48', 'u48', {}, bits(48)],
  ['i56', 'i56', {}, bits(56)],
  ['u64', 'u64', {}, bits(64)],
  ['i64', 'i64', {}, bits(64)],
  ['f16', 'f16', {}, bits(16)],
  ['bf16', 'bf16', {}, bits(16)],
  ['f32', 'f32', {}, either(bits(32), among(Float32Array, FLOATS))],
  ['f64', 'f64', {}, either(bits(64), among(Float64Array, FLOATS))],
  ['ibm', 'ibm32', {}, bits(32)],
  ['real48', 'real48', {}, bits(48)],
  ['vax32', 'vax32', {}, bits(32)],
  ['ulaw', 'ulaw', { display: 'hex' }, bits(8)],
  ['bcd', 'bcd[1]', {}, bits(8)],
  ['digits', 'hex[15]', {}, padded(['', '0', 'f', '20000000000001', '20000000000000', 'g'], 15, ' ')],
  ['sometimes', 'i64', { missing: -1, endian: 'cdab' }, bits(64)],
  ['on', 'bool', {}, bits(8)],
  ['hex', 'i16', { display: 'hex' }, bits(16)],
  ['wideHex', 'i56', { display: 'bin' }, bits(56)],
  ['side', 'i8', { enum: SIDES }, bits(8)],
  ['state', 'i8', { flags: STATES }, bits(8)],
  ['cents', 'i64', { scale: 0.01 }, bits(64)],
  ['falling', 'i16', { scale: -0.1, add: 2.25 }, bits(16)],
  ['wideFalling', 'u64', { scale: -3 }, bits(64)],
  ['linear', 'i16', { scale: -0.3, add: 1 }, bits(16)],
  ['nanos', 'i64', { time: 'unix-ns' }, bits(64)],
  ['unix', 'u32', { time: 'unix-s' }, bits(32)],
  ['filetime', 'u64', { time: 'filetime' }, bits(64)],
  ['seconds', 'f64', { time: 'unix-s' }, among(Float64Array, seconds)],
  ['ole', 'f64', { time: 'ole' }, among(Float64Array, [0, -1.25, -1.75, -1, 45000.5, 45000.50001, NaN])],
  ['dos', 'u32', { time: 'dos' }, bits(32)],
  ['text', 'char[10]', {}, either(padded(WORDS, 10, 0), (random) => random.bytes(10))],
  ['trimmed', 'char[10]', { trim: true, encoding: 'latin1' }, padded(WORDS, 10, ' ')],
  ['blob', 'bytes[5]', {}, padded(['', 'abcd', 'abcde', 'abcdf', 'é'], 5, 0)],
  ['uuid', 'uuid', {}, padded(WORDS, 16, 255)],
  ['numeral', 'number[24]', {}, padded(NUMERALS, 24, ' ')],
  ['scaledNumeral', 'number[24]', { scale: -0.1 }, padded(NUMERALS, 24, ' ')],
  ['packed', 'packed[10]', { scale: -0.01 }, packed],
  ['perKind', 'i16', { scale: 'kind' }, bits(16)],
  ['share', 'calc', { value: 'i64 / kind' }, () => Buffer.alloc(0)],
];
const VARYING = [
  ['varint', 'sleb128', {}, varint],
  ['name', 'cstring', {}, (random) => Buffer.from(`${random.pick(WORDS)}\0`)],
  ['maybeWide', 'i64', { if: 'kind == 1' }, bits(64)],
  ['maybeFloat', 'f32', { if: 'kind == 1' }, among(Float32Array, FLOATS)],
  ['maybeText', 'char[9]', { if: 'kind == 1' }, padded(WORDS, 9, 0)],
  ['list', 'u8[kind]', {}, (random, kind) => random.bytes(kind)],
];

/** Every cell has its `text`, and its `value`: null, a text, NaN, an infinity, or a fraction as [above, below]. */
export function zoo(seed, count, varying) {
  const random = seeded(seed);
  const fields = varying ? [...FIXED, ...VARYING] : FIXED;
  const records = range(count).flatMap(() => {
    const kind = fields[0][3](random);
    const rest = fields.slice(1).filter(([, , options]) => !options.if || kind[0] === 1);
    return [kind, ...rest.map(([, , , make]) => make(random, kind[0]))];
  });
  const layout = fields.map(([name, type, options]) => [name, type, options]);
  const table = inSlicesOf(37, wholeTable(Buffer.concat(records), layout));
  const { rows } = readSlice(table, { first: 0, count });
  const columns = fields.map(([name, type, options], index) => {
    const isText = /char|bytes|uuid|cstring|kind\]/.test(type);
    const cells = rows.map(({ [index]: text }) => ({
      text,
      value: text === null || isText ? text : valueOf(text, options),
    }));
    return { name, type, options, index, isText, cells };
  });
  return { table, columns, random };
}

function valueOf(text, options) {
  const numberNamed = (names, name) => BigInt(Object.keys(names).find((key) => names[key] === name) ?? name);
  if (options.enum) return [numberNamed(options.enum, text), 1n];
  if (options.flags) return [text.split('|').reduce((sum, name) => sum | numberNamed(options.flags, name), 0n), 1n];
  if (!options.time) return fraction(text);
  const [, whole, part = '0'] = /^(.*T[\d:]+)(\.\d+)?Z$/.exec(text) ?? [];
  return whole ? add([BigInt(Date.parse(`${whole}Z`)), 1000n], fraction(`0${part}`)) : NaN;
}

export function fraction(text) {
  if (/^0[xb]/.test(text)) return [BigInt(text), 1n];
  const [, whole, part = '', exponent = 0] = /^(-?\d+)(?:\.(\d+))?(?:e([-+]?\d+))?$/.exec(text) ?? [];
  if (!whole) return { inf: Infinity, '-inf': -Infinity, true: [1n, 1n], false: [0n, 1n] }[text] ?? NaN;
  const power = BigInt(Number(exponent) - part.length);
  return power < 0n ? [BigInt(whole + part), 10n ** -power] : [BigInt(whole + part) * 10n ** power, 1n];
}

export function add([a, b], [c, d]) {
  if (b % d === 0n) return [a + c * (b / d), b];
  return d % b === 0n ? [a * (d / b) + c, d] : [a * d + c * b, b * d];
}

export const subtract = (x, [c, d]) => add(x, [-c, d]);

export const toNumber = ([above, below]) => Number(`${(above * 10n ** 400n) / below}e-400`);

/** -1, 0 or 1; NaN if either is. */
export function order(x, y) {
  if (Array.isArray(x) && Array.isArray(y)) [x, y] = [x[0] * y[1], y[0] * x[1]];
  else [x, y] = [x, y].map((value) => (Array.isArray(value) ? 0 : value));
  return x < y ? -1 : x > y ? 1 : x === y ? 0 : NaN;
}
