/** A descriptor flattened to the rows of the field list. */
import type { FieldInfo, LayoutPath } from '../../src-main/protocol';
import { fieldPath, startsWith, type OutlineField, type Section } from './outline';

export interface FieldRow {
  /** The indexes of the field's path, joined by dots. */
  key: string;
  indexes: number[];
  path: LayoutPath;
  /** The field is null for the row that ends a struct, whose path is the place after the last field. */
  field: OutlineField | null;
  siblings: OutlineField[];
  info: FieldInfo | undefined;
}

/** `infos` may be from an earlier table, so a struct takes them only while it has as many fields. */
export function fieldRows(
  section: Section,
  fields: OutlineField[],
  infos: FieldInfo[] | undefined,
  folded: ReadonlySet<string>,
): FieldRow[] {
  const rows: FieldRow[] = [];
  const walk = (siblings: OutlineField[], known: FieldInfo[] | undefined, parent: number[]): void => {
    for (let index = 0; index <= siblings.length; index++) {
      const indexes = [...parent, index];
      const key = indexes.join('.');
      const field = siblings.at(index) ?? null;
      const info = known?.length === siblings.length ? known[index] : undefined;
      rows.push({ key, indexes, path: fieldPath(section, indexes), field, siblings, info });
      if (Array.isArray(field?.[1]) && !folded.has(key)) walk(field[1], info?.fields, indexes);
    }
  };
  walk(fields, infos, []);
  return rows;
}

/** The row that a field goes before when it moves one step, which may take it into or out of an open struct. */
export function stepTarget(rows: FieldRow[], index: number, direction: 1 | -1): FieldRow | undefined {
  if (direction < 0) return rows[index - 1];
  let next = index + 1;
  while (startsWith(rows[next].path, rows[index].path)) next++;
  return rows[next + 1];
}

/** The innermost field in the list that holds the value at `path`. */
export function rowHolding(rows: FieldRow[], path: LayoutPath | undefined): FieldRow | undefined {
  return path && rows.findLast((row) => row.field && startsWith(path, row.path));
}

const LONGEST_HINT = 9;

/** The option that says most about a field, in a word or two. A long value gives way to a word for it. */
export function optionHint([, , options = {}]: OutlineField): string {
  const { hidden, count, time, unit, scale, display, encoding, value, at } = options;
  const short = (text: unknown, word: string): string => (String(text).length > LONGEST_HINT ? word : String(text));
  if (options.table) return 'table';
  if (options.check !== undefined) return 'checked';
  if (hidden) return 'hidden';
  if (count !== undefined) return short(`[${count}]`, 'repeats');
  if (time) return short(time, 'time');
  if (options.enum) return 'enum';
  if (options.flags) return 'flags';
  if (scale !== undefined) return short(`× ${scale}`, 'scaled');
  if (value !== undefined) return short(`= ${value}`, 'formula');
  if (unit !== undefined) return short(unit, 'unit');
  if (display !== undefined) return short(display, 'display');
  if (encoding !== undefined) return short(encoding, 'encoded');
  return at === undefined ? short(Object.keys(options)[0] ?? '', 'options') : short(`at ${at}`, 'placed');
}

export type RowAction =
  'previous' | 'next' | 'move-up' | 'move-down' | 'options' | 'fold' | 'insert' | 'duplicate' | 'remove';
