/** Telling whether a file is still the one that was opened, at a cost that does not depend on its size. */
import { type BigIntStats, closeSync, statSync } from 'node:fs';
import { BytegridError } from '../messages/errors';
import { readAt } from './positioned';
import { openRegularFile, type RegularFile, withoutArchives } from './regular-file';

/** A file as it was at one moment. Plain data, which can cross threads. */
export interface FileStamp {
  /** The file's absolute path. */
  path: string;
  size: number;
  /**
   * The device and inode, as `stat` gives them for the name and as `fstat` does for the open file. The two are never
   * compared, as some versions of Node on Windows give different device numbers.
   */
  identity: { named: string; open: string };
  /** When the bytes were last written. The inode's own time is no guide: a new mode, link or attribute moves it too. */
  modified: bigint;
  /** A hash of a small file, or of blocks spread over a large one, the first and the last among them. */
  fingerprint: number;
}

/** `grew` says that the earlier bytes look untouched. Only the fingerprint's blocks are looked at. */
export type FileChange = 'none' | 'grew' | 'shrank' | 'rewritten' | 'replaced' | 'deleted';

const blockCount = 16;
const blockSize = 4096;
/** Reading this much at once takes no longer than seeking to each block. */
const largestHashedWhole = 2 ** 20;

/** How long an append may take between setting the file's times and its size. */
const appendMs = 100;

export function takeStamp(path: string, { fd, stats, statsByName }: RegularFile): FileStamp {
  const size = Number(stats.size);
  const identity = { named: identityOf(statsByName), open: identityOf(stats) };
  return { path, size, identity, modified: stats.mtimeNs, fingerprint: fingerprintOf(fd, size) };
}

/** What has become of the stamp's file. */
export function changeSince(stamp: FileStamp): FileChange {
  for (let waited = 0; ; waited += 5) {
    const stats = statOrNothing(stamp.path);
    if (!stats) return 'deleted';
    if (!stats.isFile() || identityOf(stats) !== stamp.identity.named) return 'replaced';
    if (stats.size < stamp.size) return 'shrank';
    // The bytes are looked at even when the times are equal: times are coarse, and a writer can put them back.
    if (hasOtherBytes(stamp)) return 'rewritten';
    if (stats.size > stamp.size) return 'grew';
    if (stats.mtimeNs === stamp.modified) return 'none';
    // An append sets the times first and the size last, and in between it looks like a rewrite.
    if (waited >= appendMs || Date.now() - Number(stats.ctimeMs) > appendMs) return 'rewritten';
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
  }
}

export function changedError(path: string, change: Exclude<FileChange, 'none' | 'grew'>): BytegridError {
  const what = { shrank: 'shortened', rewritten: 'rewritten', replaced: 'replaced', deleted: 'deleted or moved' };
  return new BytegridError('changed', `"${path}" was ${what[change]} while it was being read.`);
}

export function identityOf(stats: BigIntStats): string {
  return `${stats.dev}:${stats.ino}`;
}

/** A file that can no longer be reached by its name is as good as gone, whatever the reason. */
export function statOrNothing(path: string): BigIntStats | undefined {
  try {
    return withoutArchives(() => statSync(path, { bigint: true }));
  } catch {
    return undefined;
  }
}

/** A file that can no longer be opened, as after `chmod 0`, is judged by its size and time alone. */
function hasOtherBytes({ path, size, fingerprint }: FileStamp): boolean {
  let fd: number;
  try {
    ({ fd } = openRegularFile(path));
  } catch {
    return false;
  }
  try {
    return fingerprintOf(fd, size) !== fingerprint;
  } finally {
    closeSync(fd);
  }
}

function fingerprintOf(fd: number, size: number): number {
  const isWhole = size <= largestHashedWhole;
  const count = isWhole ? 1 : blockCount;
  const length = isWhole ? size : blockSize;
  const words = new Int32Array(Math.ceil(length / 4));
  const block = new Uint8Array(words.buffer, 0, length);
  let hash = 0;
  for (let i = 0; i < count; i++) {
    hash ^= readAt(fd, Math.floor((size - length) * (i / (blockCount - 1))), block);
    for (let j = 0; j < words.length; j++) hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ words[j], 0x9e3779b1);
  }
  return hash;
}
