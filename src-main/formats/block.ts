/** Helps the known formats to read their headers. */
import { textReader } from '../decode/text';
import { crcNamed, crcOf, type Checksum, type CrcModel } from '../layout/checksums';
import type { Endian } from '../layout/format';
import { grouped } from '../messages/wording';
import { readBytes, type Source } from '../source/source';
import { damaged } from './known-format';

/** Reads up to `length` bytes as one character each, so that positions in the text are positions in the file. */
export function readText(source: Source, offset: number, length: number): string {
  return Buffer.from(readBytes(source, offset, length).buffer).toString('latin1');
}

/** Reads text of one character a byte in its true encoding, as a cell would be. */
export function decoded(text: string, encoding = 'utf-8'): string {
  return textReader(encoding, false)(Buffer.from(text, 'latin1'), 0, text.length);
}

/** The CRC that a layout's `crc()` gives for a name from the catalogue. */
export function namedCrc(name: string): Checksum {
  return crcOf(crcNamed(name) as CrcModel);
}

/** A piece of a file's header, which must be there in full. Positions count from its start. */
export class Block {
  readonly #bytes: Buffer;
  readonly #little: boolean;

  constructor(source: Source, format: string, offset: number, length: number, endian: Endian = 'little') {
    if (offset + length > source.size) {
      throw damaged(format, `it ends at byte ${grouped(source.size)}, in the middle of its header`);
    }
    this.#bytes = Buffer.from(readBytes(source, offset, length).buffer);
    this.#little = endian === 'little';
  }

  u8(at: number): number {
    return this.#bytes[at];
  }

  u16(at: number): number {
    return this.#little ? this.#bytes.readUInt16LE(at) : this.#bytes.readUInt16BE(at);
  }

  i16(at: number): number {
    return this.#little ? this.#bytes.readInt16LE(at) : this.#bytes.readInt16BE(at);
  }

  u32(at: number): number {
    return this.#little ? this.#bytes.readUInt32LE(at) : this.#bytes.readUInt32BE(at);
  }

  /** Reads an offset or a count. One that a double cannot hold is past the end of any file, rounded or not. */
  u64(at: number): number {
    return Number(this.#little ? this.#bytes.readBigUInt64LE(at) : this.#bytes.readBigUInt64BE(at));
  }

  f64(at: number): number {
    return this.#little ? this.#bytes.readDoubleLE(at) : this.#bytes.readDoubleBE(at);
  }

  /** One character a byte, up to the first NUL. */
  text(at: number, length: number): string {
    return this.#bytes.toString('latin1', at, at + length).split('\0', 1)[0];
  }
}
