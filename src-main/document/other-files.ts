/** Exports files that are not open, in the way that the window shows the one that is. */
import { basename } from 'node:path';
import { damageNotes } from '../decode/damage';
import { openDataset, type Dataset } from '../decode/dataset';
import { endingOf } from '../decode/ending';
import type { Table } from '../decode/table';
import { TableWithFile } from '../decode/table-with-file';
import { exportAll, exportRows, tablePaths } from '../export';
import { JoinedExport, type Share } from '../export/joined';
import { inputGuard } from '../export/many-files';
import { refuseTarget } from '../export/output';
import { recognise } from '../formats/recognise';
import { abortable, type Job } from '../jobs/job';
import { findRows } from '../jobs/table-rows';
import { BytegridError, toFault } from '../messages/errors';
import type { Layout, Packing } from '../layout/format';
import { validateLayout } from '../layout/validate';
import type { ExportManner, FilesExported, Sort, SummarySetup } from '../protocol';
import { checkFilter, sortRows } from '../query';
import { FileSource } from '../source/file';
import { aboutFile } from '../source/file-errors';
import { contentsName, packingOf } from '../source/packed/signatures';
import type { Source } from '../source/source';
import { packedSource, Unpacking } from '../source/unpacking';
import { fillSummary, tableOf } from './summaries';
import { withMatches } from './with-matches';

/** What is done with each file. */
export interface Treatment {
  /** Null for a known format, whose every file gives its own layout. */
  layout: Layout | null;
  unpack: Packing | undefined;
  table: string | SummarySetup;
  filter: string;
  sort: Sort | null;
  columns: string[];
  manner: ExportManner;
}

export class OtherFiles {
  readonly #result: FilesExported = { files: 0, rows: 0, failures: [], notes: [] };
  readonly #failed = new Set<string>();
  readonly #checkTarget: ReturnType<typeof inputGuard>;
  /** Set while a file's rows go into a joined table, from which they cannot be taken out again. */
  #isPastRecall = false;

  /** No result may take the place of any of `paths`, or of the file that is open. */
  constructor(
    private readonly job: Omit<Job, 'table'>,
    private readonly paths: string[],
    private readonly treatment: Treatment,
    openPath: string,
  ) {
    this.#checkTarget = inputGuard([...paths, openPath]);
  }

