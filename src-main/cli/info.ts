import type { Ending } from '../decode/ending';
import { cellPreviews } from '../decode/preview';
import type { Table } from '../decode/table';
import type { TableRows } from '../jobs/table-rows';
import { grouped, plural } from '../layout/wording';
import { read, type Reading, type ReadingFlags } from './reading';
import { aligned, print } from './terminal';

export function infoCommand(file: string, flags: ReadingFlags & { json?: boolean }): Promise<void> {
  return read(file, flags, async (reading) => {
    const { table } = reading;
    // Finding records is one thread's work, so only a filter gains from more.
    const all = await reading.start(reading.filter ? undefined : 0);
    const records = await countRecords(reading, all);
    if (flags.strict) await reading.checkAll(all);
    const { ending, notes } = reading.conclude();
    const { leftover, unread } = ending as Ending; // Counting has found all the records.
    const info = {
      records,
      start: table.start,
      recordSize: table.plan.stride,
      leftover,
      columns: table.columns.map(({ name, type, offset }) => ({ name, type, offset })),
      total: table.count,
      size: table.source.size,
      unread,
      layout: table.layout.name ?? null,
      header: headerValues(table),
      notes,
    };
    if (flags.json) return print(`${JSON.stringify(info, null, 2)}\n`);

    const summary = [
      ...(info.layout === null ? [] : [['Layout', info.layout]]),
      ['Size', plural(info.size, 'byte')],
      ['Records', reading.filter ? `${grouped(records)} of ${grouped(info.total)}` : grouped(records)],
      ['Start', String(info.start)],
      ['Record size', info.recordSize === null ? 'varies' : plural(info.recordSize, 'byte')],
      ['Leftover', plural(leftover, 'byte')],
    ];
    const columns = info.columns.map(({ name, type, offset }) => [String(offset ?? ''), name, type]);
    const header = info.header.map(({ name, value }) => [name, value ?? '']);
    const parts = [aligned(summary), aligned([['offset', 'column', 'type'], ...columns], [0])];
    print([...parts, ...(header.length > 0 ? [aligned([['header', 'value'], ...header])] : [])].join('\n'));
  });
}

async function countRecords(reading: Reading, all: TableRows): Promise<number> {
  const { table, filter } = reading;
  if (!filter) return all.find(reading.job('Finding records')).then(() => table.count);
  reading.inBackground(all.find(reading.job()));
  return (await import('../query')).countMatches(reading.job('Filtering'), all, filter);
}

function headerValues({ header: { batch } }: Table): { name: string; value: string | null }[] {
  return batch.plan.columns.map((column) => ({ name: column.name, value: cellPreviews(batch, column)(0) }));
}
