/** The header and the sections of an ELF file, after chapter 4 of the System V ABI. */
import { promisify } from 'node:util';
import { inflate } from 'node:zlib';
import { quoted } from '../../messages/wording';
import { contentsOf } from '../../source/packed/decoders';
import { PackedInput } from '../../source/packed/input';
import { memorySource, readBytes, type Source } from '../../source/source';
import { ByteReader } from './byte-reader';
import { checkLimit, damaged, refuse } from './problem';

export interface Section {
  index: number;
  name: string;
  type: number;
  flags: number;
  offset: number;
  size: number;
  link: number;
  info: number;
}

export const SECTION_TYPE = { rela: 4, nobits: 8, rel: 9, symbolSections: 18 } as const;
export const MACHINE = { mips: 8, avr: 83, xtensa: 94, tiC2000: 141, tiC5500: 142 } as const;

/** In place of a section's index, this says that the index is too large for its field and is kept elsewhere. */
export const INDEX_ELSEWHERE = 0xffff;

const RELOCATABLE = 1;
const COMPRESSED = 0x800;
const ZLIB = 1;
const ZSTD = 2;

export class ElfFile {
  readonly isLittle: boolean;
  /** The bytes in an address or a file offset: 4 or 8. */
  readonly wordSize: number;
  readonly machine: number;
  /** Whether it is an object file, whose sections still wait for their relocations. */
  readonly isRelocatable: boolean;
  readonly sections: Section[];

  constructor(private readonly source: Source) {
    const start = Buffer.from(readBytes(source, 0, 64).buffer);
    if (![start[4], start[5]].every((code) => code === 1 || code === 2)) {
      damaged('its ELF header gives no word size or byte order');
    }
    this.wordSize = start[4] * 4;
    this.isLittle = start[5] === 1;
    const header = this.reader(start, 'the ELF header').seek(16);
    this.isRelocatable = header.unsigned(2) === RELOCATABLE;
    this.machine = header.unsigned(2);
    const tableAt = header.seek(24 + 2 * this.wordSize).unsigned(this.wordSize);
    header.skip(10);
    const entrySize = header.unsigned(2);
    const count = header.unsigned(2);
    this.sections = tableAt === 0 ? [] : this.#readSections(tableAt, entrySize, count, header.unsigned(2));
  }

  reader(bytes: Buffer, part: string): ByteReader {
    return new ByteReader(bytes, this.isLittle, part);
  }

  /** The bytes of a section as they are stored. */
  stored({ name, offset, size }: Pick<Section, 'name' | 'offset' | 'size'>): Buffer {
    if (offset + size > this.source.size) damaged(`${name} lies past its end`);
    checkLimit('bytes', size);
    return Buffer.from(readBytes(this.source, offset, size).buffer);
  }

  /** The size of a section's `contents`, which is known without unpacking them. */
  sizeOf(section: Section): number {
    return this.#compression(section)?.size ?? section.size;
  }

  async contents(section: Section): Promise<Buffer> {
    const stored = this.stored(section);
    const compression = this.#compression(section);
    if (!compression) return stored;
    const { method, size, at } = compression;
    if (method !== ZLIB && method !== ZSTD)
      refuse(`${quoted(section.name)} is compressed by unknown method ${method}.`);
    const unpacked = await unpack(method === ZLIB ? 'zlib' : 'zstd', stored.subarray(at), size).catch(() => null);
    return unpacked?.length === size ? unpacked : damaged(`${quoted(section.name)} does not unpack`);
  }

  #compression(section: Section): { method: number; size: number; at: number } | null {
    const isGnuStyle = section.name.startsWith('.zdebug');
    if (!isGnuStyle && !(section.flags & COMPRESSED)) return null;
    const start = this.stored({ ...section, size: Math.min(section.size, 24) });
    if (isGnuStyle) {
      if (start.toString('latin1', 0, 4) !== 'ZLIB') return null;
      return { method: ZLIB, size: new ByteReader(start, false, section.name).seek(4).unsigned(8), at: 12 };
    }
    const header = this.reader(start, section.name);
    return {
      method: header.unsigned(4),
      size: header.seek(this.wordSize).unsigned(this.wordSize),
      at: 3 * this.wordSize,
    };
  }

  #readSections(offset: number, entrySize: number, statedCount: number, statedNames: number): Section[] {
    const { wordSize } = this;
    const name = 'the table of sections';
    const read = (table: ByteReader, index: number): Section & { nameAt: number } => ({
      index,
      name: `section ${index}`,
      nameAt: table.seek(index * entrySize).unsigned(4),
      type: table.unsigned(4),
      flags: table.unsigned(wordSize),
      offset: table.seek(table.at + wordSize).unsigned(wordSize),
      size: table.unsigned(wordSize),
      link: table.unsigned(4),
      info: table.unsigned(4),
    });
    // The first entry holds the numbers that are too large for the header.
    const first = read(this.reader(this.stored({ name, offset, size: entrySize }), name), 0);
    const count = statedCount || first.size;
    checkLimit('sections', count);
    const table = this.reader(this.stored({ name, offset, size: count * entrySize }), name);
    const sections = Array.from({ length: count }, (_, index) => read(table, index));
    const strings = sections[statedNames === INDEX_ELSEWHERE ? first.link : statedNames];
    if (!strings) damaged('its sections have no names');
    const names = this.reader(this.stored(strings), 'the table of section names');
    // No name that matters is long, and a million long ones would fill the memory.
    const nameFrom = (at: number): string => names.bytes.toString('latin1', at, at + 48).split('\0', 1)[0];
    return sections.map(({ nameAt, ...section }) => ({ ...section, name: nameFrom(nameAt) }));
  }
}

/** Throws if the contents are damaged, or longer than `size`. */
async function unpack(method: 'zlib' | 'zstd', packed: Buffer, size: number): Promise<Buffer> {
  // With the size known, zlib can fill one buffer in one call, which is quicker than a stream.
  if (method === 'zlib') return promisify(inflate)(packed, { maxOutputLength: size + 1, chunkSize: size + 64 });
  const unpacked = Buffer.allocUnsafe(size);
  let length = 0;
  for await (const piece of contentsOf(PackedInput.of(memorySource(packed)), method)) {
    unpacked.set(piece, length);
    length += piece.length;
  }
  return unpacked.subarray(0, length);
}
