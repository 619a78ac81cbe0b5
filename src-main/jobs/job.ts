/** A job is long work on a table, which is split into tasks that a runner gives to threads. */
import type { RowSlice, Table } from '../decode/table';
import type { Rows } from './rows';

/**
 * A piece of work that any thread can do on its own copy of a table, in some tens of milliseconds. Arguments and
 * result are copied between threads. Workers find a task by its name, in the list in worker/tasks.ts.
 */
export interface Task<Args, Result> {
  readonly name: string;
  run(table: Table, args: Args): Result;
  /** Buffers in the result that can move to the caller instead of being copied. */
  transfer?(result: Result): ArrayBuffer[];
}

export interface Runner {
  /** How many tasks run at once. Tasks start in the order in which they were given. */
  readonly threads: number;
  run<Args, Result>(table: Table, task: Task<Args, Result>, args: Args): Promise<Result>;
}

/** Runs tasks on the calling thread, which is quicker than starting a worker when there is little to do. */
export const inlineRunner: Runner = {
  threads: 1,
  run: async (table, task, args) => {
    await new Promise((resolve) => setImmediate(resolve));
    return task.run(table, args);
  },
};

/** What a long operation needs. It only coordinates: anything slow belongs in a task. */
export interface Job {
  readonly table: Table;
  readonly runner: Runner;
  readonly signal: AbortSignal;
  /** Reports the fraction done, from 0 to 1. It is cheap to call. */
  progress(fraction: number): void;
}

/** About how many bytes of the file one task should cover. */
export const SLICE_BYTES = 8 * 2 ** 20;

/**
 * Cuts rows into slices, starts work on a few at a time, and yields the results in order. It waits for rows that are
 * still being found, and reports progress. However it ends, none of the work that it started is still running.
 */
export async function* mapSlices<Result>(
  job: Job,
  rows: Rows,
  work: (slice: RowSlice, position: number) => Promise<Result>,
  sliceRows: () => number = () => job.table.rowsIn(SLICE_BYTES),
): AsyncGenerator<Result> {
  const running: { end: number; result: Promise<Result> }[] = [];
  let next = 0;
  try {
    for (;;) {
      job.signal.throwIfAborted();
      while (next < rows.count && running.length < job.runner.threads * 2) {
        const end = Math.min(rows.count, next + sliceRows());
        const result = work(rows.slice(next, end), next);
        result.catch(() => {}); // Its failure is thrown when its turn comes.
        running.push({ end, result });
        next = end;
      }
      const first = running.shift();
      if (first) {
        yield await first.result;
        job.progress(first.end / Math.max(first.end, rows.expected));
      } else if (rows.complete) {
        return;
      } else {
        await abortable(rows.reach(next + 1), job.signal);
      }
    }
  } finally {
    await Promise.allSettled(running.map(({ result }) => result));
  }
}

/** Runs a task on each slice of some rows, and yields the results in order. */
export function scan<Args extends { slice: RowSlice }, Result>(
  job: Job,
  rows: Rows,
  task: Task<Args, Result>,
  args: Omit<Args, 'slice'>,
): AsyncGenerator<Result> {
  return mapSlices(job, rows, (slice) => job.runner.run(job.table, task, { ...args, slice } as Args));
}

/** Stops waiting for a promise when the signal aborts. */
export function abortable<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
