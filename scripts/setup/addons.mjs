/** Compiles native code. Both addons use Node-API alone, so one binary serves Node and Electron. */
import { copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { addonSource, cachedAddon, hasCompiler, ownAddon } from '../../src-main/source/addon/locate.mjs';
import { makeOnce } from './cache.mjs';
import { messageOf, notice, root, run, SetupError, step } from './shell.mjs';
import { ensureCompiler } from './system.mjs';

/** @typedef {import('../../src-main/source/addon/locate.mjs').AddonName} AddonName */

const recipes = {
  mmap: {
    label: 'Compiling the memory-map addon (once)',
    without: 'Files will be read without a memory map.',
    output: 'mmap.node',
    args: [],
    env: {},
  },
  sqlite: {
    label: 'Compiling SQLite (once, about two minutes)',
    without: 'On this Electron, layouts can then not be saved in the window.',
    output: 'better_sqlite3.node',
    args: ['--force_build=1'],
    // The calls that Node-API 10 made stable are there in 9 as experimental ones.
    env: { CXXFLAGS: '-UNAPI_VERSION -DNAPI_EXPERIMENTAL' },
  },
};

/**
 * Compiles an addon with node-gyp in `scratch`, and gives the binary's path.
 * @param {AddonName} name
 * @param {string} scratch
 * @param {Record<string, string>} [flags] More environment for the compiler.
 */
export async function compileAddon(name, scratch, flags) {
  const { output, args, env } = recipes[name];
  const source = addonSource(root, name);
  cpSync(source, scratch, { recursive: true, filter: (path) => basename(path) !== 'prebuilds' });
  if (name === 'sqlite') {
    const headers = dirname(createRequire(join(source, 'package.json')).resolve('node-addon-api'));
    cpSync(headers, join(scratch, 'node_modules', 'node-addon-api'), { recursive: true });
  }
  // Without the headers that came with this Node, node-gyp downloads them.
  const prefix = dirname(dirname(process.execPath));
  const nodedir = existsSync(join(prefix, 'include', 'node', 'node_api.h')) ? [`--nodedir=${prefix}`] : [];
  const nodeGyp = createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js');
  await run(process.execPath, [nodeGyp, 'rebuild', '--release', '--jobs=max', ...nodedir, ...args], {
    cwd: scratch,
    env: { ...process.env, ...env, ...flags },
  });
  return join(scratch, 'build', 'Release', output);
}

/**
 * Gives the user's copy of an addon, compiling it if need be. A failure leaves its log beside where the copy would be.
 * @param {AddonName} name
 */
export async function buildAddon(name) {
  const target = cachedAddon(root, name);
  const log = `${target}.log`;
  await makeOnce(target, async (scratch) => {
    await ensureCompiler();
    rmSync(log, { force: true });
    try {
      return await step(recipes[name].label, () => compileAddon(name, scratch));
    } catch (error) {
      writeFileSync(log, `${messageOf(error)}\n`);
      throw new SetupError(failureOf(name));
    }
  });
  return target;
}

/** @param {AddonName} name */
function failureOf(name) {
  return (
    `The ${name} addon did not compile. The compiler's output is in ${cachedAddon(root, name)}.log\n` +
    `To try again, run: node "${join(root, 'scripts', 'build-addon.mjs')}" ${name}`
  );
}

/**
 * Gives an addon if it can be had, and otherwise says what Bytegrid will do without. A compile that has failed is
 * not repeated unasked, as it can take minutes.
 * @param {AddonName} name
 */
export async function tryAddon(name) {
  try {
    const cached = cachedAddon(root, name);
    if (existsSync(cached)) return cached;
    if (existsSync(`${cached}.log`)) throw new SetupError(failureOf(name));
    if (hasCompiler()) return await buildAddon(name);
    notice(`A C++ compiler, make or Python 3 is missing. ${recipes[name].without}`);
  } catch (error) {
    notice(`${messageOf(error)}\n${recipes[name].without}`);
  }
  return undefined;
}

/**
 * Puts the addons into the checkout's build/, where they are found whatever the user or the home folder.
 * @param {{ sqlite: boolean }} needs
 */
export async function ensureAddons({ sqlite }) {
  if (sqlite) copyAddon(await buildAddon('sqlite'), ownAddon(root, 'sqlite'));
  const mmap = await tryAddon('mmap');
  if (mmap) copyAddon(mmap, ownAddon(root, 'mmap'));
  else rmSync(ownAddon(root, 'mmap'), { force: true });
}

/**
 * @param {string} from
 * @param {string} to
 */
function copyAddon(from, to) {
  if (existsSync(to) && readFileSync(to).equals(readFileSync(from))) return;
  // Renamed into place, as writing into a library that a running process has loaded would crash it.
  mkdirSync(dirname(to), { recursive: true });
  copyFileSync(from, `${to}.${process.pid}`);
  renameSync(`${to}.${process.pid}`, to);
}
