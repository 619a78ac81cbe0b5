/** Parquet, one row group for each slice. It is loaded on first use, as it brings hyparquet-writer with it. */
import { isatty } from 'node:tty';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { mergeDamage } from '../decode/damage';
import type { RowSlice, Table } from '../decode/table';
import { mapSlices, type Job } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import type { Column } from '../layout/column';
import { BytegridError } from '../messages/errors';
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

/** Wraps a job so that its progress goes from `from` to `to`. */
function partOf(job: Job, from: number, to: number): Job {
  const { table, runner, signal } = job;
  return { table, runner, signal, progress: (fraction) => job.progress(from + fraction * (to - from)) };
}

export async function exportParquet(job: Job, rows: Rows, options: ColumnChoice, turns: Turns): Promise<ExportResult> {
  if (isatty(turns.output.fd)) throw new BytegridError('usage', 'Parquet is not text. Send it to a file or a pipe.');
  const surveyed = chosenColumns(job.table, options).some((column) => parquetTypes(column)[0].doubt) ? SURVEY_SHARE : 0;
  const picks = await chooseTypes(partOf(job, 0, surveyed), rows, options);
  const file = new ParquetFile(job.table, options, picks, turns);
  const { damage } = await file.add(partOf(job, surveyed, 1), rows, options, picks, turns);
  return { ...(await file.finish(turns)), damage };
}

/** A file that is being written. `picks` give each column's type, as a place among its `parquetTypes`. */
export class ParquetFile {
  readonly #writer = new ByteWriter();
  readonly #file: ParquetWriter;
  readonly #columns: Column[];
  readonly #invalid: number[];
  readonly #magicLength: number;
  #written: bigint;

  constructor(table: Table, choice: ColumnChoice, picks: number[], turns: Turns) {
    const columns = chosenColumns(table, choice);
    // Every column is optional, as in the files that DuckDB, pandas and Spark write themselves.
    const elements = columns.map((column, c) => ({
      name: column.name,
      repetition_type: 'OPTIONAL' as const,
      ...parquetTypes(column)[picks[c]].element,
    }));
    const schema = [{ name: 'schema', num_children: columns.length }, ...elements];
    this.#file = new ParquetWriter({ writer: this.#writer, schema, createdBy: 'bytegrid' });
    this.#columns = columns;
    this.#invalid = columns.map(() => 0);
    this.#magicLength = this.#writer.offset;
    this.#written = BigInt(this.#magicLength);
    turns.write(this.#writer.getBytes().slice());
  }

  /** The job's table may be another than the first, if the picks give its columns the same types. */
  async add(
    job: Job,
    rows: Rows,
    { columns, raw }: ColumnChoice,
    picks: number[],
    turns: Turns,
  ): Promise<ExportResult> {
    const result: ExportResult = { rows: 0, notes: [], damage: null };
    const choice = { columns, raw };
    const encode = (slice: RowSlice): Promise<WrittenGroup> => turns.run(rowGroupTask, { choice, picks, slice });
    const groupRows = (): number => Math.min(GROUP_ROWS, job.table.rowsIn(GROUP_BYTES));
    for await (const part of mapSlices(job, rows, encode, groupRows)) {
      if (part.length === null) break;
      for (const { meta_data: chunk } of part.group.columns) {
        if (chunk) chunk.data_page_offset += this.#written;
        if (chunk?.dictionary_page_offset !== undefined) chunk.dictionary_page_offset += this.#written;
      }
      this.#written += BigInt(part.length);
      this.#file.row_groups.push(part.group);
      this.#file.num_rows += part.group.num_rows;
      result.rows += Number(part.group.num_rows);
      result.damage = mergeDamage(result.damage, part.damage);
      part.invalid.forEach((count, i) => (this.#invalid[i] += count));
    }
    return result;
  }

  /** Writes the footer. */
  async finish(turns: Turns): Promise<ExportResult> {
    await this.#file.finish();
    turns.write(this.#writer.getBytes().slice(this.#magicLength));
    return { rows: Number(this.#file.num_rows), notes: invalidNotes(this.#columns, this.#invalid), damage: null };
  }
}
