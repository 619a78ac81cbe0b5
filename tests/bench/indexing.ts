/** Finding small records of varying length, on one thread and inside the process, beside only reading the file. */
import { rmSync } from 'node:fs';
import { openTable } from '../../src-main/decode/dataset';
import { inlineRunner } from '../../src-main/jobs/job';
import { TableRows } from '../../src-main/jobs/table-rows';
import { validateLayout } from '../../src-main/layout/validate';
import { FileSource } from '../../src-main/source/file';
import { repeated } from './support/data';
import { readAll } from './support/indexing';
import { figure, report } from './support/report';
import { medians, secondsOf } from './support/timing';
import { PACKETS, STRINGS, VARINTS } from './support/workloads';

for (const { name, layout, file } of [PACKETS, STRINGS, VARINTS]) {
  const path = repeated(file(), 40);
  let [records, bytes] = [0, 0];
  const index = async () => {
    const source = FileSource.open(path);
    const table = openTable(source, validateLayout(layout));
    await new TableRows(table).find({
      table,
      runner: inlineRunner,
      signal: new AbortController().signal,
      progress() {},
    });
    source.close();
    [records, bytes] = [table.count, source.size];
  };
  const seconds = await medians(5, { index: () => secondsOf(index), read: () => secondsOf(() => readAll(path)) });
  rmSync(path);
  report({
    what: `Records indexed a second: ${name}`,
    value: records / seconds.index / 1e6,
    unit: 'million',
    atLeast: 20,
    measured: `${figure(bytes / records)} bytes each; ${figure(seconds.index / seconds.read)}× the time of reading the file`,
  });
}
