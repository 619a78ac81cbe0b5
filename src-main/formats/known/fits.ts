/** FITS binary tables: the Definition of the Flexible Image Transport System, version 4.0, section 7.3. */
import { field, padding } from '../../layout/fields';
import type { Amount, Descriptor, Field, FieldOptions } from '../../layout/format';
import { LIMITS } from '../../layout/limits';
import { plural, quoted } from '../../layout/wording';
import { complex, fieldsOf, Names } from '../fields';
import { readUnits, type Unit } from '../fits-units';
import { damaged, notRead, type KnownFormat } from '../known-format';

/** By the letter in TFORM: the type, and the bytes that one takes. P and Q say where an array is in the heap. */
const FORMS: Record<string, [string | Descriptor, number]> = {
  ...{ L: ['u8', 1], B: ['u8', 1], I: ['i16', 2], J: ['i32', 4], K: ['i64', 8], E: ['f32', 4], D: ['f64', 8] },
  ...{ A: ['char', 1], X: ['u8:1', 1 / 8], C: [complex('f32'), 8], M: [complex('f64'), 16] },
  ...{ P: [fieldsOf('u32', 'length heap_offset'), 8], Q: [fieldsOf('u64', 'length heap_offset'), 16] },
};

export const format: KnownFormat = {
  hasSignature: true,
  read({ source, head }) {
    if (!/^SIMPLE {2}= +[TF]/.test(head)) return null;
    const units = readUnits(source);
    const isCompressed = (unit: Unit): boolean => unit.text('ZIMAGE') === 'T' || unit.text('ZTABLE') === 'T';
    const tables = units.filter((unit) => /^(BINTABLE|A3DTABLE)$/.test(unit.text('XTENSION')) && !isCompressed(unit));
    if (tables.length === 0) {
      const hasText = units.some((unit) => unit.text('XTENSION') === 'TABLE');
      if (units.some(isCompressed)) throw notRead('a compressed FITS file', 'It reads plain binary tables.');
      throw notRead(`a FITS file with ${hasText ? 'an ASCII table' : 'no table'}`, 'It reads binary tables.');
    }
    const bytesOf = (unit: Unit): number => unit.whole('NAXIS1') * unit.whole('NAXIS2');
    const table = tables.reduce((largest, unit) => (bytesOf(unit) > bytesOf(largest) ? unit : largest));
    const header = headerOf(table);
    const title = table.text('EXTNAME');
    const which = `The largest of the file's ${plural(tables.length, 'binary table')}, extension ${units.indexOf(table)}.`;
    return {
      name: title ? `FITS table ${title}` : 'FITS table',
      ...(tables.length > 1 && { note: which }),
      endian: 'big',
      start: table.dataStart,
      count: header.some(([name]) => name === 'NAXIS2') ? 'header.NAXIS2' : table.whole('NAXIS2'),
      size: table.whole('NAXIS1'),
      ...(header.length > 0 && { header }),
      record: recordOf(table),
    };
  },
};

/** The keywords that do not describe columns. A layout's header cannot reach those of a table far into the file. */
function headerOf({ cards, dataStart }: Unit): Descriptor {
  if (dataStart > LIMITS.recordBytes) return [];
  const shown = [...cards].filter(([key]) => /^[\w-]+$/.test(key) && !/^T[A-Z]+\d+$/.test(key)).slice(0, 500);
  return shown.map(([key, { at, length, comment }]) =>
    key === 'NAXIS2'
      ? field(key, `number[${length}]`, { at, note: comment })
      : field(key, `char[${length}]`, { at, trim: true, note: comment }),
  );
}

function recordOf(table: Unit): Descriptor {
  const [count, rowSize] = [table.whole('TFIELDS'), table.whole('NAXIS1')];
  if (count > 999) throw damaged('FITS', `its table claims ${plural(count, 'column')}`);
  const names = new Names();
  const record: Descriptor = [];
  let used = 0;
  for (let n = 1; n <= count; n++) {
    const form = table.text(`TFORM${n}`);
    const [, digits, letter, rest] = /^(\d{0,12})([LXBIJKAEDCMPQ])(.*)$/.exec(form.toUpperCase()) ?? [];
    if (!letter) throw damaged('FITS', `the TFORM of column ${n} is ${form ? quoted(form) : 'missing'}`);
    const repeat = Number(digits || 1);
    used += Math.ceil(repeat * FORMS[letter][1]);
    if (repeat > 0)
      record.push(columnOf(table, n, names.claim(table.text(`TTYPE${n}`) || `column${n}`), letter, repeat, rest));
  }
  if (used === 0) throw notRead('a FITS file whose table has no columns', 'There is nothing to show.');
  if (used > rowSize) throw damaged('FITS', `its columns take ${plural(used, 'byte')}, and its rows only ${rowSize}`);
  return used < rowSize ? [...record, padding(rowSize - used)] : record;
}

function columnOf(table: Unit, n: number, name: string, letter: string, repeat: number, rest: string): Field {
  const shape = table.text(`TDIM${n}`);
  const notes = [
    table.text(`TCOMM${n}`) || table.cards.get(`TTYPE${n}`)?.comment,
    shape && `Shape ${shape}, first index fastest`,
    'PQ'.includes(letter) && 'Where an array lies in the heap after the table',
  ];
  const labels = { unit: table.text(`TUNIT${n}`) || undefined, note: notes.filter(Boolean).join('. ') || undefined };
  const [type] = FORMS[letter];
  const count = repeat > 1 ? repeat : undefined;
  if (letter === 'A') {
    // Several texts in one cell have their width in TDIM or, by an older convention, after the A.
    const width = Number(/^\(\s*(\d+)\s*,/.exec(shape)?.[1] ?? /^\d+$/.exec(rest)?.[0]);
    const isSplit = width < repeat && repeat % width === 0;
    const texts = isSplit ? repeat / width : undefined;
    return field(name, `char[${isSplit ? width : repeat}]`, { count: texts, trim: 'end', ...labels });
  }
  if (letter === 'X' && repeat > 64) return field(name, `bytes[${Math.ceil(repeat / 8)}]`, labels);
  if (letter === 'X') return field(name, type, { ...(count ? { count } : { bit: 0 }), ...labels });
  if ('PQ'.includes(letter)) return field(name, type, { count, ...labels });

  const scaling = { scale: amountOf(table, `TSCAL${n}`, 1), add: amountOf(table, `TZERO${n}`, 0) };
  if (typeof type !== 'string') {
    const [real, imaginary] = type;
    const parts = [field(real[0], real[1], scaling), field(imaginary[0], imaginary[1], { scale: scaling.scale })];
    return field(name, parts, { count, ...labels });
  }
  const looks: FieldOptions = letter === 'L' ? { enum: { 0: 'null', 70: 'false', 84: 'true' } } : scaling;
  const missing = 'BIJK'.includes(letter) ? nullOf(table, n, letter) : undefined;
  return field(name, count ? `${type}[${count}]` : type, { ...looks, missing, ...labels });
}

/** The stored integer that TNULL says is no value. One that the column cannot hold stands for nothing. */
function nullOf(table: Unit, n: number, letter: string): number | string | undefined {
  const digits = /^\+?(-?\d{1,20})$/.exec(table.text(`TNULL${n}`))?.[1];
  if (digits === undefined) return undefined;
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
