/** How cells' text becomes CSV or JSON Lines. This is the definition; the kernel must give the same bytes. */
import { isBareInJson } from '../decode/list-text';
import type { Column } from '../layout/column';

export interface Dialect {
  json: boolean;
  delimiter: string;
  lineEnd: string;
  /** Whether text that a spreadsheet would run gets a leading apostrophe. */
  guard: boolean;
  /** Whether to look for what Excel would not keep. */
  excel: boolean;
  /** Whether numbers have a comma in place of their point. Times, and the JSON of a list, keep theirs. */
  decimalComma?: boolean;
}

export interface Cell {
  text: string;
  guarded: boolean;
}

export const JSON_LINES: Dialect = { json: true, delimiter: ',', lineEnd: '\n', guard: false, excel: false };

const FORMULA_START = /^[=+\-@\t\r]/;
const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A column's name, or a cell that holds users' text. */
export function textCell(text: string, { json, guard, delimiter }: Dialect): Cell {
  if (json) return { text: JSON.stringify(text), guarded: false };
  const guarded = guard && FORMULA_START.test(text) && !PLAIN_NUMBER.test(text);
  return { text: quotedForCsv(guarded ? `'${text}` : text, delimiter), guarded };
}

function quotedForCsv(text: string, delimiter: string): string {
  return /["\r\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function takesDecimalComma({ show: { kind } }: Column, { decimalComma = false }: Dialect): boolean {
  return decimalComma && (kind === 'float' || kind === 'decimal' || kind === 'linear' || kind === 'numeral');
}

/** Makes a column's cells from the plain formatter's text. */
export function cellMaker(column: Column, dialect: Dialect): (text: string) => Cell {
  const { kind } = column.show;
  if (dialect.json) return (text) => (isBareInJson(kind, text) ? { text, guarded: false } : textCell(text, dialect));
  // The guard is for text from the file or the layout. A field that should hold a numeral may hold any text.
  const isUsersText = kind === 'text' || kind === 'enum' || kind === 'flags' || column.raw.show.kind === 'numeral';
  const rules = { ...dialect, guard: dialect.guard && isUsersText };
  if (!takesDecimalComma(column, dialect)) return (text) => textCell(text, rules);
  return (text) =>
    PLAIN_NUMBER.test(text)
      ? { text: quotedForCsv(text.replace('.', ','), dialect.delimiter), guarded: false }
      : textCell(text, rules);
}

/** The text before each column's cell, and then the text that ends a row. */
export function separators(names: string[], { json, delimiter, lineEnd }: Dialect): string[] {
  if (json) return [...names.map((name, i) => `${i === 0 ? '{' : ','}${JSON.stringify(name)}:`), `}${lineEnd}`];
  return [...names.map((_name, i) => (i === 0 ? '' : delimiter)), lineEnd];
}

export function headerRow(names: string[], dialect: Dialect): { text: string; guarded: number } {
  const cells = names.map((name) => textCell(name, dialect));
  return {
    text: (cells.map((cell) => cell.text).join(dialect.delimiter) || '""') + dialect.lineEnd,
    guarded: cells.filter((cell) => cell.guarded).length,
  };
}
