/** Mistakes at a place in a description's text. */
import { BytegridError, rangeIn } from '../messages/errors';

/** The part of a text from `from` up to but not including `to`. */
export interface Span {
  from: number;
  to: number;
}

export type Fail = (place: Span, message: string) => never;

/** Gives a function that throws a message with its line and column in `text`, worded as the C importer's are. */
export function failIn(text: string, name: string | undefined): Fail {
  return ({ from, to }, message) => {
    const range = rangeIn(text, from, to);
    const where = name === undefined ? 'Line' : `${name}, line`;
    throw new BytegridError('layout', `${where} ${range.line}, column ${range.column}: ${message}`, { range });
  };
}
