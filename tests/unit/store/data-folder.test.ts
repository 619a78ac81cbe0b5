import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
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
