/** Ten million ticks to CSV, beside the other ways to do it, and beside writing as many bytes with no work at all. */
import { closeSync, openSync, readFileSync, rmSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/setup/shell.mjs';
import { exportSeconds, OUTPUT, writerSeconds } from './support/commands';
import { TICKS, TICKS_DTYPE, TICKS_LAYOUT, ticksFile } from './support/data';
import { bespoke, polars, python } from './support/peers';
import { duration, figure, report } from './support/report';
import { medians, secondsOf } from './support/timing';

const [ticks, fewTicks] = [ticksFile(), ticksFile(TICKS / 10)];
const [cpp, polarsScript, pandasPython] = [await bespoke(), await polars(), await python('numpy', 'pandas')];

await exportSeconds(ticks, TICKS_LAYOUT);
const csv = readFileSync(OUTPUT);
await writerSeconds(cpp, ticks, OUTPUT);
// Its floats have the same digits, but it puts an exponent on small ones sooner.
if (Math.abs(statSync(OUTPUT).size - csv.length) > 1000) throw new Error('The converters do not write the same table.');

function writeSeconds() {
  rmSync(OUTPUT);
  return secondsOf(() => {
    const fd = openSync(OUTPUT, 'w');
    for (let at = 0; at < csv.length;) at += writeSync(fd, csv, at, Math.min(2 ** 21, csv.length - at));
    closeSync(fd);
  });
}

const seconds = await medians(5, {
  ours: () => exportSeconds(ticks, TICKS_LAYOUT),
  cpp: () => writerSeconds(cpp, ticks, OUTPUT),
  polars: () => writerSeconds(process.execPath, polarsScript, ticks, OUTPUT),
  write: writeSeconds,
});
const few = await medians(1, {
  ours: () => exportSeconds(fewTicks, TICKS_LAYOUT),
  pandas: () =>
    writerSeconds(pandasPython, join(root, 'tests/bench/peers/with_pandas.py'), fewTicks, OUTPUT, TICKS_DTYPE),
});
rmSync(OUTPUT);

const faster = (peer: string, theirs: number, ours: number, atLeast?: number) =>
  report({
    what: `Ticks to CSV: speed against ${peer}`,
    value: theirs / ours,
    atLeast,
    measured: `${duration(ours)} against ${duration(theirs)}`,
  });
faster('the C++ converter', seconds.cpp, seconds.ours, 1.7);
faster('polars', seconds.polars, seconds.ours, 2.5);
faster('numpy with pandas, a million rows', few.pandas, few.ours);
report({
  what: 'Ticks to CSV: time against only writing the bytes',
  value: seconds.ours / seconds.write,
  measured: `${figure(csv.length / 1e6)} MB written in ${duration(seconds.write)}`,
});
