import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { CLI } from './cli';
import { scratchFolder } from './scratch';

/** Starts `bytegrid export` in a sandbox, and holds it just before it writes its first rows, until `resume` is called. */
export async function pausedExport({ folder, env }, ...args) {
  const resumeFile = join(scratchFolder(), 'resume');
  const child = spawn(process.execPath, ['--require', join(import.meta.dirname, 'pause.cjs'), CLI, 'export', ...args], {
    cwd: folder,
    env: { ...env, BYTEGRID_TEST_RESUME: resumeFile },
  });
  let stderr = '';
  child.stdout.resume();
  child.stderr.on('data', (text) => (stderr += text));
  const closed = once(child, 'close');
  onTestFinished(async () => void (child.kill('SIGKILL'), await closed));
  while (!existsSync(`${resumeFile}.waiting`)) {
    expect(child.exitCode, stderr).toBeNull();
    await sleep(5);
  }
  const resume = async () => {
    writeFileSync(resumeFile, '');
    return { status: (await closed)[0], stderr };
  };
  return { child, resume };
}
