/** What selected bytes can be made into: a field, the start of the records, one record or the sync word. */
import type { Reading } from '../../../src-main/protocol';
import { call } from '../../bridge';
import { grouped, plural } from '../../numbers';
import { doc } from '../../state/document.svelte';
import { layout } from '../../state/layout.svelte';
import { attempt, notices } from '../../state/notices.svelte';
import { editorView } from '../editor-view.svelte';
import { withOrder, type PlainOrder } from '../field-facts';
import { setSyncWord } from '../messages/sync-word';
import { outlineOf, type Outline } from '../outline';
import { setValue } from '../text-edits';
import { placeField, type NewField } from './place-field';
import { setOneRecord } from './record-bounds';
import { spotAt, spotNear, type Spot, type Struct } from './spot';

/** How far past the end of a record whose size is still open a byte may lie, and still be taken as part of it. */
const REACH = 256;
/** How far back cells are looked for that tell where in its record a byte lies. */
const LOOK_BACK = 4096;

/** The record that was last built from nothing by making fields. Its size is only that of the fields so far. */
let unfinished: { origin: unknown; size: number } | null = null;

export function fieldOf({ field: [, type, options], size }: Reading, endian: PlainOrder): NewField {
  return {
    type: /^[uif]\d/.test(String(type)) ? withOrder(String(type), endian, layout.outline) : String(type),
    options: { ...options },
    size,
  };
}

/** Makes the bytes from this offset of the file a field, ready to be named. */
export async function makeField(offset: number, field: NewField): Promise<void> {
  if (!(await layout.isSound())) return;
  const { text, blank } = layout;
  const found = await findSpot(outlineOf(text), offset);
  if (text !== layout.text) return;
  const placed = 'problem' in found ? found : placeField(text, found.root, found.spot, field);
  if ('problem' in placed) return notices.show(placed.problem);
  const wasUnfinished = blank || isUnfinished();
  layout.edit(placed.text);
  await editorView.reveal(placed.path, 'name');
  unfinished = wasUnfinished ? { origin: layout.version.origin, size: doc.table?.recordSize ?? 0 } : null;
  if (blank) notices.show('To give the records their size, select the bytes of one and choose “This is one record”.');
}

export async function startRecordsAt(offset: number): Promise<void> {
  if (!(await layout.isSound())) return;
  layout.edit(setValue(layout.text, ['start'], offset));
  if (layout.blank) notices.show(`The records start at byte ${grouped(offset)}. Now make their fields.`);
}

export async function makeOneRecord(from: number, to: number): Promise<void> {
  if (!(await layout.isSound())) return;
  const before = startOf(outlineOf(layout.text));
  const size = to - from;
  const { text, start } = setOneRecord(layout.text, before, from, size);
  layout.edit(text);
  const passedOver = Math.floor((start - before) / size);
  if (passedOver <= 0) return;
  const earliest = start - passedOver * size;
  notices.show(`The records now start at byte ${grouped(start)}, after room for ${plural(passedOver, 'record')}.`, {
    action: { label: `Start at byte ${grouped(earliest)}`, run: () => void startRecordsAt(earliest) },
  });
}

export async function makeSyncWord(from: number, to: number): Promise<void> {
  const page = (await layout.isSound()) && (await attempt('bytes', { offset: from, length: to - from, marks: false }));
  if (!page) return;
  layout.edit(setSyncWord(layout.text, [...page.bytes]));
  editorView.show('fields');
}

function startOf({ start }: Outline): number {
  return doc.table?.start ?? (typeof start === 'number' ? start : 0);
}

function isUnfinished(): boolean {
  return unfinished?.origin === layout.version.origin && unfinished.size === doc.table?.recordSize;
}

async function findSpot(outline: Outline, offset: number): Promise<{ root: Struct; spot: Spot } | { problem: string }> {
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
  const inHeader = offset < start || (table !== null && outline.record.length === 0 && doc.tables.length > 0);
  if (outline.framing !== undefined && !inHeader) {
    return { problem: 'The bytes of an escaped frame are not those of its record. Add the field in the layout pane.' };
  }

  let root = inHeader ? header : record;
  let base: number | null = inHeader ? 0 : start;
  if (!inHeader && outline.record.length > 0) {
    const located = await call('recordAt', { offset });
    const around = located.ok ? located.value : null;
    const isOpen = outline.size === undefined;
    const outside = around && offset >= around.offset + around.length;
    if (isOpen && isUnfinished() && offset < start + size + REACH) root = { ...record, room: Infinity };
    else if (isOpen && outside && offset < around.offset + around.length + REACH)
      [root, base] = [{ ...record, room: Infinity }, around.offset];
    else base = around && !outside ? around.offset : null;
  } else if (!inHeader && Number.isFinite(size)) {
    base = offset - ((offset - start) % size);
  }
  if (base === null) return { problem: 'These bytes are in no record.' };

  const spot = spotAt(root, offset - base) ?? (await spotByCells(root, base, offset));
  return spot
    ? { root, spot }
    : { problem: 'The place of these bytes varies from record to record. Add the field in the layout pane.' };
}

/** Goes by the nearest cell of the same record that starts at or before the byte. */
async function spotByCells(root: Struct, base: number, offset: number): Promise<Spot | null> {
  const from = Math.max(base, offset - LOOK_BACK);
  const page = await attempt('bytes', { offset: from, length: offset + 1 - from, marks: true });
  const cells = (page?.marks ?? []).filter((mark) => doc.sectionOf(mark.table) === root.section);
  for (const { field, offset: start, length } of cells.toSorted((a, b) => b.offset - a.offset)) {
    const spot = spotNear(root, { field, offset: start, size: length }, offset);
    if (spot) return spot;
  }
  return null;
}
