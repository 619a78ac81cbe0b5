/** Finds the struct of a layout in which a byte of the file lies. */
import type { FieldInfo } from '../../../src-main/protocol';
import { repeats } from '../field-facts';
import type { OutlineField, Section } from '../outline';

/** Bytes of a struct, counted from its start. */
export interface Span {
  offset: number;
  size: number;
}

/** A byte's place in a layout. */
export interface Spot {
  section: Section;
  /** The struct, as its index at each level of nesting. There are none for the record or the header itself. */
  within: number[];
  /** The byte's offset in the struct. */
  offset: number;
  /** Where each of the struct's fields lies, or null if that is not known. */
  spans: (Span | null)[];
  /** The bytes that the struct takes, or infinity if nothing is known to bound it. */
  room: number;
  /** Whether offsets count from a field whose own place varies, so that `at` cannot give them. */
  floats: boolean;
}

/** The fields of a record, a header or a struct, with the places that the table on show has for them. */
export interface Struct {
  section: Section;
  within: number[];
  fields: OutlineField[];
  infos: FieldInfo[];
  room: number;
  /** Whether nothing is described after it yet, so that it and the struct that ends it may grow. */
  isOpen?: boolean;
}

/** A cell near the byte. Its offset is in the file. */
export interface Landmark extends Span {
  field: number[];
}

/** Finds a byte's place in a struct. Gives null if the byte lies where fields have no fixed places. */
export function spotAt(struct: Struct, offset: number): Spot | null {
  const spans = spansOf(struct);
  const index = spans.findIndex((span) => span && holds(span, offset));
  const spot = { section: struct.section, within: struct.within, offset, spans, room: struct.room, floats: false };
  if (index < 0) {
    const firstUnknown = spans.indexOf(null);
    const knownUpTo = firstUnknown < 0 ? struct.room : (struct.infos[firstUnknown].offset ?? 0);
    return offset >= 0 && offset < knownUpTo ? spot : null;
  }
  if (!Array.isArray(struct.fields[index][1])) return spot;
  const inner = structIn(struct, index);
  return spotAt(inner, (offset - (spans[index] as Span).offset) % inner.room);
}

/** Finds the byte at this offset of the file by a cell of the same struct, whose place in the file is known. */
export function spotNear(root: Struct, landmark: Landmark, offset: number): Spot | null {
  const struct = landmark.field.slice(0, -1).reduce(structIn, root);
  const index = landmark.field[landmark.field.length - 1];
  const field = struct.fields.at(index);
  if (!field || repeats(field) || field[2]?.from !== undefined) return null;
  const own = struct.infos[index].offset;
  const inStruct = offset - landmark.offset + (own ?? 0);
  if (!holds(landmark, offset)) return own === null ? null : spotAt(struct, inStruct);
  const spans = own === null ? struct.fields.map(() => null) : spansOf(struct);
  spans[index] = { offset: own ?? 0, size: landmark.size };
  const { section, within, room } = struct;
  return { section, within, offset: inStruct, spans, room, floats: own === null };
}

/** Gives the struct that is field `index` of another. For an array of structs, it is one element. */
export function structIn({ section, within, fields, infos, isOpen }: Struct, index: number): Struct {
  const [, type, options] = fields[index];
  const { size, fields: innerInfos = [] } = infos[index];
  const inner = { section, within: [...within, index], fields: Array.isArray(type) ? type : [], infos: innerInfos };
  const count = options?.count ?? 1;
  // Kinds of message may follow a struct with a condition, but are not there when it is.
  const isLast = fields.slice(index + 1).every(([, , later]) => options?.if !== undefined && later?.if !== undefined);
  if (isOpen && isLast && count === 1 && options?.size === undefined) return { ...inner, room: Infinity, isOpen };
  if (size !== null && typeof count === 'number' && count > 0) return { ...inner, room: size / count };
  if (typeof options?.size === 'number') return { ...inner, room: options.size };
  // What follows its last field may be another field of the record, so it is only known to reach that far.
  const ends = spansOf(inner).map((span) => (span ? span.offset + span.size : Infinity));
  return { ...inner, room: Math.max(0, ...ends) };
}

function spansOf({ fields, infos }: Pick<Struct, 'fields' | 'infos'>): (Span | null)[] {
  return fields.map(([, type, options], index) => {
    const { offset, size } = infos[index];
    if (type === 'calc' || options?.from !== undefined) return { offset: 0, size: 0 };
    return offset === null || size === null || options?.if !== undefined ? null : { offset, size };
  });
}

function holds({ offset, size }: Span, byte: number): boolean {
  return byte >= offset && byte < offset + size;
}
