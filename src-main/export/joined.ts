/** Writes the rows of several tables, one after another, as one table. Only one of them need be open at a time. */
import { inlineRunner, type Job } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import { checkOptions, type ExportOptions, type ExportResult } from './options';
import { openOutput, type ExportTarget, type Output } from './output';
import type { ParquetFile } from './parquet';
import { noFindings } from './row-text';
import { dialectOf, exportText, textResult } from './text-export';
import { withTurns } from './write-rows';

/** One table's share of a joined export. All shares have columns of the same names, in the same order. */
export interface Share {
  job: Job;
  rows: Rows;
  columns: number[];
}

export class JoinedExport {
  /** Whether the output is a pipe that nobody reads any more. */
  readerGone = false;
  readonly #findings = noFindings();
  #started: { output: Output; job: Job; parquet: ParquetFile | null } | null = null;
  /** For each column, the Parquet types that hold its values in all the shares that were surveyed, best first. */
  #types: string[][] | null = null;
  #rows = 0;

  constructor(
    private readonly options: Omit<ExportOptions, 'columns'>,
    private readonly target: ExportTarget,
    /** That of the whole export, which outlasts each share's job. */
    private readonly signal: AbortSignal,
  ) {}

  /** Whether every share must be given to `survey` before any is given to `add`. */
  get needsSurvey(): boolean {
    return this.options.format === 'parquet';
  }

  /** Throws, and changes nothing, if a column can have no Parquet type in common with the shares before. */
  async survey({ job, rows, columns }: Share): Promise<void> {
    const { commonTypes } = await import('./parquet-survey');
    this.#types = await commonTypes(job, rows, { columns, raw: this.options.raw }, this.#types);
  }

  /** Gives the damage in the share's rows. After a failure, some of them may be out, and all that is left is to discard. */
  async add({ job, rows, columns }: Share): Promise<ExportResult['damage']> {
    const options = { ...this.options, columns, continues: this.#started !== null };
    checkOptions(job.table, options);
    const started = (this.#started ??= {
      output: await openOutput(this.target, job.table.source, this.signal),
      job,
      parquet: null,
    });
    this.#findings.damage = null;
    const written = await withTurns(job, started.output, async (turns) => {
      if (!this.#types) return exportText(job, rows, options, turns, this.#findings);
      const picks = (await import('./parquet-survey')).picksOf(job.table, options, this.#types);
      started.parquet ??= new (await import('./parquet')).ParquetFile(job.table, options, picks, turns);
      return started.parquet.add(job, rows, options, picks, turns);
    });
    this.#rows += written.rows;
    this.readerGone = written.readerGone;
    return written.damage;
  }

  /** Gives the notes on the whole. If no share was added, there is no output. */
  async commit(): Promise<string[]> {
    if (!this.#started) return [];
    const { output, job, parquet } = this.#started;
    // The first share's file is closed by now, so no thread can be asked to open it.
    const ending =
      parquet &&
      (await withTurns({ ...job, runner: inlineRunner, signal: this.signal }, output, (turns) =>
        parquet.finish(turns),
      ));
    await output.commit();
    return this.readerGone ? [] : (ending ?? textResult(this.#rows, this.#findings, dialectOf(this.options))).notes;
  }

  discard(): void {
    this.#started?.output.discard();
  }
}
