/**
 * What a test needs, and whether its lack is to be expected here. CI fails on every other skip: see skips/report.ts.
 *
 *     test('reads a pipe', needs(posix('named pipes')), () => {});
 *     describe.each(logs)('%s', needs(shared('logs')), () => {});
 *     skipWithout(context, program('gcc-avr', works)); // Inside a test. Under Playwright, `context` is `test`.
 */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Need {
  met: boolean;
  /** Whether CI may do without it. */
  optional: boolean;
  name: string;
}

/** The note of every skip that CI accepts starts with this. */
export const EXPECTED = 'Not to be had here: ';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Something that a machine may rightly lack, such as the right to mount a disk. */
export const optional = (name: string, met: boolean): Need => ({ met, optional: true, name });

export const posix = (name: string) => optional(name, process.platform !== 'win32');
export const linux = (name: string) => optional(name, process.platform === 'linux');
export const windows = (name: string) => optional(name, process.platform === 'win32');

/** Whether this is a run of `npm run test:windows`. */
export const isWine = Boolean(process.env.BYTEGRID_TEST_CACHES);

/** Something that Windows has and Wine does not. */
export const notWine = (name: string) => optional(name, !isWine);

/** A file or folder of ../shared. It may be missing only when all of ../shared is. */
export function shared(path: string): Need {
  const folder = join(ROOT, '..', 'shared');
  return { met: existsSync(join(folder, path)), optional: !existsSync(folder), name: `../shared/${path}` };
}

/** A program from a Debian package. On Linux it must work if .ci/run installs that package. */
export function program(debianPackage: string, works: boolean): Need {
  const [, list = ''] = /^packages=\(([^)]*)\)/m.exec(readFileSync(join(ROOT, '.ci', 'run'), 'utf8')) ?? [];
  const isInstalled = process.platform === 'linux' && list.replace(/#.*/g, '').split(/\s+/).includes(debianPackage);
  return { met: works, optional: !isInstalled, name: debianPackage };
}

/** The compiled addon. It may be missing only in the run of `npm run test:windows` that leaves it out. */
export function addon(path: string | undefined): Need {
  return { met: path !== undefined, optional: Boolean(process.env.BYTEGRID_TEST_NO_ADDON), name: 'the addon' };
}

/** The options of a Vitest `test` or `describe` that is skipped unless all of these are met. */
export function needs(...all: Need[]) {
  const skipNote = noteFor(all);
  return skipNote === undefined ? {} : { skip: true, meta: { skipNote } };
}

/** Skips the running test unless all of these are met. */
export function skipWithout(context: { skip(condition: boolean, note: string): void }, ...all: Need[]) {
  const note = noteFor(all);
  if (note !== undefined) context.skip(true, note);
}

/** One need that may be lacking is reason enough for a skip, as the test could not have run whatever the others. */
function noteFor(all: Need[]) {
  const unmet = all.filter(({ met }) => !met);
  const excuse = unmet.find((need) => need.optional);
  return excuse ? EXPECTED + excuse.name : unmet[0] && `Missing: ${unmet[0].name}`;
}
