/** Gives each distinct value a small number, counted from 0 in the order in which the values first come. */
import { reusable } from '../../decode/arrays';
import type { Stored } from '../../decode/cell-text';
import type { SpanVector, Vector } from '../../decode/vector';

function hash(a: number, b: number): number {
  return Math.imul(a ^ Math.imul(b ^ (b >>> 16), 0x85ebca6b), 0x9e3779b1);
}

/** A hash table of pairs of 32-bit integers. A `Map` takes ten times as long, and would need a string for each pair. */
export class PairNumbers {
  count = 0;
  /** Four words an entry: the pair, its number plus one or 0 if the entry is free, and a spare. */
  #entries = new Int32Array(4 << 10);
  #shift = 32 - 10;

  numberOf(a: number, b: number): number {
    const entries = this.#entries;
    const at = (hash(a, b) >>> this.#shift) << 2;
    const found = entries[at + 2];
    return found !== 0 && entries[at] === a && entries[at + 1] === b ? found - 1 : this.#search(a, b, this.count);
  }

  /** Gives the pair `number` if it is new. */
  #search(a: number, b: number, number: number): number {
    const entries = this.#entries;
    let at = (hash(a, b) >>> this.#shift) << 2;
    for (; entries[at + 2] !== 0; at = (at + 4) & (entries.length - 1)) {
      if (entries[at] === a && entries[at + 1] === b) return entries[at + 2] - 1;
    }
    entries[at] = a;
    entries[at + 1] = b;
    entries[at + 2] = number + 1;
    if (++this.count > entries.length / 8) this.#grow();
    return number;
  }

  #grow(): void {
    const old = this.#entries;
    this.#entries = new Int32Array(old.length * 2);
    this.#shift--;
    const { count } = this;
    this.count = 0;
    for (let at = 0; at < old.length; at += 4)
      if (old[at + 2] !== 0) this.#search(old[at], old[at + 1], old[at + 2] - 1);
    this.count = count;
  }
}

/** Makes each of `numbers` the number of the pair of itself and the other array's entry. */
export function combine(pairs: PairNumbers, numbers: Int32Array, others: Int32Array): void {
  for (let i = 0; i < numbers.length; i++) numbers[i] = pairs.numberOf(numbers[i], others[i]);
}

/** Marks the pairs that stand for something other than up to seven bytes, whose top byte is their length. */
const LONG_SPAN = 8 << 24;

const DOUBLE = new Float64Array(1);
const DOUBLE_WORDS = new Int32Array(DOUBLE.buffer);

/** Numbers the cells of one column by what is stored in them. Cells that look alike may still get different numbers. */
export class CellNumbers {
  readonly #pairs = new PairNumbers();
  /** Numbers each start of a long span, from the number of the start that is one word shorter. */
  readonly #prefixes = new PairNumbers();
  readonly #boxed = new Map<Stored, number>();
  readonly #getNumbers = reusable<Int32Array>(Int32Array);
  /** The number that empty cells have, once one has come. */
  #empty = -1;

  get count(): number {
    return this.#pairs.count;
  }

  /** The result is good until the next call. */
  of(vector: Vector, count: number): Int32Array {
    const numbers = this.#getNumbers(count);
    const { present } = vector;
    if (vector.storage === 'span') this.#ofSpans(vector, numbers);
    else if (vector.storage === 'boxed') this.#ofBoxed(vector.values, present, numbers);
    else this.#ofWords(new Int32Array(vector.values.buffer, vector.values.byteOffset, 2 * count), present, numbers);
    return numbers;
  }

  /** Numbers one value in place of a vector's cells. Zero equals minus zero, and all NaNs are equal. */
  ofValue(value: Stored | null): number {
    if (value === null) return this.#emptyNumber();
    if (typeof value !== 'number' || Number.isNaN(value)) return this.#ofEntry(value);
    DOUBLE[0] = value + 0;
    return this.#pairs.numberOf(DOUBLE_WORDS[0], DOUBLE_WORDS[1]);
  }

  #ofEntry(entry: Stored): number {
    let number = this.#boxed.get(entry);
    if (number === undefined) this.#boxed.set(entry, (number = this.#spare()));
    return number;
  }

  /** Takes a number that no pair has. Any 64 bits can be a value, so no pair could stand for it. */
  #spare(): number {
    return this.#pairs.count++;
  }

  #emptyNumber(): number {
    if (this.#empty < 0) this.#empty = this.#spare();
    return this.#empty;
  }

  #ofWords(words: Int32Array, present: Uint8Array | null, numbers: Int32Array): void {
    const pairs = this.#pairs;
    for (let i = 0; i < numbers.length; i++) {
      numbers[i] =
        present !== null && present[i] === 0 ? this.#emptyNumber() : pairs.numberOf(words[2 * i], words[2 * i + 1]);
    }
  }

  #ofBoxed(values: Stored[], present: Uint8Array | null, numbers: Int32Array): void {
    for (let i = 0; i < numbers.length; i++) numbers[i] = this.ofValue(present?.[i] === 0 ? null : values[i]);
  }

  #ofSpans({ bytes, starts, lengths, present }: SpanVector, numbers: Int32Array): void {
    const pairs = this.#pairs;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const lastStart = bytes.length - 8;
    for (let i = 0, count = numbers.length; i < count; i++) {
      const start = starts[i];
      const length = lengths[i];
      if (present !== null && present[i] === 0) {
        numbers[i] = this.#emptyNumber();
      } else if (length > 7 || start > lastStart) {
        numbers[i] = pairs.numberOf(this.#ofLongSpan(view, start, length), LONG_SPAN);
      } else {
        const mask = ~(-1 << (length << 3)); // A shift counts modulo 32, so this is for the word that the span ends in.
        const first = view.getInt32(start, true) & (length < 4 ? mask : -1);
        const rest = length < 4 ? 0 : view.getInt32((start + 4) | 0, true) & mask;
        numbers[i] = pairs.numberOf(first, rest | (length << 24));
      }
    }
  }

  #ofLongSpan(view: DataView, start: number, length: number): number {
    const end = start + length;
    let number = ~length;
    let at = start;
    for (; at + 4 <= end; at += 4) number = this.#prefixes.numberOf(number, view.getInt32(at, true));
    let rest = 0;
    for (; at < end; at++) rest = (rest << 8) | view.getUint8(at);
    return this.#prefixes.numberOf(number, rest);
  }
}
