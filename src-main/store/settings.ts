import type { Change } from './backlog';
import type { Database } from './database';

/** Small JSON values by name. Check what `get` gives: another version may have written it. */
export class Settings {
  constructor(private readonly database: Database) {}

  /** Gives a setting's value, or null if it was never set. */
  get(key: string): unknown {
    const waiting = this.database.backlog.find(`setting ${key}`);
    if (waiting) return waiting.value;
    const json = this.database.read((db) =>
      db.prepare<[string], string>('SELECT value FROM settings WHERE key = ?').pluck().get(key),
    );
    return JSON.parse(json ?? 'null');
  }

  /** Stores a setting, and never waits for another program. */
  set(key: string, value: unknown): void {
    const write: Change['write'] = (db) =>
      db.prepare('INSERT OR REPLACE INTO settings (key, value) VALUES (?, ?)').run(key, JSON.stringify(value));
    this.database.backlog.add({ [`setting ${key}`]: { value, write } });
  }
}
