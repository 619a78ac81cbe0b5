/** What queries that take several passes are made of. */
import { abortable, mapSlices, type Job } from '../jobs/job';
import type { Rows } from '../jobs/rows';

/** Does what `mapSlices` does, for work that is counted in something other than rows. */
export function mapSteps<Result>(
  job: Job,
  count: number,
  work: (step: number) => Promise<Result>,
): AsyncGenerator<Result> {
  const steps: Rows = {
    count,
    expected: count,
    complete: true,
    slice: (from, to) => ({ first: from, count: to - from }),
    reach: () => Promise.resolve(),
  };
  return mapSlices(
    job,
    steps,
    async (_, step) => work(step),
    () => 1,
  );
}

/** A part of a job, whose progress fills the stretch between two fractions. */
export function stage(job: Job, from: number, to: number): Job {
  return { ...job, progress: (fraction) => job.progress(from + fraction * (to - from)) };
}

export function completion(job: Job, rows: Rows): Promise<void> {
  return abortable(rows.reach(Infinity), job.signal);
}

export function rowAt(rows: Rows, position: number): number {
  const slice = rows.slice(position, position + 1);
  return 'rows' in slice ? slice.rows[0] : slice.first;
}
