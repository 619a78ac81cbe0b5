import type { JobInfo } from '../protocol';

export interface JobOptions {
  kind: JobInfo['kind'];
  label: string;
  /** Cancelling the job aborts this controller. */
  controller: AbortController;
  /** A quiet job is listed only if it lasts. It suits routine work that is mostly over at once, and would flicker. */
  quiet?: boolean;
}

interface Entry extends JobOptions {
  id: number;
  progress: number;
  startedAt: number;
}

const QUIET_MS = 400;
/** An estimate of the time left is wild until start-up is a small part of the time taken. */
const ESTIMATE_AFTER = { ms: 500, progress: 0.02, msWithoutProgress: 3000 };

/** The long work that is going on, with its progress. */
export class JobList {
  readonly #entries = new Set<Entry>();
  #lastId = 0;

  constructor(private readonly changed: () => void) {}

  /** The job is listed from this call until `work` has ended. */
  async track<T>(options: JobOptions, work: (progress: (fraction: number) => void) => Promise<T>): Promise<T> {
    const entry = { ...options, id: ++this.#lastId, progress: 0, startedAt: performance.now() };
    this.#entries.add(entry);
    this.changed();
    try {
      return await work((fraction) => {
        entry.progress = Math.min(1, Math.max(entry.progress, fraction));
        this.changed();
      });
    } finally {
      this.#entries.delete(entry);
      this.changed();
    }
  }

  get shown(): JobInfo[] {
    const now = performance.now();
    const listed = [...this.#entries].filter(
      ({ quiet, startedAt, controller }) => !controller.signal.aborted && (!quiet || now - startedAt > QUIET_MS),
    );
    // The rows of all tables are found in one pass, however many of them wait for it.
    const pass = listed.find(({ kind }) => kind === 'index');
    return listed
      .filter((entry) => entry.kind !== 'index' || entry === pass)
      .map(({ id, kind, label, progress, startedAt }) => {
        const elapsed = now - startedAt;
        const canTell =
          progress > 0 &&
          elapsed > (progress > ESTIMATE_AFTER.progress ? ESTIMATE_AFTER.ms : ESTIMATE_AFTER.msWithoutProgress);
        return { id, kind, label, progress, secondsLeft: canTell ? (elapsed * (1 / progress - 1)) / 1000 : null };
      });
  }

  has(kind: JobInfo['kind']): boolean {
    return [...this.#entries].some((entry) => entry.kind === kind);
  }

  cancel(which: (job: Pick<JobInfo, 'id' | 'kind'>) => boolean): void {
    for (const entry of this.#entries) if (which(entry)) entry.controller.abort();
    this.changed();
  }
}
