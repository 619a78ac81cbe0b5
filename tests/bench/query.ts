/** A filter, a sort and statistics of ten million ticks on two threads, beside numpy on a memory map of the same file. */
import { deepStrictEqual, ok } from 'node:assert';
import { setTimeout } from 'node:timers/promises';
import { run } from '../../scripts/setup/shell.mjs';
import { openTable } from '../../src-main/decode/dataset';
import { TableRows } from '../../src-main/jobs/table-rows';
import { validateLayout } from '../../src-main/layout/validate';
import { countMatches, sortRows, columnFigures } from '../../src-main/query';
import { rowAt } from '../../src-main/query/steps';
import { FileSource } from '../../src-main/source/file';
import { Pool } from '../../src-main/worker/pool';
import { TICKS_DTYPE, TICKS_LAYOUT, ticksFile, WORKER } from './support/data';
import { python } from './support/peers';
import { duration, report } from './support/report';
import { medians, secondsOf } from './support/timing';

const FILTER = 'price > 990 && side == 1';
const NUMERIC = ['time_ns', 'price', 'id', 'size', 'side', 'flags'];

const [path, interpreter] = [ticksFile(), await python('numpy')];
const source = FileSource.open(path);
const table = openTable(source, validateLayout(TICKS_LAYOUT));
source.close(); // Only the threads read it, and this would keep the map that they share.
const runner = new Pool(WORKER, { threads: 2 });
const job = { table, runner, signal: new AbortController().signal, progress: () => {} };
const all = new TableRows(table);

interface Contest {
  what: string;
  atMost: number;
  /** Both sides pass over one column just before, so that the file's pages are already mapped. */
  mapped?: boolean;
  ours: () => Promise<number[]>;
  /** Gives the same numbers, from the memory map `t`. */
  numpy: string;
}

/** Both sides are timed inside their processes, each on a new memory map. Our threads have run once before. */
async function contest({ what, atMost, mapped, ours, numpy }: Contest) {
  const script = `
import json, sys, time, numpy as np
t = np.memmap(sys.argv[1], np.dtype(${TICKS_DTYPE}), 'r')
${mapped ? "t['side'].max()" : ''}
start = time.perf_counter()
answer = ${numpy}
print(json.dumps([time.perf_counter() - start, [float(x) for x in answer]]))`;
  const answer = await ours();
  const seconds = await medians(7, {
    async ours() {
      if (!mapped) runner.closeTables();
      await (mapped ? countMatches(job, all, 'side > 255') : setTimeout(100));
      return secondsOf(ours);
    },
    async numpy() {
      const [elapsed, theirs] = JSON.parse(await run(interpreter, ['-c', script, path])) as [number, number[]];
      deepStrictEqual(answer.length, theirs.length);
      // numpy adds up an f32 column in f32.
      theirs.forEach((x, i) => ok(Math.abs(x - answer[i]) <= (Number.isInteger(x) && x < 2 ** 53 ? 0 : x / 1e4), what));
      return elapsed;
    },
  });
  const measured = `${duration(seconds.ours)} against ${duration(seconds.numpy)}`;
  report({ what: `${what}: time against numpy`, value: seconds.ours / seconds.numpy, atMost, measured });
}

for (const mapped of [false, true]) {
  await contest({
    what: `Counting the ticks with \`${FILTER}\`${mapped ? ', pages already mapped' : ''}`,
    mapped,
    atMost: 1.5,
    ours: async () => [await countMatches(job, all, FILTER)],
    numpy: `[np.count_nonzero((t['price'] > 990) & (t['side'] == 1))]`,
  });
}
await contest({
  what: 'Sorting the ticks by price',
  atMost: 0.5,
  async ours() {
    const sorted = await sortRows(job, all, { column: table.column('price').index, descending: false });
    const some = Array.from({ length: 100 }, (_, i) => rowAt(sorted, (i * sorted.count) / 100));
    sorted.close();
    return some;
  },
  numpy: `np.argsort(t['price'], kind='stable')[::len(t) // 100]`,
});
await contest({
  what: 'Statistics of all numeric columns of the ticks',
  atMost: 0.5,
  async ours() {
    const columns = NUMERIC.map((name) => table.column(name).index);
    const allFigures = await columnFigures(job, all, columns);
    return allFigures.flatMap(({ min, max, mean, stddev }) => [min, max, mean, stddev].map(Number));
  },
  numpy: `[x for c in (t[n] for n in ${JSON.stringify(NUMERIC)}) for x in (c.min(), c.max(), c.mean(), c.std(ddof=1))]`,
});

await runner.close();
