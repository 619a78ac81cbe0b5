/** The layout format as users write it and as it is stored. docs/layouts.md is its reference. */

/** Modbus's `cdab` is big-endian, and its `badc` little-endian, with the order of the 16-bit words reversed. */ import type { LayoutView } from './view';

export type Endian = 'little' | 'big' | 'cdab' | 'badc';

/**
 * Which of a text's spaces are dropped: those at both ends, none, or those at its end. With `controls`, control
 * characters count as spaces, so a NUL does not end the text, and both ends are trimmed.
 */
export type Trim = boolean | 'end' | 'controls';

/** A number, or an expression over earlier fields, `header.x` and `$size`. */
export type Amount = number | string;

export type TimeUnit = 'unix-s' | 'unix-ms' | 'unix-us' | 'unix-ns' | 'filetime' | 'dotnet' | 'ole' | 'dos';

export type Framing = 'cobs' | 'slip';

export type Packing = 'gzip' | 'zlib' | 'zstd' | 'xz' | 'lzma' | 'hex' | 'ihex' | 'srec' | 'auto';

/** The count or length that stands for all that fits in the enclosing `size`, frame or file. */
export const ALL = '*';

export interface FieldOptions {
  /** Byte offset in the enclosing struct. The next field follows this one; a struct ends at its furthest field. */
  at?: Amount;
  /**
   * Bit-fields only: the first bit, counted from the field's first byte (low bits first when little-endian, high bits
   * first when big-endian). The field then takes just the bytes that its bits reach, so it may cross a unit.
   */
  bit?: number;
  count?: Amount;
  /** The bytes that a nested struct takes, when that is more than its fields do. Other fields cannot have it. */
  size?: Amount;
  /** Structs with a `size` only: when that is less than the fields take, the rest reads as zeros. */
  fill?: boolean;
  /** The field ends at the first of these bytes, which it takes but which is no part of its value. */
  until?: string;
  /** The field lies at this offset of the file, and takes no bytes of its record. */
  from?: Amount;
  /** Makes `from` an offset in the file that has the same name but this extension, which is given without its dot. */
  file?: string;
  /** Makes a struct or an array a table of its own, under this name or else the field's. */
  table?: boolean | string;
  if?: string;
  /** An expression over this field and earlier ones. Unless it holds, the record is invalid. */
  check?: string;
  /** Like `check`, but unless it holds in a valid record, the layout is for another file, and reading stops. */
  require?: string;
  /** The expression of a `calc` field. */
  value?: Amount;
  endian?: Endian;
  encoding?: string;
  trim?: Trim;
  /** A stored value that stands for none. */
  missing?: number | string;
  enum?: Record<string, string>;
  flags?: Record<string, string>;
  scale?: Amount;
  add?: Amount;
  time?: TimeUnit;
  display?: 'hex' | 'bin';
  unit?: string;
  note?: string;
  /** A hidden field has no column, though expressions can still use it. */
  hidden?: boolean;
}

/** Names are unique in a struct, except that padding may repeat a name or have an empty one. */
export type Field = [name: string, type: string | Descriptor, options?: FieldOptions];

export type Descriptor = Field[];

/** The files that a saved layout applies itself to. All that is given must hold. */
export interface LayoutMatch {
  /** The extension is given without its dot, and matches in any letter case. */
  extension?: string;
  /** The file's leading bytes, in hex. */
  magic?: string;
}

export interface Layout {
  format: 1;
  name?: string;
  note?: string;
  match?: LayoutMatch;
  endian?: Endian;
  align?: 'packed' | 'natural';
  start?: Amount;
  end?: Amount;
  count?: Amount;
  size?: Amount;
  unpack?: Packing;
  framing?: Framing;
  /** What becomes of a record that fails a check. */
  invalid?: 'keep' | 'skip' | 'resync';
  /** The name of the records' own table. */
  table?: string;
  /** Up to this many bytes after the last record are known padding, and get no note. */
  trailer?: Amount;
  /** The table that is taken when none is asked for. */
  main?: string;
  view?: LayoutView;
  header?: Descriptor;
  /** The fields of a record. There are none when the file has only a header and its sections. */
  record: Descriptor;
}

/** The field with these indexes, one for each level of nesting. */
export function fieldAt(descriptor: Descriptor, [index, ...rest]: readonly number[]): Field {
  const [, type] = descriptor[index];
  return rest.length > 0 && Array.isArray(type) ? fieldAt(type, rest) : descriptor[index];
}
