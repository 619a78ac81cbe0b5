/** Expands `*` and `?` in file names, which cmd.exe and PowerShell leave to the program. Node 20 has no `fs.glob`. */
import { readdirSync } from 'node:fs';
import { attempt } from '../export/temporary-files';
import { statOrNothing } from '../source/stamp';

const IS_WINDOWS = process.platform === 'win32';

/** The prefix of a long path on Windows has a question mark that is no wildcard. */
const LONG_PATH = /^\\\\\?\\/;

/** A file that exists is taken by its name, whatever is in that. */
export function isPattern(path: string): boolean {
  return /[*?]/.test(path.replace(LONG_PATH, '')) && !statOrNothing(path);
}

/** The files that match, in the order of their names. As in a shell, a wildcard does not match a leading dot. */
export function filesMatching(pattern: string): string[] {
  const [prefix = ''] = (IS_WINDOWS && (LONG_PATH.exec(pattern) ?? /^[a-z]:/i.exec(pattern))) || [];
  let paths = [prefix];
  for (const part of pattern.slice(prefix.length).split(IS_WINDOWS ? /([\\/])/ : /(\/)/)) {
    paths = paths.flatMap((folder) =>
      (/[*?]/.test(part) ? namesMatching(folder, part) : [part]).map((name) => folder + name),
    );
  }
  return paths.filter((path) => statOrNothing(path)?.isFile());
}

function namesMatching(folder: string, part: string): string[] {
  const source = part
    .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  const expression = new RegExp(`^${source}$`, IS_WINDOWS ? 'isu' : 'su');
  const names = attempt(() => readdirSync(folder || '.')) ?? [];
  return names.filter((name) => expression.test(name) && (part.startsWith('.') || !name.startsWith('.'))).sort();
}
