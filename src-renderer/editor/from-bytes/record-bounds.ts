import { outlineOf } from '../outline';
import { insertField, setValue } from '../text-edits';

/**
 * Gives the records this size, with one of them at the offset `from`. They go on starting at `start` if that fits, and
 * else start with this one. A record with no fields yet gets one of raw bytes, so that it shows.
 */
export function setOneRecord(
  typed: string,
  start: number,
  from: number,
  size: number,
): { text: string; start: number } {
  const { record } = outlineOf(typed);
  const isInStep = from >= start && (from - start) % size === 0;
  let text = setValue(isInStep ? typed : setValue(typed, ['start'], from), ['size'], size);
  if (record.length === 0) text = insertField(text, ['record', 0], ['bytes_0', `bytes[${size}]`]);
  else if (record.length === 1 && record[0][0] === 'bytes_0') text = setValue(text, ['record', 0, 1], `bytes[${size}]`);
  return { text, start: isInStep ? start : from };
}
