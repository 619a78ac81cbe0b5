import { expect, test } from 'vitest';
import { vocabulary } from '../../../src-main/layout/vocabulary';
import type { ColumnInfo } from '../../../src-main/protocol';
import {
  fieldSettings,
  MATCH_SETTINGS,
  LAYOUT_NOTE,
  MESSAGE_SETTINGS,
  recordSettings,
  furtherSettings,
} from '../../../src-renderer/editor/settings';
import { completeLayoutText, typeSuggestions } from '../../../src-renderer/editor/suggestions';
import { completeFilter } from '../../../src-renderer/filter/completion';
import { readTable } from '../../support/read';

const columns = [
  { name: 'temp', reference: 'temp' },
  { name: 'state', reference: 'state', names: ['IDLE', 'SAY "HI"'] },
  { name: 'oil temp', reference: '`oil temp`' },
] as ColumnInfo[];

/** The texts that each suggestion would give, with the caret at the bar. */
function completed(
  marked: string,
  complete = (text: string, caret: number) => completeFilter(text, caret, columns, vocabulary),
) {
  const text = marked.replace('‸', '');
  const found = complete(text, marked.indexOf('‸'));
  return found?.options.map((option) => text.slice(0, found.from) + option.text + text.slice(found.to)) ?? [];
}

test.each([
  ['te‸', ['temp', 'state', '`oil temp`', 'date(']],
  ['`oil t‸', ['`oil temp`']],
  ['st‸ae > 1', ['state > 1']],
  ['state == ‸', ['state == "IDLE"', 'state == "SAY \\"HI\\""']],
  ['temp>1&&state!="id‸"', ['temp>1&&state!="IDLE"']],
  ['temp > 1 and $r‸', ['temp > 1 and $row']],
  ['temp > 1‸', []],
  ['temp > 1 a‸', []],
  ['temp == "te‸', []],
])('the filter %s', (marked, texts) => expect(completed(marked)).toEqual(texts));

test.each([
  ['[["a", "u1‸"]]', '[["a", "u16"]]'],
  ['{"header": [["s", [["a", "u16‸"]]]]}', '{"header": [["s", [["a", "u16be"]]]]}'],
  ['[["a", "u8", {"sc‸"}]]', '[["a", "u8", {"scale"}]]'],
  ['[["a", "u8", {"time": "‸"}]]', '[["a", "u8", {"time": "unix-ms"}]]'],
  ['{"en‸": "big"}', '{"endian": "big"}'],
  ['{"match": {"‸"}}', '{"match": {"magic"}}'],
])('the layout text %s', (marked, text) => {
  expect(completed(marked, (text, caret) => completeLayoutText(text, caret, vocabulary))).toContain(text);
});

test('a name is not completed', () => {
  expect(completed('[["u‸", "u8"]]', (text, caret) => completeLayoutText(text, caret, vocabulary))).toEqual([]);
});

test('every suggested type can be read', async () => {
  const types = vocabulary.types.flatMap(({ name }) => typeSuggestions(vocabulary, name).map(({ text }) => text));
  for (const type of new Set(types)) {
    const record = [
      ['n', 'u8'],
      ['a', type, type === 'calc' ? { value: 1 } : {}],
    ];
    expect((await readTable(new Uint8Array(64), { format: 1, record } as never)).rows.length, type).toBeGreaterThan(0);
  }
});

test('a filter is offered every function that it has', () => {
  expect(completed('dat‸')).toEqual(['date(']);
  expect(completed('isn‸')).toEqual(['isnan(']);
});

test.each([
  ['real48', 'scale'],
  ['bcdbe[4]', 'scale'],
  ['ulaw[2]', 'display'],
  ['pstring[8]', 'encoding'],
  ['u16be:3', 'enum'],
])('a field of type %s has the option %s at hand', (type, option) => {
  expect(fieldSettings(type, [], false, vocabulary).map(({ keys }) => keys[0])).toContain(option);
});

test('the field editor reaches every option and layout key', () => {
  const names = (words: { name: string }[]) => new Set(words.map(({ name }) => name));
  const options = ['u8', 'u8:1', 'char[4]', 'calc', []].flatMap((type) => fieldSettings(type, [], true, vocabulary));
  // The option `table` is given by a button, and then has a box for its name.
  options.push(...fieldSettings([], ['table'], false, vocabulary).filter(({ kind }) => kind === 'table'));
  expect(new Set(options.map(({ keys }) => keys[0]))).toEqual(names(vocabulary.fieldOptions));
  const keys = [
    ...recordSettings(0, 0),
    ...MESSAGE_SETTINGS,
    ...furtherSettings({ record: [] }),
    ...MATCH_SETTINGS,
    LAYOUT_NOTE,
  ].map(({ keys }) => keys[0]);
  expect(new Set([...keys, 'format', 'name', 'header', 'record'])).toEqual(names(vocabulary.layoutKeys));
});
