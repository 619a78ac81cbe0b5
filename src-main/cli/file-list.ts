import { BytegridError, toFault, type FaultKind } from '../messages/errors';
import { grouped, plural } from '../messages/wording';
import { STANDARD_INPUT } from './input';
import { clearBar, countFiles } from './progress-bar';
import { Fatal } from './session';
import { note, noteAbout } from './terminal';
import { filesMatching, isPattern } from './wildcards';

/** The files of a command that takes many. One that fails is named, and does not stop the rest. */
export class FileList {
  readonly paths: string[];
  readonly #failures = new Map<string, FaultKind>();
  #unmatched = 0;

  constructor(
    given: string[],
    private readonly signal: AbortSignal,
    private readonly showsProgress: boolean,
  ) {
    if (given.length > 1 && given.includes(STANDARD_INPUT)) {
      throw new BytegridError('usage', 'Standard input cannot be one of several files.');
    }
    const expand = (path: string): string[] => {
      const matches = isPattern(path) ? filesMatching(path) : [path];
      if (matches.length === 0) note(`No file matches "${path}".`);
      this.#unmatched += Number(matches.length === 0);
      return matches;
    };
    this.paths = [...new Set(given.flatMap(expand))];
  }

  /** Calls `use` on each file that has not failed yet, until it gives true. With `quiet`, only failures are told. */
  async each(use: (path: string, index: number) => Promise<unknown>, quiet = false): Promise<void> {
    for (const [index, path] of this.paths.entries()) {
      if (this.#failures.has(path)) continue;
      // Small files are read without a pause, and a signal is handled only in one.
      await new Promise((resolve) => setImmediate(resolve));
      this.signal.throwIfAborted();
      if (this.showsProgress) countFiles(index, this.paths.length);
      try {
        if ((await noteAbout({ path, quiet }, () => use(path, index))) === true) return;
      } catch (error) {
        this.signal.throwIfAborted();
        if (error instanceof Fatal) throw error;
        const { kind, message } = toFault(error);
        this.#failures.set(path, kind);
        await noteAbout({ path }, async () => note(message));
      }
    }
  }

  /** Sets the exit status, which is that of a mistake in the command only if that is why no file could be read. */
  conclude(): void {
    clearBar();
    const kinds = [...this.#failures.values()];
    if (kinds.length + this.#unmatched === 0) return;
    const isMistake = kinds.length === this.paths.length && kinds.some((kind) => kind === 'usage' || kind === 'layout');
    process.exitCode = isMistake ? 2 : 1;
    if (kinds.length === 0 || this.paths.length === 1) return;
    note(
      `${grouped(kinds.length)} of ${plural(this.paths.length, 'file')} ${kinds.length === 1 ? 'was' : 'were'} not exported.`,
    );
  }
}
