/** Finding all of a file's rows on one thread and inside the process, and only reading the file, to compare. */
import { closeSync, openSync, readSync } from 'node:fs';
import { openDataset } from '../../../src-main/decode/dataset';
import { inlineRunner } from '../../../src-main/jobs/job';
import { findRows } from '../../../src-main/jobs/table-rows';
import { validateLayout } from '../../../src-main/layout/validate';
import type { Source } from '../../../src-main/source/source';

export function readAll(path: string) {
  const fd = openSync(path, 'r');
  const buffer = Buffer.alloc(2 ** 18);
  while (readSync(fd, buffer) > 0);
  closeSync(fd);
}

export async function indexAll(source: Source, layout: unknown) {
  const dataset = openDataset(source, validateLayout(layout));
  const job = { table: dataset.firstTable, runner: inlineRunner, signal: new AbortController().signal, progress() {} };
  await findRows(job, () => {});
  return dataset;
}
