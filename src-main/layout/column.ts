import type { FloatName } from './base-types';
import type { TimeUnit, Trim } from './format';

/** Which kind of vector holds a column's stored values. See decode/vector.ts. */
export type Storage = 'number' | 'int64' | 'span' | 'boxed';

/** How a stored value becomes the value that users see. decode/cell-text.ts is the definition of each. */
export type Presentation =
  | { kind: 'integer' }
  /** The shortest digits that read back at the width of this type. */
  | { kind: 'float'; width: FloatName }
  | { kind: 'bool' }
  /** `0x1D` or `0b0101`, padded to `bits`. A negative value shows its two's complement. */
  | { kind: 'radix'; radix: 2 | 16; bits: number }
  /** A value with no name is shown as `otherwise`. */
  | { kind: 'enum'; names: Map<bigint, string>; otherwise: Presentation }
  /** Names of the masks that are wholly set, then the other bits in hex, joined by `|`. `zero` is the text for 0. */
  | { kind: 'flags'; masks: [mask: bigint, name: string][]; zero: string; bits: number }
  /** Exactly (stored × factor + addend) / 10^places, with all its places. */
  | { kind: 'decimal'; factor: bigint; addend: bigint; places: number }
  /** stored × scale + add in doubles, printed as an `f64`. */
  | { kind: 'linear'; scale: number; add: number }
  /** The time is stored × factor + addend ticks of 10^-places seconds after 1970, for an integer and a linear unit. */
  | { kind: 'time'; unit: TimeUnit; factor: bigint; addend: bigint; places: number }
  /** A time that needs floating point or calendar fields: a float, `ole` or `dos`, after stored × scale + add. */
  | { kind: 'loose-time'; unit: TimeUnit; scale: number; add: number }
  /** A decimal number kept as its own text, in a boxed vector, so that no digit is lost. */
  | { kind: 'numeral' }
  /** A span of bytes up to its first NUL; or, in a boxed vector, a ready string. */
  | { kind: 'text'; encoding: string; trim: Trim }
  | { kind: 'bytes' }
  | { kind: 'uuid' }
  /** A long or variable array: a JSON text in a boxed vector. */
  | { kind: 'list' };

export interface Column {
  /** The position among the table's columns. */
  readonly index: number;
  /** The field's path, such as `pos.x` or `normal[0]`. */
  readonly name: string;
  /** The type as users write it: `u32be`, `char[6]`. */
  readonly type: string;
  /** The field's index in the record's descriptor, then in each nested descriptor. */
  readonly field: readonly number[];
  /** Bytes from the start of the record, when that is the same in every record. */
  readonly offset: number | null;
  /** Bytes taken, when that is the same in every record. */
  readonly size: number | null;
  readonly storage: Storage;
  /** The width of a binary integer or bit-field; null for all else. */
  readonly integer: { readonly bits: number; readonly signed: boolean } | null;
  /**
   * An integer that is not binary has this: whether it can be negative, and its most decimal digits if its type says.
   */
  readonly range?: { readonly signed: boolean; readonly digits: number | null };
  /** Whether a cell can be empty. */
  readonly optional: boolean;
  readonly show: Presentation;
  /** This column with its stored numbers shown as they are: no enum, flags, scale, time, display or missing value. */
  readonly raw: Column;
  readonly unit?: string;
  readonly note?: string;
}

/** The names that a column gives to its enum's values or to its flags. */
export function namesOf({ show }: Column): string[] {
  if (show.kind === 'enum') return [...new Set(show.names.values())];
  if (show.kind !== 'flags') return [];
  return [...(show.zero === '0' ? [] : [show.zero]), ...show.masks.map(([, name]) => name)];
}
