import { EventEmitter } from 'node:events';
import { toFault } from '../messages/errors';
import type { Damage } from '../store/damage';
import { StoreBusy } from '../store/database';
import { dataFolder } from '../store/data-folder';
import { Store } from '../store/store';
import { BUSY_TIMEOUT_MS } from '../store/sqlite';

const POLL_MS = 1000;
const RETRY_MS = 25;

const HELD_UP =
  'Another program is holding the library of saved layouts. Your place and unsaved edits will be stored once it ' +
  'lets go, if Bytegrid is still open.';

/**
 * The store as the windows use it. Files must open without it, so what is only a convenience goes through `attempt`.
 * Nothing here blocks for another program's write lock, which would freeze every window.
 * Emits `changed` when saved layouts or recent files may differ, `trouble` once for each failure that an attempt
 * passes over, and `damage` once for each store that was set aside.
 */
export class SavedWork extends EventEmitter<{ changed: []; trouble: [message: string]; damage: [Damage] }> {
  #store: Store | null = null;
  /** Whether the store failed to open. After that, only something that the user asks for tries to open it again. */
  #unavailable = false;
  #reported = new Set<string>();
  #poll: NodeJS.Timeout | null = null;
  #lastChange: Promise<unknown> = Promise.resolve();

  /** Opens the store on first use, and throws if it cannot be opened. */
  get store(): Store {
    this.#store ??= Store.open(dataFolder(), { blocking: false });
    this.#unavailable = false;
    return this.#store;
  }

  attempt<T>(work: (store: Store) => T): T | undefined {
    if (this.#unavailable) return undefined;
    try {
      return work(this.store);
    } catch (error) {
      this.#unavailable = this.#store === null;
      const { message } = toFault(error);
      if (this.#isNews(message)) this.emit('trouble', `${message} Files still open, but nothing is remembered.`);
      return undefined;
    }
  }

  /** Makes a change that the user asked for, and rejects if it fails. Changes are made in the order of these calls. */
  async change<T>(work: (store: Store) => T): Promise<T> {
    const deadline = Date.now() + BUSY_TIMEOUT_MS;
    const change = this.#lastChange.then(() => this.#whenFree(work, deadline));
    this.#lastChange = change.catch(() => {});
    const result = await change;
    this.emit('changed');
    return result;
  }

  /** Starts to look for changes by other processes, of which SQLite gives no notice, and for damage. */
  watch(): void {
    if (this.#poll) return;
    let last: string | undefined;
    const check = (store: Store): void => {
      if (store.heldUpMs > BUSY_TIMEOUT_MS && this.#isNews(HELD_UP)) this.emit('trouble', HELD_UP);
      const stamp = store.stamp();
      if (stamp === last) return;
      if (last !== undefined) this.emit('changed');
      last = stamp;
      const { damage } = store;
      if (damage && this.#isNews(damage.folder)) this.emit('damage', damage);
    };
    this.#poll = setInterval(() => this.attempt(check), POLL_MS);
    this.attempt(check);
  }

  /** Closes the store, once the changes that are queued have ended. */
  async close(): Promise<void> {
    if (this.#poll) clearInterval(this.#poll);
    await this.#lastChange;
    this.#unavailable = true;
    this.#store?.close();
  }

  async #whenFree<T>(work: (store: Store) => T, deadline: number): Promise<T> {
    for (;;) {
      try {
        return work(this.store);
      } catch (error) {
        if (!(error instanceof StoreBusy) || Date.now() > deadline) throw error;
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  #isNews(key: string): boolean {
    return !this.#reported.has(key) && Boolean(this.#reported.add(key));
  }
}
