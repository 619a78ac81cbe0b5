import { expect, test } from 'vitest';
import { BytegridError } from '../../../src-main/messages/errors';
import { formatLayout, parseLayoutText } from '../../../src-main/layout/text';
import { StructDecoder } from '../../../src-main/index';
import cases from '../../support/cases.json';
import { fuzzRuns, seeded, type Random } from '../../support/random';
import { readSlice, wholeTable } from '../../support/read';

const TYPES =
  'u8 u8 u8 i8 u16 i24 u64 i56be f16 f32 f64 ibm32 bool uuid ipv4 u128 f80 real48 ulaw uleb128 sleb128 cstring calc u8:3 i64:57'.split(
    ' ',
  );
const SIZED = ['char', 'bytes', 'pad', 'packed', 'zoned', 'number', 'u8', 'f32', 'uleb128'];
const OPERATORS = '+ - * / % % & & | ^ << >> == < && ||'.split(' ');

/** Mostly valid, and made to reach the corners: any option on any field, with expressions over whatever came before. */
function wildLayout(random: Random) {
  const expression = (names, depth = 0) => {
    if (depth < 2 && random.chance(0.4)) {
      return `(${expression(names, depth + 1)} ${random.pick(OPERATORS)} ${expression(names, depth + 1)})`;
    }
    if (names.length > 0 && random.chance(0.6)) return random.pick(names);
    return random.pick([
      '0',
      '1',
      '2',
      '3',
      '3',
      '7',
      '300',
      '5000',
      '1.5',
      '$size',
      '$row',
      '$offset',
      '0xffffffffffff',
    ]);
  };
  const descriptor = (outer, depth) => {
    const names = [...outer];
    return Array.from({ length: random.int(1, 4) }, (_, i) => {
      const amount = () => expression(names);
      const plain = random.chance(0.3) ? `${random.pick(SIZED)}[${amount()}]` : random.pick(TYPES);
      const type = depth < 2 && random.chance(0.2) ? descriptor(names, depth + 1) : plain;
      const choices = [
        ...['at', 'count', 'if', 'if', Array.isArray(type) ? 'size' : 'scale'].map((key) => ({ [key]: amount() })),
        ...[
          { hidden: true },
          { endian: 'big' },
          { bit: 5 },
          { display: 'hex' },
          { enum: { 1: 'A' } },
          { flags: { 1: 'A' } },
        ],
        { time: random.pick(['unix-s', 'unix-ns', 'filetime', 'ole', 'dos']), add: amount() },
        { encoding: random.pick(['utf-16le', 'utf-32be', 'shift_jis', 'cp037']) },
      ];
      const options = { ...(type === 'calc' && { value: amount() }), ...(random.chance(0.4) && random.pick(choices)) };
      const name = `f${depth}${i}`;
      if (!Array.isArray(type) && !type.includes('[') && !options.count) names.push(name);
      return [name, type, options];
    });
  };
  const record = descriptor([], 0);
  const extras = [
    {},
    {},
    { align: 'natural' },
    { size: 24 },
    { size: expression(['f00']) },
    { header: descriptor([], 1) },
  ];
  return { ...random.pick(extras), ...random.pick([{}, {}, { start: expression([]) }, { count: 3 }]), record };
}

/** Gives whether it came to a result. */
function onlyOurErrors(about, work) {
  try {
    work();
    return true;
  } catch (error) {
    if (error instanceof BytegridError && error.kind !== 'internal' && error.kind !== 'changed') return false;
    throw new Error(about, { cause: error });
  }
}

test('any layout on any bytes gives a table or one of our errors, and the same cells in any order', () => {
  let tables = 0;
  const runs = fuzzRuns(1500);
  for (let seed = 0; seed < runs; seed++) {
    const random = seeded(seed);
    const layout = wildLayout(random);
    const bytes = random.bytes(random.int(0, 300)).map((byte) => (random.chance(0.8) ? byte % 4 : byte));
    const about = `seed ${seed}: ${JSON.stringify(layout)}`;
    tables += onlyOurErrors(about, () => {
      const table = wholeTable(bytes, layout);
      const { rows } = readSlice(table, { first: 0, count: table.count });
      const backwards = Float64Array.from(rows, (_, i) => rows.length - 1 - i);
      expect(JSON.stringify(readSlice(table, { rows: backwards }).rows.reverse())).toBe(JSON.stringify(rows));
      expect(table.stream.reached).toBeLessThanOrEqual(Math.max(table.stream.start, bytes.length));
      readSlice(table, { first: 0, count: table.count }, { raw: true });
    });
    onlyOurErrors(about, () => [...StructDecoder.fromJSON(layout).records(bytes)]);
  }
  expect(tables).toBeGreaterThan(runs / 5);
});

test('a mangled layout file gives a layout that reads back to itself, or an error with a place', () => {
  const pieces = [
    ...'[]{}",:\\\'`/*-.0(',
    'null',
    '1e999',
    '"__proto__"',
    '\ud800',
    '\0',
    '"if":',
    '99999999999999999999',
    '$size',
  ];
  let layouts = 0;
  for (let seed = 0; seed < fuzzRuns(4000); seed++) {
    const random = seeded(seed);
    let text = JSON.stringify(random.chance(0.5) ? random.pick(cases).layout : wildLayout(random));
    for (let edits = random.int(0, 2); edits > 0; edits--) {
      const at = random.int(0, text.length);
      text = text.slice(0, at) + (random.chance(0.7) ? random.pick(pieces) : '') + text.slice(at + random.int(0, 3));
    }
    let layout;
    try {
      layout = parseLayoutText(text);
    } catch (error) {
      expect(error, text).toBeInstanceOf(BytegridError);
      expect(error.place.range.from, text).toBeLessThanOrEqual(text.length);
      continue;
    }
    expect(parseLayoutText(formatLayout(layout)), text).toEqual(layout);
    layouts++;
  }
  expect(layouts).toBeGreaterThan(400);
});
