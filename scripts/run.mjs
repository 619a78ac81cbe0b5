/** The commands behind `npm run`. Each first does whatever set-up it is missing. */
import { join } from 'node:path';
import { appParts, ensureBuilt } from './build/parts.mjs';
import { runApp } from './launch.mjs';
import { setUpApp, setUpEngine } from './setup/checkout.mjs';
import { ensurePackages } from './setup/packages.mjs';
import { runtimeEnvironment, runtimeSwitches } from './setup/runtime.mjs';
import { handOver, root, statusOf } from './setup/shell.mjs';

/** @type {import('./build/parts.mjs').Part[]} */
const allParts = [...appParts, 'library'];

/** @type {Record<string, (args: string[]) => Promise<unknown>>} */
const commands = {
  setup: () => setUpApp(allParts),
  build: () => setUpEngine(allParts),

  /** What `npm pack` and an install from git ship: no native code, which is compiled where it is used. */
  async prepare() {
    await ensurePackages();
    await ensureBuilt(allParts);
  },

  /** npm runs scripts in the package's folder, but file names are meant from where the user typed them. */
  start: async (args) => runApp((await setUpApp(appParts)).executable, [root, ...args], process.env.INIT_CWD),

  async dev(args) {
    const { executable } = await setUpApp([]);
    const env = { ...runtimeEnvironment(), ELECTRON_EXEC_PATH: executable };
    return node(
      'node_modules/electron-vite/bin/electron-vite.js',
      ['dev', '--watch', '--', ...runtimeSwitches(), ...args],
      env,
    );
  },

  async test(args) {
    if (args.some((arg) => /e2e|\.spec\b/.test(arg))) return commands['test:e2e'](args);
    if (args.length > 0) return commands['test:unit'](args);
    return (await commands['test:unit']([])) || commands['test:e2e']([]);
  },

  async 'test:unit'(args) {
    await setUpEngine(['main']);
    return node('node_modules/vitest/vitest.mjs', ['run', ...args]);
  },

  /** Playwright's global set-up does the rest, so that it also works when an editor starts it. */
  async 'test:e2e'(args) {
    await ensurePackages();
    return node('node_modules/@playwright/test/cli.js', ['test', ...args]);
  },

  async 'test:windows'(args) {
    await setUpEngine(['main']);
    const { testUnderWine } = await import('./windows/wine.mjs');
    return testUnderWine(args);
  },

  async package() {
    const runtime = await setUpApp(appParts);
    const { packageApp } = await import('./package/desktop.mjs');
    await packageApp(runtime);
  },

  async bench(args) {
    await setUpApp(appParts);
    return node('tests/bench/run.mjs', args);
  },
};

/**
 * @param {string} script
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 */
function node(script, args, env) {
  return handOver(process.execPath, [join(root, script), ...args], { cwd: root, env });
}

const [command, ...args] = process.argv.slice(2);
process.exitCode = await statusOf(() => commands[command](args));
