/** What the walks of all kinds of node share: finding how many bytes a field takes, and making room in a frame. */
import { BytegridError } from '../messages/errors';
import { ALL } from '../layout/format';
import { LIMITS } from '../layout/limits';
import type { Measure, Node } from '../layout/plan';
import { grouped } from '../messages/wording';
import { recordName } from './damage';
import { FAILED, type Frame } from './frame';
import { formulaGetter } from './values';

/** Gives the size of the node at `at`, or `FAILED`. The caller has checked that the node's `minBytes` are there. */
export type Walk = (frame: Frame, at: number) => number;

/** Bounds a record together with all that its pointers and filled structs add. */
const MOST_FRAME_BYTES = 4 * LIMITS.recordBytes;

/** Gives a whole number from 0 up, or `FAILED`. `noun` is what the number is to the node: "length". */
export function measureOf(measure: Measure, node: Node, noun: string): (frame: Frame) => number {
  if (typeof measure === 'number') return () => measure;
  const get = formulaGetter(measure);
  return (frame) => {
    const value = get(frame);
    if (typeof value === 'number' && value >= 0 && Number.isInteger(value)) return value;
    return frame.wrong(
      node,
      value === null ? `has no ${noun}: ${measure.source} is empty` : `has the ${noun} ${value}`,
    );
  };
}

/** Blames the first of some nodes, which lie at fixed offsets from `slotAt`, that does not fit. */
export function shortOf(frame: Frame, nodes: Node[], slotAt: number, whole: Node): number {
  const node = nodes.find(({ position, minBytes }) => slotAt + position.offset + minBytes > frame.limit);
  if (node && 'runs' in node) return shortOf(frame, node.runs[0].nodes, slotAt, node);
  const { position, minBytes } = node ?? whole;
  const at = slotAt + position.offset;
  return frame.short(node ?? whole, at, at + minBytes);
}

/** Finds the size of a field's value. `delimiterSize` then says whether a delimiter follows, which the field takes too. */
interface Extent {
  size: Walk;
  delimiterSize: number;
}

export function wholeExtent(size: Walk): Extent {
  return { size, delimiterSize: 0 };
}

/** A field has the size that it is given, unless it has `until` and a delimiter or the end of its room comes first. */
export function givenExtent(node: Node, size: Measure, noun: string): Extent {
  const sizeOf = measureOf(size, node, noun);
  if (!node.until) return wholeExtent(sizeOf);
  const delimiters = node.until.bytes;
  const roomOf = measureOf(node.until.room, node, 'room');
  const takesAllRoom = typeof size !== 'number' && size.operands.get(ALL)?.kind === 'rest';
  const extent = wholeExtent((frame, at) => {
    const most = takesAllRoom ? sizeOf(frame) : Math.min(sizeOf(frame), roomOf(frame));
    if (most < 0) return FAILED;
    const { bytes } = frame;
    const end = Math.min(at + most, frame.limit);
    let found = at;
    while (found < end && delimiters[bytes[found]] === 0) found++;
    extent.delimiterSize = found < end ? 1 : 0;
    if (found < end) return found - at;
    if (at + most > frame.limit) return frame.short(node, at, null);
    if (at + most >= frame.end) frame.usedEnd = true;
    return most;
  });
  return extent;
}

/** Gives the position of new room for bytes from elsewhere. */
export function takeSpace(frame: Frame, length: number): number {
  const at = frame.top;
  if (at + length > MOST_FRAME_BYTES) {
    const limit = `the limit is ${grouped(MOST_FRAME_BYTES)} bytes`;
    throw new BytegridError('data', `${recordName(frame)} takes too much from elsewhere: ${limit}.`);
  }
  frame.reserve(at + length, at);
  frame.top = at + length;
  return at;
}
