/** Exports each table of a file that has rows to a file of its own in a folder. */
import { join } from 'node:path';
import { mergeDamage, type Damage } from '../decode/damage';
import type { Dataset } from '../decode/dataset';
import { RecordTable } from '../decode/record-table';
import type { Table } from '../decode/table';
import type { Job } from '../jobs/job';
import { findRows, TableRows } from '../jobs/table-rows';
import { fileNames } from './file-names';
import { makeFolder } from './many-files';
import { type AllOptions, checkOptions, type ExportOptions, type ExportResult } from './options';
import { openOutput, type Output } from './output';
import { exportTogether } from './together';
import { writeRows } from './write-rows';

export interface AllResult {
  tables: { name: string; path: string; rows: number }[];
  notes: string[];
  damage: Damage | null;
}

/** The file that each of the dataset's tables goes to, if it has rows. */
export function tablePaths({ tables }: Dataset, folder: string, format: ExportOptions['format']): Map<Table, string> {
  const names = fileNames(tables.map(({ name }) => name));
  return new Map(tables.map((table, i) => [table, join(folder, `${names[i]}.${format}`)]));
}

/** The job's table may be any of the dataset's. No file takes its name until all have been written. */
export async function exportAll(job: Job, folder: string, options: AllOptions): Promise<AllResult> {
  const { dataset } = job.table;
  const tables = dataset.tables.filter(({ columns }) => columns.length > 0);
  const paths = tablePaths(dataset, folder, options.format);
  const optionsFor = ({ columns }: Table): ExportOptions => ({
    ...options,
    columns: columns.map(({ index }) => index),
  });
  for (const table of tables.length > 0 ? tables : dataset.tables) checkOptions(table, optionsFor(table));
  makeFolder(folder);

  const outputs = new Map<Table, Output>();
  const open = async (table: Table): Promise<Output> => {
    const output = await openOutput({ path: paths.get(table) ?? '' }, table.source, job.signal);
    return outputs.set(table, output) && output;
  };
  const groups = groupsOf(tables, options);
  const results = new Map<Table, ExportResult>();
  try {
    for (const [number, group] of groups.entries()) {
      const progress = (fraction: number): void => job.progress((number + fraction) / groups.length);
      const [first] = group;
      if (first instanceof RecordTable && group.length > 1) {
        const written = await exportTogether({ ...job, progress }, group as RecordTable[], options, open);
        for (const [table, result] of written) results.set(table, result);
        continue;
      }
      await findRows({ ...job, progress: () => {} });
      if (first.count === 0) continue;
      const tableJob = { ...job, table: first, progress };
      results.set(first, await writeRows(tableJob, new TableRows(first), optionsFor(first), await open(first)));
    }
    await findRows(job);
    const damage = [...results.values()].reduce((all: Damage | null, result) => mergeDamage(all, result.damage), null);
    await options.beforeCommit?.(damage);
    for (const output of outputs.values()) await output.commit();
    const written = tables.filter((table) => results.has(table));
    return {
      tables: written.map((table) => ({ name: table.name, path: paths.get(table) ?? '', rows: table.count })),
      notes: written.flatMap((table) => results.get(table)?.notes.map((note) => `${table.name}: ${note}`) ?? []),
      damage,
    };
  } catch (error) {
    for (const output of outputs.values()) output.discard();
    throw error;
  }
}

/** Tables of the same records are written as text in one pass over them. Any other table is written by itself. */
function groupsOf(tables: Table[], { format }: AllOptions): Table[][] {
  const groups = new Map<unknown, Table[]>();
  for (const table of tables) {
    const key = table instanceof RecordTable && format !== 'parquet' ? table.stream : table;
    groups.set(key, [...(groups.get(key) ?? []), table]);
  }
  return [...groups.values()];
}
