/** Locates the compiled addons. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { BytegridError } from '../messages/errors';
import {
  type AddonName,
  addonSource,
  cachedAddon,
  hasCompiler,
  ownAddon,
  prebuiltSqliteLoads,
} from './addon/locate.mjs';
import { packageRoot } from './install';

/** The file of a compiled addon, if there is or can be one. An installed package compiles it here, on first use. */
export function findAddon(name: AddonName): string | undefined {
  const root = packageRoot();
  const own = ownAddon(root, name);
  if (existsSync(own)) return own;
  const builder = join(root, 'scripts', 'build-addon.mjs');
  if (!existsSync(builder) || !existsSync(addonSource(root, name))) return undefined;
  const cached = cachedAddon(root, name);
  // Electron's launcher has already tried. A log is what a failed build leaves, and it is not repeated unasked.
  if (!existsSync(cached) && !process.versions.electron && !existsSync(`${cached}.log`) && hasCompiler()) {
    // Loaded late: child_process takes longer to load than most commands can spare.
    const { spawnSync } = createRequire(builder)('node:child_process') as typeof import('node:child_process');
    spawnSync(process.execPath, [builder, name], { stdio: ['ignore', 'ignore', 'inherit'] });
  }
  return existsSync(cached) ? cached : undefined;
}

/** The `nativeBinding` option for better-sqlite3. Undefined means its own prebuilt binary. */
export function sqliteBinding(): string | undefined {
  if (prebuiltSqliteLoads()) return undefined;
  const binding = findAddon('sqlite');
  if (binding) return binding;
  const [runtime, newer] = process.versions.electron
    ? ['Electron', 'the official Electron']
    : ['Node', 'Node 22.14 or later'];
  throw new BytegridError(
    'file',
    `Saved layouts need SQLite, which has to be compiled for this old ${runtime}, and that could not be done. ` +
      `Use ${newer}, or install a C++ compiler, make and Python 3 and run: ` +
      `node "${join(packageRoot(), 'scripts', 'build-addon.mjs')}" sqlite`,
  );
}
