import { grouped } from '../messages/wording';
import { errorAt, type Place } from './problem';

/** The limits on a header's size and complexity, which docs/c-import.md lists. */
export const C_LIMITS = {
  characters: { most: 16_000_000, of: 'characters in a header and its includes' },
  tokens: { most: 3_000_000, of: 'words and symbols in a header and its includes' },
  expansion: { most: 2_000_000, of: 'words and symbols made by macro expansion' },
  instances: { most: 2_000_000, of: 'words and symbols in instances of templates' },
  includes: { most: 10_000, of: '#include lines' },
  includeDepth: { most: 64, of: 'levels of #include' },
  nesting: { most: 200, of: 'levels of nesting' },
} as const;

/** Passing a limit refuses the whole header, unlike a declaration that is not understood. */
export function checkLimit(name: keyof typeof C_LIMITS, count: number, place: Place): void {
  const { most, of } = C_LIMITS[name];
  if (count > most) throw errorAt(place, `This passes the limit of ${grouped(most)} ${of}.`);
}
