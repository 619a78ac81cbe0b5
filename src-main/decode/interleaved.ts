/** Reads several tables of one stream in a single pass over its records. */
import type { Batch } from './batch';
import type { Cursor } from './cursor';
import type { Framer } from './framing';
import { changed, enterBlock } from './indexed-rows';
import type { KnownUse } from './known-records';
import { RecordBatch } from './record-batch';
import { ROWS } from './record-index';
import type { RecordTable } from './record-table';
import { rowVisitor, type TakeRows } from './row-visitor';
import type { Stream } from './stream';
import type { RowRange } from './table';

/** Bounds the rows that all the tables' batches can hold between them. */
const MOST_ROWS = 2 ** 17;

/** What is kept from one call to the next, as setting it up costs more than a slice does. */
interface Reader {
  cursor: Cursor;
  batches: (RecordBatch | undefined)[];
  visit(framer: Framer): boolean;
  take: TakeRows;
}

const readers = new WeakMap<Stream, Reader>();

/**
 * Hands over the rows that some known records give the tables, a batch at a time, and each table's in order. Gives false
 * if `use` did, which ends it early.
 */
export function interleavedBatches(
  tables: RecordTable[],
  records: RowRange,
  use: (table: RecordTable, batch: Batch) => boolean,
): boolean {
  if (tables.length === 0) return true;
  const [{ stream }] = tables;
  const reader = readerOf(stream);
  const { cursor, batches } = reader;
  const wanted = stream.plan.tables.map((): RecordTable | null => null);
  for (const table of tables) wanted[table.number] = table;
  const capacity = Math.max(256, Math.min(8192, Math.floor(MOST_ROWS / wanted.length)));
  /** The number of each table's next row. */
  const next = new Float64Array(wanted.length);

  const hand = (table: RecordTable): boolean => {
    const batch = batches[table.number];
    for (const part of batch?.completed() ?? []) if (!use(table, part)) return false;
    batch?.clear();
    return true;
  };
  reader.take = (number, count, list) => {
    const table = wanted[number];
    const row = next[number];
    next[number] += count;
    if (table === null || cursor.framer.frame.row < records.first) return true;
    const batch = (batches[number] ??= new RecordBatch(table.subject, capacity));
    for (let done = 0; done < count;) {
      if (!batch.hasRoomFor(cursor.framer) && !hand(table)) return false;
      const taken = Math.min(count - done, batch.capacity - batch.count);
      batch.add(cursor.framer, row + done, list, done, taken);
      done += taken;
    }
    return true;
  };

  let goesOn = true;
  const takeKnown: KnownUse = {
    locatesFields: true,
    take({ counts, needsVisit }) {
      if (needsVisit) return (goesOn = reader.visit(cursor.framer));
      goesOn = reader.take(0, 1, null);
      for (let i = 0; goesOn && i < counts.length; i += 2) goesOn = reader.take(counts[i], 1, null);
      return goesOn;
    },
  };

  for (const batch of batches) batch?.clear();
  const end = records.first + records.count;
  for (let row = records.first; row < end;) {
    const block = stream.blockAt(ROWS, row);
    next.forEach((_, number) => (next[number] = block.before(ROWS + number)));
    enterBlock(cursor, block, true);
    for (row = Math.min(end, block.after(ROWS)); next[0] < row;) {
      if (!cursor.next()) throw changed();
      if (!reader.visit(cursor.framer)) return false;
      cursor.passOver(row, Infinity, takeKnown);
      if (!goesOn) return false;
    }
  }
  return tables.every(hand);
}

function readerOf(stream: Stream): Reader {
  const reader: Reader = readers.get(stream) ?? {
    cursor: stream.newCursor(),
    batches: [],
    visit: rowVisitor(stream.plan, (table, count, list) => reader.take(table, count, list)),
    take: () => false,
  };
  readers.set(stream, reader);
  return reader;
}
