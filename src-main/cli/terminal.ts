/** What the command line prints: results on standard output, and notes on standard error. */
import { BytegridError } from '../messages/errors';
import { aboutFile, fileError } from '../source/file-errors';
import { clearBar } from './progress-bar';
import { printError } from './standard-error';

export function print(text: string): void {
  if (process.stdout.listenerCount('error') === 0) process.stdout.on('error', outputFailed);
  process.stdout.write(text);
}

/** The one of many files that notes are about. Those of a `quiet` one are dropped, as it will be read again. */
let subject: { path: string; quiet?: boolean } | null = null;

export async function noteAbout<T>(file: NonNullable<typeof subject>, work: () => Promise<T>): Promise<T> {
  subject = file;
  try {
    return await work();
  } finally {
    subject = null;
  }
}

export function note(remark: string): void {
  if (subject?.quiet) return;
  const text = subject ? aboutFile(subject.path, remark) : remark;
  clearBar();
  printError(`bytegrid: ${text.split('\n').map(printable).join('\n')}\n`);
}

/** Names and values come from strangers' files, and must not be able to command a terminal. */
export function printable(text: string): string {
  // eslint-disable-next-line no-control-regex -- These are what it is for.
  return text.replace(/[\x00-\x1f\x7f-\x9f]/g, (code) => `\\x${code.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Lines of cells in columns. The columns at `toRight` are aligned as numbers. */
export function aligned(lines: string[][], toRight: number[] = []): string {
  const cells = lines.map((line) => line.map(printable));
  const widths = (cells[0] ?? []).map((_, i) => cells.reduce((most, line) => Math.max(most, line[i].length), 0));
  const pad = (cell: string, i: number): string =>
    toRight.includes(i) ? cell.padStart(widths[i]) : cell.padEnd(widths[i]);
  return cells.map((line) => `${line.map(pad).join('  ').trimEnd()}\n`).join('');
}

/** Adds to an error's message where the text came from and, under it, the line of `text` with the place marked. */
export function withPlace(error: unknown, origin: string, text?: string): unknown {
  if (!(error instanceof BytegridError)) return error;
  const { range } = error.place;
  const lines = [origin ? `${origin}: ${error.message}` : error.message];
  if (range && text !== undefined) {
    const line = text.split(/\r\n?|\n/)[range.line - 1].replaceAll('\t', ' ');
    const from = Math.max(0, range.column - 1 - 60);
    const shown = line.slice(from, from + 110);
    const before = range.column - 1 - from;
    const marks = '^'.repeat(Math.max(1, Math.min(range.to - range.from, shown.length - before)));
    lines.push(`  ${shown}`, `  ${' '.repeat(before)}${marks}`);
  }
  return new BytegridError(error.kind, lines.join('\n'));
}

/** A reader that leaves early, as `head` does, is no failure. */
function outputFailed(error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE') return;
  note(fileError(error, 'standard output', 'write').message);
  process.exitCode = 1;
}
