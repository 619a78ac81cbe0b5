import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, notice, SetupError } from './shell.mjs';

/**
 * Makes the file or folder `target` unless it is there, once however many processes ask. `make` works in an empty
 * folder and names its result, which is then moved into place: an interrupted run leaves nothing that looks whole.
 * @param {string} target
 * @param {(scratch: string) => Promise<string>} make
 */
export async function makeOnce(target, make) {
  if (existsSync(target)) return;
  const release = await lock(`${target}.lock`);
  const scratch = `${target}.partial`;
  try {
    if (existsSync(target)) return;
    rmSync(scratch, { recursive: true, force: true });
    mkdirSync(scratch);
    renameSync(await make(scratch), target);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    release();
  }
}

/**
 * The lock is a folder with one file, named by its holder's process id. It appears whole, by a rename that fails while
 * another holder's file is there, and removing a dead holder's file cannot take the lock from a live one.
 * @param {string} path
 */
async function lock(path) {
  const claim = `${path}.${process.pid}`;
  try {
    mkdirSync(claim, { recursive: true });
    writeFileSync(join(claim, String(process.pid)), '');
  } catch (error) {
    throw new SetupError(
      `${dirname(path)} cannot be written (${messageOf(error)}). Set BYTEGRID_CACHE to another folder.`,
    );
  }
  let told = false;
  while (!attempt(() => renameSync(claim, path))) {
    let holder = '';
    attempt(() => ([holder = ''] = readdirSync(path)));
    if (!isRunning(holder)) unlock(path, holder);
    else if (!told) {
      notice(`Waiting for process ${holder}, which holds ${path}...`);
      told = true;
    }
    await sleep(200);
  }
  return () => unlock(path, String(process.pid));
}

/**
 * A process asks for a lock only once at a time, so a holder with our id is a dead one: containers reuse ids.
 * @param {string} holder
 */
function isRunning(holder) {
  return holder !== '' && Number(holder) !== process.pid && attempt(() => process.kill(Number(holder), 0));
}

/**
 * @param {string} path
 * @param {string} holder
 */
function unlock(path, holder) {
  if (holder) rmSync(join(path, holder), { force: true });
  attempt(() => rmdirSync(path));
}

/** @param {() => unknown} action */
function attempt(action) {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
