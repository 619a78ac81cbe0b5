/** Where an export goes. A file appears under its name whole or not at all; anything else is written as it comes. */
import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { BytegridError } from '../messages/errors';
import { errorCode } from '../source/error-code';
import { cannot, fileError } from '../source/file-errors';
import type { Source } from '../source/source';
import { openReplacement } from './replacement';
import { attempt, closer } from './temporary-files';

export type ExportTarget = { path: string } | { fd: number };

export interface Output {
  readonly fd: number;
  /** The name by which messages refer to the output. */
  readonly name: string;
  /** One of these two ends the output, once no thread writes to it. `discard` may follow a `commit` that failed. */
  commit(): Promise<void>;
  discard(): void;
}

const STANDARD_NAMES = ['standard input', 'standard output', 'standard error'];

/** How long a named pipe may go without a reader. A shell often starts the reader just after the writer. */
const READER_WAIT_MS = 10_000;

export async function openOutput(target: ExportTarget, source: Source, signal: AbortSignal): Promise<Output> {
  const name = nameOfTarget(target);
  const fd = 'fd' in target ? target.fd : descriptorNamed(name);
  try {
    if (fd !== null) {
      refuseSource(name, fs.fstatSync(fd, { bigint: true }), source);
      return { fd, name, commit: async () => {}, discard: () => {} };
    }
    const earlier = fs.statSync(name, { bigint: true, throwIfNoEntry: false });
    if (earlier) refuseSource(name, earlier, source);
    if (earlier?.isDirectory()) throw cannot('write', name, 'it is a folder, not a file');
    if (earlier?.isBlockDevice()) throw cannot('write', name, 'it is a drive, not a file');
    if (earlier && !earlier.isFile()) return await openStream(name, earlier.isFIFO(), signal);
    return await openReplacement(name, earlier, signal);
  } catch (error) {
    signal.throwIfAborted();
    throw fileError(error, name, 'write');
  }
}

/** The target as messages name it. */
export function nameOfTarget(target: ExportTarget): string {
  return 'path' in target ? target.path : (STANDARD_NAMES[target.fd] ?? `descriptor ${target.fd}`);
}

/** Gives the file status of a target, or undefined if it does not exist yet or cannot be reached. */
export function statsOfTarget(target: ExportTarget): fs.BigIntStats | undefined {
  return attempt(() =>
    'fd' in target ? fs.fstatSync(target.fd, { bigint: true }) : fs.statSync(target.path, { bigint: true }),
  );
}

/** Throws if the target is the source's file, or one beside it that its layout reads. */
export function refuseTarget(target: ExportTarget, source: Source): void {
  const stats = statsOfTarget(target);
  if (stats) refuseSource(nameOfTarget(target), stats, source);
}

/** Whether an export to this path is written as it comes, to a pipe or a device, and so has no temporary file. */
export function isStream(path: string): boolean {
  const stats = attempt(() => fs.statSync(path));
  return descriptorNamed(path) !== null || (stats !== undefined && !stats.isFile() && !stats.isDirectory());
}

/**
 * Gives the open descriptor that a path such as `/dev/stdout` names. It may be a file that the shell opened for
 * appending, which must not be replaced.
 */
function descriptorNamed(path: string): number | null {
  const match = /^\/(?:dev\/std(out|err)|(?:dev|proc\/self)\/fd\/(\d{1,9}))$/.exec(path);
  return match && (match[1] ? (match[1] === 'out' ? 1 : 2) : Number(match[2]));
}

function refuseSource(name: string, target: fs.BigIntStats, source: Source): void {
  if (target.isFile() && source.origin?.isSameFile(target)) {
    throw new BytegridError('usage', cannot('write', name, 'it is the file that is being read').message);
  }
}

/**
 * Opens a pipe or a device without blocking, so that a pipe that is never read cannot keep a cancelled export waiting.
 */
async function openStream(name: string, isPipe: boolean, signal: AbortSignal): Promise<Output> {
  const { O_WRONLY, O_NONBLOCK, O_NOCTTY } = fs.constants;
  for (const started = Date.now(); ; await sleep(20, null, { signal })) {
    try {
      const fd = fs.openSync(name, O_WRONLY | O_NONBLOCK | O_NOCTTY);
      const close = closer(fd);
      return { fd, name, commit: async () => close(), discard: close };
    } catch (error) {
      if (!isPipe || errorCode(error) !== 'ENXIO') throw error;
      if (Date.now() - started > READER_WAIT_MS) throw cannot('write', name, 'it is a pipe that no program reads');
    }
  }
}
