/** Slow and general walks through one block of a stream, for going from a byte to a row and from one table to another. */
import type { Cursor } from './cursor';
import type { Framer } from './framing';
import { changed, enterBlock } from './indexed-rows';
import { OFFSET, ROWS } from './record-index';
import type { RecordTable } from './record-table';
import { rowVisitor } from './row-visitor';
import type { Block, Stream } from './stream';
import type { RowRange } from './table';

/** A record, with what an entry of the index would hold at its start. Both are good until the next record. */
export interface Visited {
  cursor: Cursor;
  totals: Float64Array;
}

const walkers = new WeakMap<Stream, Visited & { countRows(framer: Framer): boolean }>();

export function* recordsOf(stream: Stream, block: Block): Generator<Visited> {
  let walker = walkers.get(stream);
  if (!walker) {
    const totals = new Float64Array(stream.shape.width);
    const countRows = rowVisitor(stream.plan, (table, count) => (totals[ROWS + table] += count) >= 0);
    walkers.set(stream, (walker = { cursor: stream.newCursor(), totals, countRows }));
  }
  const { cursor, totals, countRows } = walker;
  totals.forEach((_, item) => (totals[item] = block.before(item)));
  enterBlock(cursor, block, false);
  while (totals[ROWS] < block.after(ROWS)) {
    if (!cursor.next()) throw changed();
    yield walker;
    cursor.framer.frame.remembered = cursor.remembered;
    countRows(cursor.framer);
  }
}

/**
 * The rows that each of a stream's tables has in the known records which have any of the bytes from one offset up to
 * another. It gives a function of a table's number, so that one walk serves them all.
 */
export function rowsBetweenOffsets(stream: Stream, from: number, to: number): (table: number) => RowRange {
  if (stream.plan.stride === 0 || to <= stream.start || from >= stream.reached) return () => ({ first: 0, count: 0 });
  const before = totalsBefore(stream, from, (offset, length) => offset + length > from);
  const after = totalsBefore(stream, to, (offset) => offset >= to);
  return (table) => ({ first: before(ROWS + table), count: Math.max(0, after(ROWS + table) - before(ROWS + table)) });
}

/** The totals before the first record that passes a test, which lies in the block of `offset` or starts the next. */
function totalsBefore(
  stream: Stream,
  offset: number,
  passes: (offset: number, length: number) => boolean,
): (item: number) => number {
  const block = stream.blockAt(OFFSET, offset);
  for (const { cursor, totals } of recordsOf(stream, block)) {
    if (!passes(cursor.offset, cursor.framer.length)) continue;
    const kept = totals.slice();
    return (item) => kept[item];
  }
  return block.after;
}

/** Neighbouring rows of a table, with the rows that each table has up to and with them. */
export interface Rows {
  table: RecordTable;
  first: number;
  count: number;
  totals: Record<number, number>;
}

/** The rows that some tables have in the record that holds a known row, in the order of the file. */
export function rowsOfRecord({ stream, number }: RecordTable, row: number, tables: RecordTable[]): Rows[] {
  let found: Rows[] = [];
  let running: Rows['totals'] = {};
  const take = (taken: number, count: number): boolean => {
    const table = tables.find((candidate) => candidate.number === taken) as RecordTable;
    const first = running[ROWS + taken];
    running = { ...running, [ROWS + taken]: first + count };
    return found.push({ table, first, count, totals: running }) > 0;
  };
  const visit = rowVisitor(
    stream.plan,
    take,
    tables.map(({ plan }) => plan),
  );
  for (const { cursor, totals } of recordsOf(stream, stream.blockAt(ROWS + number, row))) {
    found = [];
    running = Object.fromEntries(tables.map((table) => [ROWS + table.number, totals[ROWS + table.number]]));
    visit(cursor.framer);
    if (running[ROWS + number] > row) return found;
  }
  return [];
}
