/** Where an export goes. A file appears under its name whole or not at all; anything else is written as it comes. */
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BytegridError } from '../layout/errors';
import { cannot, fileError } from '../source/file-errors';
import type { Source } from '../source/source';
import { attempt, removeStaleFiles, temporaryPath } from './temporary-files';

export type ExportTarget = { path: string } | { fd: number };

export interface Output {
  readonly fd: number;
  /** As messages name it. */
  readonly name: string;
  /** One of these two ends the output, once no thread writes to it. `discard` may follow a `commit` that failed. */
  commit(): void;
  discard(): void;
}

const STANDARD_NAMES = ['standard input', 'standard output', 'standard error'];

/** How long a named pipe may go without a reader. A shell often starts the reader just after the writer. */
const READER_WAIT_MS = 10_000;

export async function openOutput(target: ExportTarget, source: Source, signal: AbortSignal): Promise<Output> {
  const name = 'path' in target ? target.path : (STANDARD_NAMES[target.fd] ?? `descriptor ${target.fd}`);
  const fd = 'fd' in target ? target.fd : descriptorNamed(name);
  try {
    if (fd !== null) {
      refuseSource(name, fs.fstatSync(fd, { bigint: true }), source);
      return { fd, name, commit: () => {}, discard: () => {} };
    }
    const earlier = fs.statSync(name, { bigint: true, throwIfNoEntry: false });
    if (earlier) refuseSource(name, earlier, source);
    if (earlier?.isBlockDevice()) throw cannot('write', name, 'it is a drive, not a file');
    if (earlier && !earlier.isFile()) return await openStream(name, earlier.isFIFO(), signal);
    return openReplacement(name, earlier);
  } catch (error) {
    signal.throwIfAborted();
    throw fileError(error, name, 'write');
  }
}

/** These names may lead to a file that the shell opened for appending, which must not be replaced. */
function descriptorNamed(path: string): number | null {
  const match = /^\/(?:dev\/std(out|err)|(?:dev|proc\/self)\/fd\/(\d{1,9}))$/.exec(path);
  return match && (match[1] ? (match[1] === 'out' ? 1 : 2) : Number(match[2]));
}

function refuseSource(name: string, target: fs.BigIntStats, source: Source): void {
  if (target.isFile() && source.origin?.isSameFile(target)) {
    throw new BytegridError('usage', cannot('write', name, 'it is the file that is being read').message);
  }
}

/** Opened not to block, so that a pipe that is never read cannot keep a cancelled export waiting. */
async function openStream(name: string, isPipe: boolean, signal: AbortSignal): Promise<Output> {
  const { O_WRONLY, O_NONBLOCK, O_NOCTTY } = fs.constants;
  for (const started = Date.now(); ; await sleep(20, null, { signal })) {
    try {
      const fd = fs.openSync(name, O_WRONLY | O_NONBLOCK | O_NOCTTY);
      const close = closer(fd);
      return { fd, name, commit: close, discard: close };
    } catch (error) {
      if (!isPipe || (error as NodeJS.ErrnoException).code !== 'ENXIO') throw error;
      if (Date.now() - started > READER_WAIT_MS) throw cannot('write', name, 'it is a pipe that no program reads');
    }
  }
}

function openReplacement(name: string, earlier: fs.BigIntStats | undefined): Output {
  const path = followLinks(name);
  // A rename would get round the protection of a read-only file.
  if (earlier) fs.accessSync(path, fs.constants.W_OK);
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
    commit() {
      try {
        close(); // A network drive may report a full disk only now.
        fs.renameSync(temporary, path);
      } catch (error) {
        throw fileError(error, name, 'write');
      }
    },
    discard() {
      attempt(close);
      attempt(() => fs.unlinkSync(temporary));
    },
  };
}

/** The file that a write to `path` would reach, which need not exist yet. A loop of links has failed before this. */
function followLinks(path: string): string {
  if (path === '' || path.endsWith('/') || path.endsWith(sep)) throw cannot('write', path, 'that is not a file name');
  const folder = fs.realpathSync.native(dirname(path));
  const file = join(folder, basename(path));
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  const link = fs.readlinkSync(file);
  // Not `join`, which would drop a `..` together with a link before it.
  return followLinks(isAbsolute(link) ? link : folder + sep + link);
}

/** Closes only once, as the number may then be another file's. */
function closer(fd: number): () => void {
  let open = true;
  return () => {
    if (!open) return;
    open = false;
    fs.closeSync(fd);
  };
}
