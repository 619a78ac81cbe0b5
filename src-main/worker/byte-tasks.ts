/** Bytes for the screen, and what they belong to. */
import type { Batch } from '../decode/batch';
import type { Table } from '../decode/table';
import { guess } from '../formats/guess';
import type { Task } from '../jobs/job';
import type { Column } from '../layout/column';
import type { ByteMark, BytePage, ByteRange, Guesses, Location } from '../protocol';
import { readBytes } from '../source/source';
import { probeTask } from './probe';
import { interpretTask } from './readings';

export const bytesTask: Task<{ offset: number; length: number; marks: boolean }, Omit<BytePage, 'epoch'>> = {
  name: 'bytes',
  run: (table, { offset, length, marks }) => ({
    bytes: readBytes(table.source, offset, length),
    marks: marks ? marksIn(table, offset, offset + length) : [],
    flaws: [],
  }),
};

export const locateTask: Task<{ row: number } | { offset: number }, Omit<Location, 'position'>> = {
  name: 'locate',
  run(table, place) {
    if ('row' in place) {
      const [batch] = table.batches({ first: place.row, count: 1 });
      return { table: table.name, row: place.row, column: null, offset: batch.offset(0) };
    }
    const { offset } = place;
    const mark = marksIn(table, offset, offset + 1).find(({ row }) => row !== null);
    const { first, count } = table.rowsAt(offset, offset + 1);
    return { table: table.name, row: mark?.row ?? (count > 0 ? first : null), column: mark?.column ?? null, offset };
  },
};

export const recordTask: Task<number, ByteRange | null> = {
  name: 'record',
  run(table, byte) {
    const { dataset } = table;
    const record =
      dataset.recordAt(byte) ?? dataset.recordAt(Math.min(byte, (dataset.records?.stream.reached ?? 0) - 1));
    return record && { offset: record.offset, length: record.length };
  },
};

export const guessTask: Task<null, Guesses> = { name: 'guess', run: (table) => guess(table.source) };

export const byteTasks: Task<never, unknown>[] = [
  bytesTask,
  locateTask,
  recordTask,
  interpretTask,
  probeTask,
  guessTask,
];

function marksIn(table: Table, from: number, to: number): ByteMark[] {
  const marks: ByteMark[] = [];
  const add = (batch: Batch, column: Column, index: number, row: number | null): void => {
    const span = batch.span(column, index);
    if (span?.length && span.offset < to && span.offset + span.length > from) {
      marks.push({
        ...span,
        table: row === null ? null : table.name,
        row,
        column: column.index,
        name: column.name,
        field: [...column.field],
      });
    }
  };
  for (const batch of table.batches(table.rowsAt(from, to))) {
    for (let i = 0; i < batch.count; i++) for (const column of table.columns) add(batch, column, i, batch.row(i));
  }
  for (const { batch, column } of table.dataset.header.values) add(batch, column, 0, null);
  return marks;
}
