/** The pieces of a struct from which tables are made. */
import { BytegridError } from '../../messages/errors';
import type { Descriptor, Field, FieldOptions, Layout } from '../../layout/format';
import { RECORDS, SKIPPED } from '../../layout/table-names';
import { didYouMean, quoted } from '../../messages/wording';
import type { Assumed } from '../assumption';
import type { Describer } from '../describe';
import { listed } from '../notes';
import { type Composite, extentOf, namedMembers, type PlacedMember, resolve, type Scalar } from '../types';

export interface Tables {
  layout: Pick<Layout, 'record' | 'size' | 'invalid'>;
  assumed: Assumed;
}

/** A whole-number field, which may be inside nested structs. Its `bitOffset` is from the start of the record. */
export interface NumberField extends PlacedMember {
  readonly name: string;
  readonly path: string;
  readonly scalar: Scalar;
}

const DEEPEST_NUMBER = 2;
const MOST_NUMBERS = 500;

export function numberFields(composite: Composite): NumberField[] {
  const fields: NumberField[] = [];
  const visit = (outer: Composite, prefix: string, base: number, depth: number): void => {
    for (const member of namedMembers(outer)) {
      if (fields.length >= MOST_NUMBERS) return;
      const type = resolve(member.type, member.place);
      const path = prefix + member.name;
      const bitOffset = base + member.bitOffset;
      if (type.kind === 'integer' && type.size <= 8) fields.push({ ...member, path, bitOffset, scalar: type });
      else if (type.kind === 'composite' && !type.union && depth < DEEPEST_NUMBER) {
        visit(type, `${path}.`, bitOffset, depth + 1);
      }
    }
  };
  visit(composite, '', 0, 0);
  return fields;
}

/** The item that a user named, or a usage error. `what` is its kind, as in "whole-number field". */
export function chosen<T>(items: ReadonlyMap<string, T>, name: string, what: string): T {
  const item = items.get(name);
  if (item !== undefined) return item;
  const known = [...items.keys()];
  const choices = known.length > 0 ? ` The choices are ${listed(known, 20)}.` : '';
  throw new BytegridError('usage', `There is no ${what} named ${quoted(name)}.${didYouMean(name, known)}${choices}`);
}

export function numberField(composite: Composite, path: string): NumberField {
  return chosen(new Map(numberFields(composite).map((field) => [field.path, field])), path, 'whole-number field');
}

/** Gives the offset of the first bit after a member. */
export function endOf({ bitOffset, width, type, place }: PlacedMember): number {
  return bitOffset + (width ?? extentOf(type, place).size * 8);
}

export function endByte(members: readonly PlacedMember[]): number {
  return members.reduce((end, member) => Math.max(end, Math.ceil(endOf(member) / 8)), 0);
}

/** Describes some members of a struct as if they were all of it, and it ran from the byte `from` up to `to`. */
export function describePart(
  describer: Describer,
  whole: Composite,
  members: readonly PlacedMember[],
  from: number,
  to: number,
): Descriptor {
  const moved = members.map((member) => ({ ...member, bitOffset: member.bitOffset - from * 8 }));
  return describer.describe({ ...whole, members: moved, size: to - from });
}

/** Adds options to the field at a path. */
export function withOptions(fields: Descriptor, path: string, more: FieldOptions): Descriptor {
  const [first, ...rest] = path.split('.');
  return fields.map((field): Field => {
    const [name, type, ...options] = field;
    if (name !== first) return field;
    if (rest.length > 0 && Array.isArray(type)) return [name, withOptions(type, rest.join('.'), more), ...options];
    return [name, type, { ...options[0], ...more }];
  });
}

/** Writes a path as a reference in an expression. */
export function reference(path: string): string {
  const isPlain = (name: string): boolean => /^[A-Za-z_]\w*$/.test(name) && !/^(?:and|or|not|true|false)$/i.test(name);
  return path
    .split('.')
    .map((name) => (isPlain(name) ? name : `\`${name}\``))
    .join('.');
}

/** A name for a table that no field of the record and no other table has. It is added to `taken`. */
export function freeName(wanted: string, taken: Set<string>): string {
  let name = wanted.slice(wanted.lastIndexOf(':') + 1);
  while (taken.has(name) || name === RECORDS || name === SKIPPED) name += '_';
  taken.add(name);
  return name;
}
