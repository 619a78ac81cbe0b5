import type { RowLink, TableEntry, TableStatus } from '../../src-main/protocol';
import { grouped, plural } from '../numbers';
import { describeSummary } from '../summary/actions';

export interface ListedTable extends TableEntry, TableStatus {
  /** The table that it lies in, unless that is only the records'. */
  within: string | null;
}

export function listedTables(entries: TableEntry[], statuses: TableStatus[]): ListedTable[] {
  const ofFields = new Set(entries.filter(({ kind }) => kind === 'field').map(({ name }) => name));
  return entries.map((entry, index) => ({
    ...entry,
    ...(statuses.at(index) ?? { rows: 0, filtered: false }),
    within: entry.parent !== null && ofFields.has(entry.parent) ? entry.parent : null,
  }));
}

/** What a row of the table is, for a tooltip. */
export function describe({ name, kind, within, summary }: ListedTable): string {
  if (summary) return describeSummary(summary);
  if (kind === 'records') return 'Every record, with the columns that are in no other table';
  if (kind === 'skipped') return 'The runs of bytes that are in no valid record';
  return within ? `${name}, within the rows of ${within}` : name;
}

export function linkLabel({ relation, table, first, count, bytes }: RowLink): string {
  if (relation === 'group') return `Rows of this group in ${table}`;
  if (relation === 'children') return `${plural(count, 'row')} in ${table}`;
  return bytes ? `Record ${grouped(first)}` : `Row ${grouped(first)} of ${table}`;
}

/** The innermost table that a field lies in, or is. */
export function tableHolding(
  tables: TableEntry[],
  section: TableEntry['section'],
  indexes: number[],
): TableEntry | undefined {
  return tables
    .filter((table) => table.kind !== 'skipped' && table.kind !== 'summary' && table.section === section)
    .filter(({ field }) => field.every((index, depth) => indexes[depth] === index))
    .sort((a, b) => b.field.length - a.field.length)[0];
}
