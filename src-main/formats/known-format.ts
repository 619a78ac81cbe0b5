/** What a known format must provide to be recognised and given a layout. */
import { BytegridError } from '../messages/errors';
import type { Layout } from '../layout/format';
import type { Source } from '../source/source';

/** A file that may be of a known format. */
export interface Candidate {
  source: Source;
  /** The name's extension in lower case and without the dot, or empty if it has none. */
  extension: string;
  /** The first 4,096 bytes, or all of a shorter file, as one character a byte. */
  head: string;
  /** The encoding that the user chose. Text fields get it afterwards, so a format needs it only to read names. */
  encoding: string | undefined;
  /** A log that defines its messages as it goes need be looked at only up to this offset. */
  reach: number;
  /** Opens the file of the same name with another extension, if there is one. It needs no closing. */
  beside(extension: string): Source | null;
  /** Tells the user, in whole sentences, of a guess that was made or of data that the layout does not show. */
  note(text: string): void;
}

/** A layout as a format makes it. */
export type FormatLayout = Omit<Layout, 'format'>;

/**
 * Gives null for a file of another format. Throws `data` for a variant that is not read and for a damaged header, but
 * only once the format is certain. What it reads must be bounded, whatever the header claims, or else by `reach`.
 */
export type FormatReader = (file: Candidate) => FormatLayout | null;

/** What a file in known/ exports as `format`. */
export interface KnownFormat {
  /** Formats with a signature are tried before those that are told by their structure alone. */
  hasSignature: boolean;
  read: FormatReader;
}

/** What a file in known/ exports instead if its reader is large, so that only files of that format pay for loading it. */
export interface DeferredFormat {
  hasSignature: boolean;
  /** A quick look at the file. The reader is loaded and asked only if this is true, and may still give null. */
  fits(file: Pick<Candidate, 'source' | 'extension' | 'head'>): boolean;
  load(): Promise<{ read: FormatReader }>;
}

/** Makes the error for a damaged file. `problem` reads like "it has no channels". */
export function damaged(format: string, problem: string): BytegridError {
  return new BytegridError('data', `This ${format} file is damaged: ${problem}.`);
}

/** `variant` reads like "a compressed LAS file", and `advice` is a sentence. */
export function notRead(variant: string, advice: string): BytegridError {
  return new BytegridError('data', `This is ${variant}, which Bytegrid does not read. ${advice}`);
}
