/** The first rows of an input that is still being unpacked, for an export that may need no more than those. */
import { type Dataset, openDataset } from '../decode/dataset';
import type { Table } from '../decode/table';
import { inlineRunner, type Job } from '../jobs/job';
import { findRows } from '../jobs/table-rows';
import { BytegridError } from '../messages/errors';
import type { Layout } from '../layout/format';
import type { Source } from '../source/source';
import type { Input } from './input';

/** The sizes at which the contents are tried. Past the last, threads find rows sooner than these tries would. */
const TRIED_BYTES = [2 ** 22, 2 ** 24, 2 ** 26, 2 ** 28];

/**
 * The chosen table as soon as it has `count` rows that no later byte can change. Null if the input ends first, or if the
 * layout needs all of it.
 */
export async function firstRows(
  input: Input,
  layout: Layout,
  choose: (dataset: Dataset) => Table,
  count: number,
): Promise<Table | null> {
  const unpacking = await input.unpacking(layout.unpack);
  // A pointer may lead to bytes that are not there yet.
  if (!unpacking || JSON.stringify(layout).includes('"from":')) return null;
  for (const size of TRIED_BYTES) {
    await unpacking.reach(size);
    if (!unpacking.isRunning) return null;
    const table = await settledTable(input.closing(unpacking.snapshot()), layout, choose);
    if (!table || table.count >= count) return table;
  }
  return null;
}

export function inlineJob(table: Table): Job {
  return { table, runner: inlineRunner, signal: new AbortController().signal, progress: () => {} };
}

/**
 * Gives the table with only the rows that more bytes cannot change. As when a file grows, continuing from a dataset
 * takes back whatever depended on where its source ended.
 */
async function settledTable(
  source: Source,
  layout: Layout,
  choose: (dataset: Dataset) => Table,
): Promise<Table | null> {
  try {
    const scanned = choose(openDataset(source, layout));
    await findRows(inlineJob(scanned));
    const dataset = openDataset(source, layout);
    return dataset.continueFrom(scanned.dataset) && dataset.header.notes.length === 0 ? choose(dataset) : null;
  } catch (error) {
    // The header may not be whole yet. Any other mistake in the layout is reported, with its place, later.
    if (error instanceof BytegridError && error.kind !== 'usage') return null;
    throw error;
  }
}
