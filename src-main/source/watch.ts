import { type FSWatcher, realpathSync, watch } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { withoutArchives } from './regular-file';
import { identityOf } from './stamp';

/** A burst of writes within this time is reported once. */
const settleMs = 50;
const pollMs = { withEvents: 500, alone: 100 };

/**
 * Calls `onTouch` whenever the file at `path` may have changed, appeared or gone: `FileOrigin.change` tells whether it
 * did. One call comes soon after the start, for what happened before the watch began. Gives the function that ends the
 * watch, which does not itself keep a process alive.
 */
export function watchFile(path: string, onTouch: () => void): () => void {
  let stopped = false;
  let pending: NodeJS.Timeout | undefined;
  const touch = (): void => {
    pending ??= setTimeout(() => {
      pending = undefined;
      if (!stopped) onTouch();
    }, settleMs).unref();
  };

  // Events are quick, but network drives send none, and they end when the folder goes. Polling misses nothing.
  const watcher = watchFolder(path, touch);
  let last: string | undefined;
  const poll = async (): Promise<void> => {
    const now = await withoutArchives(() => stat(path, { bigint: true })).then(
      (stats) => `${identityOf(stats)} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`,
      () => 'missing',
    );
    if (now !== last) touch();
    last = now;
    if (!stopped) setTimeout(poll, watcher ? pollMs.withEvents : pollMs.alone).unref();
  };
  void poll();

  return () => {
    stopped = true;
    watcher?.close();
  };
}

/** Watches the folder, because a watch on the file follows its inode and would miss a new file of the same name. */
function watchFolder(path: string, touch: () => void): FSWatcher | undefined {
  // On Windows a watch holds the folder open, so that a logger could not delete it and make it again. Some versions of
  // libuv also abort there when the folder has an 8.3 short name.
  if (process.platform === 'win32') return undefined;
  try {
    // Events give a file's name as it is stored, and only the native call finds that where letter case does not count.
    const real = withoutArchives(() => realpathSync.native(path));
    return watch(dirname(real), { persistent: false }, (_event, name) => {
      if (name === null || name === basename(real)) touch();
    }).on('error', touch);
  } catch {
    return undefined;
  }
}
