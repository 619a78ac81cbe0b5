/** What the bytes of a file belong to: cells of any of its tables, the header's values, or no valid record. */
import { firstWhere } from '../decode/arrays';
import type { Batch } from '../decode/batch';
import type { Dataset } from '../decode/dataset';
import { rowsBetweenOffsets } from '../decode/navigation';
import { RecordTable } from '../decode/record-table';
import type { RowRange, Table } from '../decode/table';
import type { Column } from '../layout/column';
import type { ByteMark, ByteRange, Flaw, Location } from '../protocol';

/** A record with more rows than this in one table is searched for those that have the bytes. */
const MOST_ROWS_READ = 2048;

/** Where several tables have a cell on the same bytes, only the `shown` table's is given, or else the first one's. */
export function marksIn(shown: Table, from: number, to: number): ByteMark[] {
  const marks = new Map<string, ByteMark>();
  const add = (table: string | null, batch: Batch, index: number, column: Column): void => {
    const span = batch.span(column, index);
    if (!span?.length || span.offset >= to || span.offset + span.length <= from) return;
    const key = `${span.offset} ${span.length}`;
    const row = table === null ? null : batch.row(index);
    if (!marks.has(key))
      marks.set(key, { ...span, table, row, column: column.index, name: column.name, field: [...column.field] });
  };
  for (const { table, rows } of rowsIn(shown, from, to)) {
    for (const batch of table.batches(narrowed(table, rows, from, to))) {
      for (let i = 0; i < batch.count; i++) for (const column of table.columns) add(table.name, batch, i, column);
    }
  }
  for (const { batch, column } of shown.dataset.header.values) add(null, batch, 0, column);
  return [...marks.values()];
}

export function flawsIn(dataset: Dataset, from: number, to: number): Flaw[] {
  const flaws: Flaw[] = gapsIn(dataset, from, to).map((gap) => ({ ...gap, kind: 'skipped' }));
  for (const table of new Set([dataset.records, ...dataset.tables])) {
    if (!(table instanceof RecordTable) || table.parent) continue;
    const invalid: number[] = [];
    for (const batch of table.batches(table.rowsAt(from, to))) {
      for (let i = 0; i < batch.count; i++) if (!batch.valid(i)) invalid.push(batch.offset(i));
    }
    for (const offset of invalid)
      flaws.push({ offset, length: dataset.recordAt(offset)?.length ?? 0, kind: 'invalid' });
  }
  return flaws;
}

/** The cell that has a byte. For a byte in none, such as padding or a hidden field, it is a row of the same record. */
export function ownerOf(shown: Table, offset: number): Omit<Location, 'position' | 'offset'> {
  const cell = marksIn(shown, offset, offset + 1).find(({ table }) => table !== null);
  if (cell) return { table: cell.table, row: cell.row, column: cell.column };
  const [found] = rowsIn(shown, offset, offset + 1);
  if (!found) return { table: null, row: null, column: null };
  return { table: found.table.name, row: narrowed(found.table, found.rows, offset, offset + 1).first, column: null };
}

/** The record that holds a byte, or else the last one before it. */
export function recordNear(dataset: Dataset, offset: number): ByteRange | null {
  const [gap] = gapsIn(dataset, offset, offset + 1);
  const before = Math.min(gap?.offset ?? offset, dataset.records?.stream.reached ?? 0) - 1;
  const record = dataset.recordAt(offset) ?? dataset.recordAt(before);
  return record && { offset: record.offset, length: record.length };
}

/** The rows of each listed table whose records have some of the bytes, those of the shown table first. */
function rowsIn(shown: Table, from: number, to: number): { table: Table; rows: RowRange }[] {
  const { dataset } = shown;
  const ofStreams = new Map(dataset.streams.map((stream) => [stream, rowsBetweenOffsets(stream, from, to)]));
  return [...new Set([shown, ...dataset.tables])].flatMap((table) => {
    const rows = table instanceof RecordTable ? ofStreams.get(table.stream)?.(table.number) : table.rowsAt(from, to);
    return rows?.count ? [{ table, rows }] : [];
  });
}

function gapsIn({ tables }: Dataset, from: number, to: number): ByteRange[] {
  const skipped = tables.find(({ kind }) => kind === 'skipped');
  if (!skipped) return [];
  const gaps: (ByteRange | null)[] = [];
  for (const batch of skipped.batches(skipped.rowsAt(from, to))) {
    for (let i = 0; i < batch.count; i++) gaps.push(batch.span(skipped.columns[0], i));
  }
  return gaps.filter((gap) => gap !== null);
}

/**
 * Narrows a long run of rows to those that reach the bytes. Rows lie in the order of the file, though what they point
 * at may not.
 */
function narrowed(table: Table, rows: RowRange, from: number, to: number): RowRange {
  if (rows.count <= MOST_ROWS_READ) return rows;
  const columns = table.columns.filter(({ index }) => !table.leaves?.[index]?.pointer);
  const endOf = (row: number): number => {
    const [batch] = table.batches({ first: rows.first + row, count: 1 });
    const spans = columns.map((column) => batch.span(column, 0));
    return spans.reduce((end, span) => Math.max(end, span ? span.offset + span.length : 0), 0);
  };
  const [first, last] = [from, to].map((edge) =>
    Math.min(
      rows.count - 1,
      firstWhere(rows.count, (row) => endOf(row) > edge),
    ),
  );
  return { first: rows.first + first, count: last - first + 1 };
}
