/** The sign bit. Flipping it in two 32-bit integers makes a signed comparison an unsigned one. */
const SIGN = 1 << 31;

/** LZMA's arithmetic decoder, with its adaptive probabilities of 11 bits. */
export class RangeDecoder {
  bytes: Uint8Array = new Uint8Array();
  /** The next byte to read. It passes the end of `bytes` when they have run out, and the bits are then meaningless. */
  at = 0;
  #range = -1;
  #code: number;
  readonly #probabilities: Uint16Array;

  constructor(code: number, probabilityCount: number) {
    this.#code = code;
    this.#probabilities = new Uint16Array(probabilityCount).fill(1024);
  }

  /** Whether the encoder could have stopped here. */
  get isAtEnd(): boolean {
    return this.#code === 0;
  }

  /** One bit, by the probability at `index`, which learns from it. */
  bit(index: number): number {
    const probability = this.#probabilities[index];
    const bound = Math.imul(this.#range >>> 11, probability);
    const isZero = (this.#code ^ SIGN) < (bound ^ SIGN);
    if (isZero) {
      this.#range = bound;
      this.#probabilities[index] = probability + ((2048 - probability) >> 5);
    } else {
      this.#range = (this.#range - bound) | 0;
      this.#code = (this.#code - bound) | 0;
      this.#probabilities[index] = probability - (probability >> 5);
    }
    this.#normalise();
    return isZero ? 0 : 1;
  }

  /** A number whose bits come high first, each by a probability that depends on those before it. */
  tree(model: number, bits: number): number {
    let node = 1;
    for (let i = 0; i < bits; i++) node = (node << 1) | this.bit(model + node);
    return node - (1 << bits);
  }

  /** Decodes as `tree` does, but the lowest bit comes first. */
  reversedTree(model: number, bits: number): number {
    let value = 0;
    for (let i = 0, node = 1; i < bits; i++) {
      const bit = this.bit(model + node);
      node = (node << 1) | bit;
      value |= bit << i;
    }
    return value;
  }

  /** A number whose bits are as likely to be one as zero. */
  directBits(bits: number): number {
    let value = 0;
    for (let i = 0; i < bits; i++) {
      this.#range >>>= 1;
      const isOne = (this.#code ^ SIGN) >= (this.#range ^ SIGN);
      if (isOne) this.#code = (this.#code - this.#range) | 0;
      value = (value << 1) | (isOne ? 1 : 0);
      this.#normalise();
    }
    return value;
  }

  #normalise(): void {
    if (this.#range >>> 24 !== 0) return;
    this.#range <<= 8;
    this.#code = (this.#code << 8) | this.bytes[this.at++];
  }
}
