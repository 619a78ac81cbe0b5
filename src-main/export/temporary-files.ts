/** An export grows in a hidden file beside its target. The name says which process on which machine is writing it. */
import { closeSync, lstatSync, readdirSync, unlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { errorCode } from '../source/error-code';

const NAME = /^\.bytegrid-([0-9a-f]{8})-(\d+)-[0-9a-z]*\.tmp$/;
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;

export function temporaryPath(folder: string): string {
  return join(folder, `.bytegrid-${machine()}-${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`);
}

/** Removes what killed exports left. A process on another machine cannot be asked, so there only age tells. */
export function removeStaleFiles(folder: string): void {
  for (const name of attempt(() => readdirSync(folder)) ?? []) {
    const match = NAME.exec(name);
    if (!match) continue;
    const path = join(folder, name);
    attempt(() => {
      const orphaned = match[1] === machine() && !isRunning(Number(match[2]));
      if (orphaned || Date.now() - lstatSync(path).mtimeMs > ABANDONED_AFTER_MS) unlinkSync(path);
    });
  }
}

/** Runs a step of tidying and ignores its failure, which must neither stop an export nor hide why it stopped. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Gives a function that closes a descriptor only once, as the number may then be another file's. */
export function closer(fd: number): () => void {
  let open = true;
  return () => {
    if (!open) return;
    open = false;
    closeSync(fd);
  };
}

function machine(): string {
  const hash = Buffer.from(hostname()).reduce((sum, byte) => (Math.imul(sum, 31) + byte) >>> 0, 0);
  return hash.toString(16).padStart(8, '0');
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}
