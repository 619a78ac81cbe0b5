/**
 * ArduPilot's DataFlash logs, as AP_Logger's README and LogStructure.h describe them. A message is A3 95, a type, and the
 * fields that an FMT message has given that type. FMTU, UNIT and MULT messages add units.
 */
import { field, padding } from '../../layout/fields';
import type { Descriptor, Field } from '../../layout/format';
import { Fingerprints, Numbering, Window } from '../definitions';
import { Names, TableNames } from '../fields';
import type { Candidate, FormatLayout } from '../known-format';

const FMT_TYPE = 128;
const HEAD_BYTES = 3;
/** The messages about units start with a time, which is no part of what they define. */
const TIMED_HEAD_BYTES = 11;
/** The longest message, and the sync bytes of the next. */
const REACH = 257;

/** The type of each format letter, its size, and the scale that the letter implies. */
const LETTERS: Record<string, [type: string, size: number, scale?: number] | undefined> = {
  b: ['i8', 1],
  B: ['u8', 1],
  M: ['u8', 1],
  h: ['i16', 2],
  H: ['u16', 2],
  i: ['i32', 4],
  I: ['u32', 4],
  q: ['i64', 8],
  Q: ['u64', 8],
  g: ['f16', 2],
  f: ['f32', 4],
  d: ['f64', 8],
  n: ['char[4]', 4],
  N: ['char[16]', 16],
  Z: ['char[64]', 64],
  a: ['i16[32]', 64],
  c: ['i16', 2, 0.01],
  C: ['u16', 2, 0.01],
  e: ['i32', 4, 0.01],
  E: ['u32', 4, 0.01],
  L: ['i32', 4, 1e-7],
};

/** The letters of the messages that say what other messages' units are. */
const UNIT_MESSAGES: Record<string, string | undefined> = { FMTU: 'QBNN', UNIT: 'QbZ', MULT: 'Qbd' };
const PREFIXES = new Map([
  [1e-1, 'd'],
  [1e-2, 'c'],
  [1e-3, 'm'],
  [1e-6, 'µ'],
  [1e-9, 'n'],
]);
const NO_UNITS = ['UNKNOWN', 'instance'];

interface Kind {
  name: string;
  length: number;
  letters: string;
  labels: string;
  /** The kind's FMTU message gives a letter for the unit of each field, and one for its multiplier. */
  units?: string;
  multipliers?: string;
}

class Survey {
  readonly numbering = new Numbering<Kind>();
  readonly fingerprints = new Fingerprints('DataFlash');
  readonly units = new Map<string, string>();
  readonly multipliers = new Map<string, number>();
  readonly #kinds = new Map<string, Kind>();
  readonly #byType: (Kind | undefined)[] = Array(256).fill(undefined);
  readonly #lengths = new Uint8Array(256);
  /** Holds 1 for the types whose messages define something. */
  readonly #defines = new Uint8Array(256);

  constructor(private readonly window: Window) {
    this.#define(FMT_TYPE, { name: 'FMT', length: 89, letters: 'BBnNZ', labels: 'Type,Length,Name,Format,Columns' }, 0);
  }

  /** Follows the messages that start before an offset, by the same rules as the layout. */
  read(end: number): this {
    const { window } = this;
    const { bytes, source } = window;
    const lengths = this.#lengths;
    for (let offset = 0; offset < end;) {
      const at = window.at(offset, REACH);
      const length = bytes[at] === 0xa3 && bytes[at + 1] === 0x95 ? lengths[bytes[at + 2]] : 0;
      const isFollowed = bytes[at + length] === 0xa3 && bytes[at + length + 1] === 0x95;
      if (length === 0 || offset + length > source.size || (!isFollowed && this.#isCut(offset, at, length))) {
        offset++;
        continue;
      }
      if (this.#defines[bytes[at + 2]] === 1) this.#take(offset, at, length);
      offset += length;
    }
    return this;
  }

  #isCut(offset: number, at: number, length: number): boolean {
    const { bytes, source } = this.window;
    return (
      offset + length + 2 <= source.size && bytes.toString('hex', at + HEAD_BYTES, at + length + 1).includes('a395')
    );
  }

  #take(offset: number, at: number, length: number): void {
    const { window } = this;
    const { bytes } = window;
    const { name } = this.#byType[bytes[at + 2]] as Kind;
    const start = at + (bytes[at + 2] === FMT_TYPE ? HEAD_BYTES : TIMED_HEAD_BYTES);
    const text = (from: number, size: number): string => window.text(start + from, start + from + size);
    this.fingerprints.add(window, start, at + length, offset);
    if (name === 'UNIT') this.units.set(text(0, 1), text(1, 64));
    if (name === 'MULT') this.multipliers.set(text(0, 1), bytes.readDoubleLE(start + 1));
    if (name === 'FMTU')
      Object.assign(this.#byType[bytes[start]] ?? {}, { units: text(1, 16), multipliers: text(17, 16) });
    if (bytes[at + 2] !== FMT_TYPE || bytes[start] === FMT_TYPE) return;
    const kind = { name: text(2, 4), length: bytes[start + 1], letters: text(6, 16), labels: text(22, 64) };
    const isSound = /^\w+$/.test(kind.name) && /^[a-z]+$/i.test(kind.letters) && /^[ -~]*$/.test(kind.labels);
    if (isSound && kind.length > HEAD_BYTES) this.#define(bytes[start], kind, offset);
  }

  #define(type: number, given: Kind, offset: number): void {
    const key = JSON.stringify(given);
    const kind = this.#kinds.get(key) ?? given;
    this.#kinds.set(key, kind);
    this.#byType[type] = kind;
    this.#lengths[type] = kind.length;
    this.#defines[type] = Number(type === FMT_TYPE || isAboutUnits(kind));
    this.numbering.assign(type, kind, offset);
  }
}

