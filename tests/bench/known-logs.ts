/** Indexing logs of known formats, with every checksum tested, on one thread and beside only reading the file. */
import { rmSync } from 'node:fs';
import { recognise } from '../../src-main/formats/recognise';
import { FileSource } from '../../src-main/source/file';
import { indexAll, readAll } from './support/indexing';
import { dataflashLog, ubxLog, ulogLog } from './support/known-logs';
import { duration, figure, report } from './support/report';
import { medians, secondsOf } from './support/timing';

for (const [name, write] of Object.entries({ DataFlash: dataflashLog, ULog: ulogLog, 'u-blox': ubxLog })) {
  const { path, table, rows } = write();
  const source = FileSource.open(path);
  const open = async () => (await recognise(source, 'log'))!.layout;
  const layout = await open();
  const index = async () => {
    const dataset = await indexAll(source, layout);
    const skipped = dataset.tables.find((each) => each.name === 'skipped')?.count;
    if (dataset.table(table).count !== rows || skipped) throw new Error('The log was not read whole.');
  };
  const seconds = await medians(3, {
    index: () => secondsOf(index),
    read: () => secondsOf(() => readAll(path)),
    open: () => secondsOf(open),
  });
  source.close();
  rmSync(path);
  report({
    what: `Indexing a ${name} log of ${figure(source.size / 1e6)} MB`,
    value: source.size / seconds.index / 1e6,
    unit: 'MB/s',
    atLeast: 300,
    measured: `${figure(seconds.index / seconds.read)}× the time of reading the file; its kinds found in ${duration(seconds.open)}`,
  });
}
