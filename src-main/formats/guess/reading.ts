/** Guessing scores each way to read a field by the bits that it would take to encode its values. */
import type { FieldOptions } from '../../layout/format';

export type Role = 'counter' | 'time' | 'rising' | 'float' | 'int' | 'code' | 'constant' | 'noise' | 'text' | 'padding';

/** One way to read some bytes of every record. */
export interface Reading {
  size: number;
  type: string;
  role: Role;
  /** The bits that a record's value takes when it is read this way, plus more for a reading that is seldom right. */
  bits: number;
  options?: FieldOptions;
}

const TIMES_LOG = Float64Array.from({ length: 1024 }, (_, n) => n && n * Math.log2(n));

/** Gives n × log2(n) for a count. */
export function timesLog(n: number): number {
  return n < TIMES_LOG.length ? TIMES_LOG[n] : n * Math.log2(n);
}

let keys = new Float64Array(0);
let counts = new Uint32Array(0);

/** Bits a value, for a coder that knows how often each one comes and pays `novelty` to learn each. */
export function entropy(values: ArrayLike<number>, novelty: number): { bits: number; distinct: number } {
  // A hash table with open addressing: a Map or a sort here would take a third of a guess's time.
  const mask = (2 << (32 - Math.clz32(values.length))) - 1;
  if (counts.length <= mask) [keys, counts] = [new Float64Array(mask + 1), new Uint32Array(mask + 1)];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    let slot = (Math.imul(value ^ (value / 2 ** 32), 0x9e3779b1) >>> 16) & mask;
    while (counts[slot] > 0 && keys[slot] !== value) slot = (slot + 1) & mask;
    keys[slot] = value;
    counts[slot]++;
  }
  let bits = timesLog(values.length);
  let distinct = 0;
  for (let slot = 0; slot <= mask; slot++) {
    if (counts[slot] > 0) distinct++;
    bits -= timesLog(counts[slot]);
    counts[slot] = 0;
  }
  return { bits: (bits + (distinct - 1) * novelty) / values.length, distinct };
}
