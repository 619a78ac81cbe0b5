/** Builds the parts of out/, each only when what it is made from has changed. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run, step } from '../setup/shell.mjs';
import { digest } from './digest.mjs';
import { writeNotices } from './notices.mjs';

/** @typedef {'main' | 'preload' | 'renderer' | 'library'} Part */

/** What every part is also made from. package.json gives the command line its version. */
const shared = [
  'package.json',
  'electron.vite.config.ts',
  'svelte.config.js',
  'tsconfig.json',
  'package-lock.json',
  'scripts/build',
];

/** @type {Record<Part, { label: string, source: string }>} */
const parts = {
  main: { label: 'the engine and the command line', source: 'src-main' },
  preload: { label: 'the preload script', source: 'src-main' },
  renderer: { label: 'the window', source: 'src-renderer' },
  library: { label: 'the library', source: 'src-main' },
};

/** @type {Part[]} */
export const appParts = ['main', 'preload', 'renderer'];

/** @param {Part[]} names */
export async function ensureBuilt(names) {
  for (const name of names) {
    const { label, source } = parts[name];
    const stamp = join(root, 'out', name, '.digest');
    const current = digest(root, [source, ...shared]);
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current) continue;
    await step(`Building ${label}`, () => run(process.execPath, [join(root, 'scripts/build/bundle.mjs'), name]));
    writeNotices();
    writeFileSync(stamp, current);
  }
}
