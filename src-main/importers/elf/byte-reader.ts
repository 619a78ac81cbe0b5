import { checkLimit, damaged, hex } from './problem';

/** Reads numbers one after another from a part of an ELF file, and never past its end. */
export class ByteReader {
  at = 0;

  /** `part` is what messages call the bytes, such as `.debug_info`. */
  constructor(
    readonly bytes: Buffer,
    readonly isLittle: boolean,
    private readonly part: string,
  ) {}

  seek(at: number): this {
    this.at = at;
    return this;
  }

  /** Moves past some bytes, and gives the offset of the first. */
  skip(size: number): number {
    const { at } = this;
    if (!(at >= 0 && at + size <= this.bytes.length)) damaged(`${this.part} has nothing at ${hex(at + size - 1)}`);
    this.at = at + size;
    return at;
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  /** Sizes and offsets are doubles. One past 2^53 loses digits, but lies outside any file either way. */
  unsigned(size: number): number {
    const { bytes, isLittle } = this;
    const at = this.skip(size);
    let value = 0;
    for (let i = 0; i < size; i++) value = value * 256 + bytes[isLittle ? at + size - 1 - i : at + i];
    return value;
  }

  exact(size: number): bigint {
    const at = this.skip(size);
    let value = 0n;
    for (let i = 0; i < size; i++)
      value = (value << 8n) | BigInt(this.bytes[this.isLittle ? at + size - 1 - i : at + i]);
    return value;
  }

  uleb(): number {
    const first = this.u8();
    if (first < 128) return first;
    let value = first & 127;
    for (let weight = 128; weight < 2 ** 140; weight *= 128) {
      const byte = this.u8();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    return this.#endless();
  }

  exactLeb(isSigned: boolean): bigint {
    let value = 0n;
    for (let bits = 0; bits < 140; bits += 7) {
      const byte = this.u8();
      value |= BigInt(byte & 127) << BigInt(bits);
      if (byte < 128) return isSigned ? BigInt.asIntN(bits + 7, value) : value;
    }
    return this.#endless();
  }

  /** Moves past a string and its NUL, and gives the offset of the NUL. */
  skipString(): number {
    const from = this.at;
    while (this.u8() !== 0) if ((this.at & 0xfff) === 0) checkLimit('name', this.at - from);
    return this.at - 1;
  }

  string(): string {
    const from = this.at;
    return this.bytes.toString('utf8', from, this.skipString());
  }

  #endless(): never {
    return damaged(`a number before ${hex(this.at)} in ${this.part} has no end`);
  }
}
