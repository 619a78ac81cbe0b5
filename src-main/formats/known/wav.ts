/**
 * WAV: Microsoft's Multimedia Programming Interface and Data Specifications 1.0, with WAVEFORMATEXTENSIBLE, and
 * EBU Tech 3285 (the bext chunk) and 3306 (RF64).
 */
import { padding } from '../../layout/fields';
import type { Descriptor, Endian } from '../../layout/format';
import { plural } from '../../messages/wording';
import type { Source } from '../../source/source';
import { Block, readText } from '../block';
import { fieldsOf, Names } from '../fields';
import { damaged, notRead, type KnownFormat } from '../known-format';
import { isBlank, trailerOf } from '../trailer';

const PCM = 1;
const FLOAT = 3;
const A_LAW = 6;
const MU_LAW = 7;
const EXTENSIBLE = 0xfffe;
const CODINGS: Record<string, string> = {
  [PCM]: 'PCM',
  2: 'ADPCM',
  [FLOAT]: 'float',
  [A_LAW]: 'A-law',
  [MU_LAW]: 'µ-law',
  17: 'IMA ADPCM',
  49: 'GSM',
  80: 'MPEG',
  85: 'MP3',
  [EXTENSIBLE]: 'extensible',
};
const MOST_CHUNKS = 1000;

/** The leading fields of the chunks that are worth seeing, and the bytes that they take. */
const CHUNK_FIELDS = new Map<string, [number, Descriptor]>([
  [
    'fmt ',
    [
      16,
      [
        ['coding', 'u16', { enum: CODINGS }],
        ['channels', 'u16'],
        ['sample_rate', 'u32', { unit: 'Hz' }],
        ['byte_rate', 'u32', { unit: 'bytes/s' }],
        ['frame_size', 'u16', { unit: 'bytes' }],
        ['bits_per_sample', 'u16'],
      ],
    ],
  ],
  ['ds64', [24, fieldsOf('u64', 'riff_size_64 data_size_64 frames')]],
  [
    'bext',
    [
      346,
      [
        ['description', 'char[256]'],
        ...fieldsOf('char[32]', 'originator reference'),
        ['date', 'char[10]'],
        ['time', 'char[8]'],
        ['frames_since_midnight', 'u64'],
      ],
    ],
  ],
]);

interface Chunk {
  id: string;
  body: number;
  size: number;
  /** Some writers leave out the byte that should follow a chunk of odd size. */
  padded: boolean;
}

export const format: KnownFormat = {
  hasSignature: true,
  read({ source, head }) {
    if (head.startsWith('riff\x2e\x91\xcf\x11')) throw notRead('a Wave64 file', 'Convert it to WAV or RF64.');
    if (!/^(RIFF|RIFX|RF64|BW64)[^]{4}WAVE/.test(head)) return null;
    const endian = head.startsWith('RIFX') ? 'big' : 'little';
    const { before, data } = findData(source, endian);
    const fmt = before.find(({ id }) => id === 'fmt ');
    if (!fmt || fmt.size < 16) throw damaged('WAV', 'no whole "fmt" chunk comes before its samples');
    const description = new Block(source, 'WAV', fmt.body, Math.min(fmt.size, 40), endian);
    const { type, width } = sampleType(description, fmt.size);

    const ds64 = before.find(({ id }) => id === 'ds64');
    const isWide = ds64 !== undefined && ds64.size >= 24;
    const size = isWide ? new Block(source, 'WAV', ds64.body, 24).u64(8) : data.size;
    const isWholeFrames = size % (description.u16(2) * width) === 0;
    const extent = isPlaceholder(source, endian, data.body, size, isWide)
      ? { note: 'The header does not give the true length, so the samples are read to the end of the file.' }
      : {
          count: `header.${isWide ? 'data_size_64' : 'data_size'} / (header.channels * ${width})`,
          ...(isWholeFrames && trailerOf(data.body + size, metadataEnd(source, endian, data.body + size))),
        };
    return {
      name: 'WAV audio',
      endian,
      ...extent,
      header: headerOf(before),
      record: [['channel', `${type}[header.channels]`]],
    };
  },
};

function startsChunk(source: Source, at: number): boolean {
  return /^\w[ -~]{3}[^]{4}$/.test(readText(source, at, 8));
}

function findData(source: Source, endian: Endian): { before: Chunk[]; data: Chunk } {
  const before: Chunk[] = [];
  for (let at = 12; before.length < MOST_CHUNKS;) {
    const head = new Block(source, 'WAV', at, 8, endian);
    const chunk = { id: head.text(0, 4), body: at + 8, size: head.u32(4), padded: true };
    if (chunk.id === 'data') return { before, data: chunk };
    const end = chunk.body + chunk.size;
    chunk.padded = chunk.size % 2 === 0 || !startsChunk(source, end) || startsFittingChunk(source, end + 1, endian);
    at = end + (chunk.padded ? chunk.size % 2 : 0);
    before.push(chunk);
  }
  throw damaged('WAV', `there is no "data" chunk among its first ${plural(MOST_CHUNKS, 'chunk')}`);
}

