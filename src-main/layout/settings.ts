/** The keys of a layout and the options of a field: what each means, and how its value is read. */
import { ENCODINGS, findEncoding } from './encodings';
import { parseExpression } from './expression/parse';
import {
  ALL,
  type Amount,
  type Endian,
  type FieldOptions,
  type Layout,
  type LayoutMatch,
  type Packing,
  type TimeUnit,
  type Trim,
} from './format';
import type { LayoutLocation } from './location';
import { didYouMean, nearest, oneOf, quoted } from '../messages/wording';

export interface Setting<T> {
  meaning: string;
  /** Gives the value in the format's own spelling. */
  read(value: unknown, location: LayoutLocation): T;
}

export type Settings<T> = { [Key in keyof T]-?: Setting<Exclude<T[Key], undefined>> };

export const TIME_UNITS: TimeUnit[] = ['unix-s', 'unix-ms', 'unix-us', 'unix-ns', 'filetime', 'dotnet', 'ole', 'dos'];

export const PACKINGS: Packing[] = ['gzip', 'zlib', 'zstd', 'xz', 'lzma', 'hex', 'ihex', 'srec', 'auto'];

/** What other tools call our keys. */
const OTHER_NAMES = new Map(
  Object.entries({
    offset: 'at',
    skip: 'start',
    stride: 'size',
    repeat: 'count',
    length: 'count',
    when: 'if',
    expr: 'value',
    endianness: 'endian',
    byteorder: 'endian',
    charset: 'encoding',
    factor: 'scale',
    format: 'display',
    comment: 'note',
    doc: 'note',
    description: 'note',
    fields: 'record',
    alignment: 'align',
    title: 'name',
  }),
);

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads every key of an object. An unknown key is a mistake; `noun` is what to call one. */
export function readSettings<T>(
  settings: Settings<T>,
  value: unknown,
  location: LayoutLocation,
  noun: string,
): Partial<T> {
  if (!isObject(value)) location.fail(`The ${noun}s must be an object in { }.`);
  const known = Object.keys(settings);
  const result: Partial<T> = {};
  for (const [written, item] of Object.entries(value)) {
    if (item === undefined) continue;
    const name = written.trim().toLowerCase();
    if (!known.includes(name)) {
      const close = known.find((key) => key === OTHER_NAMES.get(name)) ?? nearest(name, known);
      const hint = close ? `Did you mean ${quoted(close)}?` : `Use ${oneOf(known)}.`;
      location.at(written).fail(`Unknown ${noun}. ${hint}`);
    }
    if (Object.hasOwn(result, name)) location.at(written).fail(`This ${noun} is given twice.`);
    result[name as keyof T] = settings[name as keyof T].read(item, location.at(written));
  }
  return result;
}

export function readText(value: unknown, location: LayoutLocation): string {
  return typeof value === 'string' ? value : location.fail('This must be text in quotes.');
}

export function readSwitch(value: unknown, location: LayoutLocation): boolean {
  return typeof value === 'boolean' ? value : location.fail('This must be true or false, without quotes.');
}

export function choiceOf<T extends string>(choices: T[], others: Record<string, T> = {}): Setting<T>['read'] {
  return (value, location) => {
    const word = readText(value, location).trim().toLowerCase().replaceAll('_', '-');
    const choice = Object.hasOwn(others, word) ? others[word] : choices.find((known) => known === word);
    return (
      choice ?? location.fail(`${quoted(word)} is not one of ${oneOf(choices)}.${didYouMean(word, choices)}`, choices)
    );
  };
}

const readEndian = choiceOf<Endian>(['little', 'big', 'cdab', 'badc'], {
  abcd: 'big',
  dcba: 'little',
  le: 'little',
  be: 'big',
  'little-endian': 'little',
  'big-endian': 'big',
});

function readExpression(value: unknown, location: LayoutLocation): string {
  const text = readText(value, location).trim();
  location.guard(() => parseExpression(text));
  return text;
}

function readAmount(value: unknown, location: LayoutLocation): Amount {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (typeof value !== 'string') location.fail('This must be a number, or an expression in quotes.');
  return readExpression(value, location);
}

