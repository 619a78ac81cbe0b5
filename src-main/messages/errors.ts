/**
 * `layout` and `usage` are mistakes in what the user wrote (exit 2). `file` is a failure to read or write, `data` is
 * bytes that cannot be what they should be, and `changed` is a file that changed under a reader (all exit 1).
 */
export type FaultKind = 'layout' | 'usage' | 'file' | 'data' | 'changed' | 'cancelled' | 'internal';

/** Where in a user's text something is. Offsets count UTF-16 units from 0; lines and columns count from 1. */
export interface TextRange {
  from: number;
  to: number;
  line: number;
  column: number;
}

/** The keys that lead to a value in a layout: `['record', 2, 1]` is the type of the third field. */
export type LayoutPath = (string | number)[];

export interface FaultPlace {
  path?: LayoutPath;
  range?: TextRange;
  /** Replacements that would mend the value at the place. */
  choices?: string[];
}

/** An error as plain data, which crosses threads and processes. The message is complete, and written for the user. */
export interface Fault extends FaultPlace {
  kind: FaultKind;
  message: string;
}

export class BytegridError extends Error {
  override readonly name = 'BytegridError';

  constructor(
    readonly kind: FaultKind,
    message: string,
    readonly place: FaultPlace = {},
  ) {
    super(message);
  }
}

/** Makes the error for work that was given up, which is not shown to users. */
export function cancelled(): BytegridError {
  return new BytegridError('cancelled', 'Cancelled.');
}

export function toFault(error: unknown): Fault {
  if (error instanceof BytegridError) return { kind: error.kind, message: error.message, ...error.place };
  if (error instanceof Error && error.name === 'AbortError') return toFault(cancelled());
  const cause = error instanceof Error ? error.message : String(error);
  return { kind: 'internal', message: `Bytegrid ran into a problem of its own: ${cause}` };
}

export function fromFault({ kind, message, ...place }: Fault): BytegridError {
  return new BytegridError(kind, message, place);
}

export function rangeIn(text: string, from: number, to: number): TextRange {
  const lines = text.slice(0, from).split(/\r\n?|\n/);
  return { from, to, line: lines.length, column: lines[lines.length - 1].length + 1 };
}
