/** The most frequent values in bounded memory, by the summary of Misra and Gries, of which two can be joined. */
import { cellFormatter, valueFormatter, type Stored } from '../../decode/cell-text';
import { preview, PREVIEW_CHARACTERS } from '../../decode/preview';
import type { RowSlice } from '../../decode/table';
import type { Task } from '../../jobs/job';
import type { Column } from '../../layout/column';
import type { Statistics } from '../answers';

/** Counts are exact up to this many different values. Past it, any value in more than one cell in so many is kept. */
const MOST_VALUES = 1024;
const SHOWN_VALUES = 10;

/** `count` is how often a value was seen while it was kept. `weight` decides what is kept. */
type Seen = Map<string, { count: number; weight: number }>;

export interface Frequencies {
  seen: Seen;
  exact: boolean;
}

export function hasFrequentValues({ show }: Column): boolean {
  return ['text', 'enum', 'flags', 'bool'].includes(show.kind);
}

export const frequentTask: Task<{ column: number; slice: RowSlice }, Frequencies> = {
  name: 'frequent',
  run(table, { column: index, slice }) {
    const column = table.columns[index];
    const cellText = cellFormatter(column);
    const textOf = valueFormatter(column);
    const counts = new Map<Stored, { count: number }>();
    for (const batch of table.batches(slice)) {
      const vector = batch.read(column);
      for (let i = 0; i < batch.count; i++) {
        if (vector.present?.[i] === 0) continue;
        const value = vector.storage === 'span' ? (cellText(vector, i) as string) : vector.values[i];
        const known = counts.get(value);
        if (known) known.count++;
        else counts.set(value, { count: 1 });
      }
    }
    const found: Frequencies = { seen: new Map(), exact: true };
    for (const [value, { count }] of counts) add(found.seen, keyOf(textOf(value)), count, count);
    prune(found);
    return found;
  },
};

export function addFrequencies(total: Frequencies, part: Frequencies): void {
  for (const [key, { count, weight }] of part.seen) add(total.seen, key, count, weight);
  total.exact &&= part.exact;
  prune(total);
}

export function mostFrequent({ seen, exact }: Frequencies): Statistics['frequent'] {
  const values = [...seen]
    .sort(([a, x], [b, y]) => y.count - x.count || (a < b ? -1 : 1))
    .slice(0, SHOWN_VALUES)
    .map(([key, { count }]) => ({ text: preview(key), count }));
  return { values, exact };
}

function add(seen: Seen, key: string, count: number, weight: number): void {
  const known = seen.get(key) ?? { count: 0, weight: 0 };
  seen.set(key, { count: known.count + count, weight: known.weight + weight });
}

function prune(frequencies: Frequencies): void {
  const { seen } = frequencies;
  if (seen.size <= MOST_VALUES) return;
  const weights = Float64Array.from(seen.values(), ({ weight }) => weight).sort();
  const bar = weights[weights.length - MOST_VALUES - 1];
  let spare = MOST_VALUES - (weights.length - 1 - weights.lastIndexOf(bar));
  for (const [key, entry] of seen) {
    entry.weight -= bar;
    if (entry.weight < 0 || (entry.weight === 0 && spare-- <= 0)) seen.delete(key);
  }
  frequencies.exact = false;
}

/** A long text is known by its start and a 64-bit hash. */
function keyOf(text: string): string {
  if (text.length <= PREVIEW_CHARACTERS) return text;
  let a = text.length;
  let b = 0;
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x9e3779b1);
    a ^= a >>> 15;
    b = Math.imul(b ^ (b >>> 13), 0x85ebca6b) + a;
  }
  return `${text.slice(0, PREVIEW_CHARACTERS)} ${a} ${b}`;
}
