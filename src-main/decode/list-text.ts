/** A list's cell: a JSON array, without spaces, of its elements' shown values. */
import type { Presentation } from '../layout/column';
import { isShown, type Node, type ScalarNode } from '../layout/plan';
import { valueFormatter } from './cell-text';
import type { Frame } from './frame';
import { presentGetter, scaledGetter, storedGetter } from './values';
import { listVisitor } from './walk';

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const NUMBER_KINDS: Presentation['kind'][] = ['integer', 'float', 'decimal', 'linear', 'numeral'];

/**
 * Tells whether a cell's text needs no quotes in JSON. A number stays bare, with all its digits. NaN, the infinities
 * and all else that JSON lacks are strings.
 */
export function isBareInJson(kind: Presentation['kind'], text: string): boolean {
  return kind === 'bool' || kind === 'list' || (NUMBER_KINDS.includes(kind) && JSON_NUMBER.test(text));
}

/** Stops soon after `limit` characters, and the text is then no longer whole JSON. */
export type JsonWriter = (frame: Frame, limit: number) => string;

export function jsonWriter(node: Node, raw: boolean): JsonWriter {
  if (node.kind === 'scalar') return scalarWriter(node, raw);
  if (node.kind === 'list') {
    const each = listVisitor(node);
    const write = jsonWriter(node.element, raw);
    return (frame, limit) => {
      if (frame.endOf(node, frame.startOf(node)) < 0) return 'null';
      const items: string[] = [];
      let left = limit;
      each(frame, () => {
        items.push(write(frame, left));
        left -= items[items.length - 1].length + 1;
        return left > 0;
      });
      return `[${items.join(',')}]`;
    };
  }
  const members = node.members
    .filter((member) => isShown(member.node))
    .map((member) => ({
      key: node.kind === 'array' ? '' : `${JSON.stringify(member.name)}:`,
      write: jsonWriter(member.node, raw),
    }));
  return (frame, limit) => {
    if (frame.startOf(node) < 0) return 'null';
    const inner = members.map(({ key, write }) => key + write(frame, limit)).join(',');
    return node.kind === 'array' ? `[${inner}]` : `{${inner}}`;
  };
}

function scalarWriter(node: ScalarNode, raw: boolean): JsonWriter {
  const column = raw ? node.column?.raw : node.column;
  if (!column) return () => 'null';
  const get = raw ? storedGetter(node) : node.scaling ? scaledGetter(node, node.scaling) : presentGetter(node);
  const format = valueFormatter(column);
  const { kind } = column.show;
  return (frame) => {
    const stored = get(frame);
    if (stored === null) return 'null';
    const text = format(stored);
    return isBareInJson(kind, text) ? text : JSON.stringify(text);
  };
}
