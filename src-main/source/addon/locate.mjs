/** Where compiled addons are kept. Plain JavaScript, because set-up needs it before anything is built. */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';

/** @typedef {'mmap' | 'sqlite'} AddonName */

/** The user's folder for what is slow to fetch or build. All of it can be made again. */
export function cacheFolder() {
  const { BYTEGRID_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (BYTEGRID_CACHE) return BYTEGRID_CACHE;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'bytegrid');
  // Letter case does not count on Windows, so a folder called bytegrid would be Bytegrid, that of the saved work.
  if (process.platform === 'win32') return join(LOCALAPPDATA || homedir(), 'bytegrid-cache');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'bytegrid');
}

/**
 * The folder with an addon's binding.gyp.
 * @param {string} root
 * @param {AddonName} name
 */
export function addonSource(root, name) {
  if (name === 'mmap') return join(root, 'src-main', 'source', 'addon');
  return dirname(createRequire(join(root, 'package.json')).resolve('better-sqlite3/package.json'));
}

/**
 * The copy that a checkout or a packaged app carries with it. That of Windows lies apart, as WSL and Wine let one
 * checkout serve two systems.
 * @param {string} root
 * @param {AddonName} name
 */
export function ownAddon(root, name) {
  return join(root, 'build', process.platform === 'win32' ? 'windows' : '', `${name}.node`);
}

/**
 * The user's copy, named after the source that it is built from.
 * @param {string} root
 * @param {AddonName} name
 */
export function cachedAddon(root, name, cache = cacheFolder(), platform = process.platform) {
  const files = name === 'mmap' ? ['binding.gyp', 'addon.c', 'mapping.h', 'posix.c', 'windows.c'] : ['package.json'];
  // FNV-1a, because loading node:crypto would show in the start-up time of every command.
  let hash = 0x811c9dc5;
  for (const file of files) {
    const bytes = readFileSync(join(addonSource(root, name), file));
    for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  }
  return join(cache, 'addons', `${name}-${platform}-${process.arch}-${(hash >>> 0).toString(16)}.node`);
}

/** @param {string} command */
export function onPath(command) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, command)));
}

/** Whether node-gyp is worth trying. On Windows only node-gyp itself can find the tools. */
export function hasCompiler() {
  return process.platform === 'win32' || ['cc', 'c++', 'make', 'python3'].every(onPath);
}

/** The binaries that better-sqlite3 ships need Node-API 10, and crash the process on anything older. */
export function prebuiltSqliteLoads() {
  return Number(process.versions.napi) >= 10;
}
