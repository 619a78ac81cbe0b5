/** Parquet, one row group for each slice. It is loaded on first use, as it brings hyparquet-writer with it. */
import { isatty } from 'node:tty';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { mergeDamage, type Damage } from '../decode/damage';
import type { RowSlice } from '../decode/table';
import { mapSlices, type Job } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import { BytegridError } from '../layout/errors';
import { invalidNotes } from './notes';
import { chosenColumns, type ColumnChoice, type ExportResult } from './options';
import { parquetTypes } from './parquet-columns';
import { rowGroupTask, type WrittenGroup } from './parquet-group';
import { chooseTypes } from './parquet-survey';
import type { Turns } from './turns';

/** A group's values are all in memory at once, and the footer describes every column of every group. */
const GROUP_ROWS = 122_880;
const GROUP_BYTES = 8 * 2 ** 20;
/** About how much of an export's time goes on choosing its types, if that needs the rows. */
const SURVEY_SHARE = 0.25;

/** The same job, with its progress going from `from` to `to`. */
function partOf(job: Job, from: number, to: number): Job {
  const { table, runner, signal } = job;
  return { table, runner, signal, progress: (fraction) => job.progress(from + fraction * (to - from)) };
}

export async function exportParquet(job: Job, rows: Rows, options: ColumnChoice, turns: Turns): Promise<ExportResult> {
  if (isatty(turns.output.fd)) throw new BytegridError('usage', 'Parquet is not text. Send it to a file or a pipe.');
  const choice = { columns: options.columns, raw: options.raw };
  const columns = chosenColumns(job.table, choice);
  const types = columns.map(parquetTypes);
  const surveyed = types.some((candidates) => candidates.length > 1) ? SURVEY_SHARE : 0;
  const picks = await chooseTypes(partOf(job, 0, surveyed), rows, choice);
  // Every column is optional, as in the files that DuckDB, pandas and Spark write themselves.
  const elements = columns.map(({ name }, c) => ({
    name,
    repetition_type: 'OPTIONAL' as const,
    ...types[c][picks[c]].element,
  }));
  const writer = new ByteWriter();
  const schema = [{ name: 'schema', num_children: columns.length }, ...elements];
  const file = new ParquetWriter({ writer, schema, createdBy: 'bytegrid' });
  const magicLength = writer.offset;
  turns.write(writer.getBytes().slice());

  const invalid = columns.map(() => 0);
  let damage: Damage | null = null;
  let written = BigInt(magicLength);
  const encode = (slice: RowSlice): Promise<WrittenGroup> => turns.run(rowGroupTask, { choice, picks, slice });
  const groupRows = (): number => Math.min(GROUP_ROWS, job.table.rowsIn(GROUP_BYTES));
  for await (const part of mapSlices(partOf(job, surveyed, 1), rows, encode, groupRows)) {
    if (part.length === null) break;
    for (const { meta_data: chunk } of part.group.columns) {
      if (chunk) chunk.data_page_offset += written;
      if (chunk?.dictionary_page_offset !== undefined) chunk.dictionary_page_offset += written;
    }
    written += BigInt(part.length);
    file.row_groups.push(part.group);
    file.num_rows += part.group.num_rows;
    damage = mergeDamage(damage, part.damage);
    part.invalid.forEach((count, i) => (invalid[i] += count));
  }
  await file.finish();
  turns.write(writer.getBytes().slice(magicLength));
  return { rows: Number(file.num_rows), notes: invalidNotes(columns, invalid), damage };
}
