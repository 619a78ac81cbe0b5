/** Checks all of a layout that can be checked without a file, and gives it in the format's own spelling. */
import type { BaseType } from './base-types';
import type { Descriptor, Field, FieldOptions, Layout } from './format';
import { LIMITS } from './limits';
import {
  DESCRIPTOR_MEANINGS,
  FIELD_OPTIONS,
  isObject,
  LAYOUT_SETTINGS,
  readCount,
  readSettings,
  type Settings,
} from './settings';
import { LayoutLocation } from './location';
import { checkTables, isTable } from './table-names';
import { parseType, typeText, type FieldType } from './types';
import { checkNames } from './validate-names';
import { VIEW_SETTING } from './view-keys';
import { grouped, quoted } from '../messages/wording';

type Kind = BaseType['kind'] | 'struct';

const WHOLE_NUMBERS: Kind[] = ['integer', 'varint', 'packed', 'zoned', 'number', 'calc', 'self-reading'];
const NUMBERS: Kind[] = [...WHOLE_NUMBERS, 'float'];

/** Options that suit only some types, and what to call those. */
const SUITS: Partial<Record<keyof FieldOptions, [Kind[], string]>> = {
  size: [['struct'], 'a nested struct'],
  fill: [['struct'], 'a nested struct'],
  value: [['calc'], 'the type calc'],
  encoding: [['char', 'cstring', 'pstring', 'number'], 'text'],
  trim: [['char', 'cstring', 'pstring', 'number'], 'text'],
  enum: [[...WHOLE_NUMBERS, 'bool'], 'whole numbers'],
  flags: [WHOLE_NUMBERS, 'whole numbers'],
  display: [[...WHOLE_NUMBERS, 'bytes'], 'whole numbers'],
  scale: [NUMBERS, 'numbers'],
  add: [NUMBERS, 'numbers'],
  time: [NUMBERS, 'numbers'],
};

const CLASHES: [keyof FieldOptions, (keyof FieldOptions)[]][] = [
  ['from', ['at', 'value']],
  ['file', ['table']],
  ['enum', ['flags', 'scale', 'add', 'time']],
  ['flags', ['scale', 'add', 'time']],
  ['display', ['scale', 'add', 'time']],
];

/** Takes a whole layout or a bare descriptor. A mistake has its `path`, which starts with `record` in either. */
export function validateLayout(value: unknown): Layout {
  const root: LayoutLocation = new LayoutLocation();
  const given = Array.isArray(value) ? { record: value } : value;
  if (!isObject(given)) root.fail('A layout is a list of fields, such as [["id", "u32"]], or an object with "record".');
  if (typeof given.format === 'number' && given.format > 1) {
    root.at('format').fail(`Format ${given.format} is from a newer Bytegrid. This one reads format 1.`);
  }
  const settings: Settings<Layout> = {
    ...LAYOUT_SETTINGS,
    view: VIEW_SETTING,
    header: { meaning: DESCRIPTOR_MEANINGS.header, read: (item, location) => readDescriptor(item, location, '', 0) },
    record: { meaning: DESCRIPTOR_MEANINGS.record, read: (item, location) => readDescriptor(item, location, '', 0) },
  };
  const { record, ...rest } = readSettings(settings, given, root, 'key');
  if (!rest.header?.some(isTable)) {
    if (!record) root.fail('The layout has no "record", the list of fields of one row.');
    if (record.length === 0) root.at('record').fail('There are no fields yet. Add one, such as ["id", "u32"].');
  }
  const layout: Layout = { format: 1, ...rest, record: record ?? [] };
  checkNames(layout);
  checkTables(layout);
  return layout;
}

