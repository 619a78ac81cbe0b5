/** Goes through the nodes that a record has, for the things that are not columns: checks, rows of tables, whole objects. */
import { isShown, type Member, type Node, type ScalarNode, type StructNode } from '../layout/plan';
import type { Frame } from './frame';
import { listVisitor, type Visit } from './walk';

/**
 * Makes the visit of one node, or gives null if there is nothing to do there. `inner` visits a struct's members, or the
 * one element of a list that the frame is on; it is null if there is nothing to do in those.
 */
export type MakeVisit = (node: Node, inner: Visit | null) => Visit | null;

/** Visits the nodes that a whole record has, in order. Of the cases of a choice it looks at only the one. */
export function traversal(node: Node, make: MakeVisit): Visit | null {
  const visit = presentVisit(node, make);
  if (!visit) return null;
  if (node.kind === 'list' || (node.kind === 'scalar' && node.walked)) {
    return (frame) => frame.endOf(node, frame.startOf(node)) < 0 || visit(frame);
  }
  return node.position.slot === 0 ? visit : (frame) => frame.startOf(node) < 0 || visit(frame);
}

function presentVisit(node: Node, make: MakeVisit): Visit | null {
  if (node.kind === 'scalar') return make(node, null);
  return make(node, node.kind === 'list' ? traversal(node.element, make) : membersVisit(node, make));
}

function membersVisit({ members }: StructNode, make: MakeVisit): Visit | null {
  const visits: Visit[] = [];
  const casesBySlot = new Map<number, (Visit | undefined)[]>();
  for (const member of members) {
    // The walk of a whole record has placed the case that it chose, unless that lies behind a pointer.
    const visit = (member.case && !member.node.pointer ? presentVisit : traversal)(member.node, make);
    if (!visit) continue;
    if (!member.case) {
      visits.push(visit);
      continue;
    }
    const { slot } = member.case.choice;
    const cases = casesBySlot.get(slot) ?? [];
    if (cases.length === 0) {
      casesBySlot.set(slot, cases);
      visits.push((frame) => {
        const number = frame.numberIn(slot);
        return number < 0 || number >= cases.length || (cases[number]?.(frame) ?? true);
      });
    }
    while (cases.length < member.case.number) cases.push(undefined);
    cases.push(visit);
  }
  return allInTurn(visits);
}

/** Makes one visit of several, of which any may be null. */
export function allInTurn(given: (Visit | null)[]): Visit | null {
  const visits = given.filter((visit) => visit !== null);
  if (visits.length <= 2) return inTurn(visits[0] ?? null, visits[1] ?? null);
  return (frame) => {
    for (let i = 0; i < visits.length; i++) if (!visits[i](frame)) return false;
    return true;
  };
}

/** Makes one visit of two, either of which may be null. */
export function inTurn(first: Visit | null, second: Visit | null): Visit | null {
  return first && second ? (frame) => first(frame) && second(frame) : (first ?? second);
}

/** Gives the visit of all that lies within a node, which for a list is that of each element. */
export function throughout(node: Node, inner: Visit | null): Visit | null {
  if (node.kind !== 'list' || !inner) return inner;
  const each = listVisitor(node);
  return (frame) => each(frame, inner);
}

export type Tree = number | bigint | string | boolean | null | Uint8Array | Tree[] | { [name: string]: Tree };

/** Reads a node as objects and arrays, tables included, with `scalar` making the reader of each single value. */
export function treeReader(node: Node, scalar: (node: ScalarNode) => (frame: Frame) => Tree): (frame: Frame) => Tree {
  if (node.kind === 'scalar') return scalar(node);
  if (node.kind === 'list') {
    const each = listVisitor(node);
    const read = treeReader(node.element, scalar);
    return (frame) => {
      if (frame.endOf(node, frame.startOf(node)) < 0) return null;
      const items: Tree[] = [];
      each(frame, () => items.push(read(frame)) > 0);
      return items;
    };
  }
  const members = node.members
    .filter((member) => isInTree(member.node))
    .map((member) => ({ name: member.name, read: memberReader(member, treeReader(member.node, scalar)) }));
  const readAll =
    node.kind === 'array' ? (frame: Frame) => members.map(({ read }) => read(frame)) : objectReader(members);
  return (frame) => (frame.startOf(node) < 0 ? null : readAll(frame));
}

/** Makes plain objects, in which every name is a property of their own, even `__proto__`. */
export function objectReader<From>(
  fields: { name: string; read: (from: From) => Tree }[],
): (from: From) => Record<string, Tree> {
  const blank: Record<string, Tree> = Object.fromEntries(fields.map(({ name }) => [name, null]));
  return (from) => {
    const object = { ...blank };
    for (const { name, read } of fields) object[name] = read(from);
    return object;
  };
}

function memberReader({ case: option }: Member, read: (frame: Frame) => Tree): (frame: Frame) => Tree {
  return option ? (frame) => (frame.numberIn(option.choice.slot) === option.number ? read(frame) : null) : read;
}

/** Whether a node is shown or has a table in it. */
export function isInTree(node: Node): boolean {
  if (node.table || isShown(node)) return true;
  if (node.kind === 'scalar') return false;
  return node.kind === 'list' ? isInTree(node.element) : node.members.some((member) => isInTree(member.node));
}
