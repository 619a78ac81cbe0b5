/** Time and private memory of an export. The text goes nowhere, so that no disk sets the pace. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { cliArguments, environment } from './commands';
import { median, secondsOf } from './timing';

export const hasMemoryFigures = process.platform === 'linux';

/** 0 once the process has ended. */
function privateMegabytes(pid: number) {
  const status = readFileSync(`/proc/${pid}/status`, 'latin1');
  return (Number(/^RssAnon:\s*(\d+)/m.exec(status)?.[1] ?? 0) * 1024) / 1e6;
}

export async function watchExport(file: string, layout: unknown, ...flags: string[]) {
  const args = cliArguments('export', file, layout, ...flags);
  const child = spawn(process.execPath, args, { env: environment, stdio: ['ignore', 'ignore', 'inherit'] });
  let peak = 0;
  const watch = setInterval(() => hasMemoryFigures && (peak = Math.max(peak, privateMegabytes(child.pid!))), 20);
  const seconds = await secondsOf(() => once(child, 'exit'));
  clearInterval(watch);
  if (child.exitCode !== 0) throw new Error('The export failed.');
  return { seconds, peak };
}

/** The inputs take turns. Each gets the median of its times, and the highest of its peaks. */
export async function watchExports(inputs: [file: string, layout: unknown][]) {
  const runs = inputs.map((): { seconds: number; peak: number }[] => []);
  for (let round = 0; round < 3; round++) {
    for (const [i, input] of inputs.entries()) runs[i].push(await watchExport(...input));
  }
  return runs.map((results) => ({
    seconds: median(results.map(({ seconds }) => seconds)),
    peak: Math.max(...results.map(({ peak }) => peak)),
  }));
}