function readDescriptor(value: unknown, location: LayoutLocation, prefix: string, depth: number): Descriptor {
  if (!Array.isArray(value)) location.fail('This must be a list of fields, such as [["id", "u32"]].');
  if (depth >= LIMITS.nesting) location.fail(`Structs are nested too deeply: the limit is ${LIMITS.nesting} levels.`);
  if (value.length > LIMITS.fields) location.fail(`There are too many fields: the limit is ${grouped(LIMITS.fields)}.`);
  const taken = new Set<string>();
  return value.map((item: unknown, index): Field => {
    const unnamed: LayoutLocation = new LayoutLocation(
      [...location.path, index],
      `${location.label}, field ${index + 1}`,
    );
    if (!Array.isArray(item) || item.length < 2 || item.length > 3 || typeof item[0] !== 'string') {
      unnamed.fail('A field is ["name", "type"] or ["name", "type", {options}].');
    }
    const name = item[0].trim();
    const here: LayoutLocation = name ? unnamed.asField(prefix + name) : unnamed;
    const type = Array.isArray(item[1])
      ? readDescriptor(item[1], here.at(1), `${prefix}${name}.`, depth + 1)
      : readType(item[1], here.at(1));
    if (Array.isArray(type) || type.base.kind !== 'pad') claimName(name, taken, here.at(0));
    const options = readSettings(FIELD_OPTIONS, item[2] ?? {}, here.at(2), 'option');
    checkOptions(Array.isArray(type) ? null : type, options, here);
    const text = Array.isArray(type) ? type : typeText(type);
    return Object.keys(options).length > 0 ? [name, text, options] : [name, text];
  });
}

function claimName(name: string, taken: Set<string>, location: LayoutLocation): void {
  if (name === '') location.fail('The field needs a name.');
  if (name.length > LIMITS.nameCharacters) {
    location.fail(`The name is too long: the limit is ${grouped(LIMITS.nameCharacters)} characters.`);
  }
  if (taken.has(name)) location.fail('An earlier field has this name. Rename one of them.');
  taken.add(name);
}

function readType(value: unknown, location: LayoutLocation): FieldType {
  if (typeof value !== 'string') location.fail('The type must be text, such as "u32", or a list of fields.');
  const type = location.guard(() => parseType(value));
  const tidy = (amount: string): string => String(readCount(amount, location));
  return { ...type, length: type.length && tidy(type.length), dimensions: type.dimensions.map(tidy) };
}

/** `type` is null for a nested struct. */
function checkOptions(type: FieldType | null, options: FieldOptions, field: LayoutLocation): void {
  const location = (option: string): LayoutLocation => field.at(2).at(option);
  const kind = type?.base.kind ?? 'struct';
  for (const option of Object.keys(options) as (keyof FieldOptions)[]) {
    const suits = SUITS[option];
    if (suits && !suits[0].includes(kind)) {
      location(option).fail(`This option is for ${suits[1]}, not ${type ? type.base.name : 'a struct'}.`);
    }
  }
  for (const [option, others] of CLASHES) {
    const other = options[option] === undefined ? undefined : others.find((name) => options[name] !== undefined);
    if (other) location(option).fail(`This option cannot go with ${quoted(other)}. Remove one of them.`);
  }
  if (kind === 'calc' && options.value === undefined) {
    field.at(1).fail('A calc needs the option "value", as in {"value": "a + b"}.');
  }
  if (options.until !== undefined && type && type.base.size !== 'given') {
    location('until').fail(
      `This option is for a struct or a type with a size, such as char[80], not ${type.base.name}.`,
    );
  }
  if (options.fill && (options.size ?? options.until) === undefined)
    location('fill').fail('This option needs "size" beside it.');
  if (options.file !== undefined && options.from === undefined)
    location('file').fail('This option needs "from" beside it.');
  if (options.missing !== undefined && (kind === 'struct' || kind === 'pad')) {
    location('missing').fail(`This option is for values, not ${type ? 'padding' : 'a struct'}.`);
  }
  if (options.table) {
    const isArray = options.count !== undefined || (type?.dimensions.length ?? 0) > 0;
    if (type && (!isArray || kind === 'pad')) location('table').fail('Only a struct or an array can be a table.');
    if (options.hidden) location('table').fail('This option cannot go with "hidden". Remove one of them.');
  }
  if (kind === 'bytes' && options.display === 'bin') location('display').fail('Bytes always show in hex.');
  if (options.bit !== undefined && (type?.bits === undefined || options.count !== undefined)) {
    location('bit').fail('This option is for a single bit-field, such as u8:3.');
  }
  if (type?.endian && options.endian && type.endian !== options.endian) {
    location('endian').fail(`The type says ${type.endian}-endian. Remove one of them.`);
  }
}
