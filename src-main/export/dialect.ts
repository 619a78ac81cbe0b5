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
  const safe = guarded ? `'${text}` : text;
  return { text: /["\r\n]/.test(safe) || safe.includes(delimiter) ? `"${safe.replaceAll('"', '""')}"` : safe, guarded };
}

/** Makes a column's cells from the plain formatter's text. */
export function cellMaker({ show: { kind }, raw }: Column, dialect: Dialect): (text: string) => Cell {
  if (dialect.json) return (text) => (isBareInJson(kind, text) ? { text, guarded: false } : textCell(text, dialect));
  // The guard is for text from the file or the layout. A field that should hold a numeral may hold any text.
  const isUsersText = kind === 'text' || kind === 'enum' || kind === 'flags' || raw.show.kind === 'numeral';
  const rules = { ...dialect, guard: dialect.guard && isUsersText };
  return (text) => textCell(text, rules);
}

/** The text before each column's cell, and then the text that ends a row. */
export function leads(names: string[], { json, delimiter, lineEnd }: Dialect): string[] {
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
