/** Turns the flags --group-by, --every and --aggregate into a summary. */
import type { Table } from '../decode/table';
import { BytegridError } from '../messages/errors';
import { SummaryTable } from '../query/summary';
import { readColumnsFlag } from './choices';
import type { ExportFlags } from './export-flags';

export { Summariser } from '../query/summary';

/** The summary of a table that the flags ask for, as yet with no rows. */
export function summaryOf(table: Table, { groupBy, every, aggregate = 'count', raw }: ExportFlags): SummaryTable {
  const keys = groupBy === undefined ? [] : readColumnsFlag(table, groupBy, '--group-by');
  const aggregates = aggregate.match(/(?:`[^`]*`|\((?:`[^`]*`|[^)])*\)|[^,])+/g) ?? [];
  if (aggregates.length === 0) throw new BytegridError('usage', "--aggregate needs a list such as 'count,mean(x)'.");
  return new SummaryTable(table, {
    keys: keys.map((index) => table.columns[index].name),
    every: every ?? null,
    aggregates: aggregates.map((written) => written.trim()),
    raw,
  });
}
