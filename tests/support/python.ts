import { spawnSync } from 'node:child_process';
import { program } from './needs';

/** A Python that has numpy, as an independent reader. Tests that need it skip without one. */
export const python = ['/usr/bin/python3', 'python3', 'python'].find(
  (command) => spawnSync(command, ['-c', 'import numpy']).status === 0,
);

export const numpy = program('python3-numpy', python !== undefined);
