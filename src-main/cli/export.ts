import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { mergeDamage } from '../decode/damage';
import { exportAll, exportRows, isStream, type ExportOptions } from '../export';
import { rowsBetween } from '../jobs/rows';
import { BytegridError } from '../layout/errors';
import { readColumnsFlag, readRowsFlag, readSortFlag } from './choices';
import { EarlyExport } from './early-export';
import { read, type Reading, type ReadingFlags } from './reading';
import { note } from './terminal';

interface ExportFlags extends ReadingFlags {
  output?: string;
  format?: ExportOptions['format'];
  columns?: string;
  sort?: string;
  rows?: string;
  raw?: boolean;
  guard: boolean;
  excel?: boolean;
  delimiter: string;
}

const GIB = 2 ** 30;

export function exportCommand(file: string, flags: ExportFlags): Promise<void> {
  const path = flags.output === '-' ? undefined : flags.output;
  if (flags.all) return exportEachTable(file, path, flags);
  const style = styleOf(flags, path);
  const { from: first, to } = readRowsFlag(flags.rows);
  const target = path === undefined ? { fd: 1 } : { path };
  const early = EarlyExport.of(flags, style, { from: first, to }, target);

  const exportRest = async (reading: Reading): Promise<void> => {
    const { table, filter } = reading;
    const from = early?.nextRow ?? first;
    const columns = readColumnsFlag(table, flags.columns);
    const sort = flags.sort === undefined ? null : readSortFlag(table, flags.sort);
    // A write to a pipe may never return, and no handler would then run. It leaves nothing to clean up.
    if (path !== undefined && !isStream(path)) cleanUpOnSignals(reading.controller);

    const readsAll = filter || sort || !table.complete;
    const all = await reading.start(
      readsAll ? undefined : ((Math.min(to, table.count) - from) * GIB) / table.rowsIn(GIB),
    );
    let rows = await reading.matching(all, sort ? (filter ? 'Filtering' : 'Finding records') : undefined);
    if (sort) rows = reading.closing(await (await import('../query')).sortRows(reading.job('Sorting'), rows, sort));
    // Rows that were not asked for must be sound too.
    if (flags.strict && (filter || from > 0 || to < Infinity)) await reading.checkAll(all);

    const beforeCommit: ExportOptions['beforeCommit'] = async (damage) => {
      if (to === Infinity) await reading.findAll();
      if (reading.conclude(mergeDamage(early?.damage ?? null, damage)).failed && path !== undefined) {
        throw new BytegridError('data', `"${path}" was not written.`);
      }
    };
    // A bar would get in among rows that go to the same terminal.
    const job = reading.job(path === undefined && isatty(1) ? undefined : 'Exporting');
    const options = { ...style, columns, beforeCommit, continues: from > first };
    const { notes } = await exportRows(job, rowsBetween(rows, from, to), options, target);
    notes.forEach(note);
  };
  return read(file, flags, exportRest, early);
}

function exportEachTable(file: string, folder: string | undefined, flags: ExportFlags): Promise<void> {
  const clash = (['table', 'columns', 'where', 'sort', 'rows'] as const).find((flag) => flags[flag] !== undefined);
  if (clash) throw new BytegridError('usage', `--${clash} is for one table, so it cannot go with --all.`);
  if (folder === undefined)
    throw new BytegridError('usage', '--all writes a file for each table. Name a folder with -o.');
  const style = styleOf(flags, '');

  return read(file, flags, async (reading) => {
    cleanUpOnSignals(reading.controller);
    await reading.start();
    const beforeCommit: ExportOptions['beforeCommit'] = (damage) => {
      if (reading.conclude(damage).failed) throw new BytegridError('data', `Nothing was written to "${folder}".`);
    };
    const { tables, notes } = await exportAll(reading.job('Exporting'), folder, { ...style, beforeCommit });
    notes.forEach(note);
    if (tables.length === 0) note('No table has rows, so no file was written.');
  });
}

function styleOf(flags: ExportFlags, path: string | undefined): Omit<ExportOptions, 'columns'> {
  const byName = /\.parquet$/i.test(path ?? '') ? 'parquet' : /\.(jsonl|ndjson)$/i.test(path ?? '') ? 'jsonl' : 'csv';
  const { format = byName, raw = false, guard, excel = false } = flags;
  if (format !== 'csv' && (excel || flags.delimiter !== ',')) {
    throw new BytegridError('usage', `${excel ? '--excel' : '--delimiter'} is for CSV, not ${format}.`);
  }
  if (format === 'parquet' && path === undefined && isatty(1)) {
    throw new BytegridError('usage', 'Parquet is not text. Name a file for it with -o.');
  }
  return { format, raw, guard, excel, delimiter: /^(tab|\\t)$/i.test(flags.delimiter) ? '\t' : flags.delimiter };
}

/** The export removes its temporary file before the command ends. A second signal ends it at once. */
function cleanUpOnSignals(controller: AbortController): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      process.exitCode = 128 + constants.signals[signal];
      controller.abort();
    });
  }
}
