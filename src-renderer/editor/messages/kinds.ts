/**
 * A kind of message is a struct with `table`, and an `if` that compares the tag field with one value. Where a length
 * is given, the kinds lie in one struct of that size, so that a kind which is not described yet is still passed over:
 *
 *   ["payload", [["imu", [...], { "if": "kind == 1", "table": true }], ["rest", "bytes[*]"]], { "size": "length" }]
 */
import type { LayoutPath, Probe } from '../../../src-main/protocol';
import { isInteger, isTable, namesOf, reference, tableNameOf, takenTableNames, unusedName } from '../field-facts';
import { fieldPath, outlineOf, type Outline, type OutlineField } from '../outline';
import { insertField, setValue } from '../text-edits';
import { withoutChecksum } from './checksum';

export interface Kind {
  table: string;
  /** The tag field and its value, as the condition has them. */
  tag: string;
  value: string;
  /** The index in the record, and then in the payload if it lies in one. */
  indexes: number[];
}

export interface NewKind {
  name: string;
  /** The name of the field that tells the kinds apart. It is added if the record lacks it. */
  tag: string;
  /** The value that marks this kind, which is read as a number if it is one, and otherwise as text. */
  value: string;
  /** An expression for the payload's bytes, or empty if a message is as long as its fields. Only a first kind needs it. */
  length: string;
}

const CONDITION = /^\s*([\w.]+|`[^`]+`)\s*==?\s*([\w-]+|'[^']*'|"[^"]*")\s*$/;
const VARYING_BYTES = /^\s*(?:bytes|pad)\s*\[(.*[^\d\s].*)\]\s*$/i;

export function kindsOf({ record }: Outline): Kind[] {
  const kindAt = (field: OutlineField, indexes: number[]): Kind[] => {
    const [, tag, value] = (isTable(field) && CONDITION.exec(String(field[2]?.if))) || [];
    return tag ? [{ table: tableNameOf(field), tag, value, indexes }] : [];
  };
  return record.flatMap((field, index) =>
    Array.isArray(field[1]) && !isTable(field)
      ? field[1].flatMap((inner, at) => kindAt(inner, [index, at]))
      : kindAt(field, [index]),
  );
}

/** Whether the layout has anything of a stream of messages: framing, a sync word, a checksum or kinds. */
export function hasMessages(outline: Outline): boolean {
  const isChecked = outline.record.some(([, , options]) => options?.check !== undefined);
  return isChecked || (outline.framing ?? outline.invalid) !== undefined || kindsOf(outline).length > 0;
}

/** The record's own integers and short texts that could be a tag or a length, which one with a check cannot. */
export function plainFields({ record }: Outline): OutlineField[] {
  const isText = ([, type]: OutlineField): boolean => /^char\[\d\]$/.test(String(type));
  return record.filter((field) => (isInteger(field) || isText(field)) && !field[2]?.check && !field[2]?.if);
}

/** What a new kind most likely has in common with the others, or what the fields' names suggest. */
export function likeliest(outline: Outline): Pick<NewKind, 'tag' | 'length'> {
  const names = namesOf(plainFields(outline));
  const length = names.find((name) => /len|size/i.test(name));
  const used = kindsOf(outline).at(-1)?.tag;
  const tag =
    names.find((name) => reference(name) === used) ??
    names.find((name) => name !== length && /kind|type|tag|msg|message|cmd|command|class|id$/i.test(name)) ??
    names.find((name) => name !== length) ??
    unusedName('kind', namesOf(outline.record));
  const payload = outline.record[payloadIndex(outline)];
  return { tag, length: payload ? lengthOf(payload) : length ? reference(length) : '' };
}

/** What keeps a kind from being added, if anything does. */
export function objectionTo(outline: Outline, { name, tag, value }: NewKind): string | undefined {
  const taken = kindWith(outline, tag, value);
  if (taken) return `“${taken.table}” is already the kind with this value.`;
  if (takenTableNames(outline).includes(name)) return `Another table is named “${name}”.`;
  if (name === tag || namesOf(outline.record).includes(name)) return `A field of the record is named “${name}”.`;
  return undefined;
}

export function kindWith(outline: Outline, tag: string, value: string): Kind | undefined {
  // Beside an integer, a character in quotes stands for its code.
  const meaning = (text: string): string | number =>
    /^["']/.test(text) ? (text.length === 3 ? text.charCodeAt(1) : text.slice(1, -1)) : Number(text);
  return kindsOf(outline).find(
    (kind) => kind.tag === reference(tag) && meaning(kind.value) === meaning(literal(value)),
  );
}

/** Gives the new text, and the path of the kind's struct. Its one field stands for those that the user will describe. */
export function addKind(typed: string, kind: NewKind): { text: string; path: LayoutPath } {
  let text = withTag(typed, kind.tag);
  const earlier = kindsOf(outlineOf(text)).at(-1);
  if (!earlier && kind.length !== '') text = withPayload(text, kind.length);
  const outline = outlineOf(text);
  const first = kind.length === '' ? [trailerIndex(outline)] : [payloadIndex(outline), 0];
  const indexes = earlier?.indexes.with(-1, earlier.indexes[earlier.indexes.length - 1] + 1) ?? first;
  const payload = indexes.length > 1 ? outline.record[indexes[0]] : undefined;
  const siblings = (payload?.[1] ?? outline.record) as OutlineField[];
  const size = earlier && siblings[earlier.indexes[earlier.indexes.length - 1]][2]?.size;
  const ownSize = typeof size === 'string' ? size : undefined;

  const condition = `${reference(kind.tag)} == ${literal(kind.value)}`;
  text = leaveToKind(text, siblings, indexes.slice(0, -1), kind);
  const path = fieldPath('record', indexes);
  const name = unusedName(kind.name, namesOf(siblings));
  text = insertField(text, path, [name, [], { if: condition, size: ownSize, table: name === kind.name || kind.name }]);
  const isSized = (ownSize ?? payload?.[2]?.size) !== undefined;
  return { text: insertField(text, [...path, 1, 0], isSized ? ['data', 'bytes[*]'] : ['field1', 'u8']), path };
}

/** Asks for the tag of each record, in the layout as it would be with this length. */
export function tagProbe(typed: string, { tag, length }: Pick<NewKind, 'tag' | 'length'>): Omit<Probe, 'most'> {
  let text = withTag(typed, tag);
  if (length !== '' && kindsOf(outlineOf(text)).length === 0) text = withPayload(text, length);
  const outline = outlineOf(text);
  // With no length, a kind that is not described yet has its checksum in the wrong place.
  const record = payloadIndex(outline) < 0 ? withoutChecksum(outline) : outline.record;
  return { layout: { ...outline, record }, after: namesOf(record).indexOf(tag), expressions: [reference(tag)] };
}

function literal(value: string): string {
  return /^(-?(0x[\da-f]+|0b[01]+|\d+)|'.*'|".*")$/i.test(value) ? value : `'${value.replace(/['\\]/g, '\\$&')}'`;
}

