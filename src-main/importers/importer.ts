/**
 * What every importer takes and gives. An importer turns a description that people already have, such as a C header,
 * into an ordinary layout. Settings and results are plain data, so the command line and the window share them.
 */
import type { CDetails, CSettings } from '../c-import/settings';
import type { Fault } from '../messages/errors';
import type { Endian, Layout } from '../layout/format';
import type { Source } from '../source/source';
import type { CobolSettings, Conventions } from './cobol/settings';

export type ImportKind = 'struct' | 'numpy' | 'c' | 'cobol' | 'elf';

/** What the user chose. A setting that is absent was not chosen, and an importer ignores those of other kinds. */
export interface ImportSettings extends CSettings, CobolSettings {
  /** The struct of one record. Without it, the importer takes the likeliest. */
  struct?: string;
  /** The struct that the data file starts with. */
  header?: string;
  endian?: Endian;
}

export interface Description {
  kind: ImportKind;
  /** The text is empty for a binary file, which the importer reads from `path`. */
  text: string;
  /** The path is absent for text that was pasted or typed. */
  path?: string;
  /** What messages call the file. */
  name?: string;
}

export interface ImportRequest extends Omit<Description, 'kind'> {
  settings: ImportSettings;
  /** The data file that the layout is for, and where its records start. An importer may check its result against it. */
  data?: { source: Source; start: number };
}

/** Other settings that are likely to suit the description or the data better. */
export interface Offer {
  /** A sentence that says why the change is offered. */
  text: string;
  /** The words on the button that accepts the offer. */
  label: string;
  /** The offered change as it is typed on the command line. */
  flags: string;
  change: ImportSettings;
}

export interface Imported {
  /** The structs to choose from. There are none if the whole description is of no use. */
  structs: string[];
  /** The struct that was read. */
  struct: string;
  /** A mistake in a text has its `range` there, and its message starts with the line and column. */
  result: { ok: true; value: Layout } | { ok: false; fault: Fault };
  /** What the user should know, such as each assumption that the result rests on. */
  notes: string[];
  offers: Offer[];
  /** What the window's controls for C source choose from. */
  details?: CDetails;
  /** The settings that a copybook was read with, whether they were chosen, found in the data or assumed. */
  conventions?: Conventions;
}

/** An importer may also throw, when the whole description is of no use. */
export type Importer = (request: ImportRequest) => Imported | Promise<Imported>;
