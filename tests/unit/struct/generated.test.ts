/** The generated readers are in use, and give just what the engine's cursor does. */
import { afterEach, expect, test, vi } from 'vitest';
import { BytegridError, StructDecoder, u8, u32 } from '../../../src-main/index';
import { BASE_TYPES } from '../../../src-main/layout/base-types';
import * as code from '../../../src-main/struct/code';
import { RecordSeries } from '../../../src-main/struct/record-series';
import { fuzzRuns, seeded } from '../../support/random';
import { crossedBytes, crossedLayout } from '../decode/crossed-layouts';
import { randomLayout } from '../decode/random-files';

afterEach(() => vi.restoreAllMocks());

/** All that a caller sees: values, flaws and errors, in their order. */
function outcomes(layout, bytes, offsets) {
  const decoder = StructDecoder.fromJSON(layout);
  const seen = [];
  const attempt = (work) => {
    try {
      work();
    } catch (error) {
      if (!(error instanceof BytegridError)) throw error;
      seen.push(`${error.kind}: ${error.message}`);
    }
  };
  const onFlaw = (flaw) => seen.push(flaw);
  for (const extent of [{}, { allowLeftover: true, onFlaw }, { offset: offsets[1], count: 3 }]) {
    attempt(() => {
      for (const record of decoder.records(bytes, extent)) seen.push(record);
    });
  }
  for (const offset of offsets) attempt(() => seen.push(decoder.decode(bytes, offset)));
  return seen;
}

const textOf = (values) =>
  JSON.stringify(values, (_, value) =>
    typeof value === 'object' || typeof value === 'string' ? value : `${typeof value} ${value}`,
  );

/** Gives whether a generated reader read the first record. */
function compare(layout, bytes, offsets) {
  const cursorReads = vi.spyOn(RecordSeries.prototype, 'records');
  const generated = outcomes(layout, bytes, offsets);
  const isInUse = cursorReads.mock.calls[0]?.[2].row > 0;
  vi.spyOn(code, 'mayGenerateCode').mockReturnValue(false);
  cursorReads.mockClear();
  const plain = outcomes(layout, bytes, offsets);
  expect(cursorReads.mock.calls.every(([, , { row }]) => row === 0)).toBe(true);
  vi.restoreAllMocks();
  if (textOf(generated) !== textOf(plain))
    expect.fail(`${JSON.stringify(layout)}\n${textOf(generated)}\n${textOf(plain)}`);
  return isInUse;
}

test('on written files, whole, cut short and damaged', () => {
  for (let seed = 0; seed < fuzzRuns(80); seed++) {
    const random = seeded(seed);
    const { layout, write } = randomLayout(random, seed % 3 > 0);
    const { bytes, offsets } = write(4);
    const isInUse = compare(layout, bytes, [...offsets, bytes.length, -1, 0.5]);
    // The cursor keeps bit-fields whose unit depends on which of them a record has.
    if (!JSON.stringify(layout).includes('_has')) expect(isInUse, JSON.stringify(layout)).toBe(true);
    bytes[random.int(0, bytes.length - 1)] = random.int(0, 255);
    compare(layout, bytes.subarray(0, random.int(offsets[3], bytes.length)), offsets);
  }
});

/** Leaves out most of what only the cursor reads, which few of these layouts are without. */
function simplified(descriptor) {
  return descriptor.map(([name, type, { from: _from, until: _until, fill: _fill, missing: _missing, ...options }]) => {
    if (options.check?.includes('sum')) delete options.check;
    if (/\$|previous/.test(options.value)) options.value = 2;
    return [name, Array.isArray(type) ? simplified(type) : type, options];
  });
}

test('with any options on any field', () => {
  const runs = fuzzRuns(200);
  let used = 0;
  for (let seed = 0; seed < runs; seed++) {
    const random = seeded(seed);
    const layout = JSON.parse(JSON.stringify(crossedLayout(random)));
    if (seed % 4 > 0) Object.assign(layout, { framing: undefined, record: simplified(layout.record) });
    if (compare(layout, crossedBytes(random), [undefined, 1, 2, 3, 38])) used++;
  }
  expect(used).toBeGreaterThan(runs / 5);
});

test.each(BASE_TYPES.filter(({ kind }) => kind !== 'calc'))(
  'for $name, in every byte order, up to the last byte',
  (base) => {
    const random = seeded(1);
    const type = base.size === 'given' ? `${base.name}[4]` : base.name;
    const isWords = base.ordered && (base.size === 'given' || base.size % 2 === 0);
    for (const endian of isWords ? ['little', 'big', 'cdab', 'badc'] : ['little', 'big']) {
      const layout = { endian, record: [['value', type]] };
      const size = StructDecoder.fromJSON(layout).size ?? 3;
      const samples = ['00', '31', '1234567d', 'c1', 'ff'].map((pattern) => Buffer.alloc(size, pattern, 'hex'));
      const used = [...samples, random.bytes(size), random.bytes(size * 3)].map((bytes) =>
        compare(layout, bytes, [0, 1]),
      );
      expect(used).toContain(true);
    }
  },
);

test('for a long buffer whose layout depends on its header', () => {
  const layout = { header: [['n', 'u8']], end: '$size - 2', count: 9000, record: [['v', 'u8[header.n]']] };
  for (const size of [17_002, 20_000]) expect(compare(layout, Buffer.alloc(size, 2), [undefined, 5])).toBe(true);
});

test('decode needs no cursor for a whole record', () => {
  const cursorReads = vi.spyOn(RecordSeries.prototype, 'records');
  expect([u32.decode(Uint8Array.of(9, 1, 0, 0, 0), 1), u8.array(2).decode(Uint8Array.of(1, 2))]).toEqual([1, [1, 2]]);
  expect(cursorReads).not.toHaveBeenCalled();
});

test('names and expressions never become code', () => {
  const names = ['__proto__', 'constructor', 'toString', '0', 'secret"]; throw 1; //', 'secret${x}`\u2028\\'];
  const layout = [['text', 'char[1]'], ...names.map((name) => [name, [['secret', 'u8']], { if: "text != 'secret'" }])];
  const programs = vi.spyOn(code.Code.prototype, 'toString');
  const decoder = StructDecoder.fromJSON(layout);
  const bytes = Uint8Array.of(97, 0, 1, 2, 3, 4, 5);
  const expected = Object.fromEntries([['text', 'a'], ...names.map((name, i) => [name, { secret: i }])]);
  for (const record of [decoder.decode(bytes), ...decoder.records(bytes)]) {
    expect(Object.getOwnPropertyDescriptors(record)).toEqual(Object.getOwnPropertyDescriptors(expected));
    expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
  }
  const source = programs.mock.results.map(({ value }) => value).join();
  expect(source).toContain('progress.offset');
  expect(source).not.toMatch(/secret|__proto__/);
  expect(() => code.js`${'text'}`).toThrow('Only whole numbers');
  expect(compare(layout, bytes, [0])).toBe(true);
});

test('the iterator behaves as a generator', () => {
  const bytes = Uint8Array.of(1, 2, 3);
  const done = { value: undefined, done: true };
  const records = u8.records(bytes);
  expect(records[Symbol.iterator]()).toBe(records);
  expect([records.next(), records.return(), records.next()]).toEqual([{ value: 1, done: false }, done, done]);
  const thrown = u8.records(bytes);
  expect(() => thrown.throw(new Error('mine'))).toThrow('mine');
  const failing = u32.records(bytes);
  expect(() => failing.next()).toThrow('3 bytes left');
  expect([thrown.next(), failing.next()]).toEqual([done, done]);
});
