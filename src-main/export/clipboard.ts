/** Cells as tab-separated text, which spreadsheets paste. */
import type { RowSlice } from '../decode/table';
import { mapSlices, type Job, type Task } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import { BytegridError } from '../messages/errors';
import { headerRow, type Dialect } from './dialect';
import { chosenColumns } from './options';
import { noFindings } from './row-text';
import { rowTextFor } from './text-export';

/** More than this stalls the programs at both ends of the clipboard. */
const MOST_MEGABYTES = 64;
const MOST_BYTES = MOST_MEGABYTES * 1e6;

const DIALECT: Dialect = { json: false, delimiter: '\t', lineEnd: '\n', guard: true, excel: false };

/** No line break follows the last row, so that one cell pastes as just its text. */
export async function cellsText(
  job: Job,
  rows: Rows,
  { columns, header }: { columns: number[]; header: boolean },
): Promise<{ text: string; rows: number; guarded: number }> {
  const names = chosenColumns(job.table, { columns, raw: false }).map(({ name }) => name);
  // Each cell takes at least a tab.
  if (rows.count * columns.length > MOST_BYTES) throw tooMuch();
  let { text, guarded } = header ? headerRow(names, DIALECT) : { text: '', guarded: 0 };
  let bytes = 0;
  const work = (slice: RowSlice): Promise<Part> => job.runner.run(job.table, clipboardTask, { columns, slice });
  for await (const part of mapSlices(job, rows, work, () => job.table.rowsIn(2 ** 20))) {
    bytes += part.bytes;
    if (bytes > MOST_BYTES) throw tooMuch();
    text += part.text;
    guarded += part.guarded;
  }
  const isOneEmptyCell = text === '""\n';
  return { text: isOneEmptyCell ? '' : text.slice(0, -1), rows: rows.count, guarded };
}

interface Part {
  text: string;
  bytes: number;
  guarded: number;
}

export const clipboardTask: Task<{ columns: number[]; slice: RowSlice }, Part> = {
  name: 'export-clipboard',
  run(table, { columns, slice }) {
    const findings = noFindings();
    let text = '';
    let bytes = 0;
    for (const piece of rowTextFor(table, { columns, raw: false, dialect: DIALECT }).pieces(slice, findings)) {
      bytes += piece.length;
      if (bytes > MOST_BYTES) throw tooMuch();
      text += piece.toString();
    }
    return { text, bytes, guarded: findings.guarded };
  },
};

function tooMuch(): BytegridError {
  return new BytegridError(
    'usage',
    `That is too much to copy: the limit is ${MOST_MEGABYTES} MB of text. Select fewer cells, or export them.`,
  );
}
