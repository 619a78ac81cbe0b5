/** What the files of one command share, so that a thousand of them take one start-up. */
import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import type { Runner } from '../jobs/job';
import type { GivenLayout } from './given-layout';

/** Below this, starting threads takes longer than they would save. */
export const THREADS_FROM_BYTES = 2 * 2 ** 20;

/** A failure that ends the whole command, where any other only leaves one file out. */
export class Fatal extends Error {
  constructor(readonly reason: unknown) {
    super();
  }
}

export class Session {
  /** Aborting it stops the work on every file. */
  readonly controller = new AbortController();
  /** What --layout names, once it has been read. */
  layout: GivenLayout | undefined;
  #pool: (Runner & { close(): Promise<void> }) | undefined;
  #cleansUp = false;

  /** The threads start when they are first asked for. */
  async threads(): Promise<Runner> {
    if (this.#pool) return this.#pool;
    const pool = new (await import('../worker/pool')).Pool(join(import.meta.dirname, 'worker.cjs'));
    pool.warm();
    return (this.#pool = pool);
  }

  /** Starts the threads ahead of time, if reading all of a file will take them. */
  async prepareFor(path: string): Promise<void> {
    try {
      if (statSync(path).size >= THREADS_FROM_BYTES) await this.threads();
    } catch {
      // Whatever is wrong shows when the file is read.
    }
  }

  /** From now on a signal lets an export remove its temporary file before the command ends. A second one ends it at once. */
  cleanUpOnSignals(): void {
    if (this.#cleansUp) return;
    this.#cleansUp = true;
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.once(signal, () => {
        process.exitCode = 128 + constants.signals[signal];
        this.controller.abort();
      });
    }
  }

  async close(): Promise<void> {
    await this.#pool?.close();
  }
}

export async function inSession(work: (session: Session) => Promise<void>): Promise<void> {
  const session = new Session();
  try {
    await work(session);
  } catch (error) {
    throw error instanceof Fatal ? error.reason : error;
  } finally {
    await session.close();
  }
}