function withTag(text: string, tag: string): string {
  const outline = outlineOf(text);
  if (namesOf(outline.record).includes(tag)) return text;
  const payload = payloadIndex(outline);
  return insertField(text, ['record', payload < 0 ? trailerIndex(outline) : payload], [tag, 'u8']);
}

/** Turns the record's bytes of varying length into a struct of that size, or adds such a struct. */
function withPayload(text: string, length: string): string {
  const outline = outlineOf(text);
  const index = payloadIndex(outline);
  const size = /^\d+$/.test(length) ? Number(length) : length;
  if (Array.isArray(outline.record[index]?.[1])) return setValue(text, ['record', index, 2, 'size'], size);
  const name = outline.record[index]?.[0] || unusedName('payload', namesOf(outline.record));
  const path = ['record', index < 0 ? trailerIndex(outline) : index];
  const struct: OutlineField = [name, [], { size }];
  const edited = index < 0 ? insertField(text, path, struct) : setValue(text, path, struct);
  return insertField(edited, [...path, 1, 0], ['rest', 'bytes[*]']);
}

/** A field that takes the bytes of all other kinds, such as one with `kind > 2`, must not take those of the new one too. */
function leaveToKind(text: string, siblings: OutlineField[], within: number[], { tag, value }: NewKind): string {
  return siblings.reduce((edited, field, index) => {
    const condition = String(field[2]?.if ?? '');
    const [, compared] = /([\w.]+|`[^`]+`)\s*(?:!=|[<>]=?)/.exec(condition) ?? [];
    if (isTable(field) || compared !== reference(tag) || !VARYING_BYTES.test(String(field[1]))) return edited;
    const before = /\|\||\bor\b|\?/i.test(condition) ? `(${condition})` : condition;
    const path = [...fieldPath('record', [...within, index]), 2, 'if'];
    return setValue(edited, path, `${before} && ${reference(tag)} != ${literal(value)}`);
  }, text);
}

/** The index of the record's field that takes a message's bytes whatever its kind, or -1. */
function payloadIndex({ record }: Outline): number {
  return record.findLastIndex((field) => !field[2]?.if && !isTable(field) && lengthOf(field) !== '');
}

function lengthOf([, type, options]: OutlineField): string {
  if (typeof type === 'string') return VARYING_BYTES.exec(type)?.[1].trim() ?? '';
  const holdsRest = type.some(([, inner]) => inner === 'bytes[*]');
  return options?.count === undefined && (holdsRest || typeof options?.size === 'string')
    ? String(options?.size ?? '')
    : '';
}

/** The index of the first of the checked fields that end the record, such as a checksum and an end mark. */
function trailerIndex({ record }: Outline): number {
  return Math.max(Math.min(1, record.length), record.findLastIndex(([, , options]) => !options?.check) + 1);
}
