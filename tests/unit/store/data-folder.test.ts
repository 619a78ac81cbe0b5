import { homedir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cacheFolder } from '../../../src-main/source/addon/locate.mjs';
import { dataFolder } from '../../../src-main/store/data-folder';

test.each([
  [{ BYTEGRID_HOME: 'here' }, 'linux', resolve('here')],
  [{ XDG_DATA_HOME: '/data' }, 'linux', join('/data', 'bytegrid')],
  [{ XDG_DATA_HOME: 'relative', BYTEGRID_HOME: '' }, 'linux', join(homedir(), '.local/share/bytegrid')],
  [{}, 'darwin', join(homedir(), 'Library/Application Support/Bytegrid')],
  [{ LOCALAPPDATA: '/Local' }, 'win32', join('/Local', 'Bytegrid')],
])('the data folder with %j on %s', (env, platform, expected) => {
  expect(dataFolder(env, platform)).toBe(expected);
});

test('the cache, which is safe to delete, and the saved work lie apart', () => {
  vi.stubEnv('BYTEGRID_CACHE', '').stubEnv('BYTEGRID_HOME', '');
  onTestFinished(() => void vi.unstubAllEnvs());
  // On Windows, `relative` takes no account of letter case.
  expect(relative(dataFolder(), cacheFolder())).toMatch(/^\.\.[\\/].*[^./\\]$/);
});
