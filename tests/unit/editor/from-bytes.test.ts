import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openTable } from '../../../src-main/decode/dataset';
import { parseLayoutText } from '../../../src-main/layout/text';
import { memorySource } from '../../../src-main/source/source';
import { describeTable } from '../../../src-main/document/describe';
import { placeField } from '../../../src-renderer/editor/from-bytes/place-field';
import { setOneRecord } from '../../../src-renderer/editor/from-bytes/record-bounds';
import { spotAt, spotNear } from '../../../src-renderer/editor/from-bytes/spot';
import { outlineOf } from '../../../src-renderer/editor/outline';
import { fuzzRuns } from '../../support/random';

const open = (text, table?) => openTable(memorySource(new Uint8Array(512)), parseLayoutText(text), table);

/** Makes a field at an offset of the first record. With a cell, the offset is found by that. */
function make(layout, offset, type, size, cell?) {
  const text = typeof layout === 'string' ? layout : JSON.stringify(layout);
  const { record } = outlineOf(text);
  const info = record.length > 0 ? describeTable(open(text)) : { fields: [], recordSize: null };
  const root = { section: 'record', within: [], fields: record, infos: info.fields, room: info.recordSize ?? Infinity };
  const spot = cell ? spotNear(root, cell, offset) : spotAt(root, offset);
  return placeField(text, root, spot, { type, size });
}

const recordAfter = (...args) => outlineOf(make(...args).text).record;

test('the first field of an empty layout is padded to its place', () => {
  expect(recordAfter('', 4, 'f32', 4)).toEqual([
    ['', 'pad[4]'],
    ['field1', 'f32'],
  ]);
});

test('raw bytes, padding and unnamed fields make way, and what is left of them stays', () => {
  expect(recordAfter([['data', 'bytes[8]']], 2, 'u16', 2)).toEqual([
    ['bytes_0', 'bytes[2]'],
    ['field2', 'u16'],
    ['bytes_4', 'bytes[4]'],
  ]);
  expect(
    recordAfter(
      [
        ['id', 'u8'],
        ['', 'pad[2]'],
        ['int_3', 'u32'],
      ],
      2,
      'u24',
      3,
    ),
  ).toEqual([
    ['id', 'u8'],
    ['', 'pad[1]'],
    ['field4', 'u24'],
    ['bytes_5', 'bytes[2]'],
  ]);
});

test('just the bytes of a field give it a new type, and it keeps its name and its comment', () => {
  const { text } = make('[\n  ["temp", "u32", { "scale": 2, "unit": "K" }] // outside\n]', 0, 'f32', 4);
  expect(text).toBe('[\n  ["temp", "f32", { "unit": "K" }] // outside\n]');
});

test('a field that the user named, or that an expression uses, stays and shares its bytes', () => {
  expect(
    recordAfter(
      [
        ['word', 'u32'],
        ['b', 'u8'],
      ],
      2,
      'u16',
      2,
    ),
  ).toEqual([
    ['field3', 'u16', { at: 2 }],
    ['word', 'u32', { at: 0 }],
    ['b', 'u8'],
  ]);
  const used = [
    ['field1', 'u16'],
    ['twice', 'calc', { value: 'field1 * 2' }],
  ];
  expect(recordAfter(used, 1, 'u8', 1).map(([name]) => name)).toEqual(['field3', 'field1', 'twice']);
});

test('bytes of varying length keep their end', () => {
  const layout = [
    ['n', 'u8'],
    ['data', 'bytes[n]'],
    ['tail', 'bytes[2]'],
  ];
  const data = { field: [1], offset: 101, size: 6 };
  expect(recordAfter(layout, 102, 'u16', 2, data).slice(1, 4)).toEqual([
    ['bytes_1', 'bytes[1]'],
    ['field4', 'u16'],
    ['data', 'bytes[n - 3]'],
  ]);
  expect(recordAfter(layout, 103, 'char[4]', 4, data)[2]).toEqual(['field4', 'char[n - 2]']);
  expect(recordAfter(layout, 108, 'u8', 1, { field: [2], offset: 107, size: 2 }).at(-1)).toEqual(['field4', 'u8']);
  expect(make(layout, 106, 'u16', 2, data).problem).toMatch(/varies from record to record/);
});

test('bytes past the end of the record or of their struct are refused', () => {
  expect(make([['a', 'u16']], 1, 'u16', 2).problem).toBe('These bytes run past the end of the record.');
  expect(
    make(
      [
        ['pos', [['x', 'u8']]],
        ['b', 'u8'],
      ],
      0,
      'u16',
      2,
    ).problem,
  ).toMatch(/end of the struct “pos”/);
});

