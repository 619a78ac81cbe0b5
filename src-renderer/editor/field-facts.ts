/** What can be told of a field from its tuple alone, whatever mistakes the rest of the layout has. */
import type { Outline, OutlineField } from './outline';

/** The byte orders that a type's suffix can give. */
export type PlainOrder = 'little' | 'big';

const UNSIGNED = /^(?:u|uint)(8|16|24|32|40|48|56|64)(?:_t)?(le|be)?$/i;
const NOT_AN_ARRAY = /^\s*(char|bytes|pad|packed|zoned|number|bcd|hex|pstring)\s*\[/i;

/** The size and byte order of a plain unsigned integer. The order is undefined where it is the layout's. */
export function unsignedOf([, type, options]: OutlineField): { size: number; endian?: PlainOrder } | null {
  const [, bits, suffix] = (typeof type === 'string' && UNSIGNED.exec(type.trim())) || [];
  if (!bits || options?.count !== undefined) return null;
  const given = suffix?.toLowerCase() ?? options?.endian;
  const endian =
    given === 'be' || given === 'big' ? 'big' : given === 'le' || given === 'little' ? 'little' : undefined;
  return { size: Number(bits) / 8, endian };
}

export function isInteger([, type, options]: OutlineField): boolean {
  return typeof type === 'string' && /^\s*([ui]\d|u?int|[us]leb)[^[]*$/i.test(type) && options?.count === undefined;
}

export function repeats([, type, options]: OutlineField): boolean {
  return options?.count !== undefined || (typeof type === 'string' && type.includes('[') && !NOT_AN_ARRAY.test(type));
}

export function isTable([, , options]: OutlineField): boolean {
  return Boolean(options?.table);
}

export function canBeTable(field: OutlineField): boolean {
  return Array.isArray(field[1]) || repeats(field);
}

export function tableNameOf([name, , options]: OutlineField): string {
  return typeof options?.table === 'string' ? options.table.trim() : name;
}

/** The names of the fields' tables, and then that of the records' own. */
export function tableNames({ header = [], record, table }: Outline): string[] {
  const within = (fields: OutlineField[]): string[] =>
    fields.flatMap((field) => [
      ...(isTable(field) ? [tableNameOf(field)] : []),
      ...(Array.isArray(field[1]) ? within(field[1]) : []),
    ]);
  const own = record.length > 0 ? [typeof table === 'string' ? table : 'records'] : [];
  return [...within(header), ...within(record), ...own];
}

/** The names that a new table cannot have. */
export function takenTableNames(outline: Outline): string[] {
  return [...tableNames(outline), 'records', 'skipped'];
}

/** The order of the two bytes of a 16-bit word. */
export function endianOf({ endian }: { endian?: unknown; record?: unknown }): PlainOrder {
  return endian === 'big' || endian === 'cdab' ? 'big' : 'little';
}

/** A number's type, with a suffix only where its byte order is not the layout's. */
export function withOrder(type: string, endian: PlainOrder, outline: Outline | null): string {
  return endian === (outline?.endian ?? 'little') || /^[ui]8$/.test(type)
    ? type
    : type + (endian === 'big' ? 'be' : 'le');
}

/** A field's name as an expression has it. */
export function reference(name: string): string {
  const isPlain = /^[a-z_]\w*$/i.test(name) && !/^(and|or|not|in|true|false|header)$/i.test(name);
  return isPlain ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** `wanted`, or else the first of `wanted2`, `wanted3` and so on that is not taken. */
export function unusedName(wanted: string, taken: Iterable<string>): string {
  const names = new Set(taken);
  let name = wanted;
  for (let number = 2; names.has(name); number++) name = wanted + number;
  return name;
}

export function namesOf(fields: OutlineField[]): string[] {
  return fields.map(([name]) => name);
}
