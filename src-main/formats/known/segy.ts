/** Seismic traces: the SEG-Y Data Exchange Format, revisions 0 to 2.1. It has no signature. */
import { field } from '../../layout/fields';
import type { Endian } from '../../layout/format';
import type { Source } from '../../source/source';
import { Block, readText } from '../block';
import { damaged, notRead, type KnownFormat } from '../known-format';
import { fileHeader, SAMPLE_TYPES, traceHeader } from '../segy-headers';

const TEXT = 3200;
const HEADERS = 3600;
const TRACE_HEADER = 240;
const FIXED_POINT_WITH_GAIN = 4;
const MOST_TEXTS = 1000;
/** Matches "EndText" in ASCII or EBCDIC. */
const END_TEXT = /EndText|[\xc5\x85][\x95\xd5][\x84\xc4][\xe3\xa3][\x85\xc5][\xa7\xe7][\xa3\xe3]/i;

/** What the file's headers say about its traces. */
interface Traces {
  source: Source;
  endian: Endian;
  start: number;
  end: number;
  headerSize: number;
  sampleSize: number;
}

export const format: KnownFormat = {
  hasSignature: false,
  read({ source, extension, head }) {
    if (source.size < HEADERS) return null;
    const endian = head[3224] === '\0' ? 'big' : 'little';
    const header = new Block(source, 'SEG-Y', 0, HEADERS, endian);
    const code = header.u16(3224);
    const type = code === FIXED_POINT_WITH_GAIN ? 'u32' : SAMPLE_TYPES[code];
    if (!type) return null;
    // Before revision 2, the bytes that it defines may hold anything.
    const isRevision2 = header.u8(3500) === 2 && header.u8(3501) <= 1;
    const extraHeaders = isRevision2 ? extraHeaderCount(header) : 0;
    const trailers = isRevision2 && header.u32(3528) <= MOST_TEXTS ? header.u32(3528) : 0;
    const common = {
      source,
      endian,
      end: source.size - trailers * TEXT,
      headerSize: TRACE_HEADER * (1 + extraHeaders),
      sampleSize: Number(type.replace(/\D/g, '')) / 8,
    } as const;
    const countName = isRevision2 && header.u32(3268) > 0 ? 'samples_32' : 'samples';
    const declared = countName === 'samples' ? header.u16(3220) : header.u32(3268);

    const starts = startsOf(source, header, isRevision2);
    const choices = starts.map(([, start]): Traces => ({ ...common, start }));
    const index = choices.findIndex((traces) => lengthOf(traces, declared) !== null);
    const encoding = textEncoding(head.slice(0, TEXT));
    const isNamed = extension === 'sgy' || extension === 'segy';
    const isBlank = /^\0*$/.test(head.slice(0, TEXT));
    const isConfirmed = index >= 0 && declared > 0 && samplesAt(choices[index], choices[index].start) === declared;
    if (!isNamed && !(index >= 0 && (encoding || (isBlank && isConfirmed)))) return null;
    if (code === FIXED_POINT_WITH_GAIN)
      throw notRead('a SEG-Y file of fixed-point samples with gain', 'Convert it to floats.');
    if (isRevision2 && header.u32(3296) !== 0x01020304 && header.u32(3296) !== 0) {
      throw notRead('a SEG-Y file with its bytes swapped in pairs', 'Convert it to big-endian or little-endian.');
    }
    if (index < 0 && declared === 0) throw damaged('SEG-Y', 'it does not say how many samples a trace has');

    // Before revision 1, the bytes of its scalars may hold anything too.
    const hasScalars = header.u8(3500) === 1 || isRevision2;
    const length = index < 0 ? declared : lengthOf(choices[index], declared);
    const amount = length === declared ? `header.${countName}` : length === 'varies' ? 'samples' : length;
    return {
      name: 'SEG-Y traces',
      endian,
      start: starts[Math.max(index, 0)][0],
      ...(trailers > 0 && { end: `$size - ${trailers * TEXT}`, trailer: trailers * TEXT }),
      header: fileHeader(encoding ?? 'latin1', isRevision2),
      record: [
        ...traceHeader((at) => hasScalars && isScaling(choices[Math.max(index, 0)], at)),
        ...(extraHeaders > 0 ? [field('more_headers', `bytes[${extraHeaders * TRACE_HEADER}]`)] : []),
        field('sample', `${type}[${amount}]`),
      ],
    };
  },
};

