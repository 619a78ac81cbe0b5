import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { BACKUPS_NAME } from './data-folder';
import { connect, isCorruption, passesCheck, schemaVersion, type Connection } from './sqlite';

const DAILY = /^library-\d{4}-\d\d-\d\d\.db$/;
const DAYS_KEPT = 10;

/** Writes a whole copy of the database under `name`, or leaves the one that was there. Call it with the folder locked. */
export function writeBackup(db: Connection, folder: string, name: string): void {
  mkdirSync(join(folder, BACKUPS_NAME), { recursive: true });
  const partial = join(folder, BACKUPS_NAME, 'partial');
  for (const stale of [partial, `${partial}-journal`]) rmSync(stale, { force: true });
  // Unlike better-sqlite3's backup(), this is synchronous, and fails on damage instead of copying it.
  db.prepare('VACUUM INTO ?').run(partial);
  const file = openSync(partial, 'r+');
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
  renameSync(partial, join(folder, BACKUPS_NAME, name));
}

/** Replaces today's backup, and drops the oldest. Call it with the folder locked. */
export function writeDailyBackup(db: Connection, folder: string): void {
  writeBackup(db, folder, `library-${new Date().toISOString().slice(0, 10)}.db`);
  for (const old of dailyBackups(folder).slice(DAYS_KEPT)) rmSync(old, { force: true });
}

/** The path of the newest backup that is itself whole. */
export function lastBackup(folder: string): string | null {
  return dailyBackups(folder).find(isSound) ?? null;
}

function dailyBackups(folder: string): string[] {
  const backups = join(folder, BACKUPS_NAME);
  const names = existsSync(backups) ? readdirSync(backups).filter((name) => DAILY.test(name)) : [];
  return names
    .sort()
    .reverse()
    .map((name) => join(backups, name));
}

function isSound(path: string): boolean {
  const db = connect(path, { readonly: true });
  try {
    return schemaVersion(db) > 0 && passesCheck(db);
  } catch (error) {
    if (isCorruption(error)) return false;
    throw error;
  } finally {
    db.close();
  }
}
