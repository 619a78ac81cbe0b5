/** Finds the bytes of single values whose size or place differs from one record to the next. */
import { codeUnitBytes } from '../layout/encodings';
import { LIMITS } from '../layout/limits';
import type { BitNeighbour, ScalarNode } from '../layout/plan';
import { isReadByDigits } from '../layout/scalar';
import { grouped } from '../messages/wording';
import { givenExtent, wholeExtent, type Walk } from './extents';
import { FAILED, type Frame } from './frame';
import { findNul } from './text';

/** This many bytes of a varint are enough for 128 bits. */
export const LONGEST_VARINT = 19;

export function scalarWalk(node: ScalarNode): Walk {
  const { slot = 0, formula = null } = node.sizing ?? {};
  const extentOf = formula
    ? givenExtent(node, formula, 'length')
    : wholeExtent(node.base.kind === 'varint' ? varint(node) : cstring(node));
  const most = isReadByDigits(node.base.kind) ? LIMITS.numberBytes : Infinity;
  return (frame, at) => {
    const size = extentOf.size(frame, at);
    if (size < 0) return FAILED;
    if (size > most) return frame.wrong(node, `has ${grouped(size)} bytes, and the limit for a number is ${most}`);
    if (at + size > frame.limit) return frame.short(node, at, at + size);
    frame.slots[frame.base + slot] = at + size;
    return size + extentOf.delimiterSize;
  };
}

function varint(node: ScalarNode): Walk {
  return (frame, at) => {
    for (let size = 1; size <= LONGEST_VARINT; size++) {
      if (at + size > frame.limit) return frame.short(node, at, null);
      if (frame.bytes[at + size - 1] < 0x80) return size;
    }
    return frame.wrong(node, `does not end within ${LONGEST_VARINT} bytes`);
  };
}

function cstring(node: ScalarNode): Walk {
  const unit = codeUnitBytes(node.encoding);
  return (frame, at) => {
    const nul = findNul(frame.bytes, at, frame.limit, unit);
    return nul < 0 ? frame.short(node, at, null) : nul + unit - at;
  };
}

/** Puts a bit-field in the unit of the last field that the record has, and gives whether it fits there. */
export function unitSharer(node: ScalarNode): ((frame: Frame) => boolean) | null {
  const { sharing, bits } = node;
  if (!sharing || !bits) return null;
  return (frame) => {
    let last: BitNeighbour | null = sharing.after;
    while (last && frame.startOf(last.node) < 0) last = last.earlier;
    frame.setNumber(sharing.slot, 0);
    const other = last?.isBitField ? (last.node as ScalarNode) : null;
    if (!other?.bits || other.size !== node.size || other.little !== node.little) return false;
    if (other.wordsReversed !== node.wordsReversed) return false;
    const used = (other.sharing ? frame.numberIn(other.sharing.slot) : Number(last?.firstBit)) + other.bits.width;
    if (used + bits.width > node.minBytes * 8) return false;
    frame.slots[frame.base + node.position.slot] = frame.startOf(other);
    frame.setNumber(sharing.slot, used);
    return true;
  };
}