/**
 * Revision 2.1 cut this count from four bytes to two, and segyio writes two in files that it marks as 2.0. Read as
 * four bytes, such a count is 65,536 or more, which no trace has.
 */
function extraHeaderCount(header: Block): number {
  const wide = header.u32(3506);
  return header.u8(3501) === 0 && wide <= 0xffff ? wide : header.u16(3506);
}

/** Tells the encoding of a text header. Gives null unless nearly all of it is text, padding aside. */
function textEncoding(text: string): string | null {
  const count = (pattern: RegExp): number => text.length - text.replace(pattern, '').length;
  const filled = text.length - count(/\0/g);
  const ascii = count(/[ -~\r\n\t]/g);
  const ebcdic = count(
    /[\x40\x4a-\x50\x5a-\x61\x6a-\x6f\x79-\x7f\x81-\x89\x91-\x99\xa1-\xa9\xc0-\xc9\xd0-\xd9\xe0-\xe9\xf0-\xf9]/g,
  );
  if (filled < 20 || Math.max(ascii, ebcdic) < filled * 0.9) return null;
  return ebcdic >= ascii ? 'cp037' : 'latin1';
}

/** Where the traces may start, likeliest first: as the layout would put it, and in this file. */
function startsOf(source: Source, header: Block, isRevision2: boolean): [string | number, number][] {
  const texts = header.u16(3504);
  const offset = isRevision2 ? header.u64(3520) : 0;
  const starts: [string | number, number][] = [];
  if (offset >= HEADERS) starts.push(['header.traces_start', offset]);
  if (texts <= MOST_TEXTS) starts.push([`${HEADERS} + ${TEXT} * header.extended_texts`, HEADERS + texts * TEXT]);
  // A count of -1 means that the last extended text says so itself.
  for (let at = HEADERS; texts === 0xffff && at < Math.min(source.size, MOST_TEXTS * TEXT); at += TEXT) {
    if (!END_TEXT.test(readText(source, at, TEXT))) continue;
    starts.push([at + TEXT, at + TEXT]);
    break;
  }
  return [...starts.filter(([, start]) => start <= source.size), [HEADERS, HEADERS]];
}

/** What the trace at `at` says that its length is; null past the end. */
function samplesAt({ source, endian, end }: Traces, at: number): number | null {
  return at + TRACE_HEADER > end ? null : new Block(source, 'SEG-Y', at, TRACE_HEADER, endian).u16(114);
}

/** Whether the first trace has, at byte `at` of its header, a scalar that the standard allows and that changes a value. */
function isScaling({ source, endian, start, end }: Traces, at: number): boolean {
  if (start + TRACE_HEADER > end) return false;
  const scalar = new Block(source, 'SEG-Y', start, TRACE_HEADER, endian).i16(at);
  return [10, 100, 1000, 10_000].includes(Math.abs(scalar));
}

/**
 * The samples in every trace. Writers leave either the file's count or the traces' own wrong, so each is tried against
 * the file. Null when neither fits.
 */
function lengthOf(traces: Traces, declared: number): number | 'varies' | null {
  const { start, end, headerSize, sampleSize } = traces;
  const sizeOf = (samples: number): number => headerSize + samples * sampleSize;
  const first = samplesAt(traces, start);
  if (first === null) return start === end && declared > 0 ? declared : null;
  const tracesAgree = (samples: number): boolean => {
    const last = Math.floor((end - start - TRACE_HEADER) / sizeOf(samples));
    const picks = Array.from({ length: 17 }, (_, i) => Math.ceil((last * i) / 16));
    return picks.every((trace) => samplesAt(traces, start + trace * sizeOf(samples)) === samples);
  };
  const divides = (samples: number): boolean => samples > 0 && (end - start) % sizeOf(samples) === 0;
  if (first > 0 && tracesAgree(first) && (first === declared || divides(first) || !divides(declared))) return first;

  let at = start;
  let steps = 0;
  for (let samples: number | null = first; samples && steps < 64; samples = samplesAt(traces, at), steps++) {
    at += sizeOf(samples);
  }
  if (at === end) return 'varies';
  const isChain = steps === 64 && (first === declared || !divides(declared));
  return isChain ? 'varies' : divides(declared) ? declared : null;
}
