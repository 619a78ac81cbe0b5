import type { Connection } from './sqlite';

const RETRY_MS = 100;

export interface Change {
  /** What a read should give until the change is written. */
  value?: unknown;
  write(db: Connection): void;
}

/**
 * Changes that have not reached the database yet, because another program held its write lock. Each has a key, and
 * takes the place of an earlier change with that key, so a day of scrolling leaves one entry.
 */
export class Backlog {
  readonly #changes = new Map<string, Change>();
  #timer: NodeJS.Timeout | undefined;
  /** When the database was first found busy, in milliseconds since 1970. It is null while no change is waiting. */
  waitingSince: number | null = null;
  /** How often changes have been written that had to wait. */
  lateWrites = 0;

  /** `tryWrite` runs its work as a transaction, or gives false at once if the database is busy. */
  constructor(private readonly tryWrite: (work: (db: Connection) => void) => boolean) {}

  find(key: string): Change | undefined {
    return this.#changes.get(key);
  }

  /** Writes the changes together: now if the database is free, and otherwise as soon as it is. */
  add(changes: Record<string, Change>): void {
    for (const [key, change] of Object.entries(changes)) this.#changes.set(key, change);
    this.flush();
  }

  /** Writes the waiting changes. After a failure they stay, and the next call tries them again. */
  flush(tryWrite = this.tryWrite): void {
    const { waitingSince } = this;
    this.stop();
    if (this.#changes.size === 0) return;
    if (tryWrite((db) => this.#changes.forEach((change) => change.write(db)))) {
      this.#changes.clear();
      if (waitingSince !== null) this.lateWrites++;
    } else {
      this.waitingSince = waitingSince ?? Date.now();
      this.#timer = setTimeout(() => this.#retry(), RETRY_MS).unref();
    }
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.waitingSince = null;
  }

  #retry(): void {
    try {
      this.flush();
    } catch {
      // Whoever makes the next change is told of the failure.
    }
  }
}
