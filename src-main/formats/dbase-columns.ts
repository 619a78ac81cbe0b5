/** The fields of a dBase record, from the descriptions of its columns. */
import { nameReference } from '../layout/expression/parse';
import { field } from '../layout/fields';
import type { Descriptor, FieldOptions } from '../layout/format';
import { decoded } from './block';
import { memoFields, type MemoFile } from './dbase-memo';
import { Names } from './fields';

const JULIAN_DAY_OF_1970 = 2_440_588;
const MS_A_DAY = 86_400_000;
/** dBase 7 counts milliseconds, and its day 1 is 1 January of the year 1. */
const LEVEL_7_MS_OF_1970 = 719_163 * MS_A_DAY;

export interface DbaseColumn {
  /** The name as it is stored, with one character for each byte. */
  name: string;
  type: string;
  at: number;
  length: number;
  nullable: boolean;
}

export interface DbaseTable {
  columns: DbaseColumn[];
  encoding: string;
  isLevel7: boolean;
  /** The memo file. It is null if the table has no memos, or if the file is missing. */
  memos: MemoFile | null;
}

/** Whether the column holds the number of a block in the memo file. Only type M is text there. */
export function isMemo({ type, length }: DbaseColumn): boolean {
  return 'MGPBW'.includes(type) && (length === 4 || length === 10);
}

export function recordOf(table: DbaseTable): Descriptor {
  const { columns, encoding, isLevel7, memos } = table;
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
    const name = claimed[i];
    const at = flags && column.at;
    if (type === '0') return;
    const isShort = 'VQ'.includes(type) && length > 0 ? nextFlag(`${name}_is_short`) : undefined;
    const isNull = column.nullable ? nextFlag(`${name}_is_null`) : undefined;
    const place = { at, if: isNull && `!${isNull}` };
    const andNotNull = isNull ? ` && !${isNull}` : '';
    if (type === 'T' && length === 8) {
      const day = hidden(`${name}_day`, 'u32', { at });
      const value = `(${day} - ${JULIAN_DAY_OF_1970}) * ${MS_A_DAY} + ${hidden(`${name}_ms`, 'u32', {})}`;
      // A blank time is zeros or spaces.
      record.push([name, 'calc', { value, if: `${day} != 0 && ${day} != 0x20202020${andNotNull}`, time: 'unix-ms' }]);
    } else if (type === '@' && length === 8 && isLevel7) {
      // Some writers set the sign bit, as they do in a double, and some do not. Zeros and spaces are both less than 1.
      const millis = `abs(${hidden(`${name}_ms`, 'f64be', { at })})`;
      record.push([
        name,
        'calc',
        { value: `${millis} - ${LEVEL_7_MS_OF_1970}`, if: `${millis} >= 1`, time: 'unix-ms' },
      ]);
    } else if (memos && isMemo(column)) {
      const block = hidden(`${name}_block`, storedAs(column, table)[0], place);
      record.push(...memoFields(memos, names, name, block, type === 'M' ? encoding : undefined));
    } else if (isShort) {
      const used = hidden(`${name}_length`, 'u8', { at: column.at + length - 1 });
      const amount = `[${isShort} ? ${used} : ${length}]`;
      record.push(
        type === 'V' ? field(name, `char${amount}`, { ...place, encoding }) : field(name, `bytes${amount}`, place),
      );
    } else {
      const [stored, options] = storedAs(column, table);
      record.push(field(name, stored, { ...place, ...options }));
    }
  });
  return record;
}

function storedAs(column: DbaseColumn, { encoding, isLevel7 }: DbaseTable): [string, FieldOptions?] {
  const { type, length } = column;
  const memo = { note: 'The number of a block in the memo file' };
  if ('CV'.includes(type)) return [`char[${length}]`, { encoding, trim: 'end' }];
  // The nulls of numbers, truth values and dates are those that shapelib and GDAL write.
  if ('NF'.includes(type)) return [`number[${length}]`, { missing: '*'.repeat(length) || undefined }];
  if (type === 'L') return [`char[${length}]`, { trim: true, missing: '?' }];
  if (type === 'D' && length === 8)
    return ['char[8]', { trim: true, missing: '00000000', note: 'Year, month and day' }];
  // dBase 7 changes the bits of numbers so that they sort as bytes, and leaves them zero for a null.
  if ('I+'.includes(type) && length === 4) return isLevel7 ? ['u32be', { add: -(2 ** 31), missing: 0 }] : ['i32'];
  if (type === 'O' && length === 8) return isLevel7 ? ['sortable64', { missing: 'nan' }] : ['f64'];
  if (type === 'Y' && length === 8) return ['i64', { scale: 0.0001 }];
  if (type === 'B' && length === 8) return ['f64'];
  if (isMemo(column)) return [length === 4 ? 'u32' : 'number[10]', memo];
  return [`bytes[${length}]`, { note: `dBase type ${type}, as stored` }];
}
