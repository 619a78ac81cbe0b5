/** The layout keys and field options, as the field editor labels and groups them. */
import type { Vocabulary } from '../../src-main/protocol';
import { tableNames } from './field-facts';
import type { Outline, OutlineField } from './outline';

export interface Setting {
  /** The keys that lead to it, from the layout or from a field's options. */
  keys: string[];
  label: string;
  /** A `word` is one of the values that `valuesOf` lists, and so is an `open-word`, though others may be typed. */
  kind: 'amount' | 'text' | 'prose' | 'word' | 'open-word' | 'switch' | 'enum' | 'flags' | 'table' | 'choice';
  /** What holds when the setting is not given, or an example. */
  blank?: string;
  /** The values of a `choice`. The first is undefined, which leaves the key out. */
  choices?: { value: unknown; label: string }[];
  /** The value of a `choice` that means the same as none. */
  implied?: unknown;
}

const setting = (key: string, label: string, kind: Setting['kind'], blank?: string): Setting => ({
  keys: key.split('.'),
  label,
  kind,
  blank,
});

function choice(key: string, label: string, values: [unknown, string][], implied?: unknown): Setting {
  return { keys: [key], label, kind: 'choice', choices: values.map(([value, label]) => ({ value, label })), implied };
}

export function recordSettings(start: number | undefined, size: number | null | undefined): Setting[] {
  return [
    setting('endian', 'Byte order', 'word', 'little'),
    setting('align', 'Alignment', 'word', 'packed'),
    setting('start', 'Start at byte', 'amount', String(start ?? 0)),
    setting('end', 'End at byte', 'amount', 'end of file'),
    setting('size', 'Record size', 'amount', size === null ? 'varies' : String(size ?? 0)),
    setting('count', 'Count', 'amount', 'all'),
  ];
}

const FRAMING = choice('framing', 'Framing', [
  [undefined, 'none'],
  ['cobs', 'COBS'],
  ['slip', 'SLIP'],
]);

const INVALID = choice(
  'invalid',
  'If invalid',
  [
    [undefined, 'keep and mark'],
    ['skip', 'skip the record'],
    ['resync', 'try next byte'],
  ],
  'keep',
);

export const MESSAGE_SETTINGS = [FRAMING, INVALID];

/** The layout's keys that few files need. */
export function furtherSettings(outline: Outline): Setting[] {
  const tables = tableNames(outline).map((name): [string, string] => [name, name]);
  return [
    setting('unpack', 'Unpack', 'word', 'no'),
    setting('trailer', 'End padding', 'amount', 'none'),
    setting('table', 'Records’ table', 'text', 'records'),
    choice('main', 'Main table', [[undefined, 'automatic'], ...tables]),
  ];
}

export const MATCH_SETTINGS = [
  setting('match.extension', 'Extension', 'text', 'any'),
  setting('match.magic', 'Leading bytes', 'text', 'any'),
];

export const LAYOUT_NOTE = setting('note', 'Note', 'prose', 'Add a note…');

type Family = Vocabulary['types'][number]['family'] | 'bits' | 'struct';

/** Classifies a type, which must be in its usual spelling. */
function familyOf(type: OutlineField[1], { types }: Vocabulary): Family {
  if (Array.isArray(type)) return 'struct';
  if (/^\w+:/.test(type)) return 'bits';
  const written = type.split('[')[0];
  const named = (wanted: string): Family | undefined => types.find(({ name }) => name.split('[')[0] === wanted)?.family;
  return named(written) ?? named(written.replace(/[lb]e$/, '')) ?? 'other';
}

const WHOLE: Family[] = ['integer', 'bits', 'calc'];
const NUMERIC: Family[] = [...WHOLE, 'number'];
const STORED: Family[] = ['integer', 'bits', 'number', 'text', 'struct', 'pad', 'other'];
const SHOWN: Family[] = [...NUMERIC, 'text', 'struct', 'other'];

/** Each option, with the families that have it at hand and those that have it under "More options". */
const OPTIONS: [Setting, usual: Family[], further?: Family[]][] = [
  [setting('table', 'Table name', 'table'), []],
  [setting('value', 'Value', 'amount', 'expression'), ['calc']],
  [setting('encoding', 'Encoding', 'open-word', 'utf-8'), ['text'], ['number']],
  [
    choice(
      'trim',
      'Trim spaces',
      [
        [undefined, 'no'],
        [true, 'at both ends'],
        ['end', 'at the end'],
        ['controls', 'with control characters'],
      ],
      false,
    ),
    ['text'],
  ],
  [setting('display', 'Display', 'word', 'decimal'), WHOLE],
  [setting('time', 'Time', 'word', 'none'), NUMERIC],
  [setting('scale', 'Scale', 'amount', '1'), NUMERIC],
  [setting('add', 'Add', 'amount', '0'), [], NUMERIC],
  [setting('unit', 'Unit', 'text'), NUMERIC, SHOWN],
  [setting('enum', 'Enum names', 'enum', '0 = IDLE'), WHOLE, NUMERIC],
  [setting('flags', 'Flag names', 'flags', '0x1 = READY'), [], WHOLE],
  [setting('missing', 'Empty when', 'amount', 'never'), [], ['integer', 'bits', 'number', 'text']],
  [setting('count', 'Repeat', 'amount', 'once'), ['struct'], STORED],
  [setting('size', 'Size', 'amount', 'of its fields'), ['struct']],
  [setting('fill', 'Fill with zeros', 'switch'), [], ['struct']],
  [setting('until', 'Ends at bytes', 'text', 'its length'), [], ['text', 'struct', 'other']],
  [setting('at', 'At byte', 'amount', 'next'), [], STORED],
  [setting('from', 'At file offset', 'amount', 'in its record'), [], STORED],
  [setting('file', 'In file', 'text', 'extension, if not this one'), [], STORED],
  [setting('bit', 'At bit', 'amount', 'next'), [], ['bits']],
  [setting('endian', 'Byte order', 'word', 'default'), [], STORED.filter((family) => family !== 'pad')],
  [setting('if', 'Only if', 'text', 'always'), [], [...SHOWN, 'pad']],
  [setting('check', 'Valid if', 'text', 'always'), [], SHOWN],
  [setting('require', 'Stop unless', 'text', 'never stops'), [], SHOWN],
  [setting('hidden', 'No column', 'switch'), [], SHOWN],
  [setting('note', 'Note', 'text'), ['text', 'struct', 'pad', 'other'], NUMERIC],
];

/** The options to show for a field. One that is `given` always shows, so that a wrong one can be cleared. */
export function fieldSettings(type: OutlineField[1], given: string[], all: boolean, vocabulary: Vocabulary): Setting[] {
  const family = familyOf(type, vocabulary);
  const known = OPTIONS.filter(
    ([{ keys }, usual, further]) =>
      given.includes(keys[0]) || usual.includes(family) || (all && further?.includes(family)),
  ).map(([option]) => option);
  const unknown = given.filter((key) => !known.some(({ keys }) => keys[0] === key));
  return [...known, ...unknown.map((key): Setting => ({ keys: [key], label: key, kind: 'text' }))];
}
