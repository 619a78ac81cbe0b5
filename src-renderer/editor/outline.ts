/** A layout's text as the field editor sees it: the right shape, though any name, type or option may be a mistake. */
import { parse, type ParseError } from 'jsonc-parser';
import type { LayoutPath } from '../../src-main/protocol';
import { plainJson } from './plain-json';

export type Settings = Record<string, unknown>;
export type OutlineField = [name: string, type: string | OutlineField[], options?: Settings];
export type Section = 'record' | 'header';
export type Outline = Settings & { record: OutlineField[]; header?: OutlineField[] };

/** Deeper than any layout that is accepted, and shallow enough to walk by recursion. */
const DEEPEST = 200;

export function isSettings(value: unknown): value is Settings {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isDescriptor(value: unknown, depth = 0): value is OutlineField[] {
  const isField = (field: unknown): boolean =>
    Array.isArray(field) &&
    typeof field[0] === 'string' &&
    (typeof field[1] === 'string' || isDescriptor(field[1], depth + 1)) &&
    (field.length === 2 || (field.length === 3 && isSettings(field[2])));
  return depth < DEEPEST && Array.isArray(value) && value.every(isField);
}

/** Gives null if the text is not JSON, or is too far from a layout to be shown as fields. */
export function readOutline(text: string): Outline | null {
  if (text.trim() === '') return { record: [] };
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(plainJson(text), errors, { allowTrailingComma: true });
  } catch {
    return null; // Nested deeply enough to exhaust the stack.
  }
  const layout = Array.isArray(value) ? { record: value } : value;
  if (errors.length > 0 || !isSettings(layout)) return null;
  // A layout of sections needs no record.
  const { header = [], record = layout.header && [] } = layout;
  return isDescriptor(record) && isDescriptor(header) ? { ...layout, record } : null;
}

/** Reads the outline of a text that is known to have one, and throws if it has not. */
export function outlineOf(text: string): Outline {
  const outline = readOutline(text);
  if (!outline) throw new Error('The layout’s text has no outline.');
  return outline;
}

/** The path of the field with these indexes, one for each level of nesting. */
export function fieldPath(section: Section, indexes: number[]): LayoutPath {
  return [section, ...indexes.flatMap((index, depth) => (depth === 0 ? [index] : [1, index]))];
}

export function startsWith(path: LayoutPath, prefix: LayoutPath): boolean {
  return prefix.every((key, index) => path[index] === key);
}

/** `field1`, `field2`: the first that no sibling has. */
export function freeName(siblings: OutlineField[], stem: string): string {
  const taken = new Set(siblings.map(([name]) => name));
  let number = stem === 'field' ? siblings.length + 1 : 2;
  while (taken.has(stem + number)) number++;
  return stem + number;
}

export function valueAt(root: unknown, path: LayoutPath): unknown {
  return path.reduce((value, key) => (typeof value === 'object' ? (value as Settings | null)?.[key] : undefined), root);
}
