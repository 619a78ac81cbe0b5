/** Works out the parts of a record that differ from one record to the next, and notes their places in its slots. */
import { codeUnitBytes } from '../layout/encodings';
import { isTrue } from '../layout/expression/evaluate';
import { LIMITS } from '../layout/limits';
import {
  alignUp,
  type BitNeighbour,
  type ListNode,
  type Measure,
  type Node,
  type ScalarNode,
  type StructNode,
} from '../layout/plan';
import { isDecimalKind } from '../layout/scalar';
import { grouped, plural } from '../layout/wording';
import { SNAGGED, type Frame } from './frame';
import { findNul } from './text';
import { formulaGetter } from './values';

/** Gives the size of the node at `at`, or `SNAGGED`. The caller has checked that the node's lead is there. */
export type Walk = (frame: Frame, at: number) => number;

/** Enough for 128 bits. */
const LONGEST_VARINT = 19;

export function walkOf(node: Node): Walk {
  const { lead } = node;
  if (!node.walked) return () => lead;
  if (node.kind === 'scalar') return scalarWalk(node);
  return node.kind === 'list' ? listWalk(node) : structWalk(node);
}

/** Gives a whole number from 0 up, or `SNAGGED`. `noun` is what the number is to the node: "length". */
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
  const node = nodes.find(({ position, lead }) => slotAt + position.offset + lead > frame.limit);
  if (node && 'runs' in node) return shortOf(frame, node.runs[0].nodes, slotAt, node);
  const { position, lead } = node ?? whole;
  const at = slotAt + position.offset;
  return frame.short(node ?? whole, at, at + lead);
}

function scalarWalk(node: ScalarNode): Walk {
  const { slot = 0, formula = null } = node.sizing ?? {};
  const sizeOf = formula
    ? measureOf(formula, node, 'length')
    : node.base.kind === 'varint'
      ? varint(node)
      : cstring(node);
  const most = isDecimalKind(node.base.kind) ? LIMITS.numberBytes : Infinity;
  return (frame, at) => {
    const size = sizeOf(frame, at);
    if (size < 0) return SNAGGED;
    if (size > most) return frame.wrong(node, `has ${grouped(size)} bytes, and the limit for a number is ${most}`);
    if (at + size > frame.limit) return frame.short(node, at, at + size);
    frame.slots[frame.base + slot] = at + size;
    return size;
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
function unitSharer(node: ScalarNode): ((frame: Frame) => boolean) | null {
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
    if (used + bits.width > node.lead * 8) return false;
    frame.slots[frame.base + node.position.slot] = frame.startOf(other);
    frame.setNumber(sharing.slot, used);
    return true;
  };
}

function structWalk(node: StructNode): Walk {
  const runs = node.runs.map(({ slot, test, at, align, lead, advance, tail, nodes }) => ({
    ...{ slot: slot ?? -1, align, lead, advance, nodes },
    test: test && formulaGetter(test),
    at: at === null ? null : measureOf(at, nodes[0], 'offset'),
    tail: tail && walkOf(tail),
    share: slot !== null && nodes[0].kind === 'scalar' ? unitSharer(nodes[0]) : null,
  }));
  const fields: Walk = (frame, start) => {
    let cursor = 0;
    let extent = 0;
    for (const run of runs) {
      if (run.test !== null && !isTrue(run.test(frame))) continue;
      if (run.share !== null && run.share(frame)) continue;
      const at = run.at === null ? alignUp(cursor, run.align) : run.at(frame);
      if (at < 0) return SNAGGED;
      if (run.slot >= 0) {
        if (start + at + run.lead > frame.limit) return shortOf(frame, run.nodes, start + at, run.nodes[0]);
        frame.slots[frame.base + run.slot] = start + at;
      }
      const tail = run.tail === null ? 0 : run.tail(frame, start + at + run.advance);
      if (tail < 0) return SNAGGED;
      cursor = at + run.advance + tail;
      extent = Math.max(extent, cursor, at + run.lead);
    }
    const size = alignUp(extent, node.align);
    return start + size > frame.limit ? frame.short(node, start, start + size) : size;
  };
  return node.givenSize === null ? fields : sizedWalk(node, fields, node.givenSize);
}

/** A struct, or a whole record, that takes the size it is given, which must hold its fields. */
export function sizedWalk(node: StructNode, fields: Walk, givenSize: Measure): Walk {
  const sizeOf = measureOf(givenSize, node, 'size');
  return (frame, start) => {
    const taken = fields(frame, start);
    const size = taken < 0 ? SNAGGED : sizeOf(frame);
    if (size < 0) return SNAGGED;
    if (taken <= size) return start + size > frame.limit ? frame.short(node, start, start + size) : size;
    frame.clear(...node.slots);
    return frame.wrong(node, `has the size ${grouped(size)}, but its fields take ${plural(taken, 'byte')}`);
  };
}

function listWalk(node: ListNode): Walk {
  const { element, endSlot } = node;
  const countOf = measureOf(node.count, node, 'count');
  const step = elementStep(node);
  return (frame, start) => {
    const count = countOf(frame);
    if (count < 0) return SNAGGED;
    let end = start + count * Math.max(1, element.lead);
    if (end > frame.limit) return frame.short(node, start, end);
    if (element.walked) {
      end = start;
      for (let index = 0; index < count; index++) {
        const size = step(frame, end);
        if (size < 0) return SNAGGED;
        end += size;
      }
    }
    frame.slots[frame.base + endSlot] = end;
    return end - start;
  };
}

/** Puts the frame on the list's element at `at`. */
export function elementStep(node: ListNode): Walk {
  const { element } = node;
  const [slot, slotsEnd] = node.slots;
  const walk = walkOf(element);
  return (frame, at) => {
    if (at + element.lead > frame.limit) return shortOf(frame, [element], at, element);
    frame.slots[frame.base + slot] = at;
    frame.clear(slot + 1, slotsEnd);
    frame.nextTick();
    const size = walk(frame, at);
    return size === 0 ? frame.wrong(node, 'has an element that takes no bytes') : size;
  };
}
