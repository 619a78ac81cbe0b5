import { BytegridError, type FaultPlace } from '../messages/errors';
import { grouped } from '../messages/wording';

/** What bounds the time and memory that a layout can ask for. docs/limits.md states these. */
export const LIMITS = {
  layoutCharacters: 16 * 2 ** 20,
  /** Structs and arrays inside each other. */
  nesting: 32,
  /** The most columns in one table. */
  columns: 16_384,
  tables: 4096,
  /** The columns that tables take over from the structs that enclose them, in all. */
  carriedColumns: 2 ** 20,
  /** Fields once arrays are written out, hidden ones and padding included. */
  fields: 131_072,
  /** A longer array is one cell. This is part of the layout format, so it cannot change. */
  arrayColumns: 4096,
  nameCharacters: 1024,
  expressionCharacters: 65_536,
  /** Operators inside each other, counted through the `calc` fields that an expression uses. */
  expressionDepth: 512,
  /** The most bytes in a `packed`, `zoned` or `number` field. */
  numberBytes: 256,
  /** The most bytes in one record's fields, and in the header. */
  recordBytes: 64 * 2 ** 20,
  /** How far the end of a `from` field is looked for, when only its own bytes tell where that is. */
  pointedTextBytes: 2 ** 20,
  /** With `resync`, false starts may examine this many bytes, and `wastePerByte` more for each byte of the file. */
  wasteBytes: 2 ** 30,
  wastePerByte: 512,
} as const;

/** Makes the error for a limit that was passed. `problem` reads like "The layout has too many columns". */
export function pastLimit(problem: string, limit: number, unit: string, place?: FaultPlace): BytegridError {
  return new BytegridError('layout', `${problem}: the limit is ${grouped(limit)} ${unit}.`, place);
}
