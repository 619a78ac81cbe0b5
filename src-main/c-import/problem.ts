/** Places in a header's text, and the problems that are found at them. */
import { BytegridError, rangeIn, type TextRange } from '../messages/errors';

/** The text of one file. */
export interface SourceText {
  readonly name: string | undefined;
  readonly text: string;
  /** The text with its continued lines joined. Places count in this. */
  readonly code: string;
  /** The `#include` that brought the file in. */
  readonly includedAt?: Place;
}

export interface Place {
  readonly source: SourceText;
  readonly from: number;
  readonly to: number;
}

const CONTINUATION = /\\[ \t]*(?:\r\n?|\n)/g;

export function sourceText(name: string | undefined, text: string, includedAt?: Place): SourceText {
  return { name, text, code: text.replace(CONTINUATION, ''), includedAt };
}

/** The place of what is built in. */
export const NOWHERE: Place = { source: sourceText(undefined, ''), from: 0, to: 0 };

/**
 * Something that was not understood. It stays with the type or constant that it spoils, and reaches the user only if
 * they ask for a struct that depends on it. A header may hold thousands, so it is cheap: no stack, no line number.
 */
export class Problem {
  constructor(
    readonly place: Place,
    readonly message: string,
    /** The name whose definition is missing, when that is the cause. */
    readonly missing?: string,
  ) {}
}

export function fail(place: Place, message: string): never {
  throw new Problem(place, message);
}

export function attempt<T>(work: () => T): T | Problem {
  try {
    return work();
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

export function orFail<T>(value: T | Problem): T {
  if (value instanceof Problem) throw value;
  return value;
}

/** The message names the true place. The range is in the user's own text: for an included file, at the `#include`. */
export function errorAt(place: Place, message: string): BytegridError {
  const { line, column } = rangeOf(place);
  const where = place.source.name === undefined ? 'Line' : `${place.source.name}, line`;
  let outermost = place;
  while (outermost.source.includedAt) outermost = outermost.source.includedAt;
  return new BytegridError('layout', `${where} ${line}, column ${column}: ${message}`, { range: rangeOf(outermost) });
}

function rangeOf({ source, from, to }: Place): TextRange {
  for (const { index, 0: removed } of source.text.matchAll(CONTINUATION)) {
    if (index >= to) break;
    if (index <= from) from += removed.length;
    to += removed.length;
  }
  return rangeIn(source.text, from, to);
}
