/** Reads the command-line arguments with which the app was launched. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** `--layout`, which is the file at `path` if there is one and else a saved layout's name, or `--layout-json`. */
export type LayoutArgument = { name: string; path: string } | { json: string };

export interface Launch {
  /** These paths are absolute. */
  files: string[];
  layout: LayoutArgument | null;
  table?: string;
}

const OWN_OPTION = /^--(layout|layout-json|table)(?:=(.*))?$/s;

/**
 * Reads `[FILE...] [--layout L | --layout-json TEXT] [--table NAME] [-- FILE...]`. Any other switch is Chromium's, which
 * is why this is not commander. Unpackaged, the first plain argument is the app's own folder. A TEXT of `@PATH` is read
 * from that file at once, so that whoever wrote it can remove it when this process ends.
 */
export function parseLaunch(argv: string[], cwd: string, unpackaged: boolean): Launch {
  const plain: string[] = [];
  let layout: LayoutArgument | null = null;
  let table: string | undefined;
  for (let i = 1; i < argv.length; i++) {
    const option = OWN_OPTION.exec(argv[i]);
    if (option) {
      const value = option[2] ?? argv[++i] ?? '';
      if (option[1] === 'table') table = value;
      else layout = option[1] === 'layout-json' ? { json: jsonOf(value) } : { name: value, path: resolve(cwd, value) };
    } else if (argv[i] === '--') {
      plain.push(...argv.slice(i + 1));
      break;
    } else if (!argv[i].startsWith('-')) {
      plain.push(argv[i]);
    }
  }
  const files = plain.slice(unpackaged ? 1 : 0).filter((file) => file !== '');
  return { files: files.map((file) => resolve(cwd, fromUrl(file))), layout, table };
}

function jsonOf(value: string): string {
  return value.startsWith('@') ? readFileSync(value.slice(1), 'utf8') : value;
}

/** The arguments that are Chromium's. */
export function switchesOf(argv: string[]): string[] {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  return argv.slice(1, end).filter((arg) => arg.startsWith('-') && !OWN_OPTION.test(arg));
}

/** Linux desktops may pass a file as a URL. */
function fromUrl(file: string): string {
  try {
    return file.startsWith('file:///') ? fileURLToPath(file) : file;
  } catch {
    return file;
  }
}
