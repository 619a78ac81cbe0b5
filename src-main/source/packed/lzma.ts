/**
 * The old .lzma format, from the LZMA SDK's specification. It is decoded here because no package for Node 20 can stop
 * between pieces: they hold all the contents in memory, and lose them when a stream is cut short.
 */
import { StreamFault } from './input';
import { members } from './members';
import { RangeDecoder } from './range-decoder';

const LARGEST_DICTIONARY = 256 * 2 ** 20;
const PIECE_BYTES = 64 * 1024;
/** No symbol takes more input than this. */
const SYMBOL_BYTES = 32;
const END_MARKER = 0xffffffff;

/** Where each model's probabilities start. A length has two choices, 16 low and 16 middle trees, and a high tree. */
const LENGTH_MODEL = 2 + 128 + 128 + 256;
const IS_MATCH = 0;
const IS_REP = IS_MATCH + 12 * 16;
const IS_REP_G0 = IS_REP + 12;
const IS_REP_G1 = IS_REP_G0 + 12;
const IS_REP_G2 = IS_REP_G1 + 12;
const IS_REP0_LONG = IS_REP_G2 + 12;
const DISTANCE_SLOT = IS_REP0_LONG + 12 * 16;
const DISTANCE_LOW = DISTANCE_SLOT + 4 * 64;
const ALIGN = DISTANCE_LOW + 115;
const MATCH_LENGTH = ALIGN + 16;
const REP_LENGTH = MATCH_LENGTH + LENGTH_MODEL;
const LITERAL = REP_LENGTH + LENGTH_MODEL;

export const lzma = members(
  async function* (input) {
    const decoder = new LzmaDecoder(await input.take(18));
    while (!decoder.isFinished) {
      const bytes = await input.peek(2 * SYMBOL_BYTES);
      const piece = decoder.decode(bytes, bytes.length < 2 * SYMBOL_BYTES);
      input.advance(decoder.range.at);
      yield piece;
      if (decoder.fault) throw decoder.fault;
    }
  },
  () => false,
);

class LzmaDecoder {
  isFinished = false;
  fault: StreamFault | null = null;
  readonly range: RangeDecoder;
  readonly #contextBits: number;
  readonly #literalMask: number;
  readonly #positionMask: number;
  /** The size of the contents, or infinity if only an end marker tells it. */
  readonly #size: number;
  /** The latest bytes of output, in a ring buffer. */
  readonly #window: Uint8Array;
  #at = 0;
  #made = 0;
  #state = 0;
  /** The last four distances, each less one, with the latest first. */
  readonly #distances = new Uint32Array(4);
  /** The bytes of the latest match that are still to be copied. */
  #pending = 0;

