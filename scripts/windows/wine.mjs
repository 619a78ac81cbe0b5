/** Runs Vitest on Windows' own Node, under Wine. That holds the engine to Windows' rules for files, as Wine has them. */
import {
  closeSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { cachedAddon, cacheFolder, onPath } from '../../src-main/source/addon/locate.mjs';
import { makeOnce } from '../setup/cache.mjs';
import { handOver, root, run, SetupError, step } from '../setup/shell.mjs';
import { install } from '../setup/system.mjs';
import {
  ensureHelpers,
  ensureWindowsAddon,
  ensureWindowsNode,
  ensureWindowsPackages,
  inWindowsCache,
} from './parts.mjs';

/**
 * Gives Vitest's exit status.
 * @param {string[]} args
 */
export async function testUnderWine(args) {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new SetupError('The tests under Wine need Linux on x64. On Windows itself, run "npm test".');
  }
  if (!['wine', 'clang', 'x86_64-w64-mingw32-gcc'].every(onPath)) {
    await install('The tests under Wine need it, and a compiler for Windows', [
      'wine',
      'wine64',
      'clang',
      'gcc-mingw-w64-x86-64-win32',
    ]);
  }
  const node = await ensureWindowsNode();
  const [prefix, packages] = await Promise.all([ensurePrefix(), ensureWindowsPackages()]);
  const scratch = mkdtempSync(join(tmpdir(), 'bytegrid-wine-'));
  try {
    fillCaches(scratch, await ensureWindowsAddon(node));
    const env = {
      ...wineEnvironment(prefix),
      WINEPATH: windowsPath(await ensureHelpers()),
      NODE_PATH: packages.map(windowsPath).join(';'),
      // Vitest finds here the WebAssembly that the build has compiled.
      BYTEGRID_CACHE: windowsPath(cacheFolder()),
      BYTEGRID_TEST_CACHES: windowsPath(scratch),
      ...(!process.stdout.isTTY && { NO_COLOR: '1' }),
    };
    const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...args];
    return await handOverToWine([node, ...vitest], env, join(scratch, 'output'));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/**
 * Node under Wine cannot write to a Unix pipe, so its output goes to the file `log`, which is shown as it grows.
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} env
 * @param {string} log
 */
async function handOverToWine(args, env, log) {
  const writing = openSync(log, 'a');
  const reading = openSync(log, 'r');
  const show = () => process.stdout.write(readFileSync(reading));
  const timer = setInterval(show, 200);
  try {
    return await handOver('wine', args, { cwd: root, env, stdio: ['ignore', writing, writing] });
  } finally {
    clearInterval(timer);
    show();
    for (const fd of [writing, reading]) closeSync(fd);
  }
}

/**
 * Makes the caches of two Windows machines: on one the addon has compiled, and on the other it has failed to.
 * @param {string} folder
 * @param {string} addon
 */
function fillCaches(folder, addon) {
  const [compiled, failed] = ['addon', 'no-addon'].map((name) =>
    cachedAddon(root, 'mmap', join(folder, name), 'win32'),
  );
  for (const path of [compiled, failed]) mkdirSync(dirname(path), { recursive: true });
  copyFileSync(addon, compiled);
  writeFileSync(`${failed}.log`, 'There is no compiler.\n');
}

/** Gives the folder in which Wine keeps its drive C: and its registry. */
async function ensurePrefix() {
  const [version] = (await run('wine', ['--version'])).split(/\s/);
  const prefix = inWindowsCache(version);
  await makeOnce(prefix, (scratch) =>
    step('Setting Wine up (once)', async () => {
      const env = wineEnvironment(join(scratch, 'prefix'));
      await run('wine', ['winecfg', '-v', 'win10'], { env });
      // The server saves the registry as it ends.
      await run('wineserver', ['-w'], { env });
      return env.WINEPREFIX;
    }),
  );
  return prefix;
}

/** @param {string} prefix */
function wineEnvironment(prefix) {
  const { DISPLAY, WAYLAND_DISPLAY, ...env } = process.env;
  return {
    ...env,
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    // Wine would offer to download .NET and a browser, and would add entries to the user's menus.
    WINEDLLOVERRIDES: 'mscoree=;mshtml=;winemenubuilder.exe=',
    // Wine takes the encoding of file names from the locale.
    LC_ALL: 'C.UTF-8',
  };
}

/** @param {string} path */
function windowsPath(path) {
  return `Z:${path.replaceAll('/', '\\')}`;
}
