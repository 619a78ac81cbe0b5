/** Rows out of a table: CSV, JSON Lines, Parquet and the clipboard's text. */
import type { Job } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import { checkOptions, type ExportOptions, type ExportResult } from './options';
import { openOutput, type ExportTarget } from './output';
import { writeRows } from './write-rows';

export { exportAll, tablePaths, type AllResult } from './all-tables';
export { cellsText } from './clipboard';
export type { AllOptions, ExportOptions, ExportResult } from './options';
export { isStream, type ExportTarget } from './output';

/**
 * The rows may still be growing. If the target is a pipe whose reader leaves, as `head` does, the export ends early
 * with no notes and no call of `beforeCommit`.
 */
export async function exportRows(
  job: Job,
  rows: Rows,
  options: ExportOptions,
  target: ExportTarget,
): Promise<ExportResult> {
  job.signal.throwIfAborted();
  checkOptions(job.table, options);
  const output = await openOutput(target, job.table.source, job.signal);
  try {
    const { readerGone, ...result } = await writeRows(job, rows, options, output);
    if (!readerGone) await options.beforeCommit?.(result.damage);
    await output.commit();
    return { ...result, notes: readerGone ? [] : result.notes };
  } catch (error) {
    output.discard();
    throw error;
  }
}