  /** Takes the 13 bytes of the header and the 5 that start the range coder. */
  constructor(header: Buffer) {
    const properties = header[0];
    const size = header.readBigInt64LE(5);
    if (properties >= 225 || header[13] !== 0 || size < -1n || size > Number.MAX_SAFE_INTEGER) {
      throw new StreamFault('unsupported', 'it does not start as that format does');
    }
    const literalBits = Math.floor(properties / 9) % 5;
    this.#contextBits = properties % 9;
    this.#literalMask = (1 << literalBits) - 1;
    this.#positionMask = (1 << Math.floor(properties / 45)) - 1;
    this.#size = size === -1n ? Infinity : Number(size);
    const dictionary = Math.max(4096, Math.min(header.readUInt32LE(1), this.#size));
    if (dictionary > LARGEST_DICTIONARY) {
      throw new StreamFault('unsupported', 'its dictionary is larger than 256 MiB, the limit');
    }
    // A multiple of 16, so that a place in the ring has the low bits of the place in the contents.
    this.#window = new Uint8Array(Math.ceil(dictionary / 16) * 16);
    this.range = new RangeDecoder(header.readInt32BE(14), LITERAL + (0x300 << (this.#contextBits + literalBits)));
  }

  /** Gives the next piece. Unless the bytes are the last, it stops where a symbol might reach past them. */
  decode(bytes: Uint8Array, areLast: boolean): Uint8Array {
    const { range } = this;
    const window = this.#window;
    const lastStart = areLast ? Infinity : bytes.length - SYMBOL_BYTES;
    const from = (this.#at %= window.length);
    const to = Math.min(window.length, from + PIECE_BYTES);
    range.bytes = bytes;
    range.at = 0;
    while (this.#at < to && !this.isFinished && !this.fault) {
      if (this.#pending > 0) this.#copy(Math.min(this.#pending, to - this.#at));
      else if (this.#made === this.#size && range.isAtEnd) this.isFinished = true;
      else if (range.at > lastStart) break;
      else this.#symbol();
    }
    return window.subarray(from, this.#at);
  }

  #symbol(): void {
    const { range } = this;
    const position = this.#at & this.#positionMask;
    const isLiteral = range.bit(IS_MATCH + this.#state * 16 + position) === 0;
    const byte = isLiteral ? this.#literal() : 0;
    const length = isLiteral ? 1 : this.#match(position);
    const distance = this.#distances[0];
    if (range.at > range.bytes.length) {
      this.fault = new StreamFault('cut-short');
    } else if (distance === END_MARKER && range.isAtEnd && [Infinity, this.#made].includes(this.#size)) {
      this.isFinished = true;
    } else if (this.#made + length > this.#size) {
      this.fault = new StreamFault('damaged', 'it holds more than its header says');
    } else if (isLiteral) {
      this.#window[this.#at++] = byte;
      this.#made++;
    } else if (distance >= Math.min(this.#made, this.#window.length)) {
      this.fault = new StreamFault('damaged', 'a match reaches too far back');
    } else {
      this.#pending = length;
    }
  }

  #literal(): number {
    const { range } = this;
    const state = this.#state;
    const context = ((this.#at & this.#literalMask) << this.#contextBits) + (this.#back(0) >> (8 - this.#contextBits));
    const model = LITERAL + 0x300 * context;
    let symbol = 1;
    if (state >= 7) {
      // After a match, the byte that would have continued it guides each bit until one differs.
      for (let expected = this.#back(this.#distances[0]); symbol < 0x100; expected <<= 1) {
        const expectedBit = (expected >> 7) & 1;
        const bit = range.bit(model + ((1 + expectedBit) << 8) + symbol);
        symbol = (symbol << 1) | bit;
        if (bit !== expectedBit) break;
      }
    }
    while (symbol < 0x100) symbol = (symbol << 1) | range.bit(model + symbol);
    this.#state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
    return symbol & 0xff;
  }

  /** Puts the match's distance first in the list, and gives its length. */
  #match(position: number): number {
    const { range } = this;
    const state = this.#state;
    if (range.bit(IS_REP + state) === 0) {
      const length = this.#length(MATCH_LENGTH, position);
      this.#putFirst(this.#distance(length), 3);
      this.#state = state < 7 ? 7 : 10;
      return length;
    }
    if (range.bit(IS_REP_G0 + state) === 1) {
      const index = range.bit(IS_REP_G1 + state) === 0 ? 1 : 2 + range.bit(IS_REP_G2 + state);
      this.#putFirst(this.#distances[index], index);
    } else if (range.bit(IS_REP0_LONG + state * 16 + position) === 0) {
      this.#state = state < 7 ? 9 : 11;
      return 1;
    }
    this.#state = state < 7 ? 8 : 11;
    return this.#length(REP_LENGTH, position);
  }

  #length(model: number, position: number): number {
    const { range } = this;
    if (range.bit(model) === 0) return 2 + range.tree(model + 2 + position * 8, 3);
    if (range.bit(model + 1) === 0) return 10 + range.tree(model + 130 + position * 8, 3);
    return 18 + range.tree(model + 258, 8);
  }

  #distance(length: number): number {
    const { range } = this;
    const slot = range.tree(DISTANCE_SLOT + Math.min(length - 2, 3) * 64, 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const base = (2 | (slot & 1)) << bits;
    if (slot < 14) return base + range.reversedTree(DISTANCE_LOW + base - slot, bits);
    return base | (range.directBits(bits - 4) << 4) | range.reversedTree(ALIGN, 4);
  }

  #putFirst(distance: number, replaced: number): void {
    const distances = this.#distances;
    for (let i = replaced; i > 0; i--) distances[i] = distances[i - 1];
    distances[0] = distance;
  }

  #back(distance: number): number {
    const at = this.#at - distance - 1;
    return this.#window[at < 0 ? at + this.#window.length : at];
  }

  #copy(length: number): void {
    const distance = this.#distances[0];
    for (let i = 0; i < length; i++, this.#at++) this.#window[this.#at] = this.#back(distance);
    this.#pending -= length;
    this.#made += length;
  }
}
