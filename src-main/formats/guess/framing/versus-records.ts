/** The constant bytes of plain records can pass for sync words, so frames have to prove that they do better. */
import type { Stretch } from '../sample';
import { bytesIn, commonest, runsOf, type Frame, type LinkedFrame } from './frames';
import { bitsOf } from './kinds';

const COMPARED_ROWS = 8000;

/** Whether frames describe the stretches better than records of this size do. `survey` is the stretches joined. */
export function beatsRecords(stretches: Stretch[], survey: Uint8Array, frames: LinkedFrame[], size: number): boolean {
  // So long a record is a stretch of frames that was written several times over.
  if (size * frames.length > 50 * bytesIn(frames)) return true;
  const records: Frame[] = [];
  const offsets: number[] = [];
  let base = 0;
  for (const { offset, bytes } of stretches) {
    for (let at = (size - (offset % size)) % size; at + size <= bytes.length; at += size)
      records.push({ at: base + at, size });
    for (const { at } of frames) if (at >= base && at < base + bytes.length) offsets.push(offset + at - base);
    base += bytes.length;
  }
  const [usual] = commonest(frames.map((frame) => frame.size));
  const isOneSize = usual.count > 0.98 * frames.length;
  /** Whether the frames keep to a few columns of rows this wide. */
  const areRigid = (width: number): boolean => {
    const columns = Math.max(1, Math.ceil((width * frames.length) / bytesIn(frames) - 0.2));
    const phases = commonest(offsets.map((offset) => offset % width)).slice(0, columns);
    return phases.reduce((sum, { count }) => sum + count, 0) > 0.98 * frames.length;
  };
  if (areRigid(size) || (isOneSize && areRigid(usual.value))) return false;
  // The supposed records are then the samples within a frame.
  if (isOneSize && usual.value >= 4 * size && bytesIn(frames) > 0.8 * survey.length) return true;
  const bitsPerByte = (all: Frame[]): number => {
    const rows = runsOf(all, COMPARED_ROWS);
    return bitsOf(survey, rows, (row) => row.size, Infinity) / bytesIn(rows);
  };
  const followed = frames.filter(({ isFollowed }) => isFollowed);
  const recordBits = bitsPerByte(records);
  // Bytes outside the frames are counted a little dearer than they are as records.
  const share = bytesIn(followed) / survey.length;
  return share * bitsPerByte(followed) + (1 - share) * (recordBits + 1) < (isOneSize ? 1 : 0.95) * recordBits;
}
