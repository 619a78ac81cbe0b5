/** Packs the desktop app for this platform into dist/. */
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { build } from 'electron-builder';
import config from '../../electron-builder.config.mjs';
import { ownAddon } from '../../src-main/source/addon/locate.mjs';
import { notice, root, SetupError } from '../setup/shell.mjs';
import { packLinux } from './linux.mjs';

const dist = join(root, 'dist');

/** @param {import('../setup/runtime.mjs').Runtime} runtime */
export async function packageApp(runtime) {
  if (!existsSync(ownAddon(root, 'mmap')))
    throw new SetupError('The desktop app is not packed without its memory map.');
  rmSync(dist, { recursive: true, force: true });
  const staged = join(dist, 'staged');
  const { version, description } = stage(staged, runtime);

  /** @type {string} */
  let unpacked = '';
  const files = await build({
    projectDir: staged,
    publish: 'never',
    config: {
      ...config,
      electronDist: runtime.folder,
      electronVersion: runtime.version,
      afterExtract({ appOutDir, packager }) {
        // Either runtime comes with an app of its own, for running a folder.
        const resources = join(
          appOutDir,
          packager.platform.name === 'mac' ? 'Electron.app/Contents/Resources' : 'resources',
        );
        for (const name of ['app', 'default_app.asar']) rmSync(join(resources, name), { recursive: true, force: true });
        unpacked = appOutDir;
      },
    },
  });
  rmSync(staged, { recursive: true });
  if (process.platform === 'linux') files.push(...(await packLinux(unpacked, { version, description, runtime })));
  for (const file of files) notice(`Made ${file}`);
}

/**
 * Copies just what the app runs. The package's other dependencies only fetch Electron and compile addons.
 * @param {string} folder
 * @param {import('../setup/runtime.mjs').Runtime} runtime
 * @returns {{ version: string, description: string }}
 */
function stage(folder, runtime) {
  const sqlite = 'node_modules/better-sqlite3';
  const paths = [
    ...['LICENSE', 'resources', relative(root, ownAddon(root, 'mmap'))],
    ...['main', 'preload', 'renderer', 'THIRD-PARTY-NOTICES.md'].map((name) => `out/${name}`),
    ...['scripts/launch.mjs', 'scripts/setup', 'src-main/source/addon/locate.mjs'],
    `${sqlite}/lib`,
    runtime.fallback ? 'build/sqlite.node' : `${sqlite}/prebuilds/${process.platform}-${process.arch}.node`,
  ];
  for (const path of paths) cpSync(join(root, path), join(folder, path), { recursive: true });
  cpSync(join(root, 'scripts/package/extras'), join(folder, 'extras'), { recursive: true });

  // Its one dependency is headers, for compiling it.
  const { dependencies, ...library } = createRequire(import.meta.url)('better-sqlite3/package.json');
  writeFileSync(join(folder, sqlite, 'package.json'), JSON.stringify(library));
  const { name, productName, version, description, license, author, main, type } = JSON.parse(
    readFileSync(join(root, 'package.json'), 'utf8'),
  );
  const manifest = { name, productName, version, description, license, author, main, type };
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({
      ...manifest,
      desktopName: `${config.appId}.desktop`,
      dependencies: { 'better-sqlite3': library.version },
    }),
  );
  return manifest;
}
