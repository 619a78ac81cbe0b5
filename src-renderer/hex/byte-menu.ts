import type { Reading } from '../../src-main/protocol';
import { call } from '../bridge';
import type { MenuEntry, MenuItem } from '../controls/menu';
import { endianOf, type PlainOrder } from '../editor/field-facts';
import { fieldOf, makeField, makeOneRecord, makeSyncWord, startRecordsAt } from '../editor/from-bytes/actions';
import { LONGEST_SYNC_WORD } from '../editor/messages/sync-word';
import { plural } from '../numbers';
import { keyNames } from '../shell/shortcuts';
import { doc } from '../state/document.svelte';

/** What is offered from a single byte on, when no range is drawn. */
const USUAL = ['u8', 'u16', 'i16', 'u32', 'i32', 'f32', 'u64', 'f64'];
const LONGEST_HINT = 28;

/** The menu of the bytes from `from` up to `to`. */
export async function byteMenu(from: number, to: number, copy: () => void): Promise<MenuEntry[]> {
  const length = to - from;
  const reply = await call('interpret', { offset: from, length });
  const readings = reply.ok ? reply.value : [];
  const usual = endianOf(doc.layout ?? {});
  const other: PlainOrder = usual === 'big' ? 'little' : 'big';

  const item = (reading: Reading, endian: PlainOrder): MenuItem => {
    const field = fieldOf(reading, endian);
    const value = reading[endian];
    return {
      label: reading.type === reading.field[1] ? field.type : reading.type,
      hint: value.length > LONGEST_HINT ? `${value.slice(0, LONGEST_HINT)}…` : value,
      run: () => void makeField(from, field),
    };
  };
  const fitting = readings.filter(({ type, size }) => (length === 1 ? USUAL.includes(type) : size === length));
  const numbers = length === 1 ? [] : fitting.filter(({ type, field }) => type === field[1]);
  const raw = { label: 'bytes', run: () => void makeField(from, { type: `bytes[${length}]`, size: length }) };

  return [
    { heading: length === 1 ? 'Make a field from here' : `Make a field of ${plural(length, 'byte')}` },
    ...fitting.flatMap((reading) => [
      item(reading, usual),
      ...(numbers.includes(reading) ? [item(reading, other)] : []),
    ]),
    ...(length > 1 ? [raw] : []),
    'separator',
    { label: 'Records start here', run: () => void startRecordsAt(from) },
    { label: 'This is one record', disabled: length === 1, run: () => void makeOneRecord(from, to) },
    { label: 'This is the sync word', disabled: length > LONGEST_SYNC_WORD, run: () => void makeSyncWord(from, to) },
    'separator',
    { label: 'Copy', hint: keyNames('Mod+C'), run: copy },
  ];
}
