/** Making, changing and removing summaries. */
import type { ColumnInfo, SummarySetup } from '../../src-main/protocol';
import { commands } from '../state/commands';
import { doc } from '../state/document.svelte';
import { focusData } from '../state/focus';
import { attempt } from '../state/notices.svelte';

/** The summary that the dialog is about to change, which takes it from here as it opens. */
let toChange: SummarySetup | undefined;

export function takeSummaryToChange(): SummarySetup | undefined {
  const setup = toChange;
  toChange = undefined;
  return setup;
}

/** Opens the dialog for the table on show. A summary is changed from the table that it is made of. */
export async function summarise(): Promise<void> {
  toChange = doc.shown?.summary;
  if (toChange) await doc.showTable(toChange.table);
  commands.raise('summary-dialog');
}

export async function removeSummary(name: string): Promise<void> {
  await attempt('removeSummary', { name });
  focusData();
}

export const FUNCTIONS = {
  mean: 'Mean',
  sum: 'Sum',
  min: 'Minimum',
  max: 'Maximum',
  stddev: 'Standard deviation',
  first: 'First',
  last: 'Last',
  count: 'Count',
} as const;

export type AggregateFunction = keyof typeof FUNCTIONS;

export function suits(aggregate: AggregateFunction, { kind }: ColumnInfo): boolean {
  if (aggregate !== 'sum' && aggregate !== 'mean' && aggregate !== 'stddev') return true;
  return kind === 'number' || kind === 'bool' || (kind === 'time' && aggregate !== 'sum');
}

export function describeSummary({ table, filter, keys, every }: SummarySetup): string {
  const stepped = keys.map((key, index) => (index === 0 && every !== null ? `${key} in steps of ${every}` : key));
  return `Summary of ${table}${keys.length > 0 ? ` by ${stepped.join(', ')}` : ''}${filter && `, where ${filter}`}`;
}