function isAboutUnits(kind: Kind): boolean {
  return UNIT_MESSAGES[kind.name] === kind.letters && sizeOf(kind) === kind.length;
}

/** Gives the size that a kind's format letters add up to, or NaN if one of them is not known. */
function sizeOf({ letters }: Kind): number {
  return [...letters].reduce((size, letter) => size + (LETTERS[letter]?.[1] ?? NaN), HEAD_BYTES);
}

export function read({ source, reach }: Candidate): FormatLayout {
  const survey = new Survey(new Window(source)).read(Math.min(reach, source.size));
  const conditions = [...survey.numbering.conditions('message_type')];
  const tableNames = new TableNames();
  const tables = conditions.map(([kind, condition]) =>
    field(tableNames.claim(kind.name), fieldsOf(kind, survey), { if: condition, table: true }),
  );
  const defining = conditions.filter(([kind], i) => i === 0 || isAboutUnits(kind)).map(([, condition]) => condition);
  const from = `message_type == ${FMT_TYPE} ? ${HEAD_BYTES} : ${TIMED_HEAD_BYTES}`;
  return {
    name: 'ArduPilot log',
    invalid: 'resync',
    record: [
      ['sync_word', 'u16be', { check: 'sync_word == 0xA395', hidden: true }],
      ['message_type', 'u8', { hidden: true }],
      ...tables,
      survey.fingerprints.guard(defining.join(' || '), from, survey.numbering.isReused ? '$offset' : undefined),
      ...ENDING,
    ],
  };
}

/**
 * There is no checksum. A message that has lost bytes is told by the next one starting inside it, and not after it. One
 * that is merely followed by noise is kept.
 */
const ENDING: Descriptor = [
  ['message_end', 'calc', { value: '$at', hidden: true }],
  ['next_sync', 'u16be', { from: '$offset + $at', hidden: true }],
  ['own_bytes', 'bytes[message_end - 2]', { from: `$offset + ${HEAD_BYTES}`, hidden: true }],
  [
    'type_number',
    'calc',
    {
      value: 'message_type',
      check: `next_sync != 0xA395 && contains(own_bytes, 'a395') ? false : $at > ${HEAD_BYTES}`,
    },
  ],
];

function fieldsOf(kind: Kind, survey: Survey): Descriptor {
  const size = sizeOf(kind);
  if (!(size <= kind.length)) return [['payload', `bytes[${kind.length - HEAD_BYTES}]`]];
  const names = new Names();
  const labels = kind.labels.split(',');
  const fields = [...kind.letters].map((letter, i): Field => {
    const [type, , scale] = LETTERS[letter] ?? [''];
    const multiplier = survey.multipliers.get(kind.multipliers?.[i] ?? '') || scale || 1;
    const unit = unitOf(survey.units.get(kind.units?.[i] ?? ''), scale === undefined ? multiplier : 1);
    return field(names.claim(labels[i] ?? ''), type, { scale, unit });
  });
  return size < kind.length ? [...fields, padding(kind.length - size)] : fields;
}

/**
 * Gives a field's unit. As in ArduPilot's own tools, a multiplier from FMTU changes the unit and not the value: TimeUS
 * stays in µs.
 */
function unitOf(label: string | undefined, multiplier: number): string | undefined {
  if (!label || NO_UNITS.includes(label) || !Number.isFinite(multiplier)) return undefined;
  // Some firmware stores its multipliers as widened 32-bit floats.
  const factor = Number(multiplier.toPrecision(6));
  const prefix = factor === 1 ? '' : (PREFIXES.get(factor) ?? `${factor} `);
  return prefix + label;
}
