import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { exportRows } from '../../../src-main/export';
import { inlineRunner } from '../../../src-main/jobs/job';
import { TableRows } from '../../../src-main/jobs/table-rows';
import { scratchFolder } from '../../support/scratch';

export const jobOn = (table) => ({ table, runner: inlineRunner, signal: new AbortController().signal, progress() {} });

/** Exports a whole table to a new file: all its columns as CSV, unless `options` says otherwise. */
export async function exported(table, options = {}) {
  const path = join(scratchFolder(), 'out');
  const columns = table.columns.map(({ index }) => index);
  const usual = { format: 'csv', columns, raw: false, guard: true, excel: false, delimiter: ',' };
  const result = await exportRows(jobOn(table), new TableRows(table), { ...usual, ...options }, { path });
  return { ...result, path, text: readFileSync(path, 'utf8') };
}

let duck;

/** The rows of a DuckDB query, each value as DuckDB's own text or null. */
export const duckRows = (query, ...values) => duckRowsIn('UTC', query, ...values);

/** The same, for a reader whose clock is set to another zone. */
export async function duckRowsIn(zone, query, ...values) {
  duck ??= await (await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })).connect();
  await duck.run(`set TimeZone = '${zone}'`);
  return (await duck.runAndReadAll(`select columns(*)::varchar from (${query})`, values)).getRows();
}
