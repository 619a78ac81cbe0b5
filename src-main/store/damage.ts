/**
 * A database that cannot be read is moved to a folder of its own, beside a copy of the last backup, which later backups
 * therefore cannot replace. A marker file stays there until the user has answered, so any process can make the offer.
 */
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { lastBackup } from './backups';
import { databaseFiles } from './data-folder';

export interface Damage {
  /** What happened and where the old file is, written for the user. */
  message: string;
  folder: string;
  backup: { path: string; takenAt: number } | null;
}

const PREFIX = 'damaged-';
const MARKER = 'unanswered';
const BACKUP = 'backup.db';

/** Moves a damaged database away. The folder must be locked and the database closed. */
export function setAside(folder: string): void {
  const aside = mkdtempSync(join(folder, `${PREFIX}${new Date().toISOString().replace(/[:.]/g, '-')}-`));
  const backup = lastBackup(folder);
  if (backup) {
    const { atime, mtime } = statSync(backup);
    copyFileSync(backup, join(aside, BACKUP));
    utimesSync(join(aside, BACKUP), atime, mtime);
  }
  writeFileSync(join(aside, MARKER), '');
  // The WAL file goes first: one that was left behind would be replayed into the next database.
  databaseFiles(folder)
    .filter((file) => existsSync(file))
    .forEach((file, moved) => {
      try {
        renameSync(file, join(aside, basename(file)));
      } catch (error) {
        // Windows moves no file that another process has open. Each try would leave a folder and an offer behind.
        if (moved === 0) rmSync(aside, { recursive: true });
        throw error;
      }
    });
}

/** The oldest damage that the user has not answered. */
export function unansweredDamage(folder: string): Damage | null {
  const aside = readdirSync(folder)
    .filter((name) => name.startsWith(PREFIX))
    .sort()
    .map((name) => join(folder, name))
    .find((path) => existsSync(join(path, MARKER)));
  if (!aside) return null;
  const path = join(aside, BACKUP);
  const backup = existsSync(path) ? { path, takenAt: Math.round(statSync(path).mtimeMs) } : null;
  return {
    message:
      `The library of saved layouts was damaged or missing, so a new one was started. What was left of it is in ` +
      `${aside}.${backup ? '' : ' There is no backup of it.'}`,
    folder: aside,
    backup,
  };
}

export function markAnswered(damage: Damage): void {
  rmSync(join(damage.folder, MARKER), { force: true });
}
