/** A file that takes its name only when it is whole, so that an earlier file of that name outlives any failure. */
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { BytegridError } from '../messages/errors';
import { errorCode } from '../source/error-code';
import { cannot, fileError } from '../source/file-errors';
import type { Output } from './output';
import { attempt, closer, removeStaleFiles, temporaryPath } from './temporary-files';

/** How long another program may keep a file from being replaced. Virus scanners and indexers let go in this time. */
const IN_USE_WAIT_MS = 2000;

/** libuv's flag for opening a file on Windows only if nothing else has it open. Node passes it on, but has no name for it. */
const UV_FS_O_EXLOCK = 0x10000000;

const IN_USE = 'another program has it open';

/** `earlier` describes the file that has the name now, if there is one. */
export async function openReplacement(
  name: string,
  earlier: fs.BigIntStats | undefined,
  signal: AbortSignal,
): Promise<Output> {
  const path = followLinks(name);
  if (earlier) {
    // A rename would get round the protection of a read-only file.
    fs.accessSync(path, fs.constants.W_OK);
    if (!(await becomesFree(path, signal)))
      throw cannot('write', name, `${IN_USE}. Close it there, or choose another name`);
  }
  removeStaleFiles(dirname(path));
  const temporary = temporaryPath(dirname(path));
  const fd = fs.openSync(temporary, 'wx', earlier ? 0o600 : 0o666);
  if (earlier) {
    // Only root may give a file away, and some drives have no owners or modes at all.
    attempt(() => fs.fchownSync(fd, -1, Number(earlier.gid)));
    attempt(() => fs.fchownSync(fd, Number(earlier.uid), -1));
    attempt(() => fs.fchmodSync(fd, Number(earlier.mode) & 0o777));
  }
  const close = closer(fd);
  return {
    fd,
    name,
    async commit() {
      try {
        // Otherwise a power cut could leave neither file. A new file replaces nothing, so it need not wait for the disk.
        if (fs.existsSync(path)) await sync(fd);
        close(); // A network drive may report a full disk only now.
      } catch (error) {
        throw fileError(error, name, 'write');
      }
      signal.throwIfAborted();
      try {
        await rename(temporary, path);
      } catch (error) {
        const { message } = isInUse(path) ? cannot('write', name, IN_USE) : fileError(error, name, 'write');
        const kept = await keepBeside(temporary, path);
        throw new BytegridError('file', kept ? `${message} The finished file was kept as "${kept}".` : message);
      }
    },
    discard() {
      attempt(close);
      attempt(() => fs.unlinkSync(temporary));
    },
  };
}

/** Waits until the file is on the disk, on a file system that can tell. */
async function sync(fd: number): Promise<void> {
  try {
    await promisify(fs.fsync)(fd);
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(errorCode(error))) throw error;
  }
}

/** Whether some program has the file open on Windows, where it then cannot be replaced. */
function isInUse(path: string): boolean {
  if (process.platform !== 'win32') return false;
  try {
    fs.closeSync(fs.openSync(path, fs.constants.O_RDONLY | UV_FS_O_EXLOCK));
    return false;
  } catch (error) {
    return errorCode(error) === 'EBUSY';
  }
}

async function becomesFree(path: string, signal: AbortSignal): Promise<boolean> {
  for (const started = Date.now(); isInUse(path); await sleep(50, null, { signal })) {
    if (Date.now() - started > IN_USE_WAIT_MS) return false;
  }
  return true;
}

/** Tries again for a while after the errors that Windows and its shares give when either file is open somewhere. */
async function rename(from: string, to: string): Promise<void> {
  for (const started = Date.now(); ; await sleep(50)) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error)) || Date.now() - started > IN_USE_WAIT_MS)
        throw error;
    }
  }
}

/** Gives a finished file the first free name such as `out (2).csv`, and returns its path, or null if that fails too. */
async function keepBeside(temporary: string, path: string): Promise<string | null> {
  const { dir, name, ext } = parse(path);
  for (let number = 2; ; number++) {
    const other = join(dir, `${name} (${number})${ext}`);
    if (attempt(() => fs.lstatSync(other))) continue;
    return rename(temporary, other).then(
      () => other,
      () => null,
    );
  }
}

/** The file that a write to `path` would reach, which need not exist yet. A loop of links has failed before this. */
function followLinks(path: string): string {
  if (path === '' || path.endsWith('/') || path.endsWith(sep)) throw cannot('write', path, 'that is not a file name');
  const folder = realFolder(dirname(path));
  const file = join(folder, basename(path));
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  const link = fs.readlinkSync(file);
  // Not `join`, which would drop a `..` together with a link before it.
  return followLinks(isAbsolute(link) ? link : folder + sep + link);
}

/** The system's own call fails on some of Windows' RAM disks and network drives, where the path itself serves. */
function realFolder(folder: string): string {
  try {
    return fs.realpathSync.native(folder);
  } catch {
    fs.accessSync(folder);
    return resolve(folder);
  }
}
