/**
 * Makes a field of some bytes, and leaves every other field where it is. Bytes that are not described yet make way for
 * it. A field of just those bytes gets the new type. Any other field that it overlaps stays, and they share the bytes.
 */
import type { LayoutPath } from '../../../src-main/protocol';
import { namesOf, repeats, unusedName } from '../field-facts';
import { fieldPath, freeName, outlineOf, valueAt, type Outline, type OutlineField, type Settings } from '../outline';
import { insertField, removeField, setValue } from '../text-edits';
import { structIn, type Span, type Spot, type Struct } from './spot';

export interface NewField {
  type: string;
  options?: Settings;
  size: number;
}

export type Placed = { text: string; path: LayoutPath } | { problem: string };

/** The options that still hold when a field gets another type. */
const LASTING = ['at', 'if', 'check', 'hidden', 'unit', 'note'];
/** A field with one of these options has been given its place or its part on purpose. */
const DELIBERATE = ['at', 'if', 'check', 'from', 'table', 'count'];
const RAW = /^\s*(bytes|pad)\s*\[(.+)\]\s*$/i;

/** A field to be made among the fields of one struct. */
interface Request extends Spot {
  outline: Outline;
  fields: OutlineField[];
  field: OutlineField;
  end: number;
  /** The fields that hold some of its bytes, in their order. */
  overlapped: (Span & { index: number })[];
}

/** `fields` take the place of `count` others from `index` on. `made` is the one that the user asked for. */
interface Change {
  index: number;
  count: number;
  fields: OutlineField[];
  made: OutlineField;
}

/** `root` is the record or the header that the spot lies in. */
export function placeField(typed: string, root: Struct, spot: Spot, wanted: NewField): Placed {
  const { offset, spans } = spot;
  const end = offset + wanted.size;
  if (end > spot.room) return { problem: `These bytes run past the end of the ${nameOf(root, spot)}.` };
  const outline = outlineOf(typed);
  const isNatural = outline.align === 'natural';
  const { fields } = spot.within.reduce(structIn, root);
  const options = { ...wanted.options, ...(isNatural && !spot.floats && { at: offset }) };
  const field = tuple(freeName(fields, 'field'), wanted.type, options);
  const overlapped = spans.flatMap((span, index) =>
    span && span.size > 0 && span.offset < end && endOf(span) > offset ? [{ index, ...span }] : [],
  );
  const request = { ...spot, outline, fields, field, end, overlapped };
  const change = append(request) ?? retype(request) ?? carve(request) ?? overlay(request);
  if (!change) {
    return { problem: 'These bytes reach into fields whose place varies from record to record. Select fewer of them.' };
  }

  const pathOf = (n: number): LayoutPath => fieldPath(spot.section, [...spot.within, change.index + n]);
  let text = isNatural ? pinStructs(typed, root, spot.within) : typed;
  // A field that is written over keeps its comments.
  change.fields.forEach((each, n) => (text = (n < change.count ? setValue : insertField)(text, pathOf(n), each)));
  for (let n = change.fields.length; n < change.count; n++) text = removeField(text, pathOf(change.fields.length));
  if (change.count === 0 && change.index < fields.length) {
    // The field after one with `at` would start where that ends.
    text = setValue(text, [...pathOf(change.fields.length), 2, 'at'], spans[change.index]?.offset);
  }
  return { text, path: pathOf(change.fields.indexOf(change.made)) };
}

/** Places a field whose bytes come after all of the struct's fields. */
function append({ spans, offset, fields, field }: Request): Change | null {
  const gap = offset - endOf(spans.at(-1));
  if (!endsWithLast(spans) || gap < 0) return null;
  return { index: fields.length, count: 0, fields: [...raw(fields, 'pad', 0, gap), field], made: field };
}

/** Places a field over just the bytes of one other, which keeps its name. */
function retype({ overlapped, offset, end, fields, field }: Request): Change | null {
  const [only] = overlapped;
  if (overlapped.length !== 1 || only.offset !== offset || endOf(only) !== end) return null;
  if (!isRetypable(fields[only.index])) return null;
  const [name, , options = {}] = fields[only.index];
  const lasting = Object.fromEntries(Object.entries(options).filter(([key]) => LASTING.includes(key)));
  const made = tuple(name, String(field[1]), { ...lasting, ...field[2] });
  return { index: only.index, count: 1, fields: [made], made };
}

/** Places a field in neighbouring fields that are not described yet. What is left of those stays before and after. */
function carve({ outline, overlapped, spans, offset, end, fields, field }: Request): Change | null {
  const first = overlapped.at(0);
  const last = overlapped.at(-1);
  if (!first || !last || first.offset > offset) return null;
  const isRun = overlapped.every(
    (span, n) => n === 0 || (span.index === first.index + n && span.offset === endOf(overlapped[n - 1])),
  );
  const lastField = fields[last.index];
  const mayGrow = endsWithLast(spans) && last.index === fields.length - 1 && !varies(lastField);
  if (!isRun || (endOf(last) < end && !mayGrow)) return null;
  if (!overlapped.every((span) => isUndescribed(outline, fields[span.index], span))) return null;

  const before = raw(fields, fields[first.index][1], first.offset, offset - first.offset);
  // Alignment may have put the first of them after a gap, which raw bytes would close.
  if (before.length > 0 && field[2]?.at !== undefined) before[0][2] = { at: first.offset };
  const rest = varies(lastField)
    ? withVaryingRest(field, lastField, last, offset, end)
    : [field, ...raw([...fields, ...before], lastField[1], end, endOf(last) - end)];
  return { index: first.index, count: overlapped.length, fields: [...before, ...rest], made: rest[0] };
}

