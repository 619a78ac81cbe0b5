/** Makes an object of each row of a batch, with a property for each column. */
import type { Batch } from '../decode/batch';
import { cellFormatter } from '../decode/cell-text';
import { RecordBatch } from '../decode/record-batch';
import { RecordTable } from '../decode/record-table';
import type { Table } from '../decode/table';
import { objectReader, type Tree } from '../decode/tree';
import type { Vector } from '../decode/vector';
import { valueReader } from '../struct/stored-values';

/** Takes a batch, and gives the function that reads its row at an index. */
export type RowReader = (batch: Batch) => (index: number) => Record<string, Tree>;

/** Reads stored values, with the types that decoders give them. */
export function valueRows(table: Table): RowReader {
  // The table of skipped bytes has no fields, only offsets, lengths and reasons.
  if (!(table instanceof RecordTable)) return textRows(table, true);
  const { columns, leaves } = table;
  const read = objectReader(columns.map(({ name, index }) => ({ name, read: valueReader(leaves[index]) })));
  return (batch) => {
    if (!(batch instanceof RecordBatch)) throw new Error('A table of fields has batches of records.');
    return (index) => {
      batch.select(index);
      return read(batch.frame);
    };
  };
}

/** Reads the text that the window shows for each cell. */
export function textRows({ columns }: Table, parsesNumbers = false): RowReader {
  let vectors: Vector[] = [];
  const fields = columns.map((column, i) => {
    const format = cellFormatter(column);
    const read = (index: number): string | null => format(vectors[i], index);
    const isParsed = parsesNumbers && column.storage === 'number';
    return { name: column.name, read: isParsed ? (index: number) => Number(read(index)) : read };
  });
  const read = objectReader<number>(fields);
  return (batch) => {
    vectors = columns.map((column) => batch.read(column));
    return read;
  };
}
