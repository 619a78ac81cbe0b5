/** A descriptor's fields, each with what it inherits from the structs that enclose it. */
import { alignmentOf } from './base-types';
import type { Amount, Descriptor, Field, FieldOptions, Layout } from './format';
import type { FieldContext, Appearances } from './scalar';
import type { LayoutLocation } from './location';
import { holdsTable, isTable, tableNameOf } from './table-names';
import { parseType, type FieldType } from './types';

/** A field or one of its elements: the type of its values, inside any arrays that are left. */
export interface Item extends FieldContext {
  name: string;
  type: FieldType | Descriptor;
  /** The counts of the arrays, the outermost first. */
  counts: { amount: Amount; location: LayoutLocation }[];
  field: number[];
  hidden: boolean;
  depth: number;
  /** The name of the table that the field makes. Its elements have none. */
  table: string | null;
  /** A field's elements share this, as they are all shown in the same way. */
  shared: { appearances?: Appearances };
}

export type Inherited = Pick<Item, 'endian' | 'field' | 'unused' | 'hidden' | 'depth'>;

/** A member of a struct or array that is yet to be placed. */
export interface Entry {
  name: string;
  path: string;
  item: Item;
  /** Gives the options that place a field but not its elements: `at`, `bit`, `from` and `if`. */
  placing: FieldOptions;
}

export function outermost(layout: Layout): Inherited {
  return { endian: layout.endian ?? 'little', field: [], unused: false, hidden: false, depth: 0 };
}

/** `location` is that of the descriptor, and `prefix` the path of its struct with the dot. */
export function entryOf(
  field: Field,
  index: number,
  location: LayoutLocation,
  outer: Inherited,
  prefix: string,
): Entry {
  const [name, written, options = {}] = field;
  const here = location.at(index).asField(prefix + name);
  const type = typeof written === 'string' ? parseType(written) : written;
  const endian = options.endian ?? (Array.isArray(type) ? undefined : type.endian);
  const counts = [
    ...(options.count === undefined ? [] : [{ amount: options.count, location: here.at(2).at('count') }]),
    ...(Array.isArray(type) ? [] : type.dimensions.map((amount) => ({ amount, location: here.at(1) }))),
  ];
  const table = isTable(field) ? tableNameOf(field) : null;
  const isPadding = !Array.isArray(type) && type.base.kind === 'pad';
  const item: Item = {
    name,
    type,
    options,
    counts,
    table,
    location: here,
    field: [...outer.field, index],
    shared: {},
    unused: outer.unused,
    depth: outer.depth,
    endian: endian ?? outer.endian,
    hidden: table === null && (outer.hidden || options.hidden === true || isPadding),
  };
  return { name, path: prefix + name, item, placing: options };
}

/** Takes the outermost array off an item. */
export function elementOf(item: Item): Item {
  return { ...item, counts: item.counts.slice(1), depth: item.depth + 1, table: null };
}

export function hasTableWithin({ type }: Item): boolean {
  return Array.isArray(type) && holdsTable(type);
}

const alignments = new WeakMap<Descriptor, number>();

/** Gives a type's natural alignment. A field with `from` lies elsewhere, so it does not count towards its struct's. */
export function naturalAlignment(type: FieldType | Descriptor): number {
  if (!Array.isArray(type)) return alignmentOf(type.base);
  const ofField = ([, inner, options]: Field): number =>
    options?.from === undefined ? naturalAlignment(typeof inner === 'string' ? parseType(inner) : inner) : 1;
  const align = alignments.get(type) ?? type.reduce((most, field) => Math.max(most, ofField(field)), 1);
  alignments.set(type, align);
  return align;
}
