import type { SpanVector, Vector } from '../decode/vector';

const ENTRY_BITS = 12;
/** An entry has a cell's place, its length in bytes, and up to four words of those bytes. */
const ENTRY_WORDS = 6;
const LONGEST_KEY = 16;

/**
 * Remembers the place in a dictionary of cells that were seen before, by their stored bytes, so that a column of a few
 * names is decoded once for each name and not for each row. A cell takes over the entry of any other with its hash.
 */
export class PlaceMemo {
  /** A place is kept plus one, so that a new entry has none. */
  readonly #entries = new Int32Array(ENTRY_WORDS << ENTRY_BITS);
  /** The entry of the last cell that was looked for, or -1 if it can have none. */
  #last = -1;
  #vector: Vector | null = null;
  #view: DataView = new DataView(new ArrayBuffer(0));

  /** Gives -1 for a cell that it does not know, whose place can then be given to `remember`. */
  find(vector: Vector, index: number): number {
    this.#last = -1;
    if (vector.storage === 'boxed') return -1;
    if (vector !== this.#vector) {
      const { buffer, byteOffset, byteLength } = vector.storage === 'span' ? vector.bytes : vector.values;
      this.#vector = vector;
      this.#view = new DataView(buffer, byteOffset, byteLength);
    }
    return vector.storage === 'span' ? this.#findSpan(vector, index) : this.#findBytes(8 * index, 8);
  }

  remember(place: number): void {
    if (this.#last >= 0) this.#entries[this.#last] = place + 1;
  }

  #findSpan({ bytes, starts, lengths }: SpanVector, index: number): number {
    const start = starts[index];
    const length = lengths[index];
    return length > LONGEST_KEY || start + length + 3 > bytes.length ? -1 : this.#findBytes(start, length);
  }

  #findBytes(start: number, length: number): number {
    const view = this.#view;
    const a = wordAt(view, start, length);
    const b = wordAt(view, start + 4, length - 4);
    const c = wordAt(view, start + 8, length - 8);
    const d = wordAt(view, start + 12, length - 12);
    const hash = Math.imul(a ^ Math.imul(b ^ Math.imul(c ^ Math.imul(d, MIX), MIX), MIX), 0x9e3779b1);
    const at = (this.#last = (hash >>> (32 - ENTRY_BITS)) * ENTRY_WORDS);
    const entries = this.#entries;
    const isSame = entries[at + 2] === a && entries[at + 3] === b && entries[at + 4] === c && entries[at + 5] === d;
    if (isSame && entries[at + 1] === length) return entries[at] - 1;
    entries[at] = 0;
    entries[at + 1] = length;
    entries[at + 2] = a;
    entries[at + 3] = b;
    entries[at + 4] = c;
    entries[at + 5] = d;
    return -1;
  }
}

const MIX = 0x85ebca6b | 0;

/** The first `length` bytes of the word at `at`, with zeros for the rest. */
function wordAt(view: DataView, at: number, length: number): number {
  if (length <= 0) return 0;
  return length >= 4 ? view.getInt32(at, true) : view.getInt32(at, true) & ((1 << (8 * length)) - 1);
}
