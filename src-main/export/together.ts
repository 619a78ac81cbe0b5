/** Writes several tables of the same records as text in one pass. Each task takes a slice of the records. */
import { interleavedBatches } from '../decode/interleaved';
import type { RecordTable } from '../decode/record-table';
import type { RowRange, Table } from '../decode/table';
import { mapSlices, type Job, type Task } from '../jobs/job';
import { TableRows } from '../jobs/table-rows';
import { headerRow, type Dialect } from './dialect';
import { KernelMemory } from './kernel-memory';
import type { AllOptions, ExportResult } from './options';
import type { Output } from './output';
import { addFindings, noFindings, RowText, type Findings } from './row-text';
import { dialectOf, textResult } from './text-export';
import { passTurn, Turns, writeWhenDue, type Turn } from './turns';

/** About how much of the file a task covers, and the text that it holds back before it waits for its turn. */
const SLICE_BYTES = 4 * 2 ** 20;
const HELD_BYTES = 16 * 2 ** 20;

interface Target {
  table: string;
  fd: number;
  name: string;
}

/** `open` is called for each table once it has rows. The result has only those. */
export async function exportTogether(
  job: Job,
  tables: RecordTable[],
  options: AllOptions,
  open: (table: Table) => Promise<Output>,
): Promise<Map<Table, ExportResult>> {
  const records = tables[0].root;
  const controller = new AbortController();
  const recordsJob = { ...job, table: records, signal: AbortSignal.any([job.signal, controller.signal]) };
  const rows = new TableRows(records);
  const finding = Promise.allSettled([rows.find({ ...recordsJob, progress: () => {} })]);
  const turns = new Turns(recordsJob, { fd: -1, name: '' });
  const style = { raw: options.raw, dialect: dialectOf(options) };
  const targets = new Map<RecordTable, Target>();
  const findings = new Map(tables.map(({ name }) => [name, noFindings()]));

  const openNew = async (): Promise<void> => {
    for (const table of tables) {
      if (table.count === 0 || targets.has(table)) continue;
      const { fd, name } = await open(table);
      targets.set(table, { table: table.name, fd, name });
    }
  };
  // Each slice waits for the opening before it, so the tasks still start in order.
  let opening = Promise.resolve();
  const work = async (slice: unknown): ReturnType<typeof turns.run<TogetherArgs, TogetherResult>> => {
    await (opening = opening.then(openNew));
    return turns.run(togetherTask, { ...style, targets: [...targets.values()], records: slice as RowRange });
  };
  const sliceRows = (): number => {
    const cells = tables.reduce((sum, { count, columns }) => sum + count * columns.length, 0);
    return Math.max(1, Math.min(records.rowsIn(SLICE_BYTES), Math.floor((SLICE_BYTES / 4 / cells) * records.count)));
  };
  try {
    for await (const found of mapSlices(recordsJob, rows, work, sliceRows)) {
      if (!found) break;
      for (const [name, more] of found) addFindings(findings.get(name) as Findings, more);
    }
    await turns.flush();
  } finally {
    controller.abort();
    await Promise.all([turns.stop(), finding]);
  }
  const resultOf = (table: Table): ExportResult =>
    textResult(table.count, findings.get(table.name) as Findings, style.dialect);
  return new Map([...targets.keys()].map((table) => [table, resultOf(table)]));
}

interface TogetherArgs {
  raw: boolean;
  dialect: Dialect;
  targets: Target[];
  records: RowRange;
}

/** The findings by table, or null if the export stopped before the slice was written. */
type TogetherResult = Map<string, Findings> | null;

/** What a thread keeps from one slice to the next. The tables share one kernel, as a process can have only so many. */
const kept = new WeakMap<Table, { key: string; memory: KernelMemory; texts: Map<Table, RowText>; held: Buffer }>();

export const togetherTask: Task<TogetherArgs & { turn: Turn }, TogetherResult> = {
  name: 'export-together',
  run(records, { raw, dialect, targets, records: range, turn }) {
    const key = JSON.stringify([raw, dialect]);
    let state = kept.get(records);
    if (state?.key !== key) {
      kept.set(
        records,
        (state = { key, memory: new KernelMemory(), texts: new Map(), held: Buffer.allocUnsafeSlow(HELD_BYTES) }),
      );
    }
    const { memory, texts, held } = state;
    const targetOf = new Map(targets.map((target) => [records.dataset.table(target.table) as RecordTable, target]));
    const findings = new Map<string, Findings>();
    const pieces: { target: Target; bytes: Uint8Array }[] = [];
    let heldBytes = 0;

    const flush = (): boolean => {
      heldBytes = 0;
      return pieces.splice(0).every(({ target, bytes }) => writeWhenDue({ ...turn, ...target }, bytes));
    };
    const write = (target: Target, bytes: Uint8Array): boolean => {
      if (heldBytes + bytes.length > HELD_BYTES) return pieces.push({ target, bytes }) > 0 && flush();
      held.set(bytes, heldBytes);
      return pieces.push({ target, bytes: held.subarray(heldBytes, (heldBytes += bytes.length)) }) > 0;
    };
    const isWhole = interleavedBatches([...targetOf.keys()], range, (table, batch) => {
      const target = targetOf.get(table) as Target;
      const found = findings.get(table.name) ?? noFindings();
      const text =
        texts.get(table) ??
        new RowText(
          table,
          table.columns.map((column) => (raw ? column.raw : column)),
          dialect,
          memory,
        );
      findings.set(table.name, found);
      texts.set(table, text);
      if (batch.row(0) === 0 && !dialect.json) {
        const header = headerRow(
          table.columns.map(({ name }) => name),
          dialect,
        );
        found.guarded += header.guarded;
        if (!write(target, Buffer.from((dialect.excel ? '\ufeff' : '') + header.text))) return false;
      }
      return write(target, text.linesOf(batch, found));
    });
    return isWhole && flush() && passTurn(turn) ? findings : null;
  },
};
