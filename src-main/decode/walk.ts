/** Works out the parts of a record that differ from one record to the next, and notes their places in its slots. */
import { isTrue } from '../layout/expression/evaluate';
import { LIMITS } from '../layout/limits';
import {
  alignUp,
  type CaseTree,
  type Choice,
  type ListNode,
  type Measure,
  type Memory,
  type Node,
  type StructNode,
} from '../layout/plan';
import { grouped, plural } from '../messages/wording';
import { givenExtent, measureOf, shortOf, takeSpace, type Walk } from './extents';
import { FAILED, type Frame, type Remembered } from './frame';
import { scalarWalk, unitSharer } from './scalar-walk';
import { formulaGetter, operandGetter, type Getter } from './values';

export function walkOf(node: Node): Walk {
  const { minBytes } = node;
  if (!node.walked) return () => minBytes;
  if (node.kind === 'scalar') return scalarWalk(node);
  return node.kind === 'list' ? listWalk(node) : structWalk(node);
}

interface RunWalk {
  /** It is -1 for a struct's first run, which lies at the struct's own position. */
  slot: number;
  align: number;
  minBytes: number;
  advance: number;
  nodes: Node[];
  test: Getter | null;
  /** The slot that notes which case of a choice the record has, or -1, and the number of this one. */
  caseSlot: number;
  caseNumber: number;
  at: ((frame: Frame) => number) | null;
  walkedPart: Walk | null;
  share: ((frame: Frame) => boolean) | null;
}

/** One run, or the cases of a choice with the look-up that gives the number of the one to try. */
interface Step {
  runs: RunWalk[];
  lookUp: ((frame: Frame) => number) | null;
}

function stepsOf({ runs }: StructNode): Step[] {
  const steps: Step[] = [];
  for (const { slot, test, at, align, minBytes, advance, walkedPart, nodes, case: option } of runs) {
    const run: RunWalk = {
      slot: slot ?? -1,
      align,
      minBytes,
      advance,
      nodes,
      test: test && !option?.isExact ? formulaGetter(test) : null,
      caseSlot: option?.choice.slot ?? -1,
      caseNumber: option?.number ?? 0,
      at: at === null ? null : measureOf(at, nodes[0], 'offset'),
      walkedPart: walkedPart && walkOf(walkedPart),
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
      if (at < 0) return FAILED;
      if (run.slot >= 0) {
        if (start + at + run.minBytes > frame.limit) return shortOf(frame, run.nodes, start + at, run.nodes[0]);
        frame.slots[frame.base + run.slot] = start + at;
      }
      const walkedPart = run.walkedPart === null ? 0 : run.walkedPart(frame, start + at + run.advance);
      if (walkedPart < 0) return FAILED;
      cursor = at + run.advance + walkedPart;
      extent = Math.max(extent, cursor, at + run.minBytes);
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
    const size = taken < 0 ? FAILED : sizeOf(frame);
    if (size < 0) return FAILED;
    if (taken <= size) return start + size > frame.limit ? frame.short(node, start, start + size) : size;
    frame.clear(...node.slots);
    return frame.wrong(node, `has the size ${grouped(size)}, but its fields take ${plural(taken, 'byte')}`);
  };
}

/** A struct whose size is found first. With `fill`, fields that run past it are read from a copy with zeros added. */
function boundedWalk(node: StructNode, bounds: NonNullable<StructNode['bounds']>, fields: Walk, given: Measure): Walk {
  const extent = givenExtent(node, given, 'size');
  const { minBytes } = node.runs[0];
  const walkAt = (frame: Frame, at: number, size: number, room: number): number => {
    const { limit } = frame;
    frame.clear(...node.slots);
    frame.slots[frame.base + node.position.slot] = at;
    frame.slots[frame.base + bounds.slot] = at + size;
    frame.limit = at + room;
    const taken = minBytes > room ? frame.short(node, at, at + minBytes) : fields(frame, at);
    frame.limit = limit;
    return taken;
  };
  return (frame, start) => {
    const size = extent.size(frame, start);
    const { delimiterSize } = extent;
    if (size < 0) return FAILED;
    if (start + size > frame.limit) return frame.short(node, start, start + size);
    let at = start;
    for (let room = size; walkAt(frame, at, size, room) < 0;) {
      const { failure } = frame;
      room = failure.kind === 'short' && bounds.fills ? Math.max(room * 2 + 8, (failure.end ?? 0) - at) : Infinity;
      if (room > LIMITS.recordBytes) {
        frame.clear(...node.slots);
        return failure.kind === 'short'
          ? frame.wrong(node, `has the size ${grouped(size)}, too small for its fields`)
          : FAILED;
      }
      at = takeSpace(frame, room);
      frame.bytes.copyWithin(at, start, start + size).fill(0, at + size, at + room);
      frame.nextGeneration();
    }
    return size + delimiterSize;
  };
}

function listWalk(node: ListNode): Walk {
  const { element, endSlot, countsBytes } = node;
  const countOf = measureOf(node.count, node, 'count');
  const elements = element.walked ? elementsWalk(node) : null;
  const least = countsBytes ? 1 : elements ? Math.max(1, element.minBytes) : element.minBytes;
  return (frame, start) => {
    const count = countOf(frame);
    if (count < 0) return FAILED;
    let end = start + count * least;
    if (end > frame.limit) return frame.short(node, start, end);
    if (elements) end = elements(frame, start, count);
    else if (countsBytes && count > 0) end -= count % element.minBytes;
    if (end < 0) return FAILED;
    frame.slots[frame.base + endSlot] = end;
    return end - start;
  };
}

/** Walks a list's elements, and gives the position of their end. With `*`, `count` is the bytes that they must stay within. */
function elementsWalk(node: ListNode): (frame: Frame, start: number, count: number) => number {
  const step = elementStep(node);
  const remember = rememberer(node.element, node.memories);
  const least = Math.max(1, node.element.minBytes);
  return (frame, start, count) => {
    const { limit } = frame;
    if (node.countsBytes) frame.limit = start + count;
    let at = start;
    for (let index = 0; at >= 0 && (node.countsBytes ? at + least <= frame.limit : index < count); index++) {
      const before = frame.remembered;
      const size = step(frame, at, index);
      if (size >= 0) remember?.(frame, before);
      at = size < 0 ? FAILED : at + size;
    }
    frame.limit = limit;
    const overruns = at < 0 && node.countsBytes && frame.failure.kind === 'short';
    return overruns ? frame.wrong(node, 'has an element that runs past the end of its room') : at;
  };
}

/** Puts the frame on the list's element at `at`, and gives its size. */
function elementStep(node: ListNode): (frame: Frame, at: number, index: number) => number {
  const { element, indexSlot } = node;
  const [slot, slotsEnd] = node.slots;
  const walk = walkOf(element);
  return (frame, at, index) => {
    if (at + element.minBytes > frame.limit) return shortOf(frame, [element], at, element);
    frame.slots[frame.base + slot] = at;
    if (indexSlot !== null) frame.setNumber(indexSlot, index);
    frame.clear(slot + 1, slotsEnd);
    frame.nextGeneration();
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
    frame.nextGeneration();
  };
}

/** The outermost lists within a node that have memories, or have lists within them that do. */
function rememberingLists(node: Node): ListNode[] {
  if (node.kind === 'scalar') return [];
  if (node.kind !== 'list') return node.members.flatMap((member) => rememberingLists(member.node));
  return node.memories.length > 0 || rememberingLists(node.element).length > 0 ? [node] : [];
}
