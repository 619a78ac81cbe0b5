/** The ways from a row to the rows of other tables that it lies in, and that lie in it. */
import { rowsBetweenOffsets } from '../decode/navigation';
import { RecordTable } from '../decode/record-table';
import type { Table } from '../decode/table';
import type { RowLink } from '../protocol';
import { SummaryTable } from '../query/summary';

/** `offset` is that of the row's record. Children come first, and then the enclosing rows from the nearest outwards. */
export function linksOf(table: Table, row: number, offset: number): RowLink[] {
  if (table instanceof SummaryTable) {
    const filter = table.filterBehind(row);
    return filter === null ? [] : [{ relation: 'group', table: table.base.name, filter, first: 0, count: 0 }];
  }
  return table instanceof RecordTable ? [...childrenOf(table, row, offset), ...parentsOf(table, row, offset)] : [];
}

function childrenOf(table: RecordTable, row: number, offset: number): RowLink[] {
  const children = table.dataset.tables.filter(
    (other): other is RecordTable => other instanceof RecordTable && other.parent === table,
  );
  if (children.length === 0) return [];
  // One walk tells which of what may be hundreds of kinds the record has. A record of no bytes cannot be found so.
  const inRecord = rowsBetweenOffsets(table.stream, offset, offset + 1);
  return children
    .filter((child) => table.stream.plan.stride === 0 || inRecord(child.number).count > 0)
    .map((child): RowLink => ({ relation: 'children', table: child.name, ...child.rowsOf(row) }))
    .filter(({ count }) => count > 0);
}

function parentsOf(table: RecordTable, row: number, offset: number): RowLink[] {
  const { parent } = table;
  const first = table.parentRow(row);
  if (!parent || first === null) return [];
  const record = parent.kind === 'records' ? table.dataset.recordAt(offset) : null;
  const bytes = record ? { offset, length: record.length } : undefined;
  return [{ relation: 'parent', table: parent.name, first, count: 1, bytes }, ...parentsOf(parent, first, offset)];
}
