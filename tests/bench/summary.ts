/** Ten million ticks summarised by symbol, beside DuckDB on its own table in memory. Each has two threads, which are warm. */
import { deepStrictEqual, ok } from 'node:assert';
import { rmSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { openTable } from '../../src-main/decode/dataset';
import { TableRows } from '../../src-main/jobs/table-rows';
import { validateLayout } from '../../src-main/layout/validate';
import { Summariser, SummaryTable } from '../../src-main/query/summary';
import { FileSource } from '../../src-main/source/file';
import { Pool } from '../../src-main/worker/pool';
import { readSlice } from '../support/read';
import { exportSeconds, OUTPUT } from './support/commands';
import { TICKS_LAYOUT, ticksFile, WORKER } from './support/data';
import { duration, report } from './support/report';
import { medians, secondsOf } from './support/timing';

const aggregates = ['count(*)', 'max(price)', 'mean(price)', 'sum(size)'];

const ticks = ticksFile();
await exportSeconds(ticks, TICKS_LAYOUT, '--format', 'parquet');
const duck = await (
  await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false', threads: '2' })
).connect();
await duck.run('create table ticks as from read_parquet($1)', [OUTPUT]);
rmSync(OUTPUT);

const table = openTable(FileSource.open(ticks), validateLayout(TICKS_LAYOUT));
const runner = new Pool(WORKER, { threads: 2 });
const job = { table, runner, signal: new AbortController().signal, progress: () => {} };

async function ours() {
  const summary = new SummaryTable(table, { keys: ['symbol'], every: null, aggregates });
  const summariser = new Summariser(summary.grouping);
  await summariser.add(job, new TableRows(table));
  summary.fill(await summariser.finish(job));
  return readSlice(summary, { first: 0, count: summary.count }).rows as string[][];
}

async function duckdb() {
  return (
    await duck.runAndReadAll(`select symbol, ${aggregates} from ticks group by symbol order by symbol`)
  ).getRows();
}

const ourRows = await ours();
const theirRows = await duckdb();
deepStrictEqual(
  ourRows.map((row) => row.slice(0, 3)),
  theirRows.map((row) => row.slice(0, 3).map(String)),
);
ok(ourRows.every((row, r) => [3, 4].every((c) => Math.abs(Number(row[c]) / Number(theirRows[r][c]) - 1) < 1e-9)));

const seconds = await medians(7, { ours: () => secondsOf(ours), duckdb: () => secondsOf(duckdb) });
await runner.close();
report({
  what: 'A summary of the ticks by symbol: time against DuckDB on its own table in memory',
  value: seconds.ours / seconds.duckdb,
  atMost: 1.5,
  measured: `${duration(seconds.ours)} against ${duration(seconds.duckdb)}`,
});
