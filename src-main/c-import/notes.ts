/** The sentences that tell a user what a layout hangs on. */
import { grouped, quoted } from '../messages/wording';
import { type Assumed, switchesIn } from './assumption';
import type { Preprocessed } from './preprocess/preprocess';

/** Joins items as in "a, b and c". Past `most` items, the rest are only counted. */
export function listed(items: readonly string[], most = 200): string {
  const shown = items.length > most ? [...items.slice(0, most), `${grouped(items.length - most)} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function assumptionNotes(assumed: Assumed): string[] {
  const sentences = assumed.filter((assumption) => typeof assumption === 'string');
  const names = switchesIn(assumed).map(({ name }) => name);
  if (names.length === 0) return sentences;
  const taken = names.length === 1 ? 'which is' : 'which are';
  return [`The layout depends on ${listed(names)}, ${taken} taken as not defined.`, ...sentences];
}

/** What holds for all the structs of a header. */
export function headerNotes({ missingIncludes, errorLines }: Preprocessed): string[] {
  const errors = errorLines.slice(0, 3).map((line) => `The header reaches #error ${quoted(line)}.`);
  if (missingIncludes.length === 0) return errors;
  const [noun, verb] = missingIncludes.length === 1 ? ['include', 'is'] : ['includes', 'are'];
  const names = listed(missingIncludes.map(quoted), 6);
  return [
    `The ${noun} ${names} could not be read, and ${verb} taken not to pack structs or redefine names.`,
    ...errors,
  ];
}
