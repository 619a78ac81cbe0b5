/** A checksum is a field of the record, with a check that it equals a function of the bytes before it. */
import type { Probe, Vocabulary } from '../../../src-main/protocol';
import { endianOf, namesOf, reference, unsignedOf, unusedName, withOrder, type PlainOrder } from '../field-facts';
import { outlineOf, type Outline, type OutlineField } from '../outline';
import { insertField, removeField, setValue } from '../text-edits';

export interface Algorithm {
  name: string;
  /** The algorithm's other names, for searching. */
  aliases: string[];
  /** The size in bytes of the checksum's field. */
  size: number;
  /** Writes the algorithm's expression over a range, which is two offsets with a comma between them. */
  over(range: string): string;
}

export interface ChecksumChoice {
  algorithm: Algorithm;
  /** The offset in the record of the first byte that it covers. It covers all from there up to its own field. */
  from: number;
  endian: PlainOrder;
  /** The index of the checksum's field in the record. The index after the last field makes a new one. */
  index: number;
}

const SUMS: Algorithm[] = [
  { name: 'Sum, 8 bits', aliases: [], size: 1, over: (range) => `(sum(${range}) & 0xFF)` },
  { name: 'XOR', aliases: ['BCC', 'NMEA'], size: 1, over: (range) => `xor(${range})` },
  {
    name: 'Negated sum, 8 bits',
    aliases: ['LRC', 'two’s complement'],
    size: 1,
    over: (range) => `(-sum(${range}) & 0xFF)`,
  },
  { name: 'Inverted sum, 8 bits', aliases: ['one’s complement'], size: 1, over: (range) => `(~sum(${range}) & 0xFF)` },
  { name: 'Sum, 16 bits', aliases: [], size: 2, over: (range) => `(sum(${range}) & 0xFFFF)` },
  {
    name: 'Negated sum, 16 bits',
    aliases: ['two’s complement'],
    size: 2,
    over: (range) => `(-sum(${range}) & 0xFFFF)`,
  },
  {
    name: 'Inverted sum, 16 bits',
    aliases: ['one’s complement'],
    size: 2,
    over: (range) => `(~sum(${range}) & 0xFFFF)`,
  },
  { name: 'Fletcher', aliases: ['UBX'], size: 2, over: (range) => `fletcher(${range})` },
  { name: 'Sum, 32 bits', aliases: [], size: 4, over: (range) => `(sum(${range}) & 0xFFFFFFFF)` },
];

/** These algorithms come first in the list while no share tells them apart. */
const COMMON = ['CRC-16/MODBUS', 'CRC-16/IBM-3740', 'CRC-16/XMODEM', 'CRC-16/KERMIT', 'CRC-32/ISO-HDLC', 'CRC-8/SMBUS'];

const CALL = /\b(crc|sum|xor|fletcher)\s*\(/i;
const RANGE = /(\d+)(\s*,\s*\$at\s*\))/;

/** Every checksum that fits an unsigned integer field, the commonest first. */
export function algorithms(crcs: Vocabulary['crcs']): Algorithm[] {
  const all = crcs
    .filter(({ width }) => width <= 64)
    .map(({ name, aliases, width }): Algorithm => {
      return { name, aliases, size: Math.ceil(width / 8), over: (range) => `crc('${name}', ${range})` };
    });
  const common = COMMON.flatMap((name) => all.filter((crc) => crc.name === name));
  const rest = all.filter((crc) => !common.includes(crc));
  const fillsBytes = ({ name }: Algorithm): boolean => /^CRC-(8|16|24|32|64)\//.test(name);
  return [...common, ...SUMS, ...rest.filter(fillsBytes), ...rest.filter((crc) => !fillsBytes(crc))];
}

/** The index of the record's last field whose check works out a checksum, or -1. */
export function checksumIndex({ record }: Outline): number {
  return record.findLastIndex(([, , options]) => CALL.test(String(options?.check)));
}

/** Whether any field's check works out a checksum, in whichever struct. */
export function hasChecksum(fields: OutlineField[]): boolean {
  return fields.some(
    ([, type, options]) => CALL.test(String(options?.check)) || (Array.isArray(type) && hasChecksum(type)),
  );
}