/** Places a field over any other bytes whose place is fixed. It goes before the first field that reaches them. */
function overlay({ floats, overlapped, spans, offset, end, fields, field }: Request): Change | null {
  const reachesUnknown = spans.includes(null) && !spans.some((span) => endOf(span) >= end);
  if (floats || reachesUnknown || overlapped.some(({ index }) => varies(fields[index]))) return null;
  const next = spans.findIndex((span) => span && span.size > 0 && endOf(span) > offset);
  const made = tuple(field[0], String(field[1]), { ...field[2], at: offset });
  return { index: next < 0 ? fields.length : next, count: 0, fields: [made], made };
}

/** Whether every field's place is known, and none reaches further than the last. */
function endsWithLast(spans: Spot['spans']): boolean {
  return spans.every((span) => span && endOf(span) <= endOf(spans.at(-1)));
}

function endOf(span: Span | null | undefined): number {
  return span ? span.offset + span.size : 0;
}

function tuple(name: string, type: string, options: Settings): OutlineField {
  return Object.keys(options).length > 0 ? [name, type, options] : [name, type];
}

function nameOf(root: Struct, { section, within }: Spot): string {
  if (within.length === 0) return section;
  return `struct “${within.slice(0, -1).reduce(structIn, root).fields[within[within.length - 1]][0]}”`;
}

/** What is left of a field that has made way: padding stays padding, and anything else stays in sight. */
function raw(siblings: OutlineField[], was: OutlineField[1], offset: number, size: number): OutlineField[] {
  if (size <= 0) return [];
  if (/^\s*pad/i.test(String(was))) return [['', `pad[${size}]`]];
  return [[unusedName(`bytes_${offset}`, namesOf(siblings)), `bytes[${size}]`]];
}

/** The new field, and what is left of bytes whose length varies. Text that reaches their end varies with them. */
function withVaryingRest(field: OutlineField, was: OutlineField, span: Span, from: number, to: number): OutlineField[] {
  const [, base, length] = RAW.exec(String(was[1])) ?? [];
  const less = (bytes: number): string => {
    if (length === '*' || bytes === 0) return length;
    const [, whole = /^[\w.]+$/.test(length) ? length : `(${length})`, taken = 0] =
      /^([\w.]+) - (\d+)$/.exec(length) ?? [];
    return `${whole} - ${Number(taken) + bytes}`;
  };
  const reachesEnd = to === endOf(span);
  const stretchy = /^(char|bytes)\[/.exec(String(field[1]))?.[1];
  if (reachesEnd && stretchy && from >= span.offset) {
    return [field.with(1, `${stretchy}[${less(from - span.offset)}]`) as OutlineField];
  }
  if (reachesEnd && length === '*') return [field];
  return [field, was.with(1, `${base}[${less(to - span.offset)}]`) as OutlineField];
}

function varies([, type]: OutlineField): boolean {
  return typeof type === 'string' && /\[.*[^\d\s\][].*\]|cstring|leb/i.test(type);
}

function isRetypable(field: OutlineField): boolean {
  const [, type] = field;
  return typeof type === 'string' && !RAW.test(type) && !type.includes(':') && !repeats(field) && !varies(field);
}

/** Padding, raw bytes, and fields that still have the name that a guess or the editor gave them. */
function isUndescribed(outline: Outline, field: OutlineField, { offset }: Span): boolean {
  const [name, type, options = {}] = field;
  if (typeof type !== 'string' || DELIBERATE.some((key) => key in options) || isUsed(outline, name)) return false;
  const isUnnamed = /^field\d+$/.test(name) || new RegExp(`^[a-z]+_${offset}$`).test(name);
  return RAW.test(type) || (isUnnamed && !type.includes(':') && !varies(field));
}

/** Whether some expression may name the field. */
function isUsed({ header = [], record, start, end, count, size }: Outline, name: string): boolean {
  const expressions = (fields: OutlineField[]): unknown[] =>
    fields.flatMap(([, type, { note: _note, unit: _unit, ...options } = {}]) => [
      ...(Array.isArray(type) ? expressions(type) : [type.replace(/^[^[]*/, '')]),
      ...Object.values(options),
    ]);
  return [start, end, count, size, ...expressions([...header, ...record])].some(
    (value) => name !== '' && typeof value === 'string' && value.split(/\W+/).includes(name),
  );
}

/**
 * Writes down the places and sizes of the enclosing structs, since with natural alignment they follow from the widest
 * field.
 */
function pinStructs(typed: string, root: Struct, within: number[]): string {
  const pin = (text: string, path: LayoutPath, value: number | null): string =>
    Number.isFinite(value) && valueAt(outlineOf(text), path) === undefined ? setValue(text, path, value) : text;
  let text = pin(typed, [root.section === 'record' ? 'size' : 'start'], root.room);
  within.reduce((outer, index) => {
    const struct = structIn(outer, index);
    const options = [...fieldPath(root.section, struct.within), 2];
    text = pin(pin(text, [...options, 'at'], outer.infos[index].offset), [...options, 'size'], struct.room);
    return struct;
  }, root);
  return text;
}
