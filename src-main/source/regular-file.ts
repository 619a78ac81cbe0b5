import { type BigIntStats, closeSync, constants, fstatSync, openSync, statSync } from 'node:fs';
import { cannot, fileError } from './file-errors';

export interface RegularFile {
  fd: number;
  /** What `fstat` says of the open file. */
  stats: BigIntStats;
  /** What `stat` said of its name, just before it was opened. */
  statsByName: BigIntStats;
}

/** Opens a file for reading, and refuses anything else at once: a pipe or a terminal could keep us waiting for ever. */
export function openRegularFile(path: string): RegularFile {
  let fd: number | undefined;
  try {
    // Asked before opening, which alone can reset a device, and again after, as the name may have changed hands.
    const statsByName = withoutArchives(() => statSync(path, { bigint: true }));
    refuseOthers(path, statsByName);
    fd = withoutArchives(() => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY));
    const stats = fstatSync(fd, { bigint: true });
    refuseOthers(path, stats);
    return { fd, stats, statsByName };
  } catch (error) {
    if (fd !== undefined) closeSync(fd);
    throw fileError(error, path, 'read');
  }
}

/** Electron's fs takes any file named `.asar` for a folder, but a user who opens one wants its bytes. */
export function withoutArchives<T>(action: () => T): T {
  const electron = process as { noAsar?: boolean };
  const before = electron.noAsar;
  electron.noAsar = true;
  try {
    return action();
  } finally {
    electron.noAsar = before;
  }
}

function refuseOthers(path: string, stats: BigIntStats): void {
  if (stats.isFile()) return;
  if (stats.isDirectory()) throw cannot('read', path, 'it is a folder, not a file');
  const kind = stats.isFIFO() ? 'pipe' : stats.isSocket() ? 'socket' : 'device';
  throw cannot('read', path, `it is a ${kind}, not a file. Save its data to a file first, and open that`);
}
