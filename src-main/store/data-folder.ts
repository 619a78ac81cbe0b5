import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

export const DATABASE_NAME = 'library.db';
export const BACKUPS_NAME = 'backups';

/** The files of an open database. The WAL file comes first, as it must when they are moved. */
export function databaseFiles(folder: string = dataFolder()): string[] {
  return ['-wal', '-shm', ''].map((suffix) => join(folder, DATABASE_NAME + suffix));
}

/** Where saved work lives. The window and the command line must agree on it, so it does not ask Electron. */
export function dataFolder(env: NodeJS.ProcessEnv = process.env, platform: string = process.platform): string {
  if (env.BYTEGRID_HOME) return resolve(env.BYTEGRID_HOME);
  // Local, not Roaming, which may be on a network share, where SQLite's write-ahead log does not work.
  if (platform === 'win32') return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Bytegrid');
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Bytegrid');
  // The XDG specification says to ignore a relative path.
  const base = env.XDG_DATA_HOME && isAbsolute(env.XDG_DATA_HOME) ? env.XDG_DATA_HOME : undefined;
  return join(base ?? join(homedir(), '.local', 'share'), 'bytegrid');
}

/**
 * Lets a command that only looks for a layout skip loading SQLite, and leave no folder behind. Backups alone count,
 * because they show that a database was lost, of which the user must be told.
 */
export function hasStore(folder: string = dataFolder()): boolean {
  return [DATABASE_NAME, BACKUPS_NAME].some((name) => existsSync(join(folder, name)));
}
