import { compileRecord } from '../layout/compile';
import { BytegridError } from '../messages/errors';
import type { Descriptor, Layout } from '../layout/format';
import type { Node } from '../layout/plan';

/**
 * The layout with natural alignment in place of its padding, if that puts every field where it was. It then reads
 * like the struct, and an inserted field moves the others as it would in C.
 */
export function preferNatural(layout: Layout): Layout {
  const { header, record, ...settings } = layout;
  const parts = { ...(header && { header: withoutPadding(header) }), record: withoutPadding(record) };
  if (JSON.stringify(parts).length === JSON.stringify({ header, record }).length) return layout;
  const natural: Layout = { ...settings, align: 'natural', ...parts };
  try {
    return placesOf(natural) === placesOf(layout) ? natural : layout;
  } catch (error) {
    // A layout past a limit says so when it is used, and can still be edited down.
    if (error instanceof BytegridError) return layout;
    throw error;
  }
}

function withoutPadding(descriptor: Descriptor): Descriptor {
  return descriptor
    .filter(([name]) => name !== '')
    .map(([name, type, ...options]) => [name, Array.isArray(type) ? withoutPadding(type) : type, ...options]);
}

function placesOf(layout: Layout): string {
  const { header, record, ...settings } = layout;
  const planOf = (fields: Descriptor): Node => compileRecord({ ...settings, record: fields }, new Map(), 0).root;
  return JSON.stringify([header && places(planOf(header)), places(planOf(record))]);
}

function places(node: Node): unknown[] {
  if (node.kind === 'scalar') return [node.size, node.bits];
  if (node.kind === 'list') return [node.size, places(node.element)];
  const named = node.members.filter(({ name }) => name !== '');
  return [node.size, named.map((member) => [member.offset, places(member.node)])];
}
