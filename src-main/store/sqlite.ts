import type Sqlite from 'better-sqlite3';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { errorCode } from '../source/error-code';
import { packageRoot } from '../source/install';
import { sqliteBinding } from '../source/native';

export type Connection = Sqlite.Database;

/** Writers hold the database for milliseconds, but SQLite does not queue them, so one can be passed over for a while. */
export const BUSY_TIMEOUT_MS = 15_000;

/** Loads better-sqlite3 on first use: most commands never need it. */
export function connect(file: string | Buffer, options: Sqlite.Options = {}): Connection {
  const nativeBinding = sqliteBinding();
  const Database = createRequire(join(packageRoot(), 'package.json'))('better-sqlite3') as typeof Sqlite;
  return new Database(file, { timeout: BUSY_TIMEOUT_MS, nativeBinding, ...options });
}

export function isCorruption(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(error));
}

export function schemaVersion(db: Connection): number {
  return db.pragma('user_version', { simple: true }) as number;
}

export function passesCheck(db: Connection): boolean {
  return db.pragma('integrity_check(1)', { simple: true }) === 'ok';
}

/**
 * Runs `work` while no other process creates, migrates, backs up or sets aside the database. The lock is an empty
 * SQLite file, because the system releases that when its holder is killed, and Node has no file lock of its own.
 */
export function withFolderLock<T>(folder: string, work: () => T): T {
  const lock = connect(join(folder, 'library.lock'));
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return work();
  } finally {
    lock.close();
  }
}
