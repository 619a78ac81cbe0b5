/** Gives a field another type in a layout's text. */
import type { LayoutPath } from '../../../src-main/protocol';
import { isTable } from '../../editor/field-facts';
import { outlineOf, valueAt, type OutlineField } from '../../editor/outline';
import { insertField, removeField, setValue } from '../../editor/text-edits';

const PADDING = /^\s*pad\s*\[\s*(\d+)\s*\]\s*$/i;

/**
 * Keeps the later fields where they are after the field at `path` has grown by some bytes, or shrunk, by changing the
 * padding that follows it. Gives null if there is too little padding, or if padding would not do.
 */
export function keepingPlaces(text: string, path: LayoutPath, growth: number): string | null {
  const outline = outlineOf(text);
  const field = valueAt(outline, path) as OutlineField;
  if (isTable(field) || field[2]?.if !== undefined || String(field[1]).includes(':')) return null;
  const nextPath = [...path.slice(0, -1), (path.at(-1) as number) + 1];
  const next = valueAt(outline, nextPath) as OutlineField | undefined;
  const padding = next && next[2] === undefined ? Number(PADDING.exec(String(next[1]))?.[1] ?? 0) : 0;
  const left = padding - growth;
  if (left < 0) return null;
  if (padding === 0) return insertField(text, nextPath, ['', `pad[${left}]`]);
  return left === 0 ? removeField(text, nextPath) : setValue(text, [...nextPath, 1], `pad[${left}]`);
}
