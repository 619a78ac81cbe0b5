/** The tarball and the .deb, made with the system's tar and dpkg-deb. */
import { chmodSync, cpSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import config from '../../electron-builder.config.mjs';
import { onPath } from '../../src-main/source/addon/locate.mjs';
import { notice, root, run, step } from '../setup/shell.mjs';
import { electronLibraries } from '../setup/system.mjs';

/** @typedef {{ version: string, description: string, runtime: import('../setup/runtime.mjs').Runtime }} Release */

/**
 * Gives the paths of what it made, which are beside the unpacked app.
 * @param {string} unpacked
 * @param {Release} release
 */
export async function packLinux(unpacked, release) {
  const { version, runtime } = release;
  const mark = runtime.fallback ? `-fallback-electron${parseInt(runtime.version)}` : '';
  const app = join(dirname(unpacked), `bytegrid-${version}${mark}-linux-${process.arch}`);
  renameSync(unpacked, app);
  await run('chmod', ['-R', 'u=rwX,go=rX', app]);
  await step('Making the tarball', () =>
    run('tar', ['--owner=0', '--group=0', '-czf', `${app}.tar.gz`, '-C', dirname(app), basename(app)]),
  );
  if (!onPath('dpkg-deb')) {
    notice('There is no dpkg-deb, so no .deb is made.');
    return [`${app}.tar.gz`];
  }
  await step('Making the .deb', () => makeDeb(app, `${app}.deb`, release));
  return [`${app}.tar.gz`, `${app}.deb`];
}

/**
 * @param {string} app
 * @param {string} deb
 * @param {Release} release
 */
async function makeDeb(app, deb, release) {
  const tree = `${deb}.tree`;
  const files = {
    'opt/bytegrid': app,
    'usr/share/icons/hicolor/512x512/apps/bytegrid.png': join(root, 'resources/icon.png'),
    'usr/share/icons/hicolor/scalable/apps/bytegrid.svg': join(root, 'resources/icon.svg'),
    'usr/share/doc/bytegrid/copyright': join(root, 'LICENSE'),
  };
  for (const [to, from] of Object.entries(files)) cpSync(from, join(tree, to), { recursive: true });
  for (const folder of ['usr/bin', 'usr/share/applications', 'DEBIAN']) mkdirSync(join(tree, folder));
  writeFileSync(join(tree, `usr/share/applications/${config.appId}.desktop`), desktopEntry(release.runtime));
  symlinkSync('/opt/bytegrid/bytegrid', join(tree, 'usr/bin/bytegrid'));
  writeFileSync(join(tree, 'DEBIAN/control'), await control(tree, release));
  await run('chmod', ['-R', 'u=rwX,go=rX', tree]);
  // Chromium's sandbox needs this helper where users may not make namespaces, as on Ubuntu 24.04.
  chmodSync(join(tree, 'opt/bytegrid/chrome-sandbox'), 0o4755);
  await run('dpkg-deb', ['--root-owner-group', '-Zxz', '-z1', '--build', tree, deb]);
  rmSync(tree, { recursive: true });
}

/**
 * The desktop matches windows to the entry by their class. Official Electron takes that from `desktopName` in the
 * app's package.json, and the fallback from the product's name.
 * @param {{ fallback: boolean }} runtime
 */
export function desktopEntry({ fallback }) {
  const entry = readFileSync(join(root, 'scripts/package/extras/bytegrid.desktop'), 'utf8');
  return `${entry}StartupWMClass=${fallback ? 'Bytegrid' : config.appId}\n`;
}

/**
 * @param {string} tree
 * @param {Release} release
 */
async function control(tree, { version, description, runtime }) {
  // The addons are compiled here, so they may need this machine's C library.
  const glibc = (await run('getconf', ['GNU_LIBC_VERSION'])).trim().split(' ')[1];
  const libraries = electronLibraries.map((name) => `${name}t64 | ${name}`);
  const support = runtime.fallback ? ', which no longer gets security fixes' : '';
  const fields = {
    Package: 'bytegrid',
    // A tilde sorts first, so the same version on official Electron is an upgrade.
    Version: runtime.fallback ? `${version}~fallback` : version,
    Architecture: (await run('dpkg', ['--print-architecture'])).trim(),
    Maintainer: 'The Bytegrid contributors',
    'Installed-Size': parseInt(await run('du', ['-sk', tree])),
    Depends: [`libc6 (>= ${glibc})`, 'libstdc++6', ...libraries].join(', '),
    Section: 'devel',
    Priority: 'optional',
    Description: `binary file inspector\n ${description}.\n Built on Electron ${runtime.version}${support}.`,
  };
  return Object.entries(fields)
    .map(([name, value]) => `${name}: ${value}\n`)
    .join('');
}
