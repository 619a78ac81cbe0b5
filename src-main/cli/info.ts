import type { Ending } from '../decode/ending';
import { cellPreviews } from '../decode/preview';
import { RecordTable } from '../decode/record-table';
import type { TableRows } from '../jobs/table-rows';
import { grouped, plural } from '../messages/wording';
import { read, type Reading, type ReadingFlags } from './reading';
import { aligned, print } from './terminal';

export function infoCommand(file: string, flags: ReadingFlags & { json?: boolean }): Promise<void> {
  return read(file, { ...flags, all: !flags.where?.trim() }, async (reading) => {
    const { table } = reading;
    const { dataset } = table;
    const stream = (table instanceof RecordTable ? table : dataset.records)?.stream;
    // Finding records is one thread's work, so only a filter gains from more.
    const all = await reading.start(reading.filter ? undefined : 0);
    const records = await countRecords(reading, all);
    if (flags.strict) await reading.checkAll(all);
    const { ending, notes } = reading.conclude();
    const { leftover, unread } = ending as Ending; // Counting has found all the records.
    const info = {
      records,
      start: stream?.start ?? 0,
      recordSize: stream?.plan.stride ?? null,
      leftover,
      columns: table.columns.map(({ name, type, offset }) => ({ name, type, offset })),
      total: table.count,
      size: table.source.size,
      unread,
      layout: dataset.layout.name ?? null,
      header: dataset.header.values.map(({ batch, column }) => ({
        name: column.name,
        value: cellPreviews(batch, column)(0),
      })),
      notes,
      table: table.name,
      tables: dataset.tables.map(({ name, count }) => ({ name, rows: count })),
    };
    if (flags.json) return print(`${JSON.stringify(info, null, 2)}\n`);

    const summary = [
      ...(info.layout === null ? [] : [['Layout', info.layout]]),
      ['Size', plural(info.size, 'byte')],
      ...(dataset.tables.length > 1 ? [['Table', table.name]] : []),
      ['Records', reading.filter ? `${grouped(records)} of ${grouped(info.total)}` : grouped(records)],
      ['Start', String(info.start)],
      ['Record size', info.recordSize === null ? 'varies' : plural(info.recordSize, 'byte')],
      ['Leftover', plural(leftover, 'byte')],
    ];
    const columns = info.columns.map(({ name, type, offset }) => [String(offset ?? ''), name, type]);
    const header = info.header.map(({ name, value }) => [name, value ?? '']);
    const tables = info.tables.map(({ name, rows }) => [grouped(rows), name]);
    const parts = [
      aligned(summary),
      ...(tables.length > 1 ? [aligned([['rows', 'table'], ...tables], [0])] : []),
      aligned([['offset', 'column', 'type'], ...columns], [0]),
    ];
    print([...parts, ...(header.length > 0 ? [aligned([['header', 'value'], ...header])] : [])].join('\n'));
  });
}

async function countRecords(reading: Reading, all: TableRows): Promise<number> {
  const { table, filter } = reading;
  if (!filter) return all.find(reading.job('Finding records')).then(() => table.count);
  reading.inBackground(all.find(reading.job()));
  const matches = await (await import('../query')).countMatches(reading.job('Filtering'), all, filter);
  await reading.findAll();
  return matches;
}
