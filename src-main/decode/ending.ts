/** Accounts for the bytes that are in no row, so that none is left out in silence. */
import { SKIPPED } from '../layout/table-names';
import { grouped, plural, quoted } from '../messages/wording';
import type { Span } from './batch';
import { damageNotes, recordName } from './damage';
import type { Dataset } from './dataset';
import { pointedEnd } from './pointer-reach';
import type { Stream } from './stream';

export interface Ending {
  /** Bytes that make no whole record. */
  leftover: number;
  /** Bytes after the last record that the layout's `count` or `end` leaves out, and that nothing else reads. */
  unread: number;
  /** `faulty` when the file does not hold what the layout says; `fatal` when reading had to be given up. */
  verdict: 'sound' | 'faulty' | 'fatal';
  notes: string[];
}

/** DOS programs, and dBase to this day, end a file with this byte. It holds no data. */
const END_MARK = 0x1a;

/** The dataset must be complete. Its source may have been closed. */
export function endingOf(dataset: Dataset): Ending {
  const { source, streams, header } = dataset;
  const notes = [...header.notes, ...streams.flatMap((stream) => streamNotes(dataset, stream)), ...indexNotes(dataset)];
  const isFatal = streams.some(({ index }) => index.stop && index.stop.cause !== 'unreadable');
  const verdict = isFatal ? 'fatal' : notes.length > 0 ? 'faulty' : 'sound';
  if (source.size === 0) notes.unshift('The file is empty.');

  const gaps = unreadSpans(dataset);
  const unread = gaps.reduce((sum, { length }) => sum + length, 0);
  const isAtEnd = gaps.length === 1 && gaps[0].offset + unread === source.size;
  const isEndMark = isAtEnd && unread === 1 && dataset.lastByte === END_MARK;
  if (unread > dataset.trailer && !isEndMark) {
    notes.push(
      `The layout leaves out ${isAtEnd ? 'the last ' : ''}${plural(unread, 'byte')}, from offset ${gaps[0].offset}.`,
    );
  }
  return { leftover: streams.reduce((sum, stream) => sum + leftoverOf(stream), 0), unread, verdict, notes };
}

/** The notes on the invalid records and skipped bytes that have been found so far. */
export function indexNotes(dataset: Dataset): string[] {
  return dataset.streams.flatMap((stream) => {
    const { damage, skippedBytes, totals } = stream.index.progress;
    const notes = damageNotes(damage).map((note) => sectionName(dataset, stream) + note);
    if (skippedBytes === 0) return notes;
    const amount = `${plural(skippedBytes, 'byte')} ${skippedBytes === 1 ? 'was' : 'were'} skipped`;
    return [
      ...notes,
      `${amount}, in ${plural(totals[stream.shape.gaps], 'place')}. The table ${quoted(SKIPPED)} lists them.`,
    ];
  });
}

/** What a note on a section starts with. */
function sectionName({ records }: Dataset, stream: Stream): string {
  return stream === records?.stream ? '' : `Table ${quoted(stream.plan.tables[0].name)}: `;
}

/** The records that the stream holds, with those that were left out as invalid. */
function heldBy(stream: Stream): number {
  return stream.count + stream.index.progress.mark.leftOut;
}

function leftoverOf(stream: Stream): number {
  return heldBy(stream) < stream.bounds.count ? Math.max(0, stream.end - stream.reached) : 0;
}

function streamNotes(dataset: Dataset, stream: Stream): string[] {
  const { source, start, count, bounds, plan } = stream;
  const leftover = leftoverOf(stream);
  const isShort = heldBy(stream) < bounds.count;
  const notes: string[] = [];
  if (start > source.size && (bounds.count > 0 || stream === dataset.records?.stream)) {
    notes.push(`The records start at offset ${start}, but the file has only ${plural(source.size, 'byte')}.`);
  }
  if (leftover > 0) {
    const reason = `it needs ${plural(plan.stride ?? 0, 'byte')}`;
    const problem = stream.index.stop ?? { row: count, offset: stream.reached, reason };
    const left = `${plural(leftover, 'byte')} ${leftover === 1 ? 'is' : 'are'} left over`;
    notes.push(`${left}. ${recordName(problem)} cannot be read: ${problem.reason}.`);
  }
  if (isShort && bounds.count < Infinity) {
    notes.push(`The layout gives ${plural(bounds.count, 'record')}, but the file holds ${grouped(heldBy(stream))}.`);
  } else if (isShort && bounds.end !== null && bounds.end > source.size) {
    notes.push(`The records end at offset ${bounds.end}, but the file has only ${plural(source.size, 'byte')}.`);
  }
  return notes.map((note) => sectionName(dataset, stream) + note);
}

/** What nothing reads after the records or, in a file that has only sections, after the furthest of those. */
function unreadSpans({ source, streams, header, records }: Dataset): Span[] {
  const endOf = (stream: Stream): number => stream.reached + leftoverOf(stream);
  const from = records ? endOf(records.stream) : Math.max(header.size, ...streams.map(endOf));
  const read = [
    ...header.spans,
    ...streams.map((stream) => ({ offset: stream.start, length: endOf(stream) - stream.start })),
  ];
  const gaps = gapsBetween(read, from, source.size);
  if (gaps.length === 0) return gaps;
  const reach = Math.max(...streams.map((stream) => pointedEnd(stream, from)));
  return gapsBetween([...read, { offset: from, length: reach - from }], from, source.size);
}

function gapsBetween(spans: Span[], from: number, to: number): Span[] {
  const gaps: Span[] = [];
  let at = from;
  for (const { offset, length } of [...spans.filter((span) => span.length > 0), { offset: to, length: 0 }].sort(
    (a, b) => a.offset - b.offset,
  )) {
    if (Math.min(offset, to) > at) gaps.push({ offset: at, length: Math.min(offset, to) - at });
    at = Math.max(at, offset + length);
  }
  return gaps;
}
