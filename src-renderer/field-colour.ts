import type { Descriptor } from '../src-main/protocol';
import type { OutlineField } from './editor/outline';

export const COLOURS = 8;

export function fieldColour(index: number): string {
  return `var(--field-${index % COLOURS})`;
}

type Fields = Descriptor | OutlineField[] | undefined;

export function colourIn(fields: Fields, indexes: readonly number[]): string {
  return fieldColour(colourNumberIn(fields, indexes));
}

/**
 * The colour of the field with these indexes, one for each level of nesting. Nested fields share their outermost
 * one's colour, except that the fields of a table are told apart as those of the record are.
 */
export function colourNumberIn(fields: Fields, indexes: readonly number[]): number {
  let sum = 0;
  let isRow = true;
  for (const index of indexes) {
    const [, type, options] = fields?.[index] ?? [];
    if (isRow) sum += index;
    isRow = Boolean(options?.table);
    fields = Array.isArray(type) ? type : undefined;
  }
  return sum;
}
