/** Finds the size and the start of blocks of samples that have no sync word. */
import { readBytes, type Source } from '../../../source/source';
import { LARGEST_RECORD } from '../period';
import { joinedSample } from '../sample';
import { fillEnds, findSamples, SMALLEST_BLOCK } from './blocks';
import { findChecksum } from './checksum-search';
import { commonest, FEWEST_FRAMES } from './frames';
import { bounded, verified, type FramedGuess } from './verify';

const SAMPLE_BYTES = 2 ** 18;
const SECTOR = 512;
/** So many bytes of a checksum may lie between a block's unused bytes and the next block. */
const TRAILER_SIZES = [0, 1, 2, 4];

/** Tries the size and start of the plain records, and then the sizes and starts that the unused bytes suggest. */
export function guessBlocks(source: Source, end: number, plain?: { size: number; start: number }): FramedGuess | null {
  const offset = Math.floor(end / 32);
  const ends = fillEnds(readBytes(source, offset, Math.min(SAMPLE_BYTES, end - offset))).map((at) => offset + at);
  const distances = commonest(ends.slice(1).map((at, i) => at - ends[i])).slice(0, 2);
  for (const size of new Set([plain?.size ?? 0, ...distances.map(({ value }) => value), SECTOR])) {
    if (size < SMALLEST_BLOCK || size > LARGEST_RECORD) continue;
    const [phase] = commonest(ends.map((at) => at % size));
    const phases = phase?.count > ends.length / 4 ? TRAILER_SIZES.map((trailer) => (phase.value + trailer) % size) : [];
    // Only the plain guess knows of a header that is longer than a block.
    const given = size === plain?.size ? [plain.start] : [];
    const starts = [0, ...phases].map((start) => (given[0] % size === start ? given[0] : start));
    const [best] = [...new Set([...starts, ...given])]
      .flatMap((start) => blocksAt(source, start, end, size) ?? [])
      .sort((a, b) => checksumSize(b) - checksumSize(a) || a.capture.trailerSize - b.capture.trailerSize);
    if (best) return best;
  }
  return null;
}

const checksumSize = ({ capture }: FramedGuess): number => capture.checksum?.algorithm.size ?? 0;

function blocksAt(source: Source, start: number, end: number, size: number): FramedGuess | null {
  // The last block's unused bytes may be among those that end the file.
  const last = start + Math.ceil((end - start) / size) * size;
  if (last - start < FEWEST_FRAMES * size) return null;
  const bytes = joinedSample(source, start, Math.min(source.size, last), SAMPLE_BYTES, size);
  const frames = Array.from({ length: bytes.length / size }, (_, i) => ({ at: i * size, size }));
  if (!findSamples(bytes, frames, 0, size)) return null;
  const found = {
    bytes,
    frames,
    sync: [],
    rule: { by: 'fixed', size } as const,
    checksum: findChecksum(bytes, frames, 0),
  };
  const guess = verified(found, bytes, frames.length, bytes.length + size < last - start);
  return guess?.capture.samples ? bounded(guess, start, source.size - last >= size ? last : undefined) : null;
}
