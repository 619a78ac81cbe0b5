import type { Damage } from '../decode/damage';
import type { Table } from '../decode/table';
import type { Column } from '../layout/column';
import { BytegridError } from '../messages/errors';
import { quoted } from '../messages/wording';

export interface ExportOptions {
  format: 'csv' | 'jsonl' | 'parquet';
  columns: number[];
  raw: boolean;
  /** This option and the next three are for CSV, and the other formats ignore them. */
  guard: boolean;
  excel: boolean;
  delimiter: string;
  decimal?: '.' | ',';
  /** Whether the rows go on from an earlier export to the same stream, which has written the header. */
  continues?: boolean;
  /** This is called after the last byte and before the file takes its name. If it throws, the export fails. */
  beforeCommit?(damage: Damage | null): void | Promise<void>;
}

/** The options for exporting every table, in which columns cannot be chosen. */
export type AllOptions = Omit<ExportOptions, 'columns'>;

export interface ExportResult {
  rows: number;
  notes: string[];
  damage: Damage | null;
}

export type ColumnChoice = Pick<ExportOptions, 'columns' | 'raw'>;

export function chosenColumns(table: Table, { columns, raw }: ColumnChoice): Column[] {
  if (columns.length === 0) throw new BytegridError('usage', 'There are no columns to export.');
  return columns.map((index) => {
    const column: Column | undefined = table.columns[index];
    if (!column) throw new BytegridError('usage', `There is no column number ${index}.`);
    return raw ? column.raw : column;
  });
}

export function checkDialect({ format, delimiter }: Pick<ExportOptions, 'format' | 'delimiter'>): void {
  if (format !== 'csv' || /^[^"\r\n\p{Cs}]$/u.test(delimiter)) return;
  const given = quoted(delimiter);
  throw new BytegridError('usage', `The delimiter must be one character, and no quote or line break, not ${given}.`);
}

export function checkOptions(table: Table, options: ExportOptions): void {
  const columns = chosenColumns(table, options);
  if (options.format === 'csv') return checkDialect(options);
  const seen = new Set<Column>();
  for (const column of columns) {
    if (seen.has(column)) {
      throw new BytegridError('usage', `The column ${quoted(column.name)} is chosen twice, which only CSV allows.`);
    }
    seen.add(column);
  }
}
