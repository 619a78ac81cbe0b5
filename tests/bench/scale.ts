/** Time and private memory of an export at ten times the size, and the memory of a sort that has to spill. */
import { rmSync } from 'node:fs';
import { randomFrom, recordsFile, repeated, TICKS_LAYOUT, ticksFile } from './support/data';
import { duration, figure, report } from './support/report';
import { hasMemoryFigures, watchExport, watchExports } from './support/watched-export';

const files = [ticksFile(), repeated(ticksFile(), 10)];
const [small, large] = await watchExports(files.map((file) => [file, TICKS_LAYOUT]));
rmSync(files[1]);

report({
  what: 'Export of 3.2 GB against 320 MB: time',
  value: large.seconds / small.seconds,
  atMost: 10,
  measured: `${duration(large.seconds)} against ${duration(small.seconds)}`,
});
if (hasMemoryFigures) {
  report({
    what: 'Export of 3.2 GB against 320 MB: private memory',
    value: large.peak / small.peak,
    atMost: 1.2,
    measured: `${figure(large.peak)} MB against ${figure(small.peak)} MB`,
  });
  report({ what: 'Export of 3.2 GB: private memory', value: large.peak, unit: 'MB', atMost: 300 });

  const random = randomFrom(1);
  const floats = recordsFile('floats.bin', 200e6, (bytes, at) => bytes.writeFloatLE(random(), at) - at);
  const { peak, seconds } = await watchExport(floats, [['v', 'f32']], '--sort', 'v', '--rows', '0:10');
  rmSync(floats);
  const what = 'Sorting 200 million rows: private memory';
  report({ what, value: peak, unit: 'MB', atMost: 1000, measured: duration(seconds) });
}