  /** Writes each file's table to the path at the same index. */
  async toFiles(targets: string[]): Promise<FilesExported> {
    await this.#each(async (dataset, path, index, work) => {
      const target = { path: targets[index] };
      this.#checkTarget(target);
      const { filter, sort, manner, columns: names } = this.treatment;
      const job = { ...work, table: await this.#tableIn(dataset, work) };
      const columns = names.map((name) => job.table.column(name).index);
      const by = sort && { column: job.table.column(sort.column).index, descending: sort.descending };
      await withMatches(job, filter, async (matches) => {
        const sorted = by && (await sortRows(job, matches, by));
        const beforeCommit = (): Promise<void> => this.#conclude(job, path);
        const written = exportRows(job, sorted ?? matches, { ...manner, columns, beforeCommit }, target);
        const { rows, notes, damage } = await written.finally(() => sorted?.close());
        this.#count(path, rows, [...notes, ...damageNotes(damage)]);
      });
    });
    return this.#result;
  }

  /** Writes all of each file's tables to the folder at the same index. */
  async toFolders(folders: string[]): Promise<FilesExported> {
    const { manner } = this.treatment;
    await this.#each(async (dataset, path, index, work) => {
      for (const each of tablePaths(dataset, folders[index], manner.format).values()) this.#checkTarget({ path: each });
      const job = { ...work, table: dataset.firstTable };
      const beforeCommit = (): Promise<void> => this.#conclude(job, path);
      const { tables, notes, damage } = await exportAll(job, folders[index], { ...manner, beforeCommit });
      const rows = tables.reduce((sum, table) => sum + table.rows, 0);
      this.#count(path, rows, [...notes, ...damageNotes(damage)]);
    });
    return this.#result;
  }

  /** Writes one table, with a first column `file` and the rows in file order. A summary is one for each file. */
  async joined(target: string): Promise<FilesExported> {
    const { filter, manner, columns: names } = this.treatment;
    this.#checkTarget({ path: target });
    const output = new JoinedExport(manner, { path: target }, this.job.signal);
    const eachShare = (use: (share: Share, path: string) => Promise<void>): Promise<void> =>
      this.#each(async (dataset, path, _index, work) => {
        this.#isPastRecall = true;
        refuseTarget({ path: target }, dataset.source);
        this.#isPastRecall = false;
        const base = await this.#tableIn(dataset, work);
        const table = new TableWithFile(base, basename(path), 0);
        const columns = [0, ...names.map((name) => base.column(name).index + 1)];
        await withMatches({ ...work, table: base }, filter, async (rows) => {
          await this.#conclude({ ...work, table: base }, path);
          await rows.reach(Infinity);
          await use({ job: { ...work, table }, rows, columns }, path);
        });
      });
    try {
      if (output.needsSurvey) await eachShare((share) => output.survey(share));
      this.#result.notes = [];
      await eachShare(async (share, path) => {
        this.#isPastRecall = true;
        const damage = await output.add(share);
        share.job.table.source.origin?.assertUnchanged();
        this.#isPastRecall = false;
        this.#count(path, share.rows.count, damageNotes(damage));
      });
      this.#result.notes.unshift(...(await output.commit()));
    } catch (error) {
      output.discard();
      throw error;
    }
    return this.#result;
  }

  /** A file that fails is noted, and does not stop the rest. */
  async #each(
    use: (dataset: Dataset, path: string, index: number, job: Omit<Job, 'table'>) => Promise<void>,
  ): Promise<void> {
    const { job, paths } = this;
    for (const [index, path] of paths.entries()) {
      if (this.#failed.has(path)) continue;
      const progress = (fraction: number): void => job.progress((index + fraction) / paths.length);
      const closers: { close(): void }[] = [];
      try {
        await use(await this.#open(path, closers), path, index, { ...job, progress });
      } catch (error) {
        job.signal.throwIfAborted();
        const { kind, message } = toFault(error);
        const failure = aboutFile(basename(path), message.replaceAll(`"${path}"`, `"${basename(path)}"`));
        if (this.#isPastRecall) throw new BytegridError(kind, failure);
        this.#failed.add(path);
        this.#result.failures.push(failure);
      } finally {
        for (const resource of closers.reverse()) resource.close();
      }
    }
  }

  async #open(path: string, closers: { close(): void }[]): Promise<Dataset> {
    const { layout, unpack } = this.treatment;
    const file = FileSource.open(path);
    closers.push(file);
    const kind = unpack === 'auto' ? packingOf(file) : unpack;
    let source: Source = file;
    if (kind) {
      const unpacking = new Unpacking(packedSource(basename(path), file), kind);
      closers.push(unpacking);
      await abortable(unpacking.reach(Infinity), this.job.signal);
      const contents = unpacking.snapshot();
      closers.push(contents);
      source = contents;
    }
    if (layout) return openDataset(source, layout);
    const known = await recognise(source, basename(kind ? contentsName(path) : path));
    if (!known) throw new BytegridError('data', 'It is of no format that Bytegrid knows.');
    return openDataset(source, validateLayout(known.layout));
  }

  /** Throws unless the filter suits the table. */
  async #tableIn(dataset: Dataset, job: Omit<Job, 'table'>): Promise<Table> {
    const { table: wanted, filter } = this.treatment;
    const summary = typeof wanted === 'string' ? null : tableOf(dataset, wanted);
    const table = summary ?? dataset.table(wanted as string);
    if (filter) checkFilter(table, filter);
    if (summary) await fillSummary(summary, job);
    return table;
  }

  /** Notes what is wrong with a file, and throws if that makes its rows useless. */
  async #conclude(job: Job, path: string): Promise<void> {
    await findRows({ ...job, progress: () => {} });
    const { dataset, source } = job.table;
    source.origin?.assertUnchanged();
    const ending = endingOf(dataset);
    const notes = [...(source.flaw ? [source.flaw.note] : []), ...ending.notes];
    if ([ending.verdict, source.flaw?.verdict].includes('fatal')) throw new BytegridError('data', notes.join(' '));
    this.#note(path, notes);
  }

  #count(path: string, rows: number, notes: string[]): void {
    this.#result.files++;
    this.#result.rows += rows;
    this.#note(path, notes);
  }

  #note(path: string, notes: string[]): void {
    this.#result.notes.push(...notes.map((note) => aboutFile(basename(path), note)));
  }
}
