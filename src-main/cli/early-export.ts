import { type Damage, damageNotes } from '../decode/damage';
import { indexNotes } from '../decode/ending';
import type { Table } from '../decode/table';
import { type ExportOptions, exportRows, type ExportTarget } from '../export';
import { rowsBetween } from '../jobs/rows';
import { TableRows } from '../jobs/table-rows';
import { readColumnsFlag } from './choices';
import { inlineJob } from './first-rows';
import type { EarlyUse, ReadingFlags } from './reading';
import { note } from './terminal';

type Style = Omit<ExportOptions, 'columns'>;
type Flags = ReadingFlags & { columns?: string; sort?: string };

/** An early export has no threads and no progress bar, so one that must be whole is kept short. */
const MOST_ROWS_AT_ONCE = 100_000;

/**
 * Writes the first rows of a packed file or a pipe while the rest is unpacked. That is the whole export with `--rows 0:10`,
 * or when the reader leaves, as `head` does. Otherwise the rest follows from `nextRow`.
 */
export class EarlyExport implements EarlyUse {
  nextRow: number;
  /** What was wrong with the rows that have been written. */
  damage: Damage | null = null;

  private constructor(
    readonly rows: number,
    private readonly flags: Flags,
    private readonly style: Style,
    private readonly range: { from: number; to: number },
    private readonly target: ExportTarget,
  ) {
    this.nextRow = range.from;
  }

  /** Prepares an early export, or gives undefined for one that needs every row before it can start. */
  static of(
    flags: Flags,
    style: Style,
    range: { from: number; to: number },
    target: ExportTarget,
  ): EarlyExport | undefined {
    if (flags.where !== undefined || flags.sort !== undefined || flags.strict) return undefined;
    // Only a stream of text can be written in two parts, and the notes for Excel are about the whole.
    const canContinue = 'fd' in target && style.format !== 'parquet' && !style.excel;
    if (!canContinue && range.to - range.from > MOST_ROWS_AT_ONCE) return undefined;
    return new EarlyExport(canContinue ? range.from + 1 : range.to, flags, style, range, target);
  }

  async use(table: Table): Promise<boolean> {
    const { from, to } = this.range;
    let hasReader = false;
    const beforeCommit = (): void => {
      table.source.origin?.assertUnchanged();
      hasReader = true;
    };
    const options = { ...this.style, columns: readColumnsFlag(table, this.flags.columns), beforeCommit };
    this.nextRow = Math.min(to, table.count);
    const rows = rowsBetween(new TableRows(table), from, this.nextRow);
    const { notes, damage } = await exportRows(inlineJob(table), rows, options, this.target);
    if (!hasReader) return true;
    notes.forEach(note);
    this.damage = damage;
    if (this.nextRow < to) return false;
    [...damageNotes(damage), ...indexNotes(table.dataset)].forEach(note);
    return true;
  }
}
