/** Proposes layouts for an unknown file, from a bounded sample. docs/formats.md describes the method. */
import { field } from '../../layout/fields';
import type { Source } from '../../source/source';
import { guessRecords } from './fixed-records';
import { guessFrames } from './framing';
import { guessBlocks } from './framing/block-search';
import { usualSize } from './framing/capture';
import { bounded, type FramedGuess } from './framing/verify';
import type { Candidate, Guesses } from './guesses';
import { isText } from './remarks';
import { contentEnd, sample, SAMPLE_BYTES } from './sample';

export type { Guesses };

const MOST_CANDIDATES = 4;
/** No column of a plain record leads to the next constant with this many different values. */
const MANY_SIZES = 8;

export function guess(source: Source): Guesses {
  if (source.size === 0) return { candidates: [], remark: 'This file is empty.' };
  const end = contentEnd(source);
  if (end === 0) return { candidates: [], remark: 'Every byte that was looked at in this file is the same.' };
  const body = sample(source, Math.floor(end / 32), end, SAMPLE_BYTES);
  const isProse = isText(body);
  // The last frame may end in the byte that the file ends with, as a delimiter does.
  const frames = isProse ? null : guessFrames(source, Math.min(source.size, end + 64));
  if (frames && isBeyondDoubt(frames)) return offer([frames], null);

  const { candidates, remark } = guessRecords(source, end, body);
  const layout = candidates[0]?.layout;
  const plain = layout && { size: Number(layout.size), start: Number(layout.start ?? 0) };
  const areFramesBetter = frames !== null && (!plain || frames.beats(plain.size));
  if (areFramesBetter && frames.capture.samples) return offer([frames], null);
  const blocks = isProse ? null : guessBlocks(source, end, plain);
  if (blocks) return offer([blocks, ...outranked(candidates)], null);
  if (areFramesBetter) return offer([frames], null);
  if (frames?.capture.checksum) return offer([asCheckedRecords(frames), ...outranked(candidates)], null);
  const sorted = frames?.capture.kind && frames.capture.sync.length > 1 ? outranked([frames]) : [];
  return offer([...candidates.slice(0, 1), ...sorted, ...candidates.slice(1)], remark);
}

/** Whether frames vary in size, and have more to show for it than the constants of a plain record could fake. */
function isBeyondDoubt({ capture: { rule, checksum, sync, endBytes, frames } }: FramedGuess): boolean {
  if (rule?.by === 'fixed') return false;
  if (checksum) return true;
  const sizes = new Set(frames.map(({ size }) => size)).size;
  const isVaried = sizes >= (rule?.by === 'kind' ? 3 : 2) && usualSize(frames, 0.85) === undefined;
  return (
    isVaried &&
    (new Set([...sync, ...endBytes].filter(Boolean)).size > 1 || (rule?.by === 'length' && sizes >= MANY_SIZES))
  );
}

/** Frames that never slip are plain records: all their fields show, and what comes before them is no damage. */
function asCheckedRecords(frames: FramedGuess): Candidate {
  const { layout, capture, ...rest } = bounded(frames, frames.capture.frames[0].at);
  const shown = layout.record.map(([name, type, options]) => field(name, type, { ...options, hidden: undefined }));
  return { ...rest, layout: capture.kind ? layout : { ...layout, record: shown } };
}

function outranked(candidates: Candidate[]): Candidate[] {
  return candidates.slice(0, 1).map((candidate) => ({ ...candidate, confidence: candidate.confidence / 2 }));
}

/** Keeps only plain data, since the result crosses threads. */
function offer(candidates: Candidate[], remark: string | null): Guesses {
  const plain = candidates.map(({ layout, summary, findings, confidence }) => ({
    layout,
    summary,
    findings,
    confidence,
  }));
  return { candidates: plain.slice(0, MOST_CANDIDATES), remark };
}
