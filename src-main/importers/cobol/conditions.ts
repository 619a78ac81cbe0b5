/** Level 88, which gives names to values. */
import type { Condition } from './items';
import type { Storage } from './storage';
import type { Word } from './words';

/** An expression is limited in depth, so the conditions of an item with more values than this only become a note. */
const MOST_VALUES = 200;
const LONGEST_NOTE = 2000;

/** The option `enum`, if each condition names one whole number. Naming a range so would hide which number it is. */
export function enumOf(conditions: Condition[], storage: Storage): Record<string, string> | undefined {
  const names: Record<string, string> = {};
  for (const { name, values } of conditions) {
    const number = values.length === 1 && !values[0].last ? numberOf(values[0].first) : undefined;
    if (storage.holds !== 'integer' || number === undefined) return undefined;
    names[number] ??= name;
  }
  return conditions.length > 0 ? names : undefined;
}

/** An expression for the name of the condition that the field `subject` meets. Those with one value are tried first. */
export function nameExpression(conditions: Condition[], storage: Storage, subject: string): string | undefined {
  const literalOf = (word: Word): string | undefined =>
    storage.holds === 'text' ? textOf(word, storage.size) : storage.holds === 'integer' ? numberOf(word) : undefined;
  const testOf = ({ first, last }: Condition['values'][number]): string | undefined => {
    const [low, high] = [first, last ?? first].map(literalOf);
    if (low === undefined || high === undefined) return undefined;
    if (!last) return `${subject} == ${low}`;
    // EBCDIC and Unicode order the digits alike, and the capitals alike, but nothing else.
    const isOrderedAlike = storage.holds === 'integer' || /^("\d+"){2}$|^("[A-Z]+"){2}$/.test(low + high);
    return isOrderedAlike ? `${subject} >= ${low} && ${subject} <= ${high}` : undefined;
  };
  if (conditions.flatMap(({ values }) => values).length > MOST_VALUES) return undefined;
  const breadth = ({ values }: Condition): number =>
    values.reduce((sum, { last }) => sum + (last ? MOST_VALUES : 1), 0);
  const cases = conditions
    .toSorted((a, b) => breadth(a) - breadth(b))
    .map(({ name, values }) => ({ name, tests: values.flatMap((value) => testOf(value) ?? []) }))
    .filter(({ tests }) => tests.length > 0)
    .map(({ name, tests }) => `${tests.join(' || ')} ? "${name}" : `);
  return cases.length > 0 ? `${cases.join('')}""` : undefined;
}

/** The conditions as they were written, for a field's note. */
export function conditionsText(conditions: Condition[]): string | undefined {
  const written = ({ kind, text, prefix = '' }: Word): string => (kind === 'literal' ? `${prefix}'${text}'` : text);
  const parts = conditions.map(({ name, values }) => {
    const list = values.map(({ first, last }) => written(first) + (last ? ` to ${written(last)}` : ''));
    return `${name}: ${list.join(', ')}`;
  });
  return parts.join('; ').slice(0, LONGEST_NOTE) || undefined;
}

function numberOf({ kind, text }: Word): string | undefined {
  if (kind === 'literal') return undefined;
  return /^ZERO/i.test(text) ? '0' : /^[-+]?\d{1,38}$/.test(text) ? String(BigInt(text)) : undefined;
}

/** A text literal that equals the cell, whose spaces have been trimmed. */
function textOf({ kind, text, prefix }: Word, size: number): string | undefined {
  if (kind === 'literal') return /^N?$/i.test(prefix ?? '') ? JSON.stringify(text.trim()) : undefined;
  if (/^SPACE/i.test(text)) return '""';
  if (/^ZERO/i.test(text)) return size <= 100 ? `"${'0'.repeat(size)}"` : undefined;
  return /^\d+$/.test(text) ? `"${text}"` : undefined;
}
