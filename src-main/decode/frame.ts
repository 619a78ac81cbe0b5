import type { Value } from '../layout/expression/evaluate';
import { lastSlotOf, type Leaf, type Node, type Pointer, type Spot } from '../layout/plan';

/** Why a walk over a record could not go on. Positions are in the frame's bytes. */
export type WalkFailure =
  /** The node needs the bytes up to `end`, or an unknown number more if that is null. */
  | { kind: 'short'; node: Node; at: number; end: number | null }
  /** No amount of further bytes would help. `reason` follows the node's name in a sentence. */
  | { kind: 'wrong'; node: Node; reason: string }
  | { kind: 'empty' };

/** What a walk returns in place of a size once it has set the frame's `failure`. */
export const FAILED = -1;

/** A slot holds this until a walk fills it in. */
export const UNSET = -1;
/** A pointer's slot holds this once its bytes have been looked for in vain. */
export const NOT_FOUND = -2;

/**
 * A slot can hold a small whole number in place of a position. It is kept below -1, so that nothing takes it for one.
 * This function is its own inverse.
 */
export function slotForNumber(value: number): number {
  return -2 - value;
}

/** What `previous` gives, by the index of each memory. It is never changed, only replaced. */
export type Remembered = readonly Value[];

/** One list serves all records that remember nothing, as storing a new one for each keeps the garbage collector busy. */
export const NOTHING_REMEMBERED: Remembered = [];

/** Brings a pointer's bytes into a frame, and sets its slots. */
export type Fetch = (frame: Frame, pointer: Pointer) => void;

/** Room after the loaded bytes, so that a whole word can be read at any of them. */
const SLACK = 16;

/**
 * Some bytes of a file, and the record within them that is being walked or read. Bytes that a record has from elsewhere,
 * those of its pointers and filled structs, are added after the loaded ones.
 */
export class Frame {
  bytes: Uint8Array = new Uint8Array(SLACK);
  view = new DataView(this.bytes.buffer);
  /**
   * If the bytes start with a stretch of the file as it is, `origin` is its offset in the file and `loaded` is its
   * length.
   */
  origin = 0;
  loaded = 0;
  /** A walk may use the bytes before this position. */
  limit = 0;
  /** The position at which the record's frame, or else the file, ends. It may lie far past the loaded bytes. */
  end = 0;
  /** The first position that is free for bytes from elsewhere. */
  top = 0;
  /** The index in `slots` of the current record's slot 0. */
  base = 0;
  /** The current record's number, its offset in the file and, once it has been walked, its size in the frame. */
  row = 0;
  offset = 0;
  size = 0;
  remembered: Remembered = [];
  /** Changes with each record and list element, which tells a `calc` to forget its value. */
  generation = 0;
  failure: WalkFailure = { kind: 'empty' };
  /** Whether something depended on where the file ends, and so may be different once the file has grown. */
  usedEnd = false;

  constructor(
    readonly slots: Int32Array,
    readonly fetch: Fetch,
  ) {}

  /** Makes room for `length` bytes, of which the first `keep` stay as they are. */
  reserve(length: number, keep = 0): void {
    if (length + SLACK <= this.bytes.length) return;
    const bytes = new Uint8Array(Math.max(length, keep * 2) + SLACK);
    bytes.set(this.bytes.subarray(0, keep));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** Copies some of another frame's bytes to the top of this one, and gives their new position. */
  append(from: Frame, start: number, length: number): number {
    const at = this.top;
    this.reserve(at + length, at);
    this.top = at + length;
    // For a small record, a call into the engine costs more than the copy.
    if (length > 128) this.bytes.set(from.bytes.subarray(start, start + length), at);
    else copyWords(from.view, start, this.view, at, length);
    return at;
  }

  /** Takes the very bytes of another frame, with no copy. */
  share({ bytes, view, limit, top }: Frame): void {
    this.bytes = bytes;
    this.view = view;
    this.limit = limit;
    this.top = top;
  }

  /** Where a spot is in the current record, or a negative number if the record does not have it. */
  startOf(spot: Spot): number {
    const { position } = spot;
    const slot = this.slots[this.base + position.slot];
    if (slot >= 0) return slot + position.offset;
    const { pointer } = spot;
    if (pointer === undefined || this.slots[this.base + pointer.slots[0]] !== UNSET) return UNSET;
    if (this.startOf(pointer.anchor) < 0) return UNSET;
    this.fetch(this, pointer);
    return this.startOf(spot);
  }

  /** Where a value that starts at `start` ends, or a negative number if the walk did not get past it. */
  endOf(node: Leaf, start: number): number {
    if (start < 0) return start;
    if (!node.walked) return start + node.minBytes;
    return this.slots[this.base + lastSlotOf(node)];
  }

  setNumber(slot: number, value: number): void {
    this.slots[this.base + slot] = slotForNumber(value);
  }

  /** Gives -1 if the slot was not set. */
  numberIn(slot: number): number {
    return slotForNumber(this.slots[this.base + slot]);
  }

  clear(from: number, to: number): void {
    for (let slot = this.base + from; slot < this.base + to; slot++) this.slots[slot] = UNSET;
  }

  nextGeneration(): void {
    this.generation = (this.generation + 1) & 0x3fffffff;
  }

  short(node: Node, at: number, end: number | null): number {
    this.failure = { kind: 'short', node, at, end };
    return FAILED;
  }

  wrong(node: Node, reason: string): number {
    this.failure = { kind: 'wrong', node, reason };
    return FAILED;
  }
}

/** Copies sixteen bytes at a time, and so up to fifteen too many, for which frames have room. */
function copyWords(source: DataView, from: number, target: DataView, to: number, length: number): void {
  for (let done = 0; done < length; done += 16) {
    const a = source.getInt32(from + done, true);
    const b = source.getInt32(from + done + 4, true);
    const c = source.getInt32(from + done + 8, true);
    const d = source.getInt32(from + done + 12, true);
    target.setInt32(to + done + 12, d, true);
    target.setInt32(to + done + 8, c, true);
    target.setInt32(to + done + 4, b, true);
    target.setInt32(to + done, a, true);
  }
}
