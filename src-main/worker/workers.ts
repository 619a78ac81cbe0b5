import { Pool } from './pool';

/** The threads of the app: one for what is on screen, which never waits for a job, and one a core for jobs. */
export class Workers {
  readonly screen: Pool;
  readonly runner: Pool;

  constructor(script: string) {
    this.screen = new Pool(script, { threads: 1, preloads: true });
    this.runner = new Pool(script, { background: true });
  }

  /** Starts the screen's thread, so that the first rows need not wait for it. */
  warm(): void {
    this.screen.warm();
  }

  /** Lets go of files that threads still have open. */
  closeTables(): void {
    this.screen.closeTables();
    this.runner.closeTables();
  }

  async close(): Promise<void> {
    await Promise.all([this.screen.close(), this.runner.close()]);
  }
}
