/**
 * What a result may hang on, though the source does not settle it. An assumption travels from the `#if`, macro or
 * name where it was made to each struct that depends on it, so that a layout's note names just its own.
 */
import type { Place } from './problem';

/** A name that an `#if` tested and that nothing defined or undefined. It was taken as not defined. */
export interface Switch {
  readonly name: string;
  readonly place: Place;
  /** An include that is named like the project's configuration, and that could not be read before the test. */
  readonly mayBeIn?: string;
}

/** A switch, or a sentence for the user. */
export type Assumption = Switch | string;

export type Assumed = readonly Assumption[];

export const NOTHING: Assumed = [];

/**
 * No note can name more assumptions than this, and without a bound a long chain of macros would take quadratic time.
 */
const MOST_ASSUMPTIONS = 200;

export function joined(first: Assumed, second: Assumed = NOTHING): Assumed {
  if (first.length === 0) return second;
  if (first === second || first.length >= MOST_ASSUMPTIONS) return first;
  const added = second.filter((assumption) => !first.includes(assumption));
  return added.length === 0 ? first : [...first, ...added];
}

/** Lists the switches among some assumptions, each name once. */
export function switchesIn(assumed: Assumed): Switch[] {
  const switches = assumed.filter((assumption) => typeof assumption !== 'string');
  return switches.filter(({ name }, index) => switches.findIndex((other) => other.name === name) === index);
}
