/** Conditions on a whole batch at once. */
import type { Batch } from '../../decode/batch';
import { reusable } from '../../decode/arrays';
import type { Comparison } from '../../layout/expression/parse';

/** With these bits, SQL's `and` and `or` are `&` and `|`. An empty cell makes a comparison unknown. */
export const FALSE = 0;
export const UNKNOWN = 1;
export const TRUE = 3;

/** Writes a truth value for each record. `out` has one place for each, in memory that is whole 32-bit words. */
export type Test = (batch: Batch, out: Uint8Array) => void;

/** How a value stands to another: one bit for "at least", and one for "at most". NaN is neither. */
const UNORDERED = 0;
const GREATER = 1;
const LESS = 2;
const EQUAL = 3;

const HOLDS: Record<Comparison, number[]> = {
  '==': [EQUAL],
  '!=': [UNORDERED, GREATER, LESS],
  '<': [LESS],
  '<=': [LESS, EQUAL],
  '>': [GREATER],
  '>=': [GREATER, EQUAL],
};

/** The operator that means the same with its sides swapped. */
export const MIRRORED: Record<Comparison, Comparison> = {
  '==': '==',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** An operator's truth value for each standing, in two bits each, so that a loop needs no branch. */
export function verdictsOf(operator: Comparison): number {
  return HOLDS[operator].reduce((verdicts, standing) => verdicts | (TRUE << (2 * standing)), 0);
}

export function verdict(verdicts: number, atLeast: boolean, atMost: boolean): number {
  return (verdicts >> ((+atLeast << 1) | (+atMost << 2))) & 3;
}

export function markEmpty(present: Uint8Array | null, out: Uint8Array): void {
  if (present) for (let i = 0; i < out.length; i++) if (present[i] === 0) out[i] = UNKNOWN;
}

/** Gives a function that runs the test in memory of its own, which is good until the next call. */
export function withMemory(test: Test): (batch: Batch) => Uint8Array {
  const getMemory = reusable<Uint8Array>(Uint8Array);
  return (batch) => {
    const out = getMemory(wordCount(batch.count) * 4).subarray(0, batch.count);
    test(batch, out);
    return out;
  };
}

const wordCount = (bytes: number): number => (bytes + 3) >> 2;
const wordsOf = (truths: Uint8Array): Int32Array => new Int32Array(truths.buffer, 0, wordCount(truths.length));

/** Picking records out of a batch pays while they are at most one in this many. */
const FEW = 8;

/** Where the left side settles all but a few records, the right side looks only at those. */
export function joined(operator: '&&' | '||', left: Test, right: Test): Test {
  const runRight = withMemory(right);
  const getIndexes = reusable<Int32Array>(Int32Array);
  const isAnd = operator === '&&';
  return (batch, out) => {
    left(batch, out);
    const open = unsettled(out, isAnd ? FALSE : TRUE, getIndexes(Math.floor(out.length / FEW)));
    if (!open) {
      const a = wordsOf(out);
      const b = wordsOf(runRight(batch));
      if (isAnd) for (let i = 0; i < a.length; i++) a[i] &= b[i];
      else for (let i = 0; i < a.length; i++) a[i] |= b[i];
    } else if (open.length > 0) {
      const truths = runRight(batch.part(open));
      for (let i = 0; i < open.length; i++) out[open[i]] = isAnd ? out[open[i]] & truths[i] : out[open[i]] | truths[i];
    }
  };
}

/** The places of the truth values other than `settled`, or null if they do not fit in `room`. */
function unsettled(truths: Uint8Array, settled: number, room: Int32Array): Int32Array | null {
  const words = wordsOf(truths);
  let count = 0;
  for (let word = 0, fourSettled = Math.imul(settled, 0x01010101); word < words.length; word++) {
    if (words[word] === fourSettled) continue;
    for (let i = word * 4, end = Math.min(i + 4, truths.length); i < end; i++) {
      if (truths[i] === settled) continue;
      if (count === room.length) return null;
      room[count++] = i;
    }
  }
  return room.subarray(0, count);
}

export function negated(test: Test): Test {
  return (batch, out) => {
    test(batch, out);
    const words = wordsOf(out);
    for (let i = 0; i < words.length; i++) words[i] = ((~words[i] & 0x01010101) << 1) | ((~words[i] >> 1) & 0x01010101);
  };
}

export function countTrue(truths: Uint8Array): number {
  const words = wordsOf(truths);
  const whole = truths.length >> 2;
  let count = 0;
  // The product gathers the upper bits of four truth values in its top byte.
  for (let i = 0; i < whole; i++) count += Math.imul((words[i] >> 1) & 0x01010101, 0x01010101) >> 24;
  for (let i = whole * 4; i < truths.length; i++) count += truths[i] >> 1;
  return count;
}
