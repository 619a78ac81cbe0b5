/** Works out the parts of a record that differ from one record to the next, and notes their places in its slots. */
import { codeUnitBytes } from '../layout/encodings';
import { BytegridError } from '../layout/errors';
import { isTrue } from '../layout/expression/evaluate';
import { LIMITS } from '../layout/limits';
import {
  alignUp,
  type BitNeighbour,
  type CaseTree,
  type Choice,
  type ListNode,
  type Measure,
  type Memory,
  type Node,
  type ScalarNode,
  type StructNode,
} from '../layout/plan';
import { isReadByDigits } from '../layout/scalar';
import { grouped, plural } from '../layout/wording';
import { recordName } from './damage';
import { SNAGGED, type Frame, type Remembered } from './frame';
import { findNul } from './text';
import { formulaGetter, operandGetter, type Getter } from './values';

/** Gives the size of the node at `at`, or `SNAGGED`. The caller has checked that the node's lead is there. */
export type Walk = (frame: Frame, at: number) => number;

/** Enough for 128 bits. */
export const LONGEST_VARINT = 19;
/** Bounds a record together with all that its pointers and filled structs add. */
const MOST_FRAME_BYTES = 4 * LIMITS.recordBytes;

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
  const extentOf = formula
    ? givenExtent(node, formula, 'length')
    : wholeExtent(node.base.kind === 'varint' ? varint(node) : cstring(node));
  const most = isReadByDigits(node.base.kind) ? LIMITS.numberBytes : Infinity;
  return (frame, at) => {
    const size = extentOf.size(frame, at);
    if (size < 0) return SNAGGED;
    if (size > most) return frame.wrong(node, `has ${grouped(size)} bytes, and the limit for a number is ${most}`);
    if (at + size > frame.limit) return frame.short(node, at, at + size);
    frame.slots[frame.base + slot] = at + size;
    return size + extentOf.delimiterSize;
  };
}

/** Finds the size of a field's value. `delimiterSize` then says whether a delimiter follows, which the field takes too. */
interface Extent {
  size: Walk;
  delimiterSize: number;
}

function wholeExtent(size: Walk): Extent {
  return { size, delimiterSize: 0 };
}

