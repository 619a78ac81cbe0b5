/** Proposes a layout for a capture of frames. docs/formats.md describes the method. */
import type { Source } from '../../../source/source';
import { joinStretches, sample } from '../sample';
import type { FoundFrames } from './capture';
import { findChecksum } from './checksum-search';
import { unescapeAll } from './escaped';
import { bytesIn, isEnclosed, walk } from './frames';
import { withAllKinds } from './size-rules';
import { findSynced } from './synced';
import { verified, type FramedGuess } from './verify';
import { beatsRecords } from './versus-records';

/** The framing is applied to this much of the file, which has the rarer kinds too. */
const SURVEY_BYTES = 2 ** 20;
const SURVEY_FRAMES = 25_000;
const SURVEY_STRETCHES = 8;
/** Frames must make up this share of the file. */
const LEAST_COVER = 0.25;

export interface Framed extends FramedGuess {
  /** Whether frames describe the file better than plain records of this size do. */
  beats(size: number): boolean;
}

/** Looks at the file up to `end`. */
export function guessFrames(source: Source, end: number): Framed | null {
  const widest = joinStretches(sample(source, 0, end, SURVEY_BYTES, 1, SURVEY_STRETCHES));
  const escaped = escapedFrames(widest);
  const synced = escaped?.isEvident ? null : findSynced(source, end);
  // A delimiter that is never escaped may as well be part of a sync word.
  if (escaped && !(synced?.checksum && new Set(synced.sync).size > 1)) {
    const guess = verified(escaped.found, widest, escaped.total, widest.length < end);
    return guess && { ...guess, beats: () => true };
  }
  if (!synced) return null;
  const stretches = sample(
    source,
    0,
    end,
    Math.min(SURVEY_BYTES, SURVEY_FRAMES * synced.meanSize),
    1,
    SURVEY_STRETCHES,
  );
  const bytes = joinStretches(stretches);
  const { sync, checksum } = synced;
  const rule = synced.rule.by === 'kind' ? withAllKinds(bytes, sync, synced.rule) : synced.rule;
  const linked = walk(bytes, { sync, rule });
  if (bytesIn(linked) < LEAST_COVER * bytes.length) return null;
  const frames = checksum ? linked : linked.filter(isEnclosed);
  const guess = verified({ bytes, frames, sync, rule, checksum }, bytes, linked.length, bytes.length < end);
  return guess && { ...guess, beats: (size) => beatsRecords(stretches, bytes, linked, size) };
}

function escapedFrames(survey: Uint8Array): { found: FoundFrames; total: number; isEvident: boolean } | null {
  for (const escaping of ['cobs', 'slip'] as const) {
    const unescaped = unescapeAll(survey, escaping);
    if (!unescaped) continue;
    const { bytes, frames, total, isEvident } = unescaped;
    const checksum = findChecksum(bytes, frames, 0);
    if (isEvident || (checksum && frames.length > 0.9 * total)) {
      return { found: { bytes, frames, sync: [], rule: null, escaping, checksum }, total, isEvident };
    }
  }
  return null;
}