test('a kind of message takes no bytes of what follows it, unless nothing is described there yet', () => {
  const kind = (name, value) => [name, [['field1', 'u8']], { if: `kind == ${value}`, table: true }];
  const text = JSON.stringify([['kind', 'u8'], kind('a', 1), kind('b', 2)]);
  const root = {
    section: 'record',
    within: [],
    fields: outlineOf(text).record,
    infos: describeTable(open(text, 'a')).fields,
  };
  const cell = { field: [1, 0], offset: 101, size: 1 };
  expect(spotNear({ ...root, room: 9 }, cell, 102)).toBeNull();

  const unbounded = { ...root, room: Infinity, isOpen: true };
  const placed = placeField(text, unbounded, spotNear(unbounded, cell, 103), { type: 'u16', size: 2 });
  expect(outlineOf(placed.text).record[1][1]).toEqual([
    ['field1', 'u8'],
    ['', 'pad[1]'],
    ['field2', 'u16'],
  ]);
});

test('the bytes of a section are found in its element, which keeps its size', () => {
  const header = [
    ['n', 'u8'],
    ['point', [['data', 'bytes[4]']], { count: 3, table: true }],
  ];
  const text = JSON.stringify({ header });
  const root = {
    section: 'header',
    within: [],
    fields: header,
    infos: describeTable(open(text)).headerFields,
    room: Infinity,
  };
  const spot = spotNear(root, { field: [1, 0], offset: 9, size: 4 }, 11);
  const placed = placeField(text, root, spot, { type: 'u16', size: 2 });
  expect(outlineOf(placed.text).header[1][1]).toEqual([
    ['bytes_0', 'bytes[2]'],
    ['field2', 'u16'],
  ]);
  expect(placeField(text, root, spot, { type: 'u32', size: 4 }).problem).toMatch(/end of the struct “point”/);
  expect(spotAt(root, 2)).toBeNull();
});

test('in any layout of fixed size, the field lies on the bytes and no named field moves', () => {
  const sizes = { u8: 1, u16: 2, u24: 3, f32: 4, u64: 8, 'char[5]': 5 };
  const types = fc.constantFrom(...Object.keys(sizes), 'bytes[6]', 'pad[3]', 'u16[2]', 'u8:3', 'u16:9');
  const leaf = fc.tuple(fc.constantFrom('kept', 'field'), types, fc.option(fc.nat(20), { freq: 2 }), fc.nat(3));
  const struct = fc.tuple(fc.constant('struct'), fc.array(leaf, { minLength: 1, maxLength: 3 }));
  const layouts = fc.record({
    align: fc.constantFrom('packed', 'natural'),
    record: fc.array(fc.oneof({ arbitrary: leaf, weight: 4 }, { arbitrary: struct, weight: 1 }), {
      minLength: 1,
      maxLength: 6,
    }),
  });
  const named = (fields) =>
    fields.map(([stem, type, at, odds], i) => [
      `${stem}${i}`,
      Array.isArray(type) ? named(type) : type,
      odds === 0 && at !== null ? { at } : {},
    ]);
  const kept = ({ columns }) =>
    columns
      .filter(({ name, type }) => /kept/.test(name) && !/bytes/.test(type))
      .map(({ name, offset, size }) => [name, offset, size]);
  let made = 0;
  fc.assert(
    fc.property(layouts, fc.nat(), fc.constantFrom(...Object.entries(sizes)), (layout, where, [type, size]) => {
      const text = JSON.stringify({ ...layout, record: named(layout.record) });
      const before = open(text);
      const offset = where % describeTable(before).recordSize;
      const placed = make(text, offset, type, size);
      if (placed.problem) return void expect(placed.problem).toMatch(/run past the end/);
      const after = open(placed.text);
      const indexes = placed.path.slice(1).filter((_, i) => i % 2 === 0);
      expect(after.columns.find(({ field }) => field.join() === indexes.join())).toMatchObject({ offset, size, type });
      expect(kept(after)).toEqual(kept(before));
      expect(describeTable(after).recordSize).toBe(describeTable(before).recordSize);
      made++;
    }),
    { seed: 15, numRuns: fuzzRuns(400) },
  );
  expect(made).toBeGreaterThan(150);
});

test('one record gives the size, and the start too unless it is in step', () => {
  expect(outlineOf(setOneRecord('', 0, 48, 16).text)).toEqual({
    format: 1,
    size: 16,
    record: [['bytes_0', 'bytes[16]']],
  });
  expect(outlineOf(setOneRecord('[["a", "u8"]]', 0, 50, 16).text)).toMatchObject({
    start: 50,
    size: 16,
    record: [['a', 'u8']],
  });
});