/** A field has the size that it is given, unless it has `until` and a delimiter or the end of its room comes first. */
function givenExtent(node: Node, size: Measure, noun: string): Extent {
  const sizeOf = measureOf(size, node, noun);
  if (!node.until) return wholeExtent(sizeOf);
  const delimiters = node.until.bytes;
  const roomOf = measureOf(node.until.room, node, 'room');
  const extent = wholeExtent((frame, at) => {
    const most = Math.min(sizeOf(frame), roomOf(frame));
    if (most < 0) return SNAGGED;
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

interface RunWalk {
  /** It is -1 for a struct's first run, which lies at the struct's own position. */
  slot: number;
  align: number;
  lead: number;
  advance: number;
  nodes: Node[];
  test: Getter | null;
  /** The slot that notes which case of a choice the record has, or -1, and the number of this one. */
  caseSlot: number;
  caseNumber: number;
  at: ((frame: Frame) => number) | null;
  tail: Walk | null;
  share: ((frame: Frame) => boolean) | null;
}

/** One run, or the cases of a choice with the look-up that gives the number of the one to try. */
interface Step {
  runs: RunWalk[];
  lookUp: ((frame: Frame) => number) | null;
}

function stepsOf({ runs }: StructNode): Step[] {
  const steps: Step[] = [];
  for (const { slot, test, at, align, lead, advance, tail, nodes, case: option } of runs) {
    const run: RunWalk = {
      slot: slot ?? -1,
      align,
      lead,
      advance,
      nodes,
      test: test && !option?.isExact ? formulaGetter(test) : null,
      caseSlot: option?.choice.slot ?? -1,
      caseNumber: option?.number ?? 0,
      at: at === null ? null : measureOf(at, nodes[0], 'offset'),
      tail: tail && walkOf(tail),
      share: slot !== null && nodes[0].kind === 'scalar' ? unitSharer(nodes[0]) : null,
    };
    if (run.caseNumber > 0) steps[steps.length - 1].runs.push(run);
    else steps.push({ runs: [run], lookUp: option ? caseLookUp(option.choice) : null });
  }
  return steps;
}

function caseLookUp({ fields, cases }: Choice): (frame: Frame) => number {
  const getters = fields.map(operandGetter);
  return (frame) => {
    let found: CaseTree | number | undefined = cases;
    for (let i = 0; typeof found === 'object'; i++) found = found.get(getters[i](frame));
    return found ?? -1;
  };
}

function structWalk(node: StructNode): Walk {
  const steps = stepsOf(node);
  const fields: Walk = (frame, start) => {
    let cursor = 0;
    let extent = 0;
    for (const { runs, lookUp } of steps) {
      const number = lookUp === null ? 0 : lookUp(frame);
      if (number < 0) continue;
      const run = runs[number];
      if (run.test !== null && !isTrue(run.test(frame))) continue;
      if (run.caseSlot >= 0) frame.setNumber(run.caseSlot, run.caseNumber);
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
  if (node.givenSize === null) return fields;
  return node.bounds ? boundedWalk(node, node.bounds, fields, node.givenSize) : sizedWalk(node, fields, node.givenSize);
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

/** A struct whose size is found first. With `fill`, fields that run past it are read from a copy with zeros added. */
function boundedWalk(node: StructNode, bounds: NonNullable<StructNode['bounds']>, fields: Walk, given: Measure): Walk {
  const extent = givenExtent(node, given, 'size');
  const { lead } = node.runs[0];
  const walkAt = (frame: Frame, at: number, size: number, room: number): number => {
    const { limit } = frame;
    frame.clear(...node.slots);
    frame.slots[frame.base + node.position.slot] = at;
    frame.slots[frame.base + bounds.slot] = at + size;
    frame.limit = at + room;
    const taken = lead > room ? frame.short(node, at, at + lead) : fields(frame, at);
    frame.limit = limit;
    return taken;
  };
  return (frame, start) => {
    const size = extent.size(frame, start);
    const { delimiterSize } = extent;
    if (size < 0) return SNAGGED;
    if (start + size > frame.limit) return frame.short(node, start, start + size);
    let at = start;
    for (let room = size; walkAt(frame, at, size, room) < 0;) {
      const { snag } = frame;
      room = snag.kind === 'short' && bounds.fills ? Math.max(room * 2 + 8, (snag.end ?? 0) - at) : Infinity;
      if (room > LIMITS.recordBytes) {
        frame.clear(...node.slots);
        return snag.kind === 'short'
          ? frame.wrong(node, `has the size ${grouped(size)}, too small for its fields`)
          : SNAGGED;
      }
      at = takeSpace(frame, room);
      frame.bytes.copyWithin(at, start, start + size).fill(0, at + size, at + room);
      frame.nextTick();
    }
    return size + delimiterSize;
  };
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

function listWalk(node: ListNode): Walk {
  const { element, endSlot, countsBytes } = node;
  const countOf = measureOf(node.count, node, 'count');
  const elements = element.walked ? elementsWalk(node) : null;
  const least = countsBytes ? 1 : elements ? Math.max(1, element.lead) : element.lead;
  return (frame, start) => {
    const count = countOf(frame);
    if (count < 0) return SNAGGED;
    let end = start + count * least;
    if (end > frame.limit) return frame.short(node, start, end);
    if (elements) end = elements(frame, start, count);
    else if (countsBytes && count > 0) end -= count % element.lead;
    if (end < 0) return SNAGGED;
    frame.slots[frame.base + endSlot] = end;
    return end - start;
  };
}

/** Walks a list's elements, and gives the position of their end. With `*`, `count` is the bytes that they must stay within. */
function elementsWalk(node: ListNode): (frame: Frame, start: number, count: number) => number {
  const step = elementStep(node);
  const remember = rememberer(node.element, node.memories);
  const least = Math.max(1, node.element.lead);
  return (frame, start, count) => {
    const { limit } = frame;
    if (node.countsBytes) frame.limit = start + count;
    let at = start;
    for (let index = 0; at >= 0 && (node.countsBytes ? at + least <= frame.limit : index < count); index++) {
      const before = frame.remembered;
      const size = step(frame, at, index);
      if (size >= 0) remember?.(frame, before);
      at = size < 0 ? SNAGGED : at + size;
    }
    frame.limit = limit;
    const overruns = at < 0 && node.countsBytes && frame.snag.kind === 'short';
    return overruns ? frame.wrong(node, 'has an element that runs past the end of its room') : at;
  };
}

/** Puts the frame on the list's element at `at`, and gives its size. */
export function elementStep(node: ListNode): (frame: Frame, at: number, index: number) => number {
  const { element, indexSlot } = node;
  const [slot, slotsEnd] = node.slots;
  const walk = walkOf(element);
  return (frame, at, index) => {
    if (at + element.lead > frame.limit) return shortOf(frame, [element], at, element);
    frame.slots[frame.base + slot] = at;
    if (indexSlot !== null) frame.setNumber(indexSlot, index);
    frame.clear(slot + 1, slotsEnd);
    frame.nextTick();
    const size = walk(frame, at);
    return size === 0 && element.walked ? frame.wrong(node, 'has an element that takes no bytes') : size;
  };
}

/** Gives false to end a visit early. */
export type Visit = (frame: Frame) => boolean;

/** Visits each element of a list that a walk has passed, and gives false if a visit ended that early. */
export function listVisitor(node: ListNode): (frame: Frame, visit: Visit) => boolean {
  const step = elementStep(node);
  const remember = rememberer(node.element, node.memories);
  const leastCount = node.element.size === 0 ? Number(node.count) : 0;
  return (frame, visit) => {
    let at = frame.startOf(node);
    const end = frame.endOf(node, at);
    const outer = { limit: frame.limit, end: frame.end, usedEnd: frame.usedEnd };
    let goesOn = true;
    for (let index = 0; goesOn && end >= 0 && (at < end || index < leastCount); index++) {
      const before = frame.remembered;
      frame.limit = frame.end = end;
      const size = step(frame, at, index);
      if (size < 0) break;
      at += size;
      frame.remembered = before;
      goesOn = visit(frame);
      remember?.(frame, before);
    }
    Object.assign(frame, outer);
    return goesOn;
  };
}

/**
 * Takes the values that `previous` will give after the record or element that the frame is on. `before` is what it gave
 * ahead of it. Null if the node and its lists have no memories.
 */
export function rememberer(node: Node, memories: Memory[]): ((frame: Frame, before: Remembered) => void) | null {
  const lists = rememberingLists(node).map(listVisitor);
  if (memories.length === 0 && lists.length === 0) return null;
  const own = memories.map(({ index, sources }) => ({ index, getters: sources.map(formulaGetter) }));
  return (frame, before) => {
    frame.remembered = before;
    for (const each of lists) each(frame, () => true);
    if (own.length === 0) return;
    const after = frame.remembered.slice();
    for (const { index, getters } of own) for (const get of getters) after[index] = get(frame) ?? after[index];
    frame.remembered = after;
    frame.nextTick();
  };
}

/** The outermost lists within a node that have memories, or have lists within them that do. */
function rememberingLists(node: Node): ListNode[] {
  if (node.kind === 'scalar') return [];
  if (node.kind !== 'list') return node.members.flatMap((member) => rememberingLists(member.node));
  return node.memories.length > 0 || rememberingLists(node.element).length > 0 ? [node] : [];
}
