/** What all scripts share: running programs, telling of progress, and failing in plain words. */
import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = join(dirname(fileURLToPath(import.meta.url)), '..', '..');

/** A failure whose message tells the user all there is to know, so it needs no stack trace. */
export class SetupError extends Error {}

/**
 * With its cause, without which all that `fetch` says is that it failed.
 * @param {unknown} error
 * @returns {string}
 */
export function messageOf(error) {
  if (!(error instanceof Error)) return String(error);
  return error.cause ? `${error.message} (${messageOf(error.cause)})` : error.message;
}

/**
 * Writes to standard error, as standard output may be carrying a command's rows.
 * @param {string} text
 */
export function notice(text) {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}bytegrid: ${text}\n`);
}

/**
 * Names a slow piece of work and shows that it is still going: in place on a terminal, now and then in a log.
 * @template T
 * @param {string} label
 * @param {(report: (detail: string) => void) => Promise<T>} work
 */
export async function step(label, work) {
  const start = Date.now();
  const { isTTY } = process.stderr;
  let detail = '';
  const elapsed = () => `${Math.round((Date.now() - start) / 1000)} s`;
  const showProgress = () =>
    process.stderr.write(isTTY ? `\r\x1b[K  ${elapsed()} ${detail}` : `  ${elapsed()} ${detail}\n`);
  notice(`${label}...`);
  const timer = setInterval(showProgress, isTTY ? 500 : 20_000);
  try {
    return await work((text) => (detail = text));
  } finally {
    clearInterval(timer);
    if (isTTY) process.stderr.write('\r\x1b[K');
  }
}

/**
 * Runs a program quietly and gives its standard output. All that it printed is in the error if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<string>}
 */
export function run(command, args, options) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd: root, ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    let output = '';
    let all = '';
    child.stdout.setEncoding('utf8').on('data', (text) => ((output += text), (all += text)));
    child.stderr.setEncoding('utf8').on('data', (text) => (all += text));
    child.on('error', (error) => reject(new SetupError(`${command} could not be run: ${error.message}`)));
    child.on('close', (code) => {
      if (code === 0) resolve(output);
      else reject(new SetupError(`${[command, ...args].join(' ')} failed:\n${all.trim()}`));
    });
  });
}

/**
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 */
export function npm(args, options) {
  // On Windows npm is a batch file, which only a shell can run.
  if (process.platform !== 'win32') return run('npm', args, options);
  return run(['npm', ...args.map((arg) => `"${arg}"`)].join(' '), [], { ...options, shell: true });
}

/**
 * Gives the terminal to a program, passes on requests to stop, and gives its exit status as a shell would.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>}
 */
export function handOver(command, args, options) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { stdio: 'inherit', ...options });
    const signals = /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']);
    const forward = (/** @type {NodeJS.Signals} */ signal) => child.kill(signal);
    for (const signal of signals) process.on(signal, forward);
    child.on('error', (error) => reject(new SetupError(`${command} could not be run: ${error.message}`)));
    child.on('close', (code, signal) => {
      for (const signal of signals) process.off(signal, forward);
      resolve(signal ? 128 + constants.signals[signal] : (code ?? 1));
    });
  });
}

/**
 * The exit status of some work: its own, or 1 after a failure that has been explained to the user.
 * @param {() => Promise<unknown>} work
 */
export async function statusOf(work) {
  try {
    const status = await work();
    return typeof status === 'number' ? status : 0;
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    notice(error.message);
    return 1;
  }
}
