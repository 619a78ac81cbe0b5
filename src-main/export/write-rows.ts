import type { Job } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import type { ExportOptions, ExportResult } from './options';
import type { Output } from './output';
import { exportText } from './text-export';
import { Turns } from './turns';

type Written = ExportResult & { readerGone: boolean };

/** Writes rows to an output, which the caller then commits or discards. */
export async function writeRows(job: Job, rows: Rows, options: ExportOptions, output: Output): Promise<Written> {
  const write = options.format === 'parquet' ? (await import('./parquet')).exportParquet : exportText;
  return withTurns(job, output, (turns) => write(job, rows, options, turns));
}

/** Waits for all that `write` starts. However it ends, no thread writes any more. */
export async function withTurns(
  job: Job,
  output: Output,
  write: (turns: Turns) => Promise<ExportResult>,
): Promise<Written> {
  const turns = new Turns(job, output);
  try {
    const result = await write(turns);
    await turns.flush();
    return { ...result, readerGone: turns.readerGone };
  } catch (error) {
    await turns.stop();
    throw error;
  }
}
