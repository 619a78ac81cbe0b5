/** Finds frames that end in a delimiter, which is escaped wherever it occurs within one: COBS and SLIP. */
import { ESCAPINGS } from '../../../decode/escaping';
import type { Framing } from '../../../layout/format';
import { bytesIn, FEWEST_FRAMES, LARGEST_FRAME, type Frame } from './frames';

const SLIP_ESCAPE = 0xdb;
const SHORTEST_FRAME = 2;

export interface Unescaped {
  /** The well-formed frames, unescaped, one after another. */
  bytes: Uint8Array;
  frames: Frame[];
  /** This includes the malformed frames. */
  total: number;
  /** Whether the escapes alone prove the framing. Otherwise it needs a checksum. */
  isEvident: boolean;
}

export function unescapeAll(sample: Uint8Array, framing: Framing): Unescaped | null {
  const { delimiter, unescape } = ESCAPINGS[framing];
  const bytes = new Uint8Array(sample.length);
  const frames: Frame[] = [];
  let total = 0;
  let delimiters = 0;
  let used = 0;
  /** This counts the frames in which an escape was undone. */
  let escaped = 0;
  for (let from = 0, to = sample.indexOf(delimiter); to >= 0; from = to + 1, to = sample.indexOf(delimiter, from)) {
    delimiters++;
    if (to === from) continue;
    total++;
    const size = to - from > LARGEST_FRAME ? -1 : unescape(sample, from, to, bytes.subarray(used));
    if (size < SHORTEST_FRAME) continue;
    if (size < to - from) escaped++;
    frames.push({ at: used, size });
    used += size;
  }
  if (frames.length < Math.max(FEWEST_FRAMES, 0.6 * total) || bytesIn(frames) < 0.45 * sample.length) return null;
  const malformed = total - frames.length;
  // Any bytes without an escape are well-formed SLIP. Many senders also start each frame with the delimiter.
  const isDoubled = delimiters > 1.7 * total && delimiters < 2.1 * total;
  const isSlip = (escaped >= 3 && escaped > malformed / 2) || (isDoubled && !sample.includes(SLIP_ESCAPE));
  const isEvident = framing === 'cobs' ? used >= 3.5 * frames.length : isSlip;
  return { bytes: bytes.subarray(0, used), frames, total, isEvident };
}
