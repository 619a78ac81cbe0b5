/** A tag and its kinds of message, as a table for each kind. */
import { BytegridError } from '../../messages/errors';
import { ALL, type Descriptor, type Field, type FieldOptions } from '../../layout/format';
import { plural, quoted } from '../../messages/wording';
import { type Assumed, joined } from '../assumption';
import { integer } from '../constant';
import type { Describer } from '../describe';
import type { CStruct, Header } from '../header';
import { listed } from '../notes';
import { OWN_SIZE, type TableSettings } from '../settings';
import { namedMembers, type PlacedMember, resolve } from '../types';
import { valueOf } from './constants';
import { type MessageKind, messageKinds, slotOf } from './kinds';
import { constantsNear, enumOf, type Pair, proposePairs, wordsOf } from './pairing';
import {
  chosen,
  describePart,
  endByte,
  endOf,
  freeName,
  numberField,
  type NumberField,
  numberFields,
  reference,
  type Tables,
  withOptions,
} from './parts';

/** Where the fields that all messages share end, and the message's own begin. */
interface Frame {
  readonly shared: PlacedMember[];
  /** The byte at which the message's own fields start. */
  readonly start: number;
  /** The bytes that the record keeps for them, if it always keeps as many. */
  readonly room: number | undefined;
}

function refuse(message: string): never {
  throw new BytegridError('usage', message);
}

export function pairText({ label, value, kind }: Pair): string {
  return `${label ?? value}=${kind.name}`;
}

export function messageTables(header: Header, struct: CStruct, settings: TableSettings, describer: Describer): Tables {
  const { composite } = struct;
  const tag = numberField(composite, settings.tag ?? '');
  const kinds = messageKinds(header, struct, tag);
  const pairs =
    settings.message?.map((text) => readPair(header, text, tag, kinds)) ?? proposePairs(header, tag, kinds.values());
  if (pairs.length === 0) refuse(`No value of ${quoted(tag.path)} has a struct yet. Pair them, as in --message 1=imu.`);
  const valuesOf = valuesByKind(pairs, tag);
  const sizeText = settings.messageSize === OWN_SIZE ? undefined : settings.messageSize;
  const { shared, start, room } = frameOf(struct, tag, [...valuesOf.keys()], settings.messageSize);
  const end = Math.max(endByte(shared), start);
  const isOwnSize = room === undefined && sizeText === undefined;
  const subject = composite.union ? tag.name : tag.path;
  const test = (values: bigint[]): string => values.map((value) => `${reference(subject)} == ${value}`).join(' || ');

  let record = describePart(describer, composite, shared, 0, end);
  const names = Object.fromEntries(pairs.flatMap(({ label, value }) => (label ? [[wrapped(value, tag), label]] : [])));
  if (!enumOf(tag) && Object.keys(names).length > 0) record = withOptions(record, subject, { enum: names });
  const taken = new Set(record.map(([name]) => name));
  const tables = [...valuesOf].flatMap(([kind, values]): Field[] => {
    const from = kind.form === 'whole' ? start : 0;
    if (room !== undefined && kind.composite.size - from > room) {
      refuse(`${quoted(kind.name)} does not fit in the ${plural(room, 'byte')} that the record has for it.`);
    }
    const fields = fieldsOf(kind, from, isOwnSize, describer);
    const options: FieldOptions = { ...(end > start && { at: start }), if: test(values) };
    if (sizeText !== undefined) Object.assign(options, { size: `${bracketed(sizeText)} - ${start}`, fill: true });
    else if (room !== undefined) options.size = room;
    return fields.length > 0 ? [[freeName(kind.name, taken), fields, { ...options, table: true }]] : [];
  });

  const notes = settings.message ? [] : [`The pairs are proposed from the names: ${listed(pairs.map(pairText), 60)}.`];
  const layout: Omit<Tables['layout'], 'record'> = {};
  if (room !== undefined) layout.size = composite.size;
  else {
    if (sizeText !== undefined) layout.size = sizeText;
    const marks = marksOf(header, struct, tag, start);
    for (const { path, value } of marks)
      record = withOptions(record, path, { check: `${reference(path)} == ${value}` });
    if (marks.length > 0)
      notes.push(`Each message is taken to have ${listed(marks.map(({ path, name }) => `${path} = ${name}`))}.`);
    if (isOwnSize) {
      record = withOptions(record, subject, { check: test([...valuesOf.values()].flat()) });
      notes.push(
        'A message with no pair has no known length, so its bytes are skipped up to the next that looks like one.',
      );
    }
    if (isOwnSize || marks.length > 0) layout.invalid = 'resync';
  }
  const assumed = [...valuesOf.keys()].reduce<Assumed>((all, kind) => joined(all, kind.assumed), notes);
  return { layout: { ...layout, record: [...record, ...tables] }, assumed };
}

function bracketed(expression: string): string {
  return /^[\w.\s+]+$/.test(expression) ? expression : `(${expression})`;
}

