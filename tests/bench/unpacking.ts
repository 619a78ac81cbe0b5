/** Unpacking the ticks into a spool, beside the system's own tools writing them to a file. */
import { rmSync } from 'node:fs';
import { run } from '../../scripts/setup/shell.mjs';
import { onPath } from '../../src-main/source/addon/locate.mjs';
import { cliArguments, OUTPUT, processSeconds, writerSeconds } from './support/commands';
import { TICKS_LAYOUT, ticksFile } from './support/data';
import { duration, report } from './support/report';
import { medians } from './support/timing';

const ticks = ticksFile();

for (const tool of ['gzip', 'zstd'].filter(onPath)) {
  const packed = `${ticks}.${tool}`;
  await run('sh', ['-c', `${tool} -c < "$0" > "$1"`, ticks, packed]);
  const seconds = await medians(5, {
    // With records of one size, `info` has nothing to do but unpack.
    ours: () => processSeconds(process.execPath, ...cliArguments('info', packed, TICKS_LAYOUT, '--unpack', tool)),
    theirs: () => writerSeconds('sh', '-c', `${tool} -dc < "$0" > "$1"`, packed, OUTPUT),
  });
  rmSync(packed);
  report({
    what: `Time to unpack the ticks, against ${tool} -d`,
    value: seconds.ours / seconds.theirs,
    atMost: 1.5,
    measured: `${duration(seconds.ours)} with start-up, and ${duration(seconds.theirs)}`,
  });
}
