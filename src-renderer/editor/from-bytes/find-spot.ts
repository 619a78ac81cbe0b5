/** Finds where in the layout some bytes of the open file lie. */
import type { ByteRange } from '../../../src-main/protocol';
import { doc } from '../../state/document.svelte';
import { attempt } from '../../state/notices.svelte';
import { checksumIndex } from '../messages/checksum';
import type { Outline } from '../outline';
import { spotAt, spotNear, type Spot, type Struct } from './spot';

export type Found = { root: Struct; spot: Spot } | { problem: string };

/** How far past the end of a record whose size is still open a byte may lie, and still be taken as part of it. */
const REACH = 256;
/** How far back cells are looked for that tell where in its record a byte lies. */
const LOOK_BACK = 4096;

export function startOf({ start }: Outline): number {
  return doc.table?.start ?? (typeof start === 'number' ? start : 0);
}

/** A record that `isUnfinished` has only the size of its fields so far, so bytes soon after the first one extend it. */
export async function findSpot(outline: Outline, { offset, length }: ByteRange, isUnfinished: boolean): Promise<Found> {
  const { table } = doc;
  const start = startOf(outline);
  const size = table?.recordSize ?? (typeof outline.size === 'number' ? outline.size : Infinity);
  const record: Struct = {
    section: 'record',
    within: [],
    fields: outline.record,
    infos: table?.fields ?? [],
    room: size,
  };
  const header: Struct = {
    section: 'header',
    within: [],
    fields: outline.header ?? [],
    infos: table?.headerFields ?? [],
    room: start,
  };
  const openRecord = { ...record, room: Infinity, isOpen: true };

  const owner = (await attempt('locate', { offset }))?.table ?? null;
  const around = await attempt('recordAt', { offset });
  const hasSections = doc.tables.some(({ section }) => section === 'header');
  if (owner !== null && around && doc.sectionOf(owner) === 'header') return byCells(header, around.offset, offset);
  if (outline.record.length === 0 && hasSections) return inStruct({ ...header, room: Infinity }, 0, offset);
  if (offset < start) return inStruct(header, 0, offset);
  if (outline.framing !== undefined) {
    return { problem: 'The bytes of an escaped frame are not those of its record. Add the field in the layout pane.' };
  }
  if (outline.record.length === 0) {
    return inStruct(record, Number.isFinite(size) ? offset - ((offset - start) % size) : start, offset);
  }
  if (isUnfinished && outline.size === undefined && offset < start + size + REACH)
    return inStruct(openRecord, start, offset);

  const end = around ? around.offset + around.length : -Infinity;
  // Where records are searched for, what follows one is skipped until it is described. A checksum ends the record.
  const mayExtend = outline.invalid === 'resync' && outline.size === undefined && checksumIndex(outline) < 0;
  if (around && mayExtend && offset + length > end && offset < end + REACH) {
    const aroundLast = await attempt('recordAt', { offset: offset + length - 1 });
    if (aroundLast?.offset === around.offset) return inStruct(openRecord, around.offset, offset);
  }
  if (!around || offset >= end) {
    const isFinal = doc.status.complete;
    return {
      problem: isFinal ? 'These bytes are in no record.' : 'The records are still being found. Try again soon.',
    };
  }
  return inStruct({ ...record, room: around.length }, around.offset, offset);
}

/** `base` is the offset in the file at which the struct starts. */
async function inStruct(root: Struct, base: number, offset: number): Promise<Found> {
  const spot = spotAt(root, offset - base);
  return spot ? { root, spot } : byCells(root, base, offset);
}

/** Goes by the nearest cell from `base` on that starts at or before the byte. */
async function byCells(root: Struct, base: number, offset: number): Promise<Found> {
  const from = Math.max(base, offset - LOOK_BACK);
  const page = await attempt('bytes', { offset: from, length: offset + 1 - from, marks: true });
  const skipped = doc.tables.find(({ kind }) => kind === 'skipped')?.name;
  const cells = (page?.marks ?? []).filter(({ table }) => table !== skipped && doc.sectionOf(table) === root.section);
  for (const { field, offset: start, length } of cells.toSorted((a, b) => b.offset - a.offset)) {
    const spot = spotNear(root, { field, offset: start, size: length }, offset);
    if (spot) return { root, spot };
  }
  return { problem: 'The place of these bytes varies from record to record. Add the field in the layout pane.' };
}
