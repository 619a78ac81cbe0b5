/** The flags that choose columns and rows. */
import type { Table } from '../decode/table';
import { BytegridError } from '../messages/errors';
import { unquotedName } from '../layout/expression/tokens';
import { quoted } from '../messages/wording';
import { withPlace } from './terminal';

/** `a,b`. A name with a comma goes in backticks, and a struct or an array stands for all of its columns. */
export function readColumnsFlag(table: Table, list: string | undefined, flag = '--columns'): number[] {
  const { columns } = table;
  if (list === undefined) return columns.map(({ index }) => index);
  const names = columns.some(({ name }) => name === list) ? [list] : (list.match(/\s*`(?:[^`]|``)*`\s*|[^,]+/g) ?? []);
  if (names.length === 0) throw new BytegridError('usage', `${flag} needs at least one name.`);
  const byName = new Map(columns.map(({ name, index }) => [name, index]));
  return names.map(unquotedName).flatMap((name) => {
    if (byName.has(name)) return byName.get(name) ?? [];
    const parts = columns.filter((column) => column.name.startsWith(`${name}.`) || column.name.startsWith(`${name}[`));
    return parts.length > 0 ? parts.map(({ index }) => index) : columnNamed(table, name, flag);
  });
}

/** Reads the value of `--sort`, such as `price` or `price:desc`. */
export function readSortFlag(table: Table, text: string): { column: number; descending: boolean } {
  const isName = table.columns.some(({ name }) => name === text);
  const [, name = text, order = ''] = (!isName && /^(.*):\s*(asc|desc)(?:ending)?\s*$/is.exec(text)) || [];
  return { column: columnNamed(table, unquotedName(name), '--sort'), descending: order.toLowerCase() === 'desc' };
}

/** `FROM:TO`, where either may be left out. */
export function readRowsFlag(text = ':'): { from: number; to: number } {
  const ends = text.split(':').map((end) => end.replace(/[\s,_]/g, ''));
  const from = Number(ends[0]);
  const to = ends[1] === '' ? Infinity : Number(ends[1]);
  const isRow = (end: string): boolean => /^(\d*|0x[\da-f]+)$/i.test(end);
  if (ends.length !== 2 || !ends.every(isRow)) {
    throw new BytegridError('usage', `--rows takes FROM:TO, as in 0:100, 500: or :10, not ${quoted(text)}.`);
  }
  if (to < from) throw new BytegridError('usage', `--rows ${text} ends before it starts.`);
  return { from, to };
}

function columnNamed(table: Table, name: string, flag: string): number {
  try {
    return table.column(name).index;
  } catch (error) {
    throw withPlace(error, flag);
  }
}
