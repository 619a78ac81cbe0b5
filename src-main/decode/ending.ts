/** What follows a table's last record, so that no byte is left out in silence. */
import { grouped, plural } from '../layout/wording';
import { recordName } from './damage';
import type { Table } from './table';

export interface Ending {
  /** Bytes that make no whole record. */
  leftover: number;
  /** Bytes after the last record that the layout's `count` or `end` leaves out. */
  unread: number;
  /** `faulty` when the file does not hold what the layout says; `fatal` for a record of no bytes. */
  verdict: 'sound' | 'faulty' | 'fatal';
  notes: string[];
}

/** DOS programs, and dBase to this day, end a file with this byte. It holds no data. */
const END_MARK = 0x1a;

/** The table must be complete. It reads nothing, so the source may have been closed. */
export function endingOf(table: Table): Ending {
  const { source, start, count, maxCount, recordsEnd, plan } = table;
  const leftover = count < maxCount ? Math.max(0, table.end - recordsEnd) : 0;
  const unread = Math.max(0, source.size - recordsEnd - leftover);
  const { stop } = table.index;
  const notes: string[] = [];
  if (start > source.size) {
    notes.push(`The records start at offset ${start}, but the file has only ${plural(source.size, 'byte')}.`);
  }
  if (leftover > 0) {
    const problem = stop ?? { row: count, offset: recordsEnd, reason: `it needs ${plural(plan.stride ?? 0, 'byte')}` };
    const left = `${plural(leftover, 'byte')} ${leftover === 1 ? 'is' : 'are'} left over`;
    notes.push(`${left}. ${recordName(problem)} cannot be read: ${problem.reason}.`);
  }
  if (count < maxCount && maxCount < Infinity) {
    notes.push(`The layout gives ${plural(maxCount, 'record')}, but the file holds ${grouped(count)}.`);
  } else if (count < maxCount && table.givenEnd !== null && table.givenEnd > source.size) {
    notes.push(`The records end at offset ${table.givenEnd}, but the file has only ${plural(source.size, 'byte')}.`);
  }
  const verdict = stop?.takesNoBytes ? 'fatal' : notes.length > 0 ? 'faulty' : 'sound';
  if (source.size === 0) notes.unshift('The file is empty.');
  const isEndMark = unread === 1 && table.lastByte === END_MARK;
  if (unread > 0 && !isEndMark) {
    notes.push(`The layout leaves out the last ${plural(unread, 'byte')}, from offset ${source.size - unread}.`);
  }
  return { leftover, unread, verdict, notes };
}
