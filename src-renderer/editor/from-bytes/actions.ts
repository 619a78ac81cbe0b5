/** What selected bytes can be made into: a field, the start of the records, one record or the sync word. */
import type { Reading } from '../../../src-main/protocol';
import { grouped, plural } from '../../numbers';
import { doc } from '../../state/document.svelte';
import { layout } from '../../state/layout.svelte';
import { attempt, notices } from '../../state/notices.svelte';
import { editorView } from '../editor-view.svelte';
import { withOrder, type PlainOrder } from '../field-facts';
import { setSyncWord } from '../messages/sync-word';
import { outlineOf } from '../outline';
import { setValue } from '../text-edits';
import { findSpot, startOf } from './find-spot';
import { placeField, type NewField } from './place-field';
import { setOneRecord } from './record-bounds';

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
  const found = await findSpot(outlineOf(text), { offset, length: field.size }, isUnfinished());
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

function isUnfinished(): boolean {
  return unfinished?.origin === layout.version.origin && unfinished.size === doc.table?.recordSize;
}