function readPair(header: Header, text: string, tag: NumberField, kinds: Map<string, MessageKind>): Pair {
  const [, written, name] = /^\s*(.+?)\s*=\s*([^=]+?)\s*$/.exec(text) ?? [];
  if (!name) refuse(`${quoted(text)} is not a pair. Write a value of the tag and a struct, as in 1=imu.`);
  const found = kinds.has(name) ? undefined : header.lookUp(name) && header.struct(name);
  const kind =
    [...kinds.values()].find(({ composite }) => composite === found?.composite) ?? chosen(kinds, name, 'message');
  const value = valueOf(header, written, enumOf(tag));
  const bits = tag.width ?? tag.scalar.size * 8;
  if (BigInt.asUintN(bits, value) !== value && BigInt.asIntN(bits, value) !== value) {
    refuse(`${quoted(tag.path)} has ${plural(bits, 'bit')}, so it cannot be ${value}.`);
  }
  return { label: /^[A-Za-z_][\w:]*$/.test(written) ? written : undefined, value, kind };
}

/** The value as the tag's own type stores it. */
function wrapped(value: bigint, { width, scalar }: NumberField): bigint {
  return integer(value, width ?? scalar.size * 8, scalar.signed).value;
}

function valuesByKind(pairs: readonly Pair[], tag: NumberField): Map<MessageKind, bigint[]> {
  const byKind = new Map<MessageKind, bigint[]>();
  const seen = new Set<bigint>();
  for (const pair of pairs) {
    const value = wrapped(pair.value, tag);
    if (seen.has(value)) refuse(`The value ${value} of ${quoted(tag.path)} is paired twice.`);
    seen.add(value);
    byKind.set(pair.kind, [...(byKind.get(pair.kind) ?? []), value]);
  }
  return byKind;
}

function frameOf(struct: CStruct, tag: NumberField, kinds: MessageKind[], messageSize: string | undefined): Frame {
  const { composite } = struct;
  const members = namedMembers(composite);
  const slot = kinds.every(({ form }) => form === 'whole') && !composite.union ? undefined : slotOf(struct, tag);
  if (slot) {
    const start = slot.bitOffset / 8;
    const room = messageSize === undefined ? endByte([slot]) - start || undefined : undefined;
    const isOutside = (member: PlacedMember): boolean =>
      member.bitOffset < slot.bitOffset || member.bitOffset >= Math.max(endOf(slot), slot.bitOffset + 1);
    const shared = composite.union ? [tag] : members.filter(isOutside);
    if (room === undefined && endByte(shared) > start)
      refuse('Messages can differ in size only if no shared field follows them.');
    return { shared, start, room };
  }
  if (kinds.some(({ form }) => form === 'payload')) return { shared: members, start: composite.size, room: undefined };
  // The messages share all up to the tag, and up to the fields that their size is worked out from.
  const used = new Set([tag.path.split('.')[0], ...(messageSize?.match(/\w+/g) ?? [])]);
  let start = endByte(members.filter(({ name }) => used.has(name)));
  for (const member of members) if (member.bitOffset < start * 8) start = Math.max(start, endByte([member]));
  return { shared: members.filter(({ bitOffset }) => bitOffset < start * 8), start, room: undefined };
}

/** The fields of a message from the byte `from` on. A flexible array takes the rest of it, if its size is known. */
function fieldsOf(
  { name, composite }: MessageKind,
  from: number,
  isOwnSize: boolean,
  describer: Describer,
): Descriptor {
  const members = namedMembers(composite).filter((member) => endOf(member) > from * 8 || member.bitOffset >= from * 8);
  if (members.some(({ bitOffset }) => bitOffset < from * 8))
    refuse(`${quoted(name)} does not start as the record does.`);
  const last = members.at(-1);
  const lastType = last && resolve(last.type, last.place);
  if (!last || lastType?.kind !== 'array' || lastType.length > 0)
    return describePart(describer, composite, members, from, composite.size);
  if (isOwnSize) refuse(`${quoted(name)} has no fixed length. Say how long a message is, with --message-size.`);
  const at = last.bitOffset / 8;
  const { size } = resolve(lastType.element, last.place);
  const one = { ...last, type: { ...lastType, length: 1, size } };
  const [[field, type, options]] = describePart(describer, composite, [one], at, at + size);
  const rest: Field =
    typeof type === 'string' && !options?.count
      ? [field, type.replace(/\[\d+\]/, `[${ALL}]`), { ...options }]
      : [field, type, { ...options, count: ALL }];
  return [...describePart(describer, composite, members.slice(0, -1), from, at), rest];
}

/** Fields such as `sync1` that the header has one constant for, such as `SYNC_BYTE1`. They mark where a message starts. */
function marksOf(
  header: Header,
  struct: CStruct,
  tag: NumberField,
  start: number,
): { path: string; name: string; value: bigint }[] {
  const isMark = (field: NumberField): boolean =>
    field.path !== tag.path &&
    endOf(field) <= start * 8 &&
    /^(?:sync|head|magic|preamble|sof|stx)$/.test(wordsOf(field.name)[0] ?? '');
  const fields = numberFields(struct.composite).filter(isMark);
  const constants = fields.length > 0 ? constantsNear(header, tag, []) : [];
  return fields.flatMap((field) => {
    const words = wordsOf(field.name);
    const named = constants.filter(({ name }) => words.every((word) => wordsOf(name).includes(word)));
    const isClear = named.length === 1 && !/LEN|SIZE|COUNT|MASK|OFF|POS|IDX|INDEX/i.test(named[0].name);
    return isClear ? [{ path: field.path, name: named[0].name, value: wrapped(named[0].value, field) }] : [];
  });
}
