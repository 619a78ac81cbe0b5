/**
 * A shortcut for the usual record of varying size that the shape cache cannot know: fields one after another, of which
 * some are varints, end in a NUL, or have an earlier field as their length. It knows only sound records, and leaves all
 * else to walk.ts.
 */
import { codeUnitBytes } from '../layout/encodings';
import type { Measure, Node, Plan, ScalarNode } from '../layout/plan';
import { isReadByDigits } from '../layout/scalar';
import { bitRangeOf, isPlainInteger, wordShift } from './binary-numbers';
import { UNSET, type Frame } from './frame';

const NOTHING = 0;
const VARINT = 1;
const CSTRING = 2;
const COUNTED = 3;
const COUNTED_BY_VARINT = 4;
const LONGEST_VARINT = 12;

/** A run of the plan. The count of a counted field lies `countOffset` after `countSlot`, and counts `unit`s of bytes. */
interface Link {
  slot: number;
  minBytes: number;
  advance: number;
  walkedPart: number;
  endSlot: number;
  unit: number;
  countSlot: number;
  countOffset: number;
  little: boolean;
  up: number;
  down: number;
}

/**
 * Walks up to `most` records from `start`, and gives the position after the last. The frame's `row` moves on with them.
 * The first has the slots from the frame's `base`, and each next one those `step` further on.
 */
export type ChainWalk = (frame: Frame, start: number, most: number, step: number) => number;

export function chainWalk({ root, givenSize, slotCount }: Plan): ChainWalk | null {
  if (givenSize !== null || root.givenSize !== null || root.align !== 1 || root.position.slot !== 0) return null;
  const links: Link[] = [];
  for (const { slot, test, at, align, minBytes, advance, walkedPart } of root.runs) {
    const isPlain = test === null && at === null && align === 1 && minBytes <= advance + (walkedPart?.minBytes ?? 0);
    const parts = isPlain && minBytes < 2 ** 30 ? walkedPartOf(walkedPart) : null;
    if (!parts) return null;
    const {
      walkedPart: kind = NOTHING,
      endSlot = 0,
      unit = 0,
      countSlot = 0,
      countOffset = 0,
      up = 0,
      down = 0,
    } = parts;
    // A count must lie where the chain has been by then, as the slots still hold another record's positions.
    if (countSlot !== (slot ?? 0) && !links.some((link) => link.slot === countSlot)) return null;
    // A literal of small integers, which keeps the loop below out of floating point.
    links.push({
      slot: slot ?? 0,
      minBytes: minBytes | 0,
      advance: advance | 0,
      walkedPart: kind,
      endSlot,
      unit: unit | 0,
      countSlot,
      countOffset: countOffset | 0,
      little: parts.little === true,
      up: up | 0,
      down: down | 0,
    });
  }
  const filled = new Set(links.flatMap(({ slot, endSlot }) => [slot, endSlot]));
  const unfilled = Array.from({ length: slotCount }, (_, slot) => slot).filter((slot) => !filled.has(slot));
  return (frame, start, most, step) => follow(links, unfilled, frame, start, Math.min(most, 2 ** 30) | 0, step);
}

function walkedPartOf(node: Node | null): Partial<Link> | null {
  if (node === null) return {};
  if (node.until) return null;
  if (node.kind === 'list') {
    const { walked, minBytes } = node.element;
    return walked || minBytes === 0 || minBytes > 2 ** 20
      ? null
      : countedBy(node.count, { endSlot: node.endSlot, unit: minBytes });
  }
  if (node.kind !== 'scalar' || !node.sizing || isReadByDigits(node.base.kind)) return null;
  const { slot: endSlot, formula } = node.sizing;
  if (formula) return countedBy(formula, { endSlot, unit: 1 });
  if (node.base.kind === 'varint') return { walkedPart: VARINT, endSlot };
  return codeUnitBytes(node.encoding) === 1 ? { walkedPart: CSTRING, endSlot } : null;
}

function countedBy(count: Measure, link: Partial<Link>): Partial<Link> | null {
  const node = fieldNamedBy(count);
  if (!node || node.missing !== null || node.base.signed) return null;
  const { slot: countSlot, offset } = node.position;
  if (node.base.kind === 'varint') return { ...link, walkedPart: COUNTED_BY_VARINT, countSlot, countOffset: offset };
  const range = bitRangeOf(node);
  if (!isPlainInteger(node) || range.size > 4) return null;
  const { little } = node;
  const countOffset = offset + range.skip;
  return {
    ...link,
    walkedPart: COUNTED,
    countSlot,
    countOffset,
    little,
    up: wordShift(range, little),
    down: 32 - range.width,
  };
}

function fieldNamedBy(count: Measure): ScalarNode | null {
  if (typeof count === 'number' || count.expression.kind !== 'name') return null;
  const operand = count.operands.get(count.expression.name);
  return operand?.kind === 'field' ? operand.node : null;
}

function follow(links: Link[], unfilled: number[], frame: Frame, start: number, most: number, step: number): number {
  const { view, slots } = frame;
  const limit = frame.limit | 0;
  let base = frame.base | 0;
  let end = start | 0;
  let done = 0;
  records: for (; done < most; done++, base = (base + step) | 0) {
    let at = end;
    for (let i = 0; i < links.length; i++) {
      const link = links[i];
      const { walkedPart } = link;
      if (link.minBytes > limit - at) break records;
      slots[base + link.slot] = at;
      at = (at + link.advance) | 0;
      if (walkedPart === NOTHING) continue;
      let size: number;
      if (walkedPart === VARINT) size = varintSize(view, at);
      else if (walkedPart === CSTRING) size = cstringSize(view, at, limit);
      else size = countedSize(view, slots[base + link.countSlot], link);
      if (size < 0 || size > limit - at) break records;
      at = (at + size) | 0;
      slots[base + link.endSlot] = at;
    }
    if (at === end) break;
    for (let i = 0; i < unfilled.length; i++) slots[base + unfilled[i]] = UNSET;
    end = at;
  }
  frame.row += done;
  return end;
}

/** The bytes of a little-endian word up to and with the first whose top bit is set in `marks`, which is not 0. */
const bytesThrough = (marks: number): number => (32 - Math.clz32(marks & -marks)) >> 3;

// These read whole words, which a frame has room for. They give -1 where they give up.

function varintSize(view: DataView, at: number): number {
  for (let done = 0; done < LONGEST_VARINT; done += 4) {
    const ends = ~view.getInt32(at + done, true) & 0x80808080;
    if (ends !== 0) return done + bytesThrough(ends);
  }
  return -1;
}

function cstringSize(view: DataView, start: number, limit: number): number {
  for (let at = start; at < limit; at += 4) {
    const word = view.getInt32(at, true);
    const nuls = (word - 0x01010101) & ~word & 0x80808080;
    if (nuls !== 0) return at - start + bytesThrough(nuls);
  }
  return -1;
}

function countedSize(view: DataView, slot: number, link: Link): number {
  const from = slot + link.countOffset;
  const isVarint = link.walkedPart === COUNTED_BY_VARINT;
  const count = isVarint ? smallVarint(view, from) : (view.getInt32(from, link.little) << link.up) >>> link.down;
  return count < 0 || count * link.unit >= 2 ** 30 ? -1 : (count * link.unit) | 0;
}

function smallVarint(view: DataView, at: number): number {
  for (let i = 0, value = 0; i < 4; i++) {
    const byte = view.getUint8(at + i);
    value |= (byte & 127) << (7 * i);
    if (byte < 128) return value;
  }
  return -1;
}
