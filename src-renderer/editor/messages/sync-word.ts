/** A sync word is the record's first field, with a check that it holds one constant. */
import { endianOf, namesOf, reference, unsignedOf, unusedName } from '../field-facts';
import { outlineOf, type Outline, type OutlineField } from '../outline';
import { insertField, removeField, setValue } from '../text-edits';
import { shiftChecksum } from './checksum';

export const LONGEST_SYNC_WORD = 8;
/** A first field with such a name is the sync word that the user described before they knew of this setting. */
const USUAL_NAME = /sync|magic|preamble|marker|start|head|^so[fh]$|^stx$/i;

/** Reads bytes in hex, such as `AA 55`, `0xAA55` or `\xAA\x55`, or text in quotes. An empty box gives no bytes. */
export function readSyncWord(typed: string): { bytes: number[] } | { problem: string } {
  const text = /^\s*(["'])(.+)\1\s*$/.exec(typed)?.[2];
  const hex = typed.replace(/0x|\\x|[\s,:-]/gi, '');
  if (text === undefined && !/^([\da-f]{2})*$/i.test(hex)) {
    return { problem: 'Write the bytes in hex, as in AA 55, or as text in quotes.' };
  }
  const bytes = text === undefined ? bytesOf(hex) : [...new TextEncoder().encode(text)];
  return bytes.length > LONGEST_SYNC_WORD
    ? { problem: `Give at most the first ${LONGEST_SYNC_WORD} bytes.` }
    : { bytes };
}

export function showSyncWord(bytes: number[]): string {
  return bytes.map((byte) => byte.toString(16).padStart(2, '0').toUpperCase()).join(' ');
}

/** The bytes in the order of the file, or none. */
export function syncWordOf(outline: Outline): number[] {
  const [first] = outline.record;
  const integer = first && unsignedOf(first);
  const [, name, value] = /^\s*(.+?)\s*==?\s*(0x[\da-f]+|\d+)\s*$/i.exec(String(first?.[2]?.check)) ?? [];
  if (!integer || name !== reference(first[0])) return [];
  const hex = BigInt(value)
    .toString(16)
    .padStart(integer.size * 2, '0');
  if (hex.length > integer.size * 2) return [];
  return (integer.endian ?? endianOf(outline)) === 'big' ? bytesOf(hex) : bytesOf(hex).reverse();
}

/** Gives the layout this sync word, or with no bytes takes its sync word out. A new one makes reading search for it. */
export function setSyncWord(text: string, bytes: number[]): string {
  const outline = outlineOf(text);
  const [first] = outline.record;
  const sizeBefore = syncWordOf(outline).length;
  if (bytes.length === 0) {
    return sizeBefore > 0 ? removeField(shiftChecksum(text, sizeBefore, -sizeBefore), ['record', 0]) : text;
  }

  const isDescribed = first && USUAL_NAME.test(first[0]) && unsignedOf(first)?.size === bytes.length;
  const replaces = sizeBefore > 0 || isDescribed;
  const name = replaces ? first[0] : unusedName('sync', namesOf(outline.record));
  const type = bytes.length === 1 ? 'u8' : `u${bytes.length * 8}be`;
  const check = `${reference(name)} == 0x${showSyncWord(bytes).replaceAll(' ', '')}`;
  const field: OutlineField = replaces
    ? [name, type, { ...first[2], endian: undefined, check }]
    : [name, type, { check, hidden: true }];

  let edited = sizeBefore > 0 || !isDescribed ? shiftChecksum(text, sizeBefore, bytes.length - sizeBefore) : text;
  edited = replaces ? setValue(edited, ['record', 0], field) : insertField(edited, ['record', 0], field);
  // Frames that COBS or SLIP delimit need no searching for.
  const searches = sizeBefore === 0 && outline.invalid === undefined && outline.framing === undefined;
  return searches ? setValue(edited, ['invalid'], 'resync') : edited;
}

function bytesOf(hex: string): number[] {
  return (hex.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
}
