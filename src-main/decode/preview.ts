/** Long values cut short, for the eye. Exports never use this. */
import type { Column } from '../layout/column';
import type { Batch } from './batch';
import { cellFormatter } from './cell-text';

export const PREVIEW_CHARACTERS = 200;

/** Cuts text to a length, but never between the halves of a surrogate pair. */
export function cutTo(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
}

/** Text that was cut ends in `…`. */
export function preview(text: string): string {
  return text.length > PREVIEW_CHARACTERS ? `${cutTo(text, PREVIEW_CHARACTERS)}…` : text;
}

/** Gives the preview of each of the batch's cells in a column, and reads no more of a long one than that needs. */
export function cellPreviews(batch: Batch, column: Column): (index: number) => string | null {
  const vector = batch.read(column, PREVIEW_CHARACTERS + 2);
  const format = cellFormatter(column);
  return (index) => {
    const text = format(vector, index);
    return text && preview(text);
  };
}
