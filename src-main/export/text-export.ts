/** CSV and JSON Lines. Each task formats a slice of the rows, and writes it when the slice before is out. */
import { sliceLength } from '../decode/batch';
import type { RowSlice, Table } from '../decode/table';
import { mapSlices, type Job, type Task } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import { headerRow, JSON_LINES, type Dialect } from './dialect';
import { excelNotes, guardNotes } from './notes';
import { chosenColumns, type ColumnChoice, type ExportOptions, type ExportResult } from './options';
import { addFindings, noFindings, RowText, type Findings } from './row-text';
import { writeInTurn, type Turn, type Turns } from './turns';

/** Small enough that a slice's text is still in the processor's cache when it is written. */
const SLICE_TEXT_BYTES = 2 * 2 ** 20;

/** `findings` may be those of earlier rows of the same output. */
export async function exportText(
  job: Job,
  rows: Rows,
  options: ExportOptions,
  turns: Turns,
  findings = noFindings(),
): Promise<ExportResult> {
  const dialect = dialectOf(options);
  const style: TextStyle = { columns: options.columns, raw: options.raw, dialect };
  if (!dialect.json && !options.continues) {
    const names = chosenColumns(job.table, options).map(({ name }) => name);
    const header = headerRow(names, dialect);
    findings.guarded = header.guarded;
    turns.write(Buffer.from((dialect.excel ? '\ufeff' : '') + header.text));
  }

  const done = { rows: 0, bytes: 0 };
  const sliceRows = (): number => {
    const rowBytes = done.rows > 0 ? done.bytes / done.rows : 32 * style.columns.length;
    // With very many columns, a slice of few rows would spend its time in going from one column to the next.
    return Math.min(job.table.rowsIn(4 * SLICE_TEXT_BYTES), Math.max(64, Math.floor(SLICE_TEXT_BYTES / rowBytes)));
  };
  for await (const chunk of mapSlices(job, rows, (slice) => turns.run(textTask, { style, slice }), sliceRows)) {
    if (!chunk) break;
    done.rows += chunk.rows;
    done.bytes += chunk.bytes;
    addFindings(findings, chunk.findings);
  }
  return textResult(done.rows, findings, dialect);
}

export function textResult(rows: number, findings: Findings, dialect: Dialect): ExportResult {
  const { guarded, damage, longNumbers, longTexts } = findings;
  const notes = [...guardNotes(guarded), ...(dialect.excel ? excelNotes(rows, longNumbers, longTexts) : [])];
  return { rows, notes, damage };
}

export function dialectOf({ format, delimiter, decimal, guard, excel }: Omit<ExportOptions, 'columns'>): Dialect {
  if (format === 'jsonl') return JSON_LINES;
  return { json: false, delimiter, lineEnd: excel ? '\r\n' : '\n', guard, excel, decimalComma: decimal === ',' };
}

export interface TextStyle extends ColumnChoice {
  dialect: Dialect;
}

/** Gives null if the export stopped before the slice was out. */
export const textTask: Task<
  { style: TextStyle; slice: RowSlice; turn: Turn },
  { rows: number; bytes: number; findings: Findings } | null
> = {
  name: 'export-text',
  run(table, { style, slice, turn }) {
    const findings = noFindings();
    const bytes = writeInTurn(turn, rowTextFor(table, style).pieces(slice, findings));
    return bytes === null ? null : { rows: sliceLength(slice), bytes, findings };
  },
};

const lastUsed = new WeakMap<Table, { key: string; rowText: RowText }>();

/** Setting one up costs more than a slice does, so a thread keeps the last. */
export function rowTextFor(table: Table, style: TextStyle): RowText {
  const key = JSON.stringify(style);
  let last = lastUsed.get(table);
  if (last?.key !== key) {
    last = { key, rowText: new RowText(table, chosenColumns(table, style), style.dialect) };
    lastUsed.set(table, last);
  }
  return last.rowText;
}
