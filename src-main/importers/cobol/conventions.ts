/** Settles what a copybook leaves open: by the user's choice, else by what the data shows, else as z/OS does it. */
import { EBCDIC_PAGES } from '../../layout/ebcdic';
import { findEncoding } from '../../layout/encodings';
import { BytegridError } from '../../messages/errors';
import { quoted } from '../../messages/wording';
import type { ImportSettings } from '../importer';
import type { Placed } from './placement';
import { type Framing, recordsIn, type Sample } from './records';
import { COBOL_CHOICES, type Conventions } from './settings';

/** The conventions before the data has been looked at. Text that is not EBCDIC means a compiler on a PC. */
export function statedConventions(settings: ImportSettings): Conventions {
  const encoding = findEncoding(settings.encoding ?? 'cp037');
  if (!encoding || /^utf-(16|32)/.test(encoding)) {
    throw new BytegridError('usage', `The data of a copybook cannot be in ${quoted(settings.encoding ?? '')}.`);
  }
  const isMainframe = EBCDIC_PAGES.includes(encoding);
  const {
    recfm = 'f',
    rdw = 'ibm',
    odo = 'slide',
    binarySize = '2-4-8',
    floats = isMainframe ? 'ibm' : 'ieee',
  } = settings;
  const endian = settings.endian ?? (isMainframe ? 'big' : 'little');
  if (endian !== 'big' && endian !== 'little')
    throw new BytegridError('usage', `No COBOL has the byte order ${endian}.`);
  return { encoding, endian, recfm, rdw, odo, binarySize, floats };
}

/** The first framing that the settings allow and the data bears out. `recordSize` is that of the copybook. */
export function framingOf(sample: Sample, settings: ImportSettings, recordSize: number): Framing | undefined {
  // Every blocked file is also a chain of records, so blocks are tried first. Most transfers of a VB data set
  // keep only its records' words, so `vb` allows `v` too.
  const formats = settings.recfm && settings.recfm !== 'vb' ? [settings.recfm] : (['vb', 'v'] as const);
  const framings = formats.flatMap((recfm) =>
    (settings.rdw ? [settings.rdw] : COBOL_CHOICES.rdw).map((rdw) => ({ recfm, rdw })),
  );
  return framings.find((framing) => {
    const records = framing.recfm === 'f' ? null : recordsIn(sample, framing);
    if (!records || settings.recfm) return records !== null;
    // Fixed records may start with a number that looks like a length, or the copybook may describe the RDW itself.
    const couldBeFixed = sample.size % recordSize === 0 && records.every(({ length }) => length + 4 === recordSize);
    return !couldBeFixed && (records.length >= 3 || sample.size % recordSize !== 0);
  });
}

/** IBM's floats are normalised: unless one is zero, its fraction does not start with a zero digit. One IEEE float in 16 does. */
export function showsIeeeFloats(records: Buffer[], floats: Placed[]): boolean {
  const isUnnormalised = (record: Buffer, { offset, size }: Placed): boolean =>
    offset + size <= record.length &&
    record[offset + 1] >> 4 === 0 &&
    (record[offset] & 0x7f) !== 0 &&
    record[offset] !== 0x40;
  return records.filter((record) => floats.some((float) => isUnnormalised(record, float))).length >= 2;
}

/** Whether ASCII's digits and space are far commoner in the sample than EBCDIC's. */
export function showsAscii({ bytes }: Sample): boolean {
  let ascii = 0;
  let ebcdic = 0;
  for (const byte of bytes.subarray(0, 2 ** 16)) {
    if (byte === 0x20 || (byte >= 0x30 && byte <= 0x39)) ascii++;
    if (byte === 0x40 || (byte >= 0xf0 && byte <= 0xf9)) ebcdic++;
  }
  return ascii > 4 * ebcdic && ascii > Math.min(bytes.length, 2 ** 16) / 10;
}

/** LF and CRLF in ASCII, and NL and LF in EBCDIC. */
const LINE_ENDS = ['\n', '\r\n', '\x15', '\x25'];

/** The bytes of the line end that follows every record of the sample, as after a transfer as text, or else 0. */
export function lineEndAfter({ bytes, size }: Sample, recordSize: number): number {
  const followsAll = (end: string): boolean => {
    const stride = recordSize + end.length;
    for (let at = stride; at <= bytes.length; at += stride) {
      if (bytes.toString('latin1', at - end.length, at) !== end) return false;
    }
    return size % stride === 0 && stride <= bytes.length;
  };
  return LINE_ENDS.find(followsAll)?.length ?? 0;
}
