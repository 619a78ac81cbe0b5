/** dBase tables: Borland's Data File Header Structure (III to 7) and Visual FoxPro's Table File Structure. */
import { padding } from '../../layout/fields';
import type { Descriptor } from '../../layout/format';
import { plural } from '../../messages/wording';
import type { Source } from '../../source/source';
import { Block, readText } from '../block';
import { isMemo, recordOf, type DbaseColumn, type DbaseTable } from '../dbase-columns';
import { tableEncoding } from '../dbase-encoding';
import { findMemoFile, memoHeader, memoSample } from '../dbase-memo';
import { damaged, notRead, type Candidate, type KnownFormat } from '../known-format';
import { paddingAfter } from '../trailer';

const VERSIONS: Record<string, string> = {
  0x03: 'dBase III',
  0x04: 'dBase 7',
  0x05: 'dBase 5',
  0x30: 'Visual FoxPro',
  0x43: 'dBase IV SQL',
  0x31: 'Visual FoxPro with autoincrement',
  0x32: 'Visual FoxPro with varchar',
  0x63: 'dBase IV SQL system',
  0x83: 'dBase III with memo',
  0x8b: 'dBase IV with memo',
  0x8c: 'dBase 7 with memo',
  0xfb: 'FoxBASE',
  0xcb: 'dBase IV SQL with memo',
  0xe5: 'Clipper with memo',
  0xf5: 'FoxPro with memo',
};

/** Where the descriptions of the columns start, their size, and where the type and the length are in each. */
const CLASSIC = { first: 32, step: 32, type: 11, length: 16 };
const LEVEL_7 = { first: 68, step: 48, type: 32, length: 33 };

const STRETCHES = 32;
const STRETCH_BYTES = 2 ** 15;
const BEYOND_ASCII = /[\x80-\xff]/;

export const format: KnownFormat = {
  hasSignature: false,
  read(file) {
    const { source, extension } = file;
    if (source.size < 33) return null;
    const header = new Block(source, 'dBase', 0, 32);
    const version = header.u8(0);
    const start = header.u16(8);
    const size = header.u16(10);
    const isNamed = extension === 'dbf';
    if (version === 2 && isNamed) throw notRead('a dBase II table', 'It reads dBase III and later.');
    if (!VERSIONS[version] || (start > source.size && !isNamed)) return null;
    const descriptions = new Block(source, 'dBase', 0, start);
    const shapes = (version & 7) === 4 ? [LEVEL_7, CLASSIC] : [CLASSIC];
    for (const shape of shapes) {
      const columns = readColumns(descriptions, start, size, shape);
      const used = columns.reduce((sum, { length }) => sum + length, 1);
      // A shapefile with no attributes has a table with no columns, whose records are just their deletion marks.
      const isBare = size === 1 && isNamed && start > shape.first && descriptions.u8(shape.first) === 0x0d;
      if ((columns.length === 0 && !isBare) || used > size || (used < size && !isNamed)) continue;
      if (header.u8(15) === 1) throw notRead('an encrypted dBase table', 'Save it without encryption.');
      const table = describe(file, descriptions, columns, shape === LEVEL_7);
      return {
        name: 'dBase table',
        start: 'header.header_size',
        count: 'header.records',
        size: 'header.record_size',
        ...paddingAfter(source, start + header.u32(4) * size),
        header: [...HEADER, ...(table.memos ? memoHeader(table.memos) : [])],
        record: recordOf(table),
      };
    }
    if (isNamed) throw damaged('dBase', `its columns do not fit its records of ${plural(size, 'byte')}`);
    return null;
  },
};

const HEADER: Descriptor = [
  ['version', 'u8', { enum: VERSIONS }],
  ['updated_year', 'u8', { note: 'Since 1900, or the last two digits' }],
  ['updated_month', 'u8'],
  ['updated_day', 'u8'],
  ['records', 'u32'],
  ['header_size', 'u16', { unit: 'bytes' }],
  ['record_size', 'u16', { unit: 'bytes' }],
  padding(17),
  ['language_driver', 'u8', { display: 'hex' }],
];

/** Reads the columns' descriptions. It gives none if anything there is not the description of a column. */
function readColumns(block: Block, end: number, size: number, shape: typeof CLASSIC): DbaseColumn[] {
  const places: number[] = [];
  for (let at = shape.first; at + shape.step <= end && block.u8(at) !== 0x0d && block.u8(at) !== 0; at += shape.step) {
    places.push(at);
  }
  const typeAt = (at: number): string => block.text(at + shape.type, 1).toUpperCase();
  if (!places.every((at) => block.u8(at) >= 0x20 && /^[A-Z0+@]$/.test(typeAt(at)))) return [];
  // Clipper and FoxPro keep the high byte of a text's length where numbers have their decimals.
  const longLength = (at: number): number =>
    typeAt(at) === 'C' ? block.u16(at + shape.length) : block.u8(at + shape.length);
  const isLong = places.reduce((sum, at) => sum + longLength(at), 1) === size;
  const hasNulls = places.some((at) => typeAt(at) === '0');
  let offset = 1;
  return places.map((at) => {
    const length = isLong ? longLength(at) : block.u8(at + shape.length);
    const nullable = hasNulls && (block.u8(at + 18) & 2) !== 0;
    return { name: block.text(at, shape.type), type: typeAt(at), at: (offset += length) - length, length, nullable };
  });
}

function describe(file: Candidate, header: Block, columns: DbaseColumn[], isLevel7: boolean): DbaseTable {
  const memos = columns.some(isMemo) ? findMemoFile(file, header.u8(0)) : null;
  const areMemosText = columns.filter(isMemo).every(({ type }) => type === 'M');
  const sample = (): string =>
    `${sampleText(file.source, header, columns)} ${memos && areMemosText ? memoSample(memos) : ''}`;
  const driver = { number: header.u8(29), name: isLevel7 ? header.text(32, 32) : '' };
  return { columns, encoding: tableEncoding(file, driver, sample), isLevel7, memos };
}

/** The names, and the texts that go beyond ASCII in stretches of records from all over the file. */
function sampleText(source: Source, header: Block, columns: DbaseColumn[]): string {
  const start = header.u16(8);
  const size = header.u16(10);
  const count = Math.floor((source.size - start) / size);
  const rowsEach = Math.ceil(STRETCH_BYTES / size);
  const step = Math.max(rowsEach, (count - rowsEach) / (STRETCHES - 1));
  const textColumns = columns.filter(({ type }) => 'CV'.includes(type));
  const texts = columns.map(({ name }) => name);
  for (let i = 0; i < STRETCHES && i * step < count; i++) {
    const first = Math.min(Math.round(i * step), count - 1);
    const records = readText(source, start + first * size, Math.min(rowsEach, count - first) * size);
    if (!BEYOND_ASCII.test(records)) continue;
    for (let row = 0; row < records.length; row += size) {
      const cells = textColumns.map(({ at, length }) => records.slice(row + at, row + at + length).split('\0', 1)[0]);
      texts.push(cells.filter((cell) => BEYOND_ASCII.test(cell)).join(' '));
    }
  }
  return texts.join(' ');
}
