/** The limits of the ELF importer, and its errors. */
import { BytegridError } from '../../messages/errors';
import { grouped } from '../../messages/wording';

/** The limits on the debug information that is read, which docs/importing.md lists. */
const ELF_LIMITS = {
  bytes: { most: 2 ** 31 - 1, of: 'bytes of debug information, once it is unpacked' },
  sections: { most: 1_000_000, of: 'sections' },
  units: { most: 2_000_000, of: 'units' },
  abbreviations: { most: 100_000_000, of: 'bytes of abbreviations read' },
  attributes: { most: 256, of: 'attributes of one entry' },
  name: { most: 65_536, of: 'bytes in a name' },
  names: { most: 2_000_000, of: 'names of structs and scopes' },
  nameBytes: { most: 500_000_000, of: 'bytes in all names' },
  nesting: { most: 200, of: 'levels of types and scopes' },
  members: { most: 20_000, of: 'members of a struct and its bases' },
  entries: { most: 5_000_000, of: 'entries read for one struct' },
} as const;

/** Passing a limit ends all reading, where other damage spoils only its own unit. */
export class LimitError extends BytegridError {}

export function checkLimit(name: keyof typeof ELF_LIMITS, count: number): void {
  const { most, of } = ELF_LIMITS[name];
  if (count > most) throw new LimitError('layout', `This passes the limit of ${grouped(most)} ${of}.`);
}

export function refuse(message: string): never {
  throw new BytegridError('layout', message);
}

/** `cause` is a clause, such as "a name has no end". */
export function damaged(cause: string): never {
  return refuse(`The file is damaged or cut short: ${cause}.`);
}

export const hex = (value: number): string => `0x${value.toString(16)}`;
