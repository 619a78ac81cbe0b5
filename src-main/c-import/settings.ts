/** What a user can choose about C source, and what they are told in return. All of it is plain data. */
import type { Endian } from '../layout/format';
import type { Abi } from './abi';

export const PACKINGS = [1, 2, 4, 8, 16] as const;

/** The `messageSize` with which each message takes only the bytes of its own struct. */
export const OWN_SIZE = 'own';

export interface TableSettings {
  /** The field whose value tells the kind of a message. Its path may lead into nested structs. */
  tag?: string;
  /**
   * Each entry is `VALUE=NAME`: a number or a constant, and a member of the union or a struct. If there are none, pairs
   * are proposed.
   */
  message?: string[];
  /** An expression for the bytes of a whole message, or `OWN_SIZE`. */
  messageSize?: string;
  /** The array whose elements become rows. */
  array?: string;
  /** The field that says how many elements of that array are in use. */
  arrayCount?: string;
}

/** Each key is also the name of a flag of the command line. */
export interface CSettings extends TableSettings {
  /** The struct of one record. Without it, the likeliest is taken. */
  struct?: string;
  /** The struct that the data file starts with. */
  header?: string;
  endian?: Endian;
  abi?: Abi;
  /** The packing in force where no pragma sets another. */
  pack?: number;
  /** Includes are looked for in these folders and in all below them. */
  includeDir?: string[];
  /** The macros to define, each as `NAME` or `NAME=VALUE`. */
  define?: string[];
  undefine?: string[];
}

/** Other settings that are likely to suit the source or the data better. */
export interface COffer {
  text: string;
  label: string;
  flags: string;
  change: CSettings;
}

/** What the window's controls choose from. */
export interface CDetails {
  /** The target in use, chosen or not. */
  abi: Abi;
  /** What people call each target. */
  targets: Record<Abi, string>;
  /** The names that the struct hangs on, and that nothing defines. */
  switches: string[];
  /** The names of the record's integer fields. */
  numbers: string[];
  /** The fields that could be a tag. There are none unless the header has a union or other structs to choose between. */
  tags: string[];
  arrays: string[];
  /** What the values of the chosen tag can be paired with. */
  messages: string[];
  /** The pairs in use, each as `VALUE=NAME`. */
  pairs: string[];
}
