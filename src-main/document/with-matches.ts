import type { Job } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import { TableRows } from '../jobs/table-rows';
import { Matches } from '../query';

/** Gives `use` the rows of the job's table that pass a filter, while they are being found. That work ends with it. */
export async function withMatches<T>(job: Job, filter: string, use: (rows: Rows) => Promise<T>): Promise<T> {
  const ended = new AbortController();
  const background = { ...job, signal: AbortSignal.any([job.signal, ended.signal]), progress: () => {} };
  const all = new TableRows(job.table);
  const matches = filter ? new Matches(filter) : null;
  // A failure shows to whoever waits for the rows.
  const finding = Promise.allSettled([all.find(background), matches?.find(background, all)]);
  try {
    return await use(matches ?? all);
  } finally {
    ended.abort();
    await finding;
    matches?.close();
  }
}
