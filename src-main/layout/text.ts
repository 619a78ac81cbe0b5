/** A layout to and from the text of a layout file. */
import { BytegridError, rangeIn, type LayoutPath, type TextRange } from '../messages/errors';
import type { Descriptor, Layout } from './format';
import { nodeAt, parseJson, type JsonNode } from './json';
import { isTable } from './table-names';
import { validateLayout } from './validate';

/** Takes a whole layout or a bare descriptor. A mistake has its `range` in the text, and its `path` if it has one. */
export function parseLayoutText(text: string): Layout {
  const root = parseJson(text);
  try {
    return validateLayout(root.value);
  } catch (error) {
    if (!(error instanceof BytegridError)) throw error;
    throw new BytegridError(error.kind, error.message, {
      ...error.place,
      range: rangeOf(text, root, error.place.path),
    });
  }
}

export function layoutRange(text: string, path: LayoutPath): TextRange {
  return rangeOf(text, parseJson(text), path);
}

function rangeOf(text: string, root: JsonNode, path: LayoutPath = []): TextRange {
  const { from, to } = nodeAt(root, Array.isArray(root.value) ? path.slice(1) : path);
  return rangeIn(text, from, to);
}

/** Strict JSON, one field a line. */
export function formatLayout(layout: Layout): string {
  const { header, record, ...settings } = layout;
  const lines = Object.entries(settings)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)}: ${inline(value)}`);
  if (header) lines.push(`"header": ${formatDescriptor(header, '  ')}`);
  if (record.length > 0 || !header?.some(isTable)) lines.push(`"record": ${formatDescriptor(record, '  ')}`);
  return `{\n  ${lines.join(',\n  ')}\n}\n`;
}

function formatDescriptor(descriptor: Descriptor, indent: string): string {
  if (descriptor.length === 0) return '[]';
  const lines = descriptor.map(([name, type, options]) => {
    const parts = [inline(name), Array.isArray(type) ? formatDescriptor(type, `${indent}  `) : inline(type)];
    if (options && inline(options) !== '{}') parts.push(inline(options));
    return `${indent}  [${parts.join(', ')}]`;
  });
  return `[\n${lines.join(',\n')}\n${indent}]`;
}

function inline(value: unknown): string {
  // JavaScript pads the shortest digits of a large integer with zeros, which would read back as another integer.
  if (typeof value === 'number' && Math.abs(value) >= 2 ** 53) return value.toExponential();
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return JSON.stringify(value);
  const entries = Object.entries(value).filter((entry) => entry[1] !== undefined);
  const inner = entries.map(([key, item]) => `${JSON.stringify(key)}: ${inline(item)}`).join(', ');
  return inner ? `{ ${inner} }` : '{}';
}
