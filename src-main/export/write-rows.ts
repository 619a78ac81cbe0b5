import type { Job } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import type { ExportOptions, ExportResult } from './options';
import type { Output } from './output';
import { exportText } from './text-export';
import { Turns } from './turns';

/** Writes rows to an output, which the caller then commits or discards. However it ends, no thread writes any more. */
export async function writeRows(
  job: Job,
  rows: Rows,
  options: ExportOptions,
  output: Output,
): Promise<ExportResult & { readerGone: boolean }> {
  const turns = new Turns(job, output);
  try {
    const write = options.format === 'parquet' ? (await import('./parquet')).exportParquet : exportText;
    const result = await write(job, rows, options, turns);
    await turns.flush();
    return { ...result, readerGone: turns.readerGone };
  } catch (error) {
    await turns.stop();
    throw error;
  }
}
