/** Ten million ticks to Parquet, beside DuckDB writing the same table from its own memory with its default settings. */
import { rmSync, statSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { exportSeconds, OUTPUT } from './support/commands';
import { scratchPath, TICKS_LAYOUT, ticksFile } from './support/data';
import { duration, figure, report } from './support/report';
import { medians, secondsOf } from './support/timing';

const ticks = ticksFile();
const theirOutput = scratchPath('duckdb.parquet');
const ours = () => exportSeconds(ticks, TICKS_LAYOUT, '--format', 'parquet');

await ours();
const duck = await (await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })).connect();
await duck.run('create table ticks as from read_parquet($1)', [OUTPUT]);

function duckdb() {
  rmSync(theirOutput, { force: true });
  return secondsOf(() => duck.run(`copy ticks to '${theirOutput.replaceAll("'", "''")}' (format parquet)`));
}

const seconds = await medians(5, { ours, duckdb });
const [ourSize, theirSize] = [OUTPUT, theirOutput].map((path) => statSync(path).size);
for (const path of [OUTPUT, theirOutput]) rmSync(path);

report({
  what: 'Ticks to Parquet: time against DuckDB writing the table from memory',
  value: seconds.ours / seconds.duckdb,
  atMost: 1.5,
  measured: `${duration(seconds.ours)} against ${duration(seconds.duckdb)}`,
});
report({
  what: "Ticks to Parquet: size against DuckDB's file",
  value: ourSize / theirSize,
  atMost: 1,
  measured: `${figure(ourSize / 1e6)} MB against ${figure(theirSize / 1e6)} MB`,
});
