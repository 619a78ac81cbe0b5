import type { Batch } from '../decode/batch';
import { cellFormatter } from '../decode/cell-text';
import type { RowSlice } from '../decode/table';
import { mapSlices, SLICE_BYTES, type Job, type Task } from '../jobs/job';
import { rowsBetween, type Rows } from '../jobs/rows';
import type { Column, Presentation } from '../layout/column';
import { columnTest } from './filter/column-test';
import { TRUE, withMemory } from './filter/truth';
import { stage } from './steps';
import type { Search } from './answers';

type CellSearch = Search & { kind: 'value' | 'text' };

interface Cell {
  position: number;
  column: number;
}

/** The first cell after `search.after`, along each row and then down, going round past the end. */
export async function findCell(job: Job, view: Rows, search: CellSearch): Promise<Cell | null> {
  const start = Math.min(view.count, search.after?.position ?? 0);
  // Making a cell's text takes far longer than reading it, and the first match should not wait for much of that.
  const sliceRows = (): number => job.table.rowsIn(search.kind === 'text' ? SLICE_BYTES / 32 : SLICE_BYTES);
  const within = async (part: Job, from: number, to: number, after: Cell | null): Promise<Cell | null> => {
    const work = (slice: RowSlice, position: number): Promise<Cell | null> =>
      job.runner.run(job.table, findCellTask, { search: { ...search, after }, slice, position: from + position });
    for await (const cell of mapSlices(part, rowsBetween(view, from, to), work, sliceRows)) if (cell) return cell;
    return null;
  };
  const shareBeforeWrap = 1 - start / Math.max(1, view.expected);
  const ahead = await within(stage(job, 0, shareBeforeWrap), start, Infinity, search.after);
  return ahead ?? (search.after && within(stage(job, shareBeforeWrap, 1), 0, start + 1, null));
}

/** `position` is that of the slice's first row. */
export const findCellTask: Task<{ search: CellSearch; slice: RowSlice; position: number }, Cell | null> = {
  name: 'find-cell',
  run(table, { search, slice, position: first }) {
    const { after } = search;
    const columns = search.column === null ? table.columns : [table.columns[search.column]];
    const finders = columns.flatMap((column) => {
      const find = finderOf(column, search);
      return find ? [{ column: column.index, find }] : [];
    });
    if (finders.length === 0) return null;
    let position = first;
    for (const batch of table.batches(slice)) {
      let best: Cell | null = null;
      for (const { column, find } of finders) {
        const from = after ? Math.max(0, after.position + Number(column <= after.column) - position) : 0;
        const found = find(batch, from, best ? best.position - position : batch.count);
        if (found >= 0) best = { position: position + found, column };
      }
      if (best) return best;
      position += batch.count;
    }
    return null;
  },
};

/** What the text of a binary number can be made of, so that a search for a word need not write out every number. */
const ALPHABETS: Partial<Record<Presentation['kind'], RegExp>> = {
  integer: /^-?\d*$/,
  decimal: /^-?[\d.]*$/,
  float: /^([-+\d.e]*|-?i?n?f?|N?a?N?)$/,
  linear: /^([-+\d.e]*|-?i?n?f?|N?a?N?)$/,
  time: /^[-+\d.:TZ]*$/,
  radix: /^[-\dA-Fxb]*$/,
};

/** Gives the first match from `from` up to `to`, or -1. */
type Finder = (batch: Batch, from: number, to: number) => number;

/** Makes the search of one column, or gives null if none of its cells can match. */
function finderOf(column: Column, { kind, query }: CellSearch): Finder | null {
  const alphabet = column.storage === 'boxed' ? undefined : ALPHABETS[column.show.kind];
  if (alphabet && !alphabet.test(query)) return null;
  // A value copied from a cell matches that cell in a filter, which finds the few cells whose text is worth making.
  const test = kind === 'value' && (alphabet || column.show.kind === 'text') ? columnTest(column, '==', query) : null;
  if (test && typeof test === 'object') return null;
  const format = cellFormatter(column);
  const sieve = test && withMemory(test);
  return (batch, from, to) => {
    const truths = sieve?.(batch);
    if (truths && !truths.includes(TRUE)) return -1;
    const vector = batch.read(column);
    for (let i = from; i < to; i++) {
      if (truths && truths[i] !== TRUE) continue;
      const text = format(vector, i);
      if (kind === 'value' ? text === query : text?.includes(query)) return i;
    }
    return -1;
  };
}
