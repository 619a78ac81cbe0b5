/** Installs programs that the tests need and Debian lacks, from conda-forge. */
import { onPath } from '../src-main/source/addon/locate.mjs';
import { run } from './setup/shell.mjs';

export const hasMicromamba = () => onPath('micromamba');

/**
 * Makes the environment `folder`. No other channel is asked, whatever the user's own settings for conda name.
 * @param {string} folder
 * @param {string[]} args The packages, and any options of `micromamba create`.
 */
export async function installFromCondaForge(folder, ...args) {
  await run('micromamba', ['create', '--yes', '--prefix', folder, '--override-channels', '-c', 'conda-forge', ...args]);
}
