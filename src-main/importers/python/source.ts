/** What the two Python importers share. */
import { BytegridError } from '../../messages/errors';
import type { Layout } from '../../layout/format';
import { grouped } from '../../messages/wording';
import type { Imported } from '../importer';
import type { Fail, Span } from '../text-place';

/** The limits on a format's or a dtype's size, which docs/importing.md lists. */
const PYTHON_LIMITS = {
  characters: { most: 1_000_000, of: 'characters in a format or a dtype' },
  values: { most: 16_384, of: 'values in a struct format' },
  bytes: { most: 64 * 2 ** 20, of: 'bytes in a record' },
} as const;

export function checkLimit(name: keyof typeof PYTHON_LIMITS, count: number, place: Span, fail: Fail): void {
  const { most, of } = PYTHON_LIMITS[name];
  if (!(count <= most)) fail(place, `This passes the limit of ${grouped(most)} ${of}.`);
}

/** The position of the expression, after any comments and imports and the name that it is assigned to. */
export function expressionStart(text: string, fail: Fail): number {
  checkLimit('characters', text.length, { from: 0, to: 0 }, fail);
  return /^(?:\s|(?:#|import |from ).*){0,99999}(?:[\w.]+ *= *)?/.exec(text)?.[0].length ?? 0;
}

/** A format or a dtype is one record, so there is no struct to choose. */
export function importedOf(layout: Omit<Layout, 'format'>, notes: Iterable<string>): Imported {
  if (layout.record.every(([name]) => name === ''))
    throw new BytegridError('layout', `The ${layout.name} has no values.`);
  return {
    structs: [],
    struct: '',
    result: { ok: true, value: { format: 1, ...layout } },
    notes: [...notes],
    offers: [],
  };
}
