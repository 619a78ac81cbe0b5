/**
 * Remembers walks. In most formats a few tags and lengths settle a record's shape, that is, its size and its slots, so
 * records that have the same bytes in those fields need only one walk between them.
 *
 * Which fields matter can depend on the values of earlier ones, so the cache is a tree. Each branch names a word of the
 * record, and has a child for each value that the word has had. Each leaf holds a shape. A u-blox log gives:
 *
 *     byte 0 ─ B5 ─► bytes 2 to 5 ─ NAV-PVT, 92 ──► 100 bytes, and their slots
 *                                 ─ NAV-SAT, 296 ─► byte 11 ─ 24 ─► 304 bytes, and their slots
 *
 * The tree's entries lie in one hash table, where each key has two places. When both are taken, a new key takes one over.
 */
import type { Plan, ScalarNode } from '../layout/plan';
import type { Frame } from './frame';
import type { RecordRows } from './row-visitor';
import { shapeKeys, type KeyWord, type ShapeKeys } from './shape-keys';
import type { Visit } from './walk';

const ENTRY_BITS = 12;
const MOST_SLOTS = 512;
/** After this many misses only one in `LATE_INTERVAL` is stored, which keeps a log whose shapes never repeat quick. */
const EARLY_MISSES = 2 ** ENTRY_BITS;
const LATE_INTERVAL = 16;

// The items of an entry. It is found by its parent's id and the value of its parent's word.
const PARENT = 0;
const VALUE = 1;
/** A leaf has its record's size here, and a branch its own id, which is negative and never used again. */
const SIZE_OR_ID = 2;
/** A leaf has the number of its facts here, counted from 1. An entry keeps that number when it is given to another shape. */
const FACTS = 3;
/** From this item on, a leaf has its slots and a branch has its word. */
const REST = 4;
const ROOT_ID = -1;

/** What has been worked out once for all the records of a shape. Each part is undefined until it is first needed. */
export class ShapeFacts {
  /** The checks that each record must still pass, or null if there are none. */
  checks: Visit | null | undefined = undefined;
  /** Null if they are too many to keep. */
  rows: RecordRows | null | undefined = undefined;
}

export class ShapeCache {
  readonly #entries: Int32Array;
  readonly #facts: ShapeFacts[] = [];
  readonly #width: number;
  #rootAt = 0;
  #rootMask = 0;
  #rootId = ROOT_ID;
  #lastId = ROOT_ID;
  #misses = 0;
  #evictions = 0;

  private constructor(
    readonly keys: ShapeKeys,
    readonly slotCount: number,
  ) {
    this.#width = REST + Math.max(2, slotCount);
    this.#entries = new Int32Array(this.#width << ENTRY_BITS);
  }

  /** Makes the cache for a plan, or gives null if each of its records needs a walk of its own. */
  static of(plan: Plan, syncWord: ScalarNode | null): ShapeCache | null {
    const keys = plan.slotCount <= MOST_SLOTS ? shapeKeys(plan, syncWord) : null;
    return keys && new ShapeCache(keys, plan.slotCount);
  }

  /** Gives the leaf for the record at `start`, or -1 if its shape is not known or runs past `limit`. */
  find(view: DataView, start: number, limit: number): number {
    const entries = this.#entries;
    let id = this.#rootId;
    let at = start + this.#rootAt;
    let mask = this.#rootMask;
    while (at < limit) {
      const value = view.getInt32(at, true) & mask;
      let entry = this.#pairFor(id, value);
      if (!this.#holds(entry, id, value) && !this.#holds((entry += this.#width), id, value)) break;
      id = entries[entry + SIZE_OR_ID];
      if (id > 0) return start + id <= limit ? entry : -1;
      at = start + entries[entry + REST];
      mask = entries[entry + REST + 1];
    }
    return -1;
  }

  sizeAt(leaf: number): number {
    return this.#entries[leaf + SIZE_OR_ID];
  }

  factsAt(leaf: number): ShapeFacts {
    return this.#facts[this.#entries[leaf + FACTS] - 1];
  }

  /** Fills in the slots from `base` on, for a record at `start`. */
  restore(leaf: number, slots: Int32Array, base: number, start: number): void {
    const entries = this.#entries;
    for (let slot = 0, { slotCount } = this; slot < slotCount; slot++) {
      const offset = entries[leaf + REST + slot];
      // What is negative stays as it is. A branch would go either way from one kind of record to the next.
      slots[base + slot] = (offset + (start & ~(offset >> 31))) | 0;
    }
  }

  /** Takes the record that has just been walked. */
  store(frame: Frame, size: number): void {
    if (++this.#misses > EARLY_MISSES && this.#misses % LATE_INTERVAL !== 0) return;
    const words = this.keys.of(frame);
    if (words === null || this.#lastId < -(2 ** 30)) return;
    const entries = this.#entries;
    const { view, slots, base } = frame;
    const start = slots[base];
    let id = this.#rootFor(words[0]);
    for (let i = 0; ; i++) {
      const value = view.getInt32(start + words[i].at, true) & words[i].mask;
      const entry = this.#placeFor(id, value);
      const isBranch = this.#holds(entry, id, value) && entries[entry + SIZE_OR_ID] < 0;
      entries.set([id, value], entry);
      if (i === words.length - 1) {
        entries[entry + SIZE_OR_ID] = size;
        entries[entry + FACTS] ||= this.#facts.length + 1;
        this.#facts[entries[entry + FACTS] - 1] = new ShapeFacts();
        for (let slot = 0; slot < this.slotCount; slot++) {
          entries[entry + REST + slot] = slots[base + slot] - (slots[base + slot] < 0 ? 0 : start);
        }
        return;
      }
      const { at, mask } = words[i + 1];
      if (!isBranch || entries[entry + REST] !== at || entries[entry + REST + 1] !== mask) {
        entries[entry + SIZE_OR_ID] = --this.#lastId;
        entries.set([at, mask], entry + REST);
      }
      id = entries[entry + SIZE_OR_ID];
    }
  }

  #rootFor({ at, mask }: KeyWord): number {
    if (at !== this.#rootAt || mask !== this.#rootMask) this.#rootId = --this.#lastId;
    this.#rootAt = at;
    this.#rootMask = mask;
    return this.#rootId;
  }

  #holds(entry: number, parent: number, value: number): boolean {
    return this.#entries[entry + PARENT] === parent && this.#entries[entry + VALUE] === value;
  }

  /** Gives the first of the two neighbouring entries that a key can have. */
  #pairFor(parent: number, value: number): number {
    return (Math.imul(value ^ Math.imul(parent, 0x85ebca6b), 0x9e3779b1) >>> (33 - ENTRY_BITS)) * 2 * this.#width;
  }

  /** Gives the entry of the pair that has the key, or else one that is free, or else each in turn. */
  #placeFor(parent: number, value: number): number {
    const first = this.#pairFor(parent, value);
    const pair = [first, first + this.#width];
    const own = pair.find((entry) => this.#holds(entry, parent, value));
    return own ?? pair.find((entry) => this.#entries[entry + PARENT] === 0) ?? pair[this.#evictions++ % 2];
  }
}
