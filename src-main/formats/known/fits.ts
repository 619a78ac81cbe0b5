/** FITS binary tables: the Definition of the Flexible Image Transport System, version 4.0, section 7.3. */
import { BytegridError } from '../../messages/errors';
import { field } from '../../layout/fields';
import type { Descriptor } from '../../layout/format';
import { LIMITS } from '../../layout/limits';
import { grouped, plural } from '../../messages/wording';
import { Names, TableNames } from '../fields';
import { rowOf } from '../fits-columns';
import { readUnits, type Unit } from '../fits-units';
import { notRead, type Candidate, type KnownFormat } from '../known-format';
import { trailerOf } from '../trailer';

/** The other tables together may have this many fields, so that they never keep the largest from being read. */
const MOST_OTHER_FIELDS = LIMITS.fields / 2;
const MOST_NAMED_IN_NOTE = 5;

export const format: KnownFormat = {
  hasSignature: true,
  read(file) {
    if (!/^SIMPLE {2}= +[TF]/.test(file.head)) return null;
    const units = readUnits(file.source);
    const tables = units.filter(isBinaryTable);
    if (tables.length === 0) {
      const hasText = units.some((unit) => unit.text('XTENSION') === 'TABLE');
      if (units.some(isCompressed)) throw notRead('a compressed FITS file', 'It reads plain binary tables.');
      throw notRead(`a FITS file with ${hasText ? 'an ASCII table' : 'no table'}`, 'It reads binary tables.');
    }
    const largest = tables.reduce((most, unit) => (unit.rowBytes > most.rowBytes ? unit : most));
    const tableNames = new TableNames();
    const nameOf = new Map(tables.map((unit) => [unit, tableNames.claim(unit.text('EXTNAME') || `HDU${unit.number}`)]));
    const fieldsIn = (unit: Unit): Descriptor =>
      rowOf(unit, (column) => tableNames.claim(`${nameOf.get(unit)}.${column}`));
    const record = fieldsIn(largest);
    if (record.length === 0) throw notRead('a FITS file whose table has no columns', 'There is nothing to show.');

    const keywords = keywordsOf(largest);
    const others = otherTables(
      tables.filter((unit) => unit !== largest),
      fieldsIn,
    );
    const fieldNames = new Names();
    for (const [key] of keywords) fieldNames.claim(key);
    const sections = [...others].map(([unit, fields]) => {
      const place = { at: unit.dataStart, count: unit.whole('NAXIS2'), size: unit.whole('NAXIS1') };
      return field(fieldNames.claim(`HDU${unit.number}`), fields, { ...place, table: nameOf.get(unit) });
    });
    const shown = [largest, ...others.keys()];
    noteLeftOut(
      file,
      units.filter((unit) => unit.dataSize > 0 && !shown.includes(unit)),
    );
    const rowBytes = shown.reduce((sum, unit) => sum + (unit.number >= largest.number ? unit.rowBytes : 0), 0);
    const title = largest.text('EXTNAME');
    return {
      name: title ? `FITS table ${title}` : 'FITS table',
      endian: 'big',
      start: largest.dataStart,
      count: keywords.some(([name]) => name === 'NAXIS2') ? 'header.NAXIS2' : largest.whole('NAXIS2'),
      size: largest.whole('NAXIS1'),
      // All else after its rows is headers, heaps, padding, or data that has had its note.
      ...trailerOf(largest.dataStart + rowBytes, Math.min(units[units.length - 1].end, file.source.size)),
      table: nameOf.get(largest),
      main: nameOf.get(largest),
      ...(keywords.length + sections.length > 0 && { header: [...keywords, ...sections] }),
      record,
    };
  },
};

function isCompressed(unit: Unit): boolean {
  return unit.text('ZIMAGE') === 'T' || unit.text('ZTABLE') === 'T';
}

function isBinaryTable(unit: Unit): boolean {
  return /^(BINTABLE|A3DTABLE)$/.test(unit.text('XTENSION')) && !isCompressed(unit);
}

/** The keywords that do not describe columns. A layout's header cannot reach those of a table far into the file. */
function keywordsOf({ cards, dataStart }: Unit): Descriptor {
  if (dataStart > LIMITS.recordBytes) return [];
  const shown = [...cards].filter(([key]) => /^[\w-]+$/.test(key) && !/^T[A-Z]+\d+$/.test(key)).slice(0, 500);
  return shown.map(([key, { at, length, comment }]) =>
    key === 'NAXIS2'
      ? field(key, `number[${length}]`, { at, note: comment })
      : field(key, `char[${length}]`, { at, trim: true, note: comment }),
  );
}

/** The fields of each table that can be read. One that is damaged or past a limit is left out, and costs no other. */
function otherTables(units: Unit[], fieldsIn: (unit: Unit) => Descriptor): Map<Unit, Descriptor> {
  const tables = new Map<Unit, Descriptor>();
  let room = MOST_OTHER_FIELDS;
  for (const unit of units) {
    try {
      const fields = fieldsIn(unit);
      const columns = columnsIn(fields);
      const fits = columns <= Math.min(room, LIMITS.columns) && unit.whole('NAXIS1') <= LIMITS.recordBytes;
      if (columns === 0 || !fits) continue;
      tables.set(unit, fields);
      // Charging each table and heap table a share keeps their number within its limit too.
      const tableCount = 1 + fields.filter(([, , options]) => options?.table).length;
      room -= columns + tableCount * Math.ceil((2 * MOST_OTHER_FIELDS) / LIMITS.tables);
    } catch (error) {
      if (!(error instanceof BytegridError)) throw error;
    }
  }
  return tables;
}

function columnsIn(fields: Descriptor): number {
  return fields.reduce((sum, [, type, options]) => {
    const count = Number(options?.count ?? /\d\[(\d+)\]$/.exec(String(type))?.[1]);
    return sum + (count <= LIMITS.arrayColumns ? count : 1) * (Array.isArray(type) ? columnsIn(type) : 1);
  }, 0);
}

function noteLeftOut(file: Candidate, units: Unit[]): void {
  if (units.length === 0) return;
  const named = units.slice(0, MOST_NAMED_IN_NOTE).map((unit) => {
    return `${kindOf(unit)} of ${plural(unit.dataSize, 'byte')} in HDU ${unit.number}`;
  });
  const more = units.length > named.length ? `, and ${grouped(units.length - named.length)} more` : '';
  file.note(`This file also holds data that Bytegrid does not read: ${named.join(', ')}${more}.`);
}

function kindOf(unit: Unit): string {
  if (isCompressed(unit)) return 'compressed data';
  if (isBinaryTable(unit)) return 'a damaged or very wide table';
  if (unit.text('GROUPS') === 'T') return 'random groups';
  const extension = unit.text('XTENSION') || 'IMAGE';
  return extension === 'IMAGE' ? 'an image' : extension === 'TABLE' ? 'an ASCII table' : 'an extension';
}
