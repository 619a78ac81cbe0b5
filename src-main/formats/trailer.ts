/** Telling the padding after a file's records from data that a layout would lose. */
import type { Source } from '../source/source';
import { readText } from './block';

/** Writers pad to a sector or a page. Far more blank bytes than that are more likely records that were not counted. */
const LONGEST_PADDING = 2 ** 16;

/** Whether all bytes from `from` up to `to` are zeros, white space or the mark that ends a DOS file. */
export function isBlank(source: Source, from: number, to = source.size): boolean {
  // eslint-disable-next-line no-control-regex -- The pattern is for bytes, not for text.
  return to - from <= LONGEST_PADDING && /^[\0\x1a \r\n]*$/.test(readText(source, from, to - from));
}

/** The layout key that passes over the bytes from `from` up to `to` without a note, if there are any. */
export function trailerOf(from: number, to: number): { trailer?: number } {
  return to > from ? { trailer: to - from } : {};
}

/** The layout key for a file whose records end at `end`, if nothing but padding follows them. */
export function paddingAfter(source: Source, end: number): { trailer?: number } {
  return end < source.size && isBlank(source, end) ? trailerOf(end, source.size) : {};
}
