import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseLayoutText } from '../../../src-main/layout/text';
import { fieldRows, stepTarget } from '../../../src-renderer/editor/field-rows';
import { readOutline, valueAt, type OutlineField } from '../../../src-renderer/editor/outline';
import { insertField, mend, moveField, removeField, setValue } from '../../../src-renderer/editor/text-edits';
import { fuzzRuns } from '../../support/random';

const COMMENTED = `// Rig log
{
  "format": 1,
  "record": [ // one sample
    // since boot
    ["time", "u32"], // ms
    ["pos", [
      ["x", "f32"] /* east */,
      ["y", "f32"]
    ]],

    ["flags", "u8", { "display": "hex" }], // see the manual
  ]
}`;

describe('edits to the text', () => {
  test('a rename changes nothing else', () => {
    expect(setValue(COMMENTED, ['record', 1, 1, 0, 0], 'a "b"')).toBe(COMMENTED.replace('"x"', '"a \\"b\\""'));
  });

  test('an option comes and goes with its object', () => {
    const added = setValue(COMMENTED, ['record', 0, 2, 'unit'], 'ms');
    expect(added).toContain('["time", "u32", { "unit": "ms" }], // ms');
    expect(setValue(added, ['record', 0, 2, 'scale'], 0.5)).toContain('{ "unit": "ms", "scale": 0.5 }]');
    expect(setValue(added, ['record', 0, 2, 'unit'], undefined)).toBe(COMMENTED);
  });

  test('a field moves with its comments', () => {
    expect(moveField(COMMENTED, ['record', 0], ['record', 1, 1, 1])).toContain(`"record": [ // one sample
    ["pos", [
      ["x", "f32"], /* east */
      // since boot
      ["time", "u32"], // ms
      ["y", "f32"]
    ]],`);
  });

  test('a blank text becomes a layout', () => {
    expect(insertField('', ['record', 0], ['a', 'u8'])).toBe(
      '{\n  "format": 1,\n  "record": [\n    ["a", "u8"]\n  ]\n}\n',
    );
  });

  test('a bare descriptor stays bare until it needs a key', () => {
    const bare = insertField('[["a", "u8"]]', ['record', 1], ['b', 'u16']);
    expect(bare).toBe('[["a", "u8"], ["b", "u16"]]');
    expect(JSON.parse(setValue(bare, ['match', 'magic'], '4c47'))).toEqual({
      format: 1,
      match: { magic: '4c47' },
      record: JSON.parse(bare),
    });
  });

  test('the header goes with its last field', () => {
    const withHeader = insertField(COMMENTED, ['header', 0], ['magic', 'u32']);
    expect(withHeader).toContain('"header": [\n    ["magic", "u32"]\n  ],\n  "record"');
    expect(removeField(withHeader, ['header', 0])).toBe(COMMENTED);
  });

  test('a choice replaces a whole value', () => {
    expect(mend(`[["a", 'long']]`, { from: 7, to: 13 }, 'i32')).toBe('[["a", "i32"]]');
  });

  test('a text in the looser forms is edited too, and keeps its meaning and comments', () => {
    const loose = `{ // it's 0x10: 'here'
  Start: 0x1_0, END: 0xFFFFFFFFFFFFFFFF,
  'record': [['a "b" \\'c\\'', 'u8', { enum: { 0x1F: 'x: 0b1' }, Hidden: FALSE }], ["d", "i8", { scale: +.5, add: -0b11 }],],
}`;
    const edited = setValue(loose, ['record', 1, 1], 'i16');
    expect(edited).toContain("// it's 0x10: 'here'");
    expect(readOutline(loose)).toEqual({
      start: 16,
      end: '0xFFFFFFFFFFFFFFFF',
      record: [
        [`a "b" 'c'`, 'u8', { enum: { '0x1F': 'x: 0b1' }, hidden: false }],
        ['d', 'i8', { scale: 0.5, add: -3 }],
      ],
    });
    expect(parseLayoutText(edited)).toEqual(parseLayoutText(loose.replace('"i8"', '"i16"')));
  });

  test('any run of edits matches the same edits on arrays, and only a removal takes a comment away', () => {
    const step = fc.tuple(fc.constantFrom('insert', 'remove', 'move', 'option'), fc.nat(), fc.nat());
    const starts = [COMMENTED, '[/* a */["a","u8"]/* b */,["s",[ // c\n]]// d\n]', '[["a","u8"] // e\n,["b",[]]]'];
    const comments = (text: string) => (text.match(/\/\/.*?(?=\n)|\/\*.*?\*\//g) ?? []).join(' ').split(/\s+/).sort();
    fc.assert(
      fc.property(fc.constantFrom(...starts), fc.array(step, { maxLength: 12 }), (start, steps) => {
        let text = start;
        const model = readOutline(start)!;
        for (const [kind, first, second] of steps) {
          const rows = fieldRows('record', model.record, undefined, new Set());
          const [row, other] = [rows[first % rows.length], rows[second % rows.length]];
          const index = row.indexes.at(-1)!;
          const before = text;
          if (kind === 'insert' || !row.field) {
            const field: OutlineField = [`n${second}`, second % 3 ? 'u8' : []];
            text = insertField(text, row.path, field);
            row.siblings.splice(index, 0, field);
          } else if (kind === 'remove') {
            text = removeField(text, row.path);
            row.siblings.splice(index, 1);
          } else if (kind === 'option') {
            text = setValue(text, [...row.path, 2, 'at'], second);
            row.field[2] = { ...row.field[2], at: second };
          } else if (other.key !== row.key && !other.key.startsWith(`${row.key}.`)) {
            text = moveField(text, row.path, other.path);
            row.siblings.splice(index, 1);
            other.siblings.splice(other.field ? other.siblings.indexOf(other.field) : Infinity, 0, row.field);
          }
          expect(readOutline(text)).toEqual(model);
          if (kind !== 'remove') expect(comments(text)).toEqual(comments(before));
        }
      }),
      { seed: 1, numRuns: fuzzRuns(300) },
    );
  });
});

describe('the outline', () => {
  test('holds wrong types and options', () => {
    expect(valueAt(readOutline('[["a", "long", {"scael": 2}]]'), ['record', 0, 2, 'scael'])).toBe(2);
  });

  test.each(['[["a"]]', '[["a", "u8"]', '{"record": 3}', '7', '[["a", "u8", []]]', '['.repeat(100_000)])(
    'is null for what is no list of fields (%#)',
    (text) => expect(readOutline(text)).toBeNull(),
  );
});

test('a step takes a field into an open struct, and over a folded one', () => {
  const { record } = readOutline(COMMENTED)!;
  const open = fieldRows('record', record, undefined, new Set());
  expect(stepTarget(open, 0, 1)?.key).toBe('1.0');
  expect(stepTarget(open, 1, 1)?.key).toBe('3');
  expect(stepTarget(open, 5, -1)?.key).toBe('1.2');
  expect(stepTarget(open, 5, 1)).toBeUndefined();
  expect(stepTarget(fieldRows('record', record, undefined, new Set(['1'])), 0, 1)?.key).toBe('2');
});
