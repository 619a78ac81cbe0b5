/** Makes a candidate of the frames that were found, if the real decoder reads them through its layout. */
import { openDataset } from '../../../decode/dataset';
import { validateLayout } from '../../../layout/validate';
import { memorySource } from '../../../source/source';
import type { Candidate } from '../guesses';
import { analyse, type Capture, type FoundFrames } from './capture';
import { findingsOf, summaryOf } from './findings';
import { FEWEST_FRAMES } from './frames';
import { describe } from './layout';

export interface FramedGuess extends Candidate {
  capture: Capture;
}

/** `sampled` is the bytes as the file has them, in which `total` frames were seen, sound or not. */
export function verified(
  found: FoundFrames,
  sampled: Uint8Array,
  total: number,
  isSample: boolean,
): FramedGuess | null {
  if (found.frames.length < FEWEST_FRAMES) return null;
  const capture = analyse(found);
  if (capture.frames.length < FEWEST_FRAMES) return null;
  const described = describe(capture);
  if (!described) return null;
  const { layout } = described;
  const dataset = openDataset(memorySource(sampled), validateLayout(layout));
  while (!dataset.complete) dataset.extend(dataset.scan(sampled.length));
  const passed = dataset.records?.count ?? 0;
  if (passed < 0.8 * capture.frames.length) return null;
  const summary = summaryOf(capture, described, passed, Math.max(passed, total), isSample);
  const isWeak = capture.sync.length === 1 && capture.rule?.by !== 'length';
  const confidence = capture.checksum ? 0.99 : isWeak ? 0.6 : 0.85;
  return { layout, summary, findings: findingsOf(capture, described), confidence, capture };
}

/** The same guess for only the bytes from `start` up to `end`. */
export function bounded(guess: FramedGuess, start: number, end?: number): FramedGuess {
  const { record, ...keys } = guess.layout;
  return { ...guess, layout: { ...keys, ...(start > 0 && { start }), ...(end !== undefined && { end }), record } };
}
