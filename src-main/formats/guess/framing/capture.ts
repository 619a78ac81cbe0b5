/** Puts together all that can be told about frames once they have been found. */
import type { Framing } from '../../../layout/format';
import { findSamples, type Samples } from './blocks';
import { checksumTest, endBytesOf, type FrameChecksum } from './checksum-search';
import {
  commonest,
  endOf,
  hasSync,
  LONGEST_HEADER,
  valueAt,
  spread,
  type Frame,
  type HeaderField,
  type SizeRule,
} from './frames';
import { findKind } from './kinds';
import { lengthWithin } from './size-rules';

/** These are a line's end, and ETX. */
const USUAL_ENDS = [[0x0d, 0x0a], [0x0a], [0x03]];

export interface FoundFrames {
  bytes: Uint8Array;
  frames: Frame[];
  /** It is empty for escaped frames, and for blocks that simply follow each other. */
  sync: number[];
  /** Escaped frames have none, unless they state their length as well. */
  rule: SizeRule | null;
  escaping?: Framing;
  checksum: FrameChecksum | null;
}

/** Its `frames` are only those that pass their checksum and have their end bytes. */
export interface Capture extends FoundFrames {
  endBytes: number[];
  /** The checksum and the end bytes take this many bytes. */
  trailerSize: number;
  kind: HeaderField | null;
  samples: Samples | null;
}

export function analyse(found: FoundFrames): Capture {
  const { bytes, checksum, escaping } = found;
  const holds = checksumTest(bytes);
  const sound = checksum ? found.frames.filter((frame) => holds(frame, checksum)) : found.frames;
  const endBytes = endBytesFor(found, sound);
  const trailerSize = endBytes.length + (checksum?.algorithm.size ?? 0);
  const ended = sound.filter((frame) => hasSync(bytes, endOf(frame) - endBytes.length, endBytes));
  const sync = trimmedSync(found);
  const sizes = spread(ended, 1000)
    .map(({ size }) => size)
    .sort((a, b) => a - b);
  const room = (sizes[checksum ? 0 : Math.floor(sizes.length / 50)] ?? 0) - trailerSize;
  const to = Math.min(LONGEST_HEADER, room);

  // A length that differs only in damaged frames is a constant.
  const isConstant = found.rule?.by === 'length' && sizes.length > 0 && usualSize(ended, 1) !== undefined;
  const rule: SizeRule | null = isConstant
    ? { by: 'fixed', size: sizes[0] }
    : (found.rule ?? lengthWithin(bytes, spread(ended, 300), to));
  const frames =
    escaping && rule
      ? ended.filter(({ at, size }) => rule.by === 'length' && valueAt(bytes, at, rule.field) + rule.extra === size)
      : ended;
  const samples = rule?.by === 'fixed' ? findSamples(bytes, frames, sync.length, room) : null;
  const length = rule?.by === 'length' ? rule.field : undefined;
  const sizer = rule?.by === 'kind' ? rule.field : undefined;
  const headerEnd = rule?.by === 'length' ? Math.max(endOf(rule.field), rule.extra - trailerSize) : escaping ? 1 : 0;
  const kind = samples ? null : findKind(bytes, frames, { from: sync.length, to, length, headerEnd, sizer });
  return { ...found, frames, sync, rule, endBytes, trailerSize, kind, samples };
}

/** The constant bytes that start a frame may go on past its sync word, into an address or the high bytes of a clock. */
function trimmedSync({ sync, checksum }: FoundFrames): number[] {
  if (checksum && checksum.from > 0 && checksum.from <= sync.length) return sync.slice(0, checksum.from);
  // A lone first byte is too little to go by where nothing else is checked.
  const zero = sync.indexOf(0);
  return zero >= (checksum ? 1 : 2) ? sync.slice(0, zero) : sync;
}

function endBytesFor({ bytes, checksum, escaping, rule }: FoundFrames, frames: Frame[]): number[] {
  if (checksum) {
    const columns = Array.from({ length: checksum.after }, (_, i) => i - checksum.after);
    return columns.map((offset) => commonest(frames.map((frame) => bytes[endOf(frame) + offset]))[0]?.value);
  }
  if (escaping) return [];
  // With no checksum to show where the payload ends, a constant may as well be the high byte of its last number.
  const constants = endBytesOf(bytes, frames);
  const usual = USUAL_ENDS.find((end) => hasSync(Uint8Array.from(constants), constants.length - end.length, end));
  return usual ?? (rule?.by === 'fixed' ? [] : constants.slice(constants.lastIndexOf(0) + 1).slice(-2));
}

/** The size that nearly all of some frames have, or undefined if they vary. */
export function usualSize(frames: Frame[], share: number): number | undefined {
  const [{ value, count }] = commonest(frames.map(({ size }) => size));
  return count >= share * frames.length ? value : undefined;
}