/** Reads the layout's checksum. Gives null if it has none, or one that was written by hand in some other way. */
export function checksumOf(outline: Outline, known: Algorithm[]): ChecksumChoice | null {
  const index = checksumIndex(outline);
  const field = outline.record[index];
  const integer = field && unsignedOf(field);
  const from = RANGE.exec(String(field?.[2]?.check))?.[1];
  if (!integer || from === undefined) return null;
  const algorithm = known.find(
    (each) => essence(checkOf(field[0], each, Number(from), '$at')) === essence(String(field[2]?.check)),
  );
  return algorithm ? { algorithm, from: Number(from), endian: integer.endian ?? endianOf(outline), index } : null;
}

/** The field that a checksum most likely lies in: its own, a last one that is named like one, or else a new one. */
export function likeliestIndex(outline: Outline): number {
  const { record } = outline;
  const named = record.findLastIndex((field) => /crc|sum|^c(hec|h)?k|^fcs$/i.test(field[0]) && unsignedOf(field));
  return [checksumIndex(outline), named, record.length].find((index) => index >= 0) ?? 0;
}

export function setChecksum(text: string, choice: ChecksumChoice): string {
  const outline = outlineOf(text);
  const [name, type, options] = fieldFor(outline, choice.index, choice.algorithm.size, choice.endian);
  const check = checkOf(name, choice.algorithm, choice.from, '$at');
  const earlier = checksumIndex(outline);
  const cleared = earlier < 0 ? text : setValue(text, ['record', earlier, 2, 'check'], undefined);
  const path = ['record', choice.index];
  if (choice.index < outline.record.length) return setValue(cleared, path, [name, type, { ...options, check }]);
  return insertField(cleared, path, [name, type, { check, hidden: true }]);
}

/** The field stays unless it is hidden and comes last, as one that `setChecksum` added does. */
export function removeChecksum(text: string): string {
  const outline = outlineOf(text);
  const index = checksumIndex(outline);
  if (index < 0) return text;
  const wasAdded = index === outline.record.length - 1 && outline.record[index][2]?.hidden === true;
  return wasAdded ? removeField(text, ['record', index]) : setValue(text, ['record', index, 2, 'check'], undefined);
}

/** Keeps a checksum that starts at or after `offset` on the same fields, when those move `by` some bytes. */
export function shiftChecksum(text: string, offset: number, by: number): string {
  const outline = outlineOf(text);
  const index = checksumIndex(outline);
  if (index < 0 || by === 0) return text;
  const check = String(outline.record[index][2]?.check);
  const shifted = check.replace(RANGE, (all, from: string, rest: string) =>
    Number(from) >= offset ? Number(from) + by + rest : all,
  );
  return setValue(text, ['record', index, 2, 'check'], shifted);
}

/** The record's fields, with no checksum checked, so that records which fail it are found too. */
export function withoutChecksum(outline: Outline): OutlineField[] {
  const index = checksumIndex(outline);
  if (index < 0) return outline.record;
  const [name, type, options] = outline.record[index];
  return outline.record.with(index, [name, type, { ...options, check: undefined }]);
}

/** Asks of each record which of some choices hold for it. They must share their field, size and byte order. */
export function checksumProbe(outline: Outline, choices: ChecksumChoice[]): Omit<Probe, 'most'> {
  const [{ index, endian, algorithm }] = choices;
  const unchecked = { ...outline, record: withoutChecksum(outline) };
  const field = fieldFor(unchecked, index, algorithm.size, endian);
  return {
    layout: { ...outline, record: unchecked.record.toSpliced(index, 1, field) },
    after: index,
    expressions: choices.map(
      (each) => `${checkOf(field[0], each.algorithm, each.from, `$at - ${algorithm.size}`)} ? 1 : 0`,
    ),
  };
}

function fieldFor(outline: Outline, index: number, size: number, endian: PlainOrder): OutlineField {
  const [name, , options] = outline.record[index] ?? [unusedName('checksum', namesOf(outline.record))];
  return [name, withOrder(`u${size * 8}`, endian, outline), { ...options, endian: undefined }];
}

function checkOf(name: string, algorithm: Algorithm, from: number, to: string): string {
  return `${reference(name)} == ${algorithm.over(`${from}, ${to}`)}`;
}

/** An expression without the differences of spelling that people make. */
function essence(expression: string): string {
  return expression
    .toLowerCase()
    .replace(/\s/g, '')
    .replaceAll('"', "'")
    .replace(/0x[\da-f]+/g, (hex) => String(Number(hex)));
}
