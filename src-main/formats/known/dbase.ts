/** dBase tables: Borland's Data File Header Structure (III to 7) and Visual FoxPro's Table File Structure. */
import { nameReference } from '../../layout/expression/parse';
import { field, padding } from '../../layout/fields';
import type { Descriptor, FieldOptions } from '../../layout/format';
import { plural } from '../../layout/wording';
import type { Source } from '../../source/source';
import { Block, decoded } from '../block';
import { tableEncoding } from '../dbase-encoding';
import { Names } from '../fields';
import { damaged, notRead, type KnownFormat } from '../known-format';

const VERSIONS: Record<string, string> = {
  ...{ 0x03: 'dBase III', 0x04: 'dBase 7', 0x05: 'dBase 5', 0x30: 'Visual FoxPro', 0x43: 'dBase IV SQL' },
  ...{ 0x31: 'Visual FoxPro with autoincrement', 0x32: 'Visual FoxPro with varchar', 0x63: 'dBase IV SQL system' },
  ...{ 0x83: 'dBase III with memo', 0x8b: 'dBase IV with memo', 0x8c: 'dBase 7 with memo', 0xfb: 'FoxBASE' },
  ...{ 0xcb: 'dBase IV SQL with memo', 0xe5: 'Clipper with memo', 0xf5: 'FoxPro with memo' },
};

/** Where the descriptions of the columns start, their size, and where the type and the length are in each. */
const CLASSIC = { first: 32, step: 32, type: 11, length: 16 };
const LEVEL_7 = { first: 68, step: 48, type: 32, length: 33 };

const JULIAN_DAY_OF_1970 = 2_440_588;

interface DbaseColumn {
  name: string;
  type: string;
  at: number;
  length: number;
  nullable: boolean;
}

export const format: KnownFormat = {
  signed: false,
  read({ source, extension }) {
    if (source.size < 33) return null;
    const header = new Block(source, 'dBase', 0, 32);
    const [version, start, size] = [header.u8(0), header.u16(8), header.u16(10)];
    const isNamed = extension === 'dbf';
    if (version === 2 && isNamed) throw notRead('a dBase II table', 'It reads dBase III and later.');
    if (!VERSIONS[version] || (start > source.size && !isNamed)) return null;
    const descriptions = new Block(source, 'dBase', 0, start);
    const shapes = (version & 7) === 4 ? [LEVEL_7, CLASSIC] : [CLASSIC];
    for (const shape of shapes) {
      const columns = readColumns(descriptions, start, size, shape);
      const used = columns.reduce((sum, { length }) => sum + length, 1);
      if (columns.length === 0 || used > size || (used < size && !isNamed)) continue;
      if (header.u8(15) === 1) throw notRead('an encrypted dBase table', 'Save it without encryption.');
      return {
        name: 'dBase table',
        start: 'header.header_size',
        count: 'header.records',
        size: 'header.record_size',
        header: HEADER,
        record: recordOf(columns, encodingOf(source, header, columns), shape === LEVEL_7),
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

/** None, if anything there is not the description of a column. */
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

function encodingOf(source: Source, header: Block, columns: DbaseColumn[]): string {
  const [start, size] = [header.u16(8), header.u16(10)];
  const count = Math.min(Math.floor((source.size - start) / size), Math.ceil(2 ** 18 / size));
  const records = new Block(source, 'dBase', start, count * size);
  const texts = columns.map(({ name }) => name);
  for (const { at, length } of columns.filter(({ type, length }) => length > 0 && 'CV'.includes(type))) {
    for (let row = 0; row < count; row++) texts.push(records.text(row * size + at, length));
  }
  return tableEncoding(header.u8(29), texts.join(' '));
}

function recordOf(columns: DbaseColumn[], encoding: string, isLevel7: boolean): Descriptor {
  const names = new Names();
  const claimed = columns.map(({ name }) => names.claim(decoded(name, encoding)));
  const record: Descriptor = [[names.claim('deleted'), 'u8', { enum: { 0x20: 'no', 0x2a: 'yes' } }]];
  const hidden = (name: string, type: string, options: FieldOptions): string => {
    record.push(field(names.claim(name), type, { ...options, hidden: true }));
    return nameReference(record[record.length - 1][0]);
  };
  // FoxPro keeps a bit for each column that may be short, and one for each that may be null, in a column of type 0.
  const flags = columns.find(({ type }) => type === '0');
  let bit = 0;
  const nextFlag = (name: string): string | undefined =>
    flags && bit < flags.length * 8 ? hidden(name, 'u8:1', { at: flags.at + (bit >> 3), bit: bit++ % 8 }) : undefined;

  columns.forEach((column, i) => {
    const { type, length } = column;
    const [name, at] = [claimed[i], flags && column.at];
    if (type === '0') return;
    const isShort = 'VQ'.includes(type) && length > 0 ? nextFlag(`${name}_is_short`) : undefined;
    const isNull = column.nullable ? nextFlag(`${name}_is_null`) : undefined;
    const place = { at, if: isNull && `!${isNull}` };
    if (type === 'T' && length === 8) {
      const [day, millis] = [hidden(`${name}_day`, 'u32', { at }), hidden(`${name}_ms`, 'u32', {})];
      const value = `(${day} - ${JULIAN_DAY_OF_1970}) * 86400000 + ${millis}`;
      // A blank time is zeros or spaces.
      const test = `${day} != 0 && ${day} != 0x20202020${isNull ? ` && !${isNull}` : ''}`;
      record.push([name, 'calc', { value, if: test, time: 'unix-ms' }]);
    } else if (isShort) {
      const used = hidden(`${name}_length`, 'u8', { at: column.at + length - 1 });
      const amount = `[${isShort} ? ${used} : ${length}]`;
      record.push(
        type === 'V' ? field(name, `char${amount}`, { ...place, encoding }) : field(name, `bytes${amount}`, place),
      );
    } else {
      const [stored, options] = storedAs(column, encoding, isLevel7);
      record.push(field(name, stored, { ...place, ...options }));
    }
  });
  return record;
}

function storedAs({ type, length }: DbaseColumn, encoding: string, isLevel7: boolean): [string, FieldOptions?] {
  const memo = { note: 'The number of a block in the memo file' };
  if ('CV'.includes(type)) return [`char[${length}]`, { encoding, trim: true }];
  if ('NF'.includes(type)) return [`number[${length}]`];
  if (type === 'L') return [`char[${length}]`, { trim: true }];
  if (type === 'D' && length === 8) return ['char[8]', { trim: true, note: 'Year, month and day' }];
  // dBase 7 flips the sign bit, so that integers sort as bytes.
  if ('I+'.includes(type) && length === 4) return isLevel7 ? ['u32be', { add: -(2 ** 31) }] : ['i32'];
  if (type === 'Y' && length === 8) return ['i64', { scale: 0.0001 }];
  if (type === 'B' && length === 8) return ['f64'];
  if ('MGPBW'.includes(type) && (length === 4 || length === 10)) return [length === 4 ? 'u32' : 'number[10]', memo];
  return [`bytes[${length}]`, { note: `dBase type ${type}, as stored` }];
}
