/** The fields of a row of a FITS binary table: the FITS Standard 4.0, section 7.3. */
import { nameReference } from '../layout/expression/parse';
import { field, padding } from '../layout/fields';
import type { Amount, Descriptor, Field, FieldOptions } from '../layout/format';
import { plural, quoted } from '../messages/wording';
import { complex, fieldsOf, Names } from './fields';
import type { Unit } from './fits-units';
import { damaged } from './known-format';

/** The type and size in bytes for each letter of TFORM. P and Q say where an array is in the heap. */
const FORMS: Record<string, [string | Descriptor, number]> = {
  L: ['u8', 1],
  B: ['u8', 1],
  I: ['i16', 2],
  J: ['i32', 4],
  K: ['i64', 8],
  E: ['f32', 4],
  D: ['f64', 8],
  A: ['char', 1],
  X: ['u8:1', 1 / 8],
  C: [complex('f32'), 8],
  M: [complex('f64'), 16],
  P: [fieldsOf('u32', 'length heap_offset'), 8],
  Q: [fieldsOf('u64', 'length heap_offset'), 16],
};

/** A column, and the parts of its TFORM, such as 20, A and 5 for 20A5. */
interface FitsColumn {
  table: Unit;
  /** The column's keywords end in this number, which counts from 1. */
  number: number;
  name: string;
  repeat: number;
  letter: string;
  rest: string;
}

/**
 * Gives no fields for a table whose columns take no bytes. Each column of arrays in the heap also becomes a table, with
 * a row for each element, under the name that `heapTable` gives it.
 */
export function rowOf(table: Unit, heapTable: (column: string) => string): Descriptor {
  const columns = readColumns(table);
  const rowSize = table.whole('NAXIS1');
  const used = columns.reduce((sum, { repeat, letter }) => sum + Math.ceil(repeat * FORMS[letter][1]), 0);
  if (used > rowSize) throw damaged('FITS', `its columns take ${plural(used, 'byte')}, and its rows only ${rowSize}`);
  const names = new Names();
  for (const column of columns) column.name = names.claim(column.name);
  const fields = columns.flatMap((column): Descriptor => {
    const isInHeap = 'PQ'.includes(column.letter) && column.repeat === 1 && /^[LXBIJKAEDCM]/.test(column.rest);
    if (!isInHeap) return [fieldOf(column)];
    return [fieldOf(column), heapField(column, names.claim(`${column.name}_heap`), heapTable(column.name))];
  });
  return used > 0 && used < rowSize ? [...fields, padding(rowSize - used)] : fields;
}

function readColumns(table: Unit): FitsColumn[] {
  const count = table.whole('TFIELDS');
  if (count > 999) throw damaged('FITS', `its table claims ${plural(count, 'column')}`);
  const columns = Array.from({ length: count }, (_, i): FitsColumn => {
    const number = i + 1;
    const form = table.text(`TFORM${number}`);
    const [, digits, letter, rest] = /^(\d{0,12})([LXBIJKAEDCMPQ])(.*)$/.exec(form.toUpperCase()) ?? [];
    if (!letter) throw damaged('FITS', `the TFORM of column ${number} is ${form ? quoted(form) : 'missing'}`);
    const name = table.text(`TTYPE${number}`) || `column${number}`;
    return { table, number, name, repeat: Number(digits || 1), letter, rest };
  });
  return columns.filter(({ repeat }) => repeat > 0);
}

