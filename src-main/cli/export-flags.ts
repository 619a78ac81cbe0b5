/** The flags of `export` that say how rows are written, and whether they are summarised first. */
import { isatty } from 'node:tty';
import type { ExportOptions } from '../export';
import { checkDialect } from '../export/options';
import { BytegridError } from '../messages/errors';
import type { ReadingFlags } from './reading';

export interface ExportFlags extends ReadingFlags {
  output?: string;
  format?: ExportOptions['format'];
  columns?: string;
  sort?: string;
  rows?: string;
  groupBy?: string;
  every?: string;
  aggregate?: string;
  raw?: boolean;
  guard: boolean;
  excel?: boolean;
  delimiter: string;
  decimal?: ExportOptions['decimal'];
}

export type Style = Omit<ExportOptions, 'columns'>;

/** `path` is undefined for standard output, and empty for a folder. */
export function styleOf(flags: ExportFlags, path: string | undefined): Style {
  const byName = /\.parquet$/i.test(path ?? '') ? 'parquet' : /\.(jsonl|ndjson)$/i.test(path ?? '') ? 'jsonl' : 'csv';
  const { format = byName, guard, excel = false, decimal = '.' } = flags;
  const csvFlag = excel ? '--excel' : flags.delimiter !== ',' ? '--delimiter' : decimal !== '.' ? '--decimal' : null;
  if (format !== 'csv' && csvFlag) throw new BytegridError('usage', `${csvFlag} is for CSV, not ${format}.`);
  if (format === 'parquet' && path === undefined && isatty(1)) {
    throw new BytegridError('usage', 'Parquet is not text. Name a file for it with -o.');
  }
  const delimiter = /^(tab|\\t)$/i.test(flags.delimiter) ? '\t' : flags.delimiter;
  const style = { format, raw: flags.raw ?? false, guard, excel, delimiter, decimal };
  checkDialect(style);
  return style;
}

export function asksForSummary({ groupBy, aggregate }: ExportFlags): boolean {
  return groupBy !== undefined || aggregate !== undefined;
}

export function refuseOneTableFlags(flags: ExportFlags): void {
  const names = ['table', 'columns', 'where', 'sort', 'rows', 'groupBy', 'every', 'aggregate'] as const;
  const clash = names.find((flag) => flags[flag] !== undefined)?.replace('By', '-by');
  if (clash) throw new BytegridError('usage', `--${clash} is for one table, so it cannot go with --all.`);
}
