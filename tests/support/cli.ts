/** Runs the built command line, as `npm test` and `npm run build` leave it, in a folder and with a data folder of its own. */
import { spawn, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TestRunner } from 'vitest';
import { posix, skipWithout } from './needs';
import { scratchFolder } from './scratch';

export const CLI = fileURLToPath(new URL('../../out/main/cli.cjs', import.meta.url));
export const WORKER = fileURLToPath(new URL('../../out/main/worker.cjs', import.meta.url));

/** Call it inside a test. The folder is removed when the test ends. */
export function sandbox(extraEnv = {}) {
  const [folder, home] = [scratchFolder(), scratchFolder()];
  const env = { ...process.env, BYTEGRID_HOME: home, CLI, ...extraEnv };
  const finished = ({ status, stdout, stderr }) => ({
    status,
    stdout: String(stdout),
    stderr: String(stderr),
    bytes: stdout,
  });
  const options = { cwd: folder, env, maxBuffer: 2 ** 30, timeout: 100_000, killSignal: 'SIGKILL' } as const;
  return {
    folder,
    home,
    env,
    /** A path in the folder. With `content` (bytes, text, or a value to write as JSON), the file is written too. */
    file(name, content?) {
      const isRaw = typeof content === 'string' || ArrayBuffer.isView(content);
      if (content !== undefined) writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
      return join(folder, name);
    },
    run: (...args) => finished(spawnSync(process.execPath, [CLI, ...args], options)),
    /** A shell command, in which `bytegrid` is the command line. On Windows it skips the test. */
    shell(command) {
      skipWithout(TestRunner.getCurrentTest()!.context, posix('bash'));
      return finished(
        spawnSync('bash', ['-c', `bytegrid() { "$0" "$CLI" "$@"; }; ${command}`, process.execPath], options),
      );
    },
    start: (...args) => spawn(process.execPath, [CLI, ...args], { cwd: folder, env }),
  };
}