function fieldOf(column: FitsColumn): Field {
  const { table, number, name, repeat, letter, rest } = column;
  const labels = labelsOf(column);
  const [type] = FORMS[letter];
  const count = repeat > 1 ? repeat : undefined;
  if (letter === 'A') {
    // Several texts in one cell have their width in TDIM or, by an older convention, after the A.
    const width = Number(/^\(\s*(\d+)\s*,/.exec(table.text(`TDIM${number}`))?.[1] ?? /^\d+$/.exec(rest)?.[0]);
    const isSplit = width < repeat && repeat % width === 0;
    const texts = isSplit ? repeat / width : undefined;
    return field(name, `char[${isSplit ? width : repeat}]`, { count: texts, trim: 'end', ...labels });
  }
  if (letter === 'X' && repeat > 64) return field(name, `bytes[${Math.ceil(repeat / 8)}]`, labels);
  if (letter === 'X') return field(name, type, { ...(count ? { count } : { bit: 0 }), ...labels });
  if ('PQ'.includes(letter)) return field(name, type, { count, ...labels });

  const scale = amountOf(table, `TSCAL${number}`, 1);
  const add = amountOf(table, `TZERO${number}`, 0);
  if (typeof type !== 'string') {
    const [real, imaginary] = type;
    const parts = [field(real[0], real[1], { scale, add }), field(imaginary[0], imaginary[1], { scale })];
    return field(name, parts, { count, ...labels });
  }
  const displayOptions: FieldOptions =
    letter === 'L' ? { enum: { 70: 'false', 84: 'true' }, missing: 0 } : { scale, add, missing: nullOf(column) };
  return field(name, count ? `${type}[${count}]` : type, { ...displayOptions, ...labels });
}

/** The table of a column's arrays. A text or a string of bits is one row, and an array of numbers a row for each. */
function heapField(column: FitsColumn, fieldName: string, tableName: string): Field {
  const { table, name, rest } = column;
  const letter = rest[0];
  const length = nameReference(`${name}.length`);
  const heap = table.dataStart + table.whole('THEAP', table.rowBytes);
  const from = `${heap} + ${nameReference(`${name}.heap_offset`)}`;
  const names = new Names();
  names.claim(name);
  const row: Field = [names.claim('row'), 'calc', { value: '$row', note: 'The row that holds this array' }];
  const labels = labelsOf({ ...column, letter });
  if (letter === 'A' || letter === 'X') {
    // The column's own name would hide the descriptor from the expression that gives the length.
    const size: Field = [names.claim('length'), 'calc', { value: length, hidden: true }];
    const whole =
      letter === 'A'
        ? field(name, `char[${size[0]}]`, { trim: 'end', ...labels })
        : field(name, `bytes[(${size[0]} + 7) / 8]`, labels);
    return [fieldName, [row, size, whole], { from, table: tableName }];
  }
  const index: Field = [names.claim('index'), 'calc', { value: '$index' }];
  return [
    fieldName,
    [row, index, fieldOf({ ...column, letter, repeat: 1 })],
    { from, count: length, table: tableName },
  ];
}

function labelsOf({ table, number, letter }: FitsColumn): FieldOptions {
  const shape = table.text(`TDIM${number}`);
  const notes = [
    table.text(`TCOMM${number}`) || table.cards.get(`TTYPE${number}`)?.comment,
    shape && `Shape ${shape}, first index fastest`,
    'PQ'.includes(letter) && 'Where an array lies in the heap. Its values are in a table of their own',
  ];
  return { unit: table.text(`TUNIT${number}`) || undefined, note: notes.filter(Boolean).join('. ') || undefined };
}

/** The stored integer that TNULL says is no value. One that the column cannot hold stands for nothing. */
function nullOf({ table, number, letter }: FitsColumn): number | string | undefined {
  const digits = /^\+?(-?\d{1,20})$/.exec(table.text(`TNULL${number}`))?.[1];
  if (digits === undefined || !'BIJK'.includes(letter)) return undefined;
  const value = BigInt(digits);
  const stored = letter === 'B' ? BigInt.asUintN(8, value) : BigInt.asIntN(FORMS[letter][1] * 8, value);
  if (stored !== value) return undefined;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** A long integer stays text, because the offset of an unsigned 64-bit column must be exact. */
function amountOf(table: Unit, key: string, neutral: number): Amount | undefined {
  const text = table.text(key);
  if (/^[+-]?[1-9]\d{15,19}$/.test(text)) return text.replace('+', '');
  const value = text === '' ? neutral : Number(text.replace(/d/i, 'e'));
  if (!Number.isFinite(value) || (value === 0 && neutral === 1)) throw damaged('FITS', `its ${key} is ${quoted(text)}`);
  return value === neutral ? undefined : value;
}