function startsFittingChunk(source: Source, at: number, endian: Endian): boolean {
  return startsChunk(source, at) && at + 8 + new Block(source, 'WAV', at, 8, endian).u32(4) <= source.size;
}

/** The byte after the chunks, tags and padding that follow the samples, which end at `at`. */
function metadataEnd(source: Source, endian: Endian, at: number): number {
  for (let count = 0; count < MOST_CHUNKS && at < source.size; count++) {
    // Taggers made for MP3 put their tags after the last chunk.
    const tag = readText(source, at, 4);
    if ((tag.startsWith('TAG') && source.size - at === 128) || /^ID3[^ -\xff]/.test(tag)) return source.size;
    const start = [at, at + 1].find((place) => startsFittingChunk(source, place, endian));
    if (start === undefined) break;
    // More samples, or a whole second file, are no metadata.
    if (/^(data|RIFF|RIFX|RF64)/.test(readText(source, start, 4))) return start;
    at = start + 8 + new Block(source, 'WAV', start, 8, endian).u32(4);
  }
  // Zeros within the size that the RIFF chunk claims may be silence that the "data" chunk fails to count.
  const riffEnd = 8 + new Block(source, 'WAV', 0, 8, endian).u32(4);
  return source.size - at === 1 || (at + 1 >= riffEnd && isBlank(source, at)) ? source.size : at;
}

function sampleType(fmt: Block, size: number): { type: string; width: number } {
  const coding = fmt.u16(0) === EXTENSIBLE && size >= 40 ? subformat(fmt) : fmt.u16(0);
  if (coding === EXTENSIBLE) throw damaged('WAV', 'its "fmt" chunk is too short to name the kind of samples');
  if (![PCM, FLOAT, A_LAW, MU_LAW].includes(coding)) {
    const name = CODINGS[coding] ?? `coding ${coding}`;
    throw notRead(`a compressed WAV file (${name})`, 'Convert it to PCM or float samples.');
  }
  const channels = fmt.u16(2);
  const frameSize = fmt.u16(12);
  const bits = fmt.u16(14);
  if (channels === 0) throw damaged('WAV', 'it has no channels');
  // A companded sample is always one byte, though some writers give the bits that it expands to.
  if (coding === A_LAW || coding === MU_LAW) return { type: coding === A_LAW ? 'alaw' : 'ulaw', width: 1 };
  // A sample may sit in more bytes than its bits need. Some writers give no frame size, or that of one sample.
  const needed = Math.ceil(bits / 8);
  const width = frameSize % channels === 0 ? Math.max(needed, frameSize / channels) : needed;
  if (coding === FLOAT ? ![2, 4, 8].includes(width) : width < 1 || width > 8) {
    throw damaged('WAV', `it claims ${CODINGS[coding]} samples of ${plural(width, 'byte')}`);
  }
  return { type: coding === FLOAT ? `f${width * 8}` : width === 1 ? 'u8' : `i${width * 8}`, width };
}

/** The coding is the first part of a GUID, which big-endian writers take to be either 16 or 32 bits wide. */
function subformat(fmt: Block): number {
  return fmt.u16(24) || fmt.u16(26);
}

/** A writer that cannot seek leaves 0 or a huge number as the size, and one that passes 4 GB lets it wrap round. */
function isPlaceholder(source: Source, endian: Endian, start: number, size: number, isWide: boolean): boolean {
  const left = source.size - start;
  if (size > left) return isWide ? size >= 2 ** 62 : (size + 0x10000) % 2 ** 31 <= 0x10000;
  if (left - size <= 1 || startsFittingChunk(source, start + size + (size % 2), endian)) return false;
  return size === 0 || (!isWide && (left >= 2 ** 32 || (size >= 0x7fff0000 && size <= 2 ** 31)));
}

/** Steps over each chunk by its own size, so that the layout fits other files from the same writer. */
function headerOf(chunks: Chunk[]): Descriptor {
  const names = new Names();
  const shown = new Map(CHUNK_FIELDS);
  const header: Descriptor = [['container', 'char[4]'], [names.claim('riff_size'), 'u32'], padding(4)];
  const dataSize = names.claim('data_size');
  for (const { id, size, padded } of chunks) {
    const sizeName = names.claim(`${/^[a-z]\w*/i.exec(id)?.[0].toLowerCase() ?? 'chunk'}_size`);
    const known = shown.get(id);
    const [used, fields] = known && known[0] <= size ? known : [0, []];
    shown.delete(id);
    const rest = `${sizeName}${used > 0 ? ` - ${used}` : ''}${padded ? ` + ${sizeName} % 2` : ''}`;
    header.push(padding(4), [sizeName, 'u32', { hidden: true }], ...fields, padding(rest));
  }
  return [...header, padding(4), [dataSize, 'u32', { unit: 'bytes' }]];
}
