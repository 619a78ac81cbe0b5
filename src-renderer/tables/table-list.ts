import type { RowLink, TableEntry, TableStatus } from '../../src-main/protocol';
import { grouped, plural } from '../numbers';

export type ListedTable = TableEntry & TableStatus;

export function listedTables(entries: TableEntry[], statuses: TableStatus[]): ListedTable[] {
  return entries.map((entry, index) => ({ ...entry, ...(statuses.at(index) ?? { rows: 0, filtered: false }) }));
}

/** What a row of the table is, for a tooltip. */
export function describe({ name, kind, parent }: TableEntry): string {
  if (kind === 'records') return 'Every record, with the columns that are in no other table';
  if (kind === 'skipped') return 'The runs of bytes that are in no valid record';
  return parent && parent !== 'records' ? `${name}, within the rows of ${parent}` : name;
}

export function linkLabel({ relation, table, first, count }: RowLink): string {
  if (relation === 'children') return `${plural(count, 'row')} in ${table}`;
  return table === 'records' ? `Record ${grouped(first)}` : `Row ${grouped(first)} of ${table}`;
}

/** The innermost table that a field lies in, or is. */
export function tableHolding(
  tables: TableEntry[],
  section: TableEntry['section'],
  indexes: number[],
): TableEntry | undefined {
  return tables
    .filter((table) => table.kind !== 'skipped' && table.section === section)
    .filter(({ field }) => field.every((index, depth) => indexes[depth] === index))
    .sort((a, b) => b.field.length - a.field.length)[0];
}
