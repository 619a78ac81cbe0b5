/** Reads the type strings of the layout format, also in the spellings of C, Windows and numpy. */
import { ALIASES, BASE_TYPES, type BaseType } from './base-types';
import { BytegridError } from '../messages/errors';
import type { Endian } from './format';
import { nearest, oneOf, quoted } from '../messages/wording';

export interface FieldType {
  base: BaseType;
  endian?: Endian;
  /** The `n` of `char[n]`. */
  length?: string;
  bits?: number;
  /** The counts of the arrays, the outermost first. */
  dimensions: string[];
}

const BY_NAME = new Map(
  BASE_TYPES.flatMap((type) => [type.name, ...(ALIASES[type.name] ?? [])].map((name) => [name, type] as const)),
);

/** Throws a `layout` error with no place, whose `choices` are whole type strings. */
export function parseType(written: string): FieldType {
  const split = /[[:]|$/.exec(written)?.index ?? 0;
  const head = written.slice(0, split).trim().replace(/\s+/g, ' ');
  const ending = written.slice(split).trim();
  const numpyText = /^[|<>=]([SV])(\d+)$/i.exec(head);
  if (numpyText && !ending)
    return parseType(`${numpyText[1].toUpperCase() === 'S' ? 'char' : 'bytes'}[${numpyText[2]}]`);

  const { base, endian } = findBase(head, ending);
  if (ending.startsWith(':')) return { base, endian, bits: parseBits(base, ending), dimensions: [] };
  const brackets = splitBrackets(ending);
  if (base.size === 'given') {
    if (base.kind === 'char' && brackets.length === 0) return { base, length: '1', dimensions: [] };
    if (brackets.length === 1) return { base, endian, length: brackets[0], dimensions: [] };
    if (brackets.length === 0)
      fail(`${base.name} needs its size in bytes, as in ${base.name}[8].`, [`${base.name}[8]`]);
    fail(`${base.name} takes one size. To repeat the field, use the option "count".`);
  }
  if (base.kind === 'cstring' && brackets.length > 0) {
    fail('A cstring has no size. Use char[n] for text in n bytes, or "count" to repeat it.', [`char${ending}`]);
  }
  if (base.kind === 'calc' && brackets.length > 0) fail('A calc cannot be an array.');
  return { base, endian, dimensions: brackets };
}

/** The type in the format's own spelling. */
export function typeText({ base, endian, length, bits, dimensions }: FieldType): string {
  const suffix = endian === undefined ? '' : endian === 'little' ? 'le' : 'be';
  const brackets = (length === undefined ? dimensions : [length]).map((amount) => `[${amount}]`).join('');
  return `${base.name}${suffix}${bits === undefined ? '' : `:${bits}`}${brackets}`;
}

function fail(message: string, choices?: string[]): never {
  throw new BytegridError('layout', message, choices && { choices });
}

function findBase(head: string, ending: string): { base: BaseType; endian?: Endian } {
  const name = head.toLowerCase();
  const plain = lookUp(name);
  if (plain) return { base: plain };

  const numpy = /^([<>|=])([uifb])(\d)$/.exec(name);
  const numpyBase = numpy && lookUp(numpy[2] + numpy[3] === 'b1' ? 'bool' : `${numpy[2]}${Number(numpy[3]) * 8}`);
  if (numpyBase && numpy[2] + numpy[3] !== 'f1') {
    const hasOrder = numpyBase.size !== 1 && '<>'.includes(numpy[1]);
    return { base: numpyBase, endian: hasOrder ? (numpy[1] === '<' ? 'little' : 'big') : undefined };
  }

  const [, stem = name, suffix = ''] = /^(.+?)[_ ]?(le|be)$/.exec(name) ?? [];
  const ordered = lookUp(stem);
  if (ordered?.ordered) {
    return { base: ordered, endian: suffix === 'le' ? 'little' : 'big' };
  }

  const doubt = ambiguity(stem);
  if (doubt) {
    const choices = doubt.choices.map((choice) => choice.replace(/(?=:|$)/, suffix) + ending);
    fail(`${quoted(head)} is ambiguous: ${doubt.reason}. Write ${oneOf(choices)}.`, choices);
  }
  if (/^(str|string|text|ascii)$/.test(name)) {
    const choices = [`char${ending || '[16]'}`, 'cstring'];
    fail(`Unknown type ${quoted(head)}. Text is char[n] in n bytes, or cstring up to a NUL.`, choices);
  }
  const oddWidth = /^(u|uint|i|s|int)(\d+)(?:_t)?$/.exec(stem);
  if (oddWidth) failOddWidth(head, oddWidth[1].startsWith('u') ? 'u' : 'i', Number(oddWidth[2]), suffix);
  const close = BY_NAME.get(nearest(name, BY_NAME.keys()) ?? '');
  if (name === '') fail('The type is missing. Usual ones are u8, i32, f32 and char[8].');
  if (!close) fail(`Unknown type ${quoted(head)}. Usual ones are u8, u16, u32, i32, i64, f32, f64 and char[8].`);
  fail(`Unknown type ${quoted(head)}. Did you mean ${close.name}${ending}?`, [close.name + ending]);
}

/** The type with the nearest name would read other bits than were meant, so only a bit-field is offered. */
function failOddWidth(written: string, letter: string, bits: number, suffix: string): never {
  const unknown = `Unknown type ${quoted(written)}.`;
  const unit = [8, 16, 32, 64].find((size) => size > bits);
  if (unit === undefined || bits === 0) {
    fail(`${unknown} Integers have 8 to 64 bits in whole bytes, and there is u128. Use bytes[n] for any other.`);
  }
  const choice = `${letter}${unit}${suffix}:${bits}`;
  fail(`${unknown} An integer of ${bits} bits is a bit-field, such as ${choice}. ${SHARING}`, [choice]);
}

const SHARING = 'Bit-fields share their unit while they fit, so two of 12 bits in three bytes are each u24:12.';

/** Takes `uint16_t`, `int32`, `__u8` and `s16` as well as the names in the tables. */
function lookUp(name: string): BaseType | undefined {
  const sized = /^(?:__)?(u|uint|u_int|s|sint|int)(\d+)(?:_t)?$/.exec(name);
  if (!sized || name === 's8') return BY_NAME.get(name);
  return BY_NAME.get(`${sized[1].startsWith('u') ? 'u' : 'i'}${sized[2]}`);
}

function ambiguity(name: string): { reason: string; choices: string[] } | undefined {
  const counted = /^([uis])([1248])$/.exec(name);
  if (counted) {
    const letter = counted[1] === 'u' ? 'u' : 'i';
    const count = Number(counted[2]);
    const reason = `Kaitai and numpy count it in bytes, and Bytegrid's types count bits`;
    return { reason, choices: [`${letter}${count * 8}`, count === 8 ? `${letter}8` : `${letter}8:${count}`] };
  }
  const reason = 'it is 4 bytes on some systems and 8 on others';
  if (/^((signed )?long( int)?|ssize_t|time_t|off_t|intptr_t)$/.test(name)) return { reason, choices: ['i32', 'i64'] };
  if (/^(ulong|unsigned long( int)?|size_t|uintptr_t)$/.test(name)) return { reason, choices: ['u32', 'u64'] };
  if (name === 'wchar_t') return { reason: 'it is 2 bytes on Windows and 4 elsewhere', choices: ['u16', 'u32'] };
  return undefined;
}

function parseBits(base: BaseType, ending: string): number {
  if (base.kind !== 'integer')
    fail(`Only an integer of up to 64 bits can be a bit-field, and ${base.name} is not one.`);
  const [, width, count] = /^(:\s*\d+)\s*\[(.*)\]$/.exec(ending) ?? [];
  if (count !== undefined) {
    const option = `{"count": ${/^\d+$/.test(count) ? count : quoted(count)}}`;
    fail(`A bit-field takes no brackets. To repeat it, write ${base.name}${width} with the option ${option}.`);
  }
  const most = Number(base.size) * 8;
  const bits = /^:\s*\d+$/.test(ending) ? Number(ending.slice(1)) : 0;
  if (bits < 1 || bits > most) fail(`A bit-field of ${base.name} has from 1 to ${most} bits, as in ${base.name}:4.`);
  return bits;
}

/** The contents of each outermost pair of brackets. */
function splitBrackets(ending: string): string[] {
  const contents: string[] = [];
  let depth = 0;
  let from = 0;
  for (const { 0: piece, index } of ending.matchAll(/`[^`]*`|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\S/g)) {
    if (depth === 0 && piece !== '[') fail(`${quoted(ending.slice(index))} cannot follow the type.`);
    if (piece === '[' && depth++ === 0) from = index + 1;
    if (piece === ']' && --depth === 0) contents.push(ending.slice(from, index).trim());
  }
  if (depth > 0) fail('The closing ] is missing.');
  if (contents.includes('')) fail('The brackets need a number or an expression in them.');
  return contents;
}
