/**
 * What the bytes cost to write down when they are wrapped at some width. Each column is coded by its values, or by its
 * steps from row to row, whichever is shorter. The right width gives the shortest description.
 */
import { lengthOf, type Stretch } from './sample';

/** Choosing a code for a column has a price, or luck alone would pay in columns of few rows. */
export const CHOICE_BITS = 3;

/** Counts of byte values, cheap to clear when few were seen. */
export class Tally {
  readonly counts = new Uint32Array(256);
  readonly #seen = new Uint8Array(256);
  distinct = 0;
  total = 0;

  add(byte: number): void {
    if (this.counts[byte]++ === 0) this.#seen[this.distinct++] = byte;
    this.total++;
  }

  clear(): void {
    for (let i = 0; i < this.distinct; i++) this.counts[this.#seen[i]] = 0;
    this.distinct = this.total = 0;
  }

  /** The share of the commonest value. */
  get peak(): number {
    let most = 0;
    for (let i = 0; i < this.distinct; i++) most = Math.max(most, this.counts[this.#seen[i]]);
    return most / (this.total || 1);
  }

  /** Bits a byte for a coder that learns as it goes, and pays `plain` for a value that is new to it. */
  bits(plain: Float64Array): number {
    if (this.total === 0) return 8;
    const novelty = Math.ceil(this.distinct / 2);
    let learning = logFactorial(this.total + novelty - 1) - logFactorial(novelty - 1);
    learning -= this.distinct * Math.log2(novelty);
    let unlearned = 0;
    for (let i = 0; i < this.distinct; i++) {
      const byte = this.#seen[i];
      learning += plain[byte] - logFactorial(this.counts[byte] - 1);
      unlearned += plain[byte] * this.counts[byte];
    }
    return Math.min(learning + CHOICE_BITS, unlearned) / this.total;
  }
}

const LOG_FACTORIALS = new Float64Array(1024);
for (let n = 2; n < LOG_FACTORIALS.length; n++) LOG_FACTORIALS[n] = LOG_FACTORIALS[n - 1] + Math.log2(n);

function logFactorial(n: number): number {
  return n < LOG_FACTORIALS.length ? LOG_FACTORIALS[n] : n * Math.log2(n / Math.E) + Math.log2(2 * Math.PI * n) / 2;
}

export const EVEN_BITS = new Float64Array(256).fill(8);

/** What each byte value costs by its frequency alone. */
export function plainBits(stretches: Stretch[]): Float64Array {
  const counts = new Float64Array(256).fill(0.5);
  for (const { bytes } of stretches) for (let i = 0; i < bytes.length; i++) counts[bytes[i]]++;
  const total = lengthOf(stretches) + 128;
  return counts.map((count) => Math.log2(total / count));
}

/** Calls `visit` for each column, where column 0 holds the file's byte 0. The tallies are reused. */
export function eachColumn(
  stretches: Stretch[],
  width: number,
  visit: (values: Tally, steps: Tally, column: number) => void,
): void {
  const values = new Tally();
  const steps = new Tally();
  const shifts = stretches.map(({ offset }) => width - (offset % width));
  for (let column = 0; column < width; column++) {
    for (let s = 0; s < stretches.length; s++) {
      const { bytes } = stretches[s];
      for (let at = (column + shifts[s]) % width; at < bytes.length; at += width) {
        values.add(bytes[at]);
        if (at >= width) steps.add((bytes[at] - bytes[at - width]) & 255);
      }
    }
    visit(values, steps, column);
    values.clear();
    steps.clear();
  }
}
