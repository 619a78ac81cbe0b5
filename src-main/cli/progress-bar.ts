/** Shows the progress of a command on standard error. */
import { isatty } from 'node:tty';
import { printError } from './standard-error';

const DRAW_MS = 100;
/** Work that is over sooner shows no bar. */
const FIRST_DRAW_MS = 300;
const BAR_CELLS = 24;

let isBarShown = false;

/** While a command goes through many files, there is one bar for them all. */
let files: { done: number; count: number; draw(fraction: number): void } | null = null;

export function countFiles(done: number, count: number): void {
  files = { done, count, draw: (done > 0 && files?.draw) || newBar(`${count} files`) };
  files.draw(done / count);
}

/** Gives the function that reports progress. Only a terminal gets a bar. */
export function progressBar(label: string): (fraction: number) => void {
  if (!files || files.count === 1) return newBar(label);
  const { done, count, draw } = files;
  return (fraction) => draw((done + fraction) / count);
}

function newBar(label: string): (fraction: number) => void {
  if (!isatty(2) || process.env.TERM === 'dumb') return () => {};
  const startedAt = performance.now();
  let nextDraw = startedAt + FIRST_DRAW_MS;
  return (fraction) => {
    const now = performance.now();
    if (now < nextDraw || fraction <= 0) return;
    nextDraw = now + DRAW_MS;
    const bar = '█'.repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, '░');
    const seconds = Math.ceil(((now - startedAt) * (1 / fraction - 1)) / 1000);
    const left = seconds < 100 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
    const line = `${label} ${bar} ${Math.floor(fraction * 100)}% · ${left} left`;
    printError(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    isBarShown = true;
  };
}

export function clearBar(): void {
  if (isBarShown) printError('\r\x1b[K');
  isBarShown = false;
}
