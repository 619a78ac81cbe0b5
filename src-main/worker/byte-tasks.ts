/** Bytes for the screen, and what they belong to. */
import type { Batch } from '../decode/batch';
import type { Table } from '../decode/table';
import { guess } from '../formats/guess';
import type { Task } from '../jobs/job';
import { RECORDS } from '../layout/table-names';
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
    if ('row' in place) return { table: RECORDS, row: place.row, column: null, offset: table.offsetOf(place.row) };
    const { offset } = place;
    const mark = marksIn(table, offset, offset + 1).find(({ row }) => row !== null);
    return { table: RECORDS, row: table.rowAt(offset), column: mark?.column ?? null, offset };
  },
};

export const recordTask: Task<number, ByteRange | null> = {
  name: 'record',
  run(table, byte) {
    const row = table.rowAt(Math.min(byte, table.recordsEnd - 1));
    if (row === null) return null;
    const offset = table.offsetOf(row);
    return { offset, length: (row + 1 < table.count ? table.offsetOf(row + 1) : table.recordsEnd) - offset };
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
  const add = (batch: Batch, index: number, row: number | null): void => {
    for (const column of batch.plan.columns) {
      const span = batch.span(column, index);
      if (span?.length && span.offset < to && span.offset + span.length > from) {
        marks.push({
          ...span,
          table: row === null ? null : RECORDS,
          row,
          column: column.index,
          name: column.name,
          field: [...column.field],
        });
      }
    }
  };
  const first = table.rowAt(Math.max(from, table.start));
  const last = table.rowAt(Math.min(to, table.recordsEnd) - 1);
  if (first !== null && last !== null && first <= last) {
    for (const batch of table.batches({ first, count: last - first + 1 })) {
      for (let i = 0; i < batch.count; i++) add(batch, i, batch.row(i));
    }
  }
  if (from < table.header.size) add(table.header.batch, 0, null);
  return marks;
}