/** An amount of bytes or items. It is whole, so `1,024` and `1 024` can only be a thousand and twenty-four. */
function readWholeAmount(value: unknown, location: LayoutLocation): Amount {
  const isGrouped = typeof value === 'string' && /^\s*[1-9]\d{0,2}([,'’\s]\d{3})+\s*$/.test(value);
  const amount = readAmount(isGrouped ? Number(value.replace(/\D/g, '')) : value, location);
  if (typeof amount === 'number' && !(Number.isSafeInteger(amount) && amount >= 0)) {
    location.fail(`This must be a whole number from 0 to 2^53 - 1, not ${amount}.`);
  }
  return amount;
}

/** A count or a length, which may also be `*`. */
export function readCount(value: unknown, location: LayoutLocation): Amount {
  return typeof value === 'string' && value.trim() === ALL ? ALL : readWholeAmount(value, location);
}

function readName(value: unknown, location: LayoutLocation): string {
  return readText(value, location).trim() || location.fail('The name is empty.');
}

function readTable(value: unknown, location: LayoutLocation): boolean | string {
  if (typeof value === 'boolean') return value;
  return typeof value === 'string'
    ? readName(value, location)
    : location.fail('This must be true, or a name in quotes.');
}

function readTrim(value: unknown, location: LayoutLocation): Trim {
  const word = typeof value === 'string' ? value.trim().toLowerCase() : value;
  if (word === 'end' || word === 'controls' || typeof word === 'boolean') return word;
  return location.fail('This must be true or false, without quotes, or "end" or "controls".');
}

function readDelimiters(value: unknown, location: LayoutLocation): string {
  const text = readText(value, location);
  const areBytes = text !== '' && [...text].every((character) => character <= '\u00ff');
  return areBytes ? text : location.fail('Write one or more characters below U+0100, as in "," or "\\r\\n".');
}

function readMissing(value: unknown, location: LayoutLocation): number | string {
  const isValue = typeof value === 'string' || (typeof value === 'number' && Number.isFinite(value));
  return isValue ? value : location.fail('This must be a number, or text in quotes.');
}

/** It cannot hold a separator, so a layout reaches no file but those that share the name of the one that was opened. */
function readExtension(value: unknown, location: LayoutLocation): string {
  const extension = readText(value, location)
    .trim()
    .replace(/^\*?\./, '');
  return /^[\w-]{1,32}$/.test(extension) ? extension : location.fail('This must be an extension alone, such as "fpt".');
}

function readEncoding(value: unknown, location: LayoutLocation): string {
  const name = readText(value, location).trim();
  const encoding = findEncoding(name);
  if (encoding) return encoding;
  const orderless = findEncoding(`${name}le`);
  if (orderless) {
    const choices = [orderless, orderless.replace(/le$/, 'be')];
    location.fail(`${quoted(name)} leaves the byte order open. Write ${oneOf(choices)}.`, choices);
  }
  const close = nearest(name, ENCODINGS);
  const hint = close ? `Did you mean ${close}?` : 'Usual ones are utf-8, utf-16le, latin1, cp037 and shift_jis.';
  location.fail(`Unknown encoding ${quoted(name)}. ${hint}`, close ? [close] : undefined);
}

/** The number that a key of `enum` or `flags` stands for. */
export function namedNumber(key: string): bigint | undefined {
  const [, sign, digits] = /^([+-]?)(0x[\da-f]+|0b[01]+|\d+)$/i.exec(key.replace(/[\s_]/g, '')) ?? [];
  if (digits === undefined || digits.length > 600) return undefined;
  return sign === '-' ? -BigInt(digits) : BigInt(digits);
}

function readNames(value: unknown, location: LayoutLocation): Record<string, string> {
  if (!isObject(value)) location.fail('This must map numbers to names, as in {"1": "BUY"}.');
  const seen = new Set<bigint>();
  const entries = Object.entries(value).map(([key, name]) => {
    const number = namedNumber(key) ?? location.at(key).fail('The key must be a whole number, as in {"1": "BUY"}.');
    if (seen.has(number)) location.at(key).fail(`${number} has two names.`);
    seen.add(number);
    return [key.trim(), readText(name, location.at(key))];
  });
  return Object.fromEntries(entries);
}

function readFlags(value: unknown, location: LayoutLocation): Record<string, string> {
  const names = readNames(value, location);
  const negative = Object.keys(names).find((key) => key.startsWith('-'));
  return negative === undefined ? names : location.at(negative).fail('A mask cannot be negative.');
}

function readBit(value: unknown, location: LayoutLocation): number {
  const bit = typeof value === 'string' && value.trim() ? Number(value) : value;
  const isBit = typeof bit === 'number' && Number.isInteger(bit) && bit >= 0 && bit < 64;
  return isBit ? bit : location.fail('This must be a whole number from 0 to 63.');
}

export const FIELD_OPTIONS: Settings<FieldOptions> = {
  at: { meaning: 'byte offset in the enclosing struct', read: readWholeAmount },
  bit: { meaning: 'first bit of a bit-field', read: readBit },
  count: { meaning: 'repeats the field', read: readCount },
  size: { meaning: 'bytes that a nested struct takes', read: readCount },
  until: { meaning: 'characters at which the field ends', read: readDelimiters },
  fill: { meaning: 'read zeros for what the size leaves out', read: readSwitch },
  from: { meaning: 'offset in the file at which the field lies', read: readWholeAmount },
  file: { meaning: 'extension of the file beside this one that "from" points into', read: readExtension },
  table: { meaning: 'makes it a table of its own', read: readTable },
  if: { meaning: 'the field is there only when this is true', read: readExpression },
  check: { meaning: 'the record is valid only when this is true', read: readExpression },
  require: { meaning: 'the layout suits the file only while this is true', read: readExpression },
  value: { meaning: 'the expression of a calc', read: readAmount },
  endian: { meaning: 'byte order of this field', read: readEndian },
  encoding: { meaning: 'encoding of text', read: readEncoding },
  trim: { meaning: 'drop outer spaces, or only those at the end', read: readTrim },
  missing: { meaning: 'a stored value that stands for none', read: readMissing },
  enum: { meaning: 'names by value', read: readNames },
  flags: { meaning: 'names by mask', read: readFlags },
  scale: { meaning: 'multiplies the stored value', read: readAmount },
  add: { meaning: 'added after scaling', read: readAmount },
  time: { meaning: 'show as a time', read: choiceOf(TIME_UNITS) },
  display: { meaning: 'show in hex or binary', read: choiceOf(['hex', 'bin'], { binary: 'bin', hexadecimal: 'hex' }) },
  unit: { meaning: 'a label for the unit', read: readText },
  note: { meaning: 'a remark', read: readText },
  hidden: { meaning: 'no column, but usable in expressions', read: readSwitch },
};

const MATCH_KEYS: Settings<LayoutMatch> = {
  extension: {
    meaning: 'file extension',
    read: (value, location) =>
      readText(value, location)
        .trim()
        .replace(/^\*?\./, '') || location.fail('The extension is empty.'),
  },
  magic: {
    meaning: 'leading bytes, in hex',
    read: (value, location) => {
      const hex = readText(value, location).replace(/0x|[\s,]/gi, '');
      const isHex = hex.length <= 2048 && /^([\da-f]{2})+$/i.test(hex);
      return isHex ? hex.toLowerCase() : location.fail('Write from 1 to 1,024 bytes in hex, as in "52 49 46 46".');
    },
  },
};

export const LAYOUT_SETTINGS: Settings<Omit<Layout, 'view' | 'header' | 'record'>> = {
  format: {
    meaning: 'version of the layout format',
    read: (value, location) => (value === 1 || value === '1' ? 1 : location.fail('This must be 1.')),
  },
  name: { meaning: 'name of the layout', read: readText },
  note: { meaning: 'a remark', read: readText },
  match: {
    meaning: 'files that the saved layout applies itself to',
    read: (value, location) => readSettings(MATCH_KEYS, value, location, 'key'),
  },
  endian: { meaning: 'byte order', read: readEndian },
  align: { meaning: 'packed, or natural as in C', read: choiceOf(['packed', 'natural']) },
  start: { meaning: 'first byte of the first record', read: readWholeAmount },
  end: { meaning: 'byte at which the records end', read: readWholeAmount },
  count: { meaning: 'number of records', read: readWholeAmount },
  size: { meaning: 'bytes from one record to the next', read: readWholeAmount },
  unpack: { meaning: 'how the file is compressed or encoded', read: choiceOf(PACKINGS, { gz: 'gzip', zst: 'zstd' }) },
  framing: { meaning: 'how frames are delimited and escaped', read: choiceOf(['cobs', 'slip']) },
  invalid: { meaning: 'what becomes of a record that fails a check', read: choiceOf(['keep', 'skip', 'resync']) },
  table: { meaning: "name of the records' own table", read: readName },
  trailer: { meaning: 'bytes after the records that are known padding', read: readWholeAmount },
  main: { meaning: 'the table that is taken when none is asked for', read: readName },
};

export const DESCRIPTOR_MEANINGS = { header: 'fields read once, at byte 0', record: 'fields of one row' };
