/**
 * How records of varying length lie in a file. Each starts with a record descriptor word (RDW), and in a blocked file
 * each block of records starts with a block descriptor word (BDW). As z/OS writes them, both count themselves:
 *
 *     00 11 00 00   00 07 00 00  c1 c2 c3   00 06 00 00  c4 c5
 *     └─ BDW: 17 ┘  └─ RDW: 7 ┘  └ "ABC" ┘  └─ RDW: 6 ┘  └"DE"┘
 */
import { field } from '../../layout/fields';
import type { Descriptor, FieldOptions } from '../../layout/format';
import { readBytes } from '../../source/source';
import type { ImportRequest } from '../importer';
import type { Conventions } from './settings';

export type Framing = Pick<Conventions, 'recfm' | 'rdw'>;

/** The start of the data file, which conventions are checked against. */
export interface Sample {
  bytes: Buffer;
  /** The bytes from the first record to the end of the file. */
  size: number;
}

const SAMPLE_BYTES = 2 ** 20;
const WORD = 4;
/** A BDW with this bit set has a length of 31 bits, for the large blocks of tapes. */
const LARGE_BLOCK = 0x8000_0000;

/** No COBOL name has a space, so these names cannot hide an item, nor an item these. */
const LENGTH = '`record length`';

export function sampleOf(data: ImportRequest['data']): Sample | undefined {
  if (!data || data.start >= data.source.size) return undefined;
  return {
    bytes: Buffer.from(readBytes(data.source, data.start, SAMPLE_BYTES).buffer),
    size: data.source.size - data.start,
  };
}

/** The data of the sample's records, or null if its descriptor words do not lead from one to the next. */
export function recordsIn({ bytes, size }: Sample, { recfm, rdw }: Framing): Buffer[] | null {
  const records: Buffer[] = [];
  const uncounted = rdw === 'ibm' ? 0 : WORD;
  const recordAt = (at: number): number => {
    const [lengthAt, zerosAt] = rdw === 'little' ? [at + 2, at] : [at, at + 2];
    if (bytes.readUInt16BE(zerosAt) !== 0) return 0;
    return (rdw === 'little' ? bytes.readUInt16LE(lengthAt) : bytes.readUInt16BE(lengthAt)) + uncounted;
  };
  const blockAt = (at: number): number => {
    const word = bytes.readUInt32BE(at);
    return rdw !== 'little' && word >= LARGE_BLOCK ? word - LARGE_BLOCK + uncounted : recordAt(at);
  };
  const chain = (from: number, to: number, isBlocks: boolean): boolean => {
    for (let at = from, length; at < to; at += length) {
      if (at + WORD > bytes.length) return bytes.length < size;
      length = isBlocks ? blockAt(at) : recordAt(at);
      // A file that was cut short still shows its format by the records before the cut.
      if (at + length > size && records.length >= 3) return true;
      if (length <= WORD || at + length > to) return false;
      if (isBlocks && !chain(at + WORD, at + length, false)) return false;
      if (!isBlocks && at + length <= bytes.length) records.push(bytes.subarray(at + WORD, at + length));
    }
    return true;
  };
  return chain(0, size, recfm === 'vb') && records.length > 0 ? records : null;
}

/** Expressions for the bytes of data in a record, and for the offset of their end. */
export function extentOf({ rdw }: Framing): { length: string; end: string } {
  return { length: rdw === 'ibm' ? `${LENGTH} - ${WORD}` : LENGTH, end: '`record end`' };
}

/**
 * The layout's record: one record of the file, or one block. Either way, the rows are the table `name`. With `fill`, a
 * record may end before its fields do, and they can use the `end` of `extentOf`.
 */
export function framed(name: string, fields: Descriptor, framing: Framing, fill: boolean): Descriptor {
  const { recfm, rdw } = framing;
  const size = extentOf(framing).length;
  const hidden: FieldOptions = { hidden: true };
  // The other two bytes are not zero in a spanned record, which is split over several blocks.
  const zeros = field('record segment', 'u16', { ...hidden, check: '`record segment` == 0' });
  const word =
    rdw === 'little'
      ? [zeros, field('record length', 'u16le', hidden)]
      : [field('record length', 'u16be', hidden), zeros];
  const record = [
    ...word,
    ...(fill ? [field('record end', 'calc', { ...hidden, value: `$at + ${size}` })] : []),
    field(name, fields, { size, fill: fill || undefined, table: true }),
  ];
  if (recfm !== 'vb') return record;
  const length =
    rdw === 'little' ? '`block word` >> 16' : '`block word` >> 31 ? `block word` & 0x7FFFFFFF : `block word` >> 16';
  return [
    field('block word', rdw === 'little' ? 'u32le' : 'u32be', hidden),
    field('block', [field('entries', record, { count: '*' })], {
      size: rdw === 'ibm' ? `(${length}) - ${WORD}` : length,
    }),
  ];
}
