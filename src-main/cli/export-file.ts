/** Exports one file: a table or its summary to one output, or each table to a file in a folder. */
import { isatty } from 'node:tty';
import { mergeDamage, type Damage } from '../decode/damage';
import { exportAll, exportRows, isStream, tablePaths, type ExportOptions, type ExportTarget } from '../export';
import { rowsBetween } from '../jobs/rows';
import { TableRows } from '../jobs/table-rows';
import { BytegridError } from '../messages/errors';
import { readColumnsFlag, readRowsFlag, readSortFlag } from './choices';
import { EarlyExport } from './early-export';
import { asksForSummary, styleOf, type ExportFlags } from './export-flags';
import { read, type Reading } from './reading';
import type { Session } from './session';
import { note } from './terminal';

const GIB = 2 ** 30;

/** Exports one file. With no `path`, it writes to standard output. */
export async function exportFile(
  file: string,
  path: string | undefined,
  flags: ExportFlags,
  session: Session,
): Promise<void> {
  const style = styleOf(flags, path);
  const { from: first, to } = readRowsFlag(flags.rows);
  const target = path === undefined ? { fd: 1 } : { path };
  const summaries = asksForSummary(flags) ? await import('./summary') : null;
  const early = summaries ? undefined : EarlyExport.of(flags, style, { from: first, to }, target);

  const exportRest = async (reading: Reading): Promise<void> => {
    const { filter } = reading;
    const summary = summaries?.summaryOf(reading.table, flags);
    const table = summary ?? reading.table;
    const from = early?.nextRow ?? first;
    const columns = readColumnsFlag(table, flags.columns);
    const sort = flags.sort === undefined ? null : readSortFlag(table, flags.sort);
    // A write to a pipe may never return, and no handler would then run. It leaves nothing to clean up.
    if (path !== undefined && !isStream(path)) session.cleanUpOnSignals();

    const readsAll = filter || sort || !table.complete;
    const all = await reading.start(
      readsAll ? undefined : ((Math.min(to, table.count) - from) * GIB) / table.rowsIn(GIB),
    );
    let rows = await reading.matching(all, sort && !summary ? (filter ? 'Filtering' : 'Finding records') : undefined);
    let earlierDamage: Damage | null = early?.damage ?? null;
    if (summaries && summary) {
      const summariser = new summaries.Summariser(summary.grouping);
      await summariser.add(reading.job('Summarising'), rows);
      rows = new TableRows(summary.fill(await summariser.finish(reading.job())));
      earlierDamage = summariser.damage;
    }
    if (sort)
      rows = reading.closing(
        await (await import('../query')).sortRows({ ...reading.job('Sorting'), table }, rows, sort),
      );
    // Rows that were not asked for must be sound too.
    if (flags.strict && (filter || from > 0 || to < Infinity)) await reading.checkAll(all);

    const beforeCommit: ExportOptions['beforeCommit'] = async (damage) => {
      if (to === Infinity) await reading.findAll();
      if (reading.conclude(mergeDamage(earlierDamage, damage)).failed && path !== undefined) {
        throw new BytegridError('data', `"${path}" was not written.`);
      }
    };
    // A bar would get in among rows that go to the same terminal.
    const job = { ...reading.job(path === undefined && isatty(1) ? undefined : 'Exporting'), table };
    const options = { ...style, columns, beforeCommit, continues: from > first };
    const { notes } = await exportRows(job, rowsBetween(rows, from, to), options, target);
    notes.forEach(note);
  };
  return read(file, flags, exportRest, { early, session });
}

/** `checkTarget` may refuse any of the files before one is written. */
export function exportEachTable(
  file: string,
  folder: string,
  flags: ExportFlags,
  session: Session,
  checkTarget?: (target: ExportTarget) => void,
): Promise<void> {
  const style = styleOf(flags, '');
  const exportTables = async (reading: Reading): Promise<void> => {
    for (const path of tablePaths(reading.table.dataset, folder, style.format).values()) checkTarget?.({ path });
    session.cleanUpOnSignals();
    await reading.start();
    const beforeCommit: ExportOptions['beforeCommit'] = (damage) => {
      if (reading.conclude(damage).failed) throw new BytegridError('data', `Nothing was written to "${folder}".`);
    };
    const { tables, notes } = await exportAll(reading.job('Exporting'), folder, { ...style, beforeCommit });
    notes.forEach(note);
    if (tables.length === 0) note('No table has rows, so no file was written.');
  };
  return read(file, flags, exportTables, { session });
}
