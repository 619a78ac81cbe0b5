import { grouped } from '../../messages/wording';

/** The limits on a copybook's size and complexity, which docs/importing.md lists. */
const COBOL_LIMITS = {
  characters: { most: 4_000_000, of: 'characters in a copybook' },
  items: { most: 50_000, of: 'items in a copybook' },
  fields: { most: 100_000, of: 'fields made from a record' },
  nesting: { most: 24, of: 'levels of groups' },
  picture: { most: 100, of: 'characters in a PICTURE' },
  digits: { most: 38, of: 'digits in a number' },
  bytes: { most: 64 * 2 ** 20, of: 'bytes in a record' },
} as const;

/** `fail` is called with the message if `count` is too large. */
export function checkLimit(name: keyof typeof COBOL_LIMITS, count: number, fail: (message: string) => never): void {
  const { most, of } = COBOL_LIMITS[name];
  if (count > most) fail(`This passes the limit of ${grouped(most)} ${of}.`);
}
