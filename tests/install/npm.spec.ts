import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '@playwright/test';
import { hasMicromamba, installFromCondaForge } from '../../scripts/conda-forge.mjs';
import { npm, root } from '../../scripts/setup/shell.mjs';
import { optional, skipWithout } from '../support/needs';
import { expectRows, mapsLog, test, type User } from './user';

test.skip(process.platform !== 'linux' || process.arch !== 'x64', 'These checks are written for Linux on x64.');

async function install(user: User, ...packages: string[]) {
  user.write('package.json', '{}');
  await user.run('npm', 'install', '--prefer-offline', ...packages);
  user.command = join(user.folder, 'node_modules/.bin/bytegrid');
}

async function packed(user: User) {
  return join(user.folder, (await npm(['pack', '--silent', '--pack-destination', user.folder])).trim());
}

/** Gives the user a cache with Electron in it and no addon, so that first use has to compile them. */
function startWithoutAddons(user: User) {
  const electron = dirname(process.env.BYTEGRID_TEST_ELECTRON!);
  const cache = (user.options.env.BYTEGRID_CACHE = join(user.folder, 'cache'));
  mkdirSync(cache);
  symlinkSync(electron, join(cache, basename(electron)));
  return cache;
}

async function installNode24(user: User) {
  skipWithout(test, optional('micromamba, for Node 24', hasMicromamba()));
  const folder = join(user.folder, 'node24');
  await installFromCondaForge(folder, 'nodejs=24');
  return join(folder, 'bin/node');
}

/** Compiles a strict program against the library's types, as an ES module and as CommonJS, and runs both. */
async function useLibrary(user: User) {
  const program = `
    import { i32, i64, StructDecoder } from 'bytegrid';
    import { openFile } from 'bytegrid/node';
    const record = new StructDecoder([['a', i32], ['b', i64]]).decode(new Uint8Array(12).fill(255));
    const a: number = record.a;
    const b: bigint = record.b;
    // @ts-expect-error: without its types the library would allow this.
    const wrong: bigint = record.a;
    openFile('package.json', { layout: new StructDecoder([['n', i64]]) }).then((file) => {
      const [{ n }] = file.records();
      const first: bigint = n;
      console.log(String([a, typeof a, b, typeof b, typeof first]));
    });`;
  user.write('use.mts', program);
  user.write('use.cts', program);
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  await user.run('node', tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'use.mts', 'use.cts');
  for (const file of ['use.mjs', 'use.cjs']) expect(await user.run('node', file)).toBe('-1,number,-1,bigint,bigint\n');
}

async function useEverything(user: User, { layout, mapped }: { layout: string; mapped: boolean }) {
  await user.useCommandLine();
  await useLibrary(user);
  await user.useWindow(['log.bin', '--layout', layout], async (page, pid) => {
    await expectRows(page);
    expect(mapsLog(pid)).toBe(mapped);
  });
}

test('from a tarball, compiling native code on first use', async ({ user }) => {
  startWithoutAddons(user);
  await install(user, await packed(user));
  await useEverything(user, { layout: 'Log', mapped: true });
});

test('from a git URL, at the latest commit', async ({ user }) => {
  await install(user, `git+${pathToFileURL(root)}`);
  await useEverything(user, { layout: 'Log', mapped: true });
});

test('on Node 24 with no compiler', async ({ user }) => {
  const [tarball, node, cache] = [await packed(user), await installNode24(user), startWithoutAddons(user)];
  const bin = join(user.folder, 'bin');
  mkdirSync(bin);
  symlinkSync(node, join(bin, 'node'));
  for (const tool of ['npm', 'sh', 'ldd']) symlinkSync((await user.run('which', tool)).trim(), join(bin, tool));
  user.options.env.PATH = bin;
  await install(user, tarball);
  // The fallback Electron cannot load the prebuilt SQLite, so the window is given its layout as a file.
  await useEverything(user, { layout: 'log.json', mapped: false });
  expect(existsSync(join(cache, 'addons')) ? readdirSync(join(cache, 'addons')) : []).toEqual([]);
});

test("the engine's tests pass on Node 24, with positioned reads and better-sqlite3's own binary", async ({ user }) => {
  const node = await installNode24(user);
  user.options.cwd = root;
  Object.assign(user.options.env, {
    BYTEGRID_IO: 'read',
    PATH: `${dirname(node)}:${process.env.PATH}`,
    FORCE_COLOR: '0',
  });
  expect(await user.run(node, 'node_modules/vitest/vitest.mjs', 'run', '--exclude', 'tests/unit/docs/**')).toMatch(
    /Tests.*\d+ passed/,
  );
});
