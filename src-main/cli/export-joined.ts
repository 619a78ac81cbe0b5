/** Exports the rows of many files as one table, with a first column `file`, or the summary of that table. */
import { isatty } from 'node:tty';
import { isDeepStrictEqual } from 'node:util';
import { damageNotes, type Damage } from '../decode/damage';
import type { Table } from '../decode/table';
import { TableWithFile } from '../decode/table-with-file';
import { exportRows, isStream, type ExportTarget } from '../export';
import { JoinedExport, type Share } from '../export/joined';
import { refuseTarget } from '../export/output';
import type { Job } from '../jobs/job';
import { rowsBetween, type Rows } from '../jobs/rows';
import { TableRows } from '../jobs/table-rows';
import { BytegridError, toFault } from '../messages/errors';
import { quoted } from '../messages/wording';
import { sortRows } from '../query';
import { Summariser, type SummaryTable } from '../query/summary';
import { aboutFile } from '../source/file-errors';
import { readColumnsFlag, readRowsFlag, readSortFlag } from './choices';
import { asksForSummary, styleOf, type ExportFlags, type Style } from './export-flags';
import type { FileList } from './file-list';
import { inlineJob } from './first-rows';
import { read } from './reading';
import { Fatal, type Session } from './session';
import { summaryOf } from './summary';
import { note } from './terminal';

interface Joining {
  files: FileList;
  target: ExportTarget;
  style: Style;
  flags: ExportFlags;
  session: Session;
}

/**
 * Exports several files as one table, to standard output if there is no `path`. If no file can be read, nothing is
 * written.
 */
export function exportJoined(
  files: FileList,
  path: string | undefined,
  flags: ExportFlags,
  session: Session,
): Promise<void> {
  const joining = {
    files,
    target: path === undefined ? { fd: 1 } : { path },
    style: styleOf(flags, path),
    flags,
    session,
  };
  if (path !== undefined && !isStream(path)) session.cleanUpOnSignals();
  if (asksForSummary(flags)) return joinSummary(joining);
  if (flags.sort === undefined) return joinRows(joining);
  const advice = 'Sort each by itself with -o DIR/, or sort their summary with --group-by.';
  throw new BytegridError('usage', `--sort cannot mix the rows of several files. ${advice}`);
}

async function joinRows(joining: Joining): Promise<void> {
  const { flags, style, target, session } = joining;
  const { from, to } = readRowsFlag(flags.rows);
  const output = new JoinedExport(style, target, session.controller.signal);
  let first: { file: string; names: string[] } | undefined;

  const eachShare = (use: (share: Share) => Promise<void>, quiet: boolean): Promise<void> => {
    let before = 0;
    return eachTable(joining, quiet, async (table, job, rows) => {
      const chosen = readColumnsFlag(table, flags.columns);
      const names = (chosen.includes(0) ? chosen : [0, ...chosen]).map((index) => table.columns[index].name);
      first ??= { file: table.file, names };
      refuseOtherColumns(names, first);
      const columns = first.names.map((name) => table.column(name).index);
      await use({ job, rows: rowsBetween(rows, Math.max(0, from - before), Math.max(0, to - before)), columns });
      before += rows.count;
      return before >= to || output.readerGone;
    });
  };
  try {
    if (output.needsSurvey) await eachShare((share) => output.survey(share), true);
    await eachShare((share) => pastRecall(share.job.table, () => output.add(share)), false);
    (await output.commit()).forEach(note);
  } catch (error) {
    output.discard();
    throw error;
  }
}

async function joinSummary(joining: Joining): Promise<void> {
  const { flags, style, target, session } = joining;
  const { from, to } = readRowsFlag(flags.rows);
  let first: { file: string; summary: SummaryTable; summariser: Summariser } | undefined;
  await eachTable(joining, false, async (table, job, rows) => {
    const summary = summaryOf(table, flags);
    readColumnsFlag(summary, flags.columns);
    if (flags.sort !== undefined) readSortFlag(summary, flags.sort);
    const {
      file,
      summariser,
      summary: model,
    } = (first ??= { file: table.file, summary, summariser: new Summariser(summary.grouping) });
    refuseOtherTypes(summary, model, file);
    summariser.damage = null;
    await pastRecall(table, () => summariser.add(job, rows).then(() => summariser.damage));
  });
  if (!first) return;

  // The first file is closed by now, so no thread can be asked to open it.
  const { summary, summariser } = first;
  const { signal } = session.controller;
  summary.fill(await summariser.finish({ ...inlineJob(summary.base), signal }));
  const job = { ...inlineJob(summary), signal };
  const all = new TableRows(summary);
  const sorted = flags.sort === undefined ? null : await sortRows(job, all, readSortFlag(summary, flags.sort));
  try {
    const options = { ...style, columns: readColumnsFlag(summary, flags.columns) };
    (await exportRows(job, rowsBetween(sorted ?? all, from, to), options, target)).notes.forEach(note);
  } finally {
    sorted?.close();
  }
}

/**
 * Gives `use` each file's matching rows once all are found, so that a file which fails has put none in the result.
 * It stops once `use` gives true.
 */
function eachTable(
  { files, flags, target, session }: Joining,
  quiet: boolean,
  use: (table: TableWithFile, job: Job, rows: Rows) => Promise<unknown>,
): Promise<void> {
  let firstRow = 0;
  return files.each(async (file) => {
    let outcome: unknown;
    await read(
      file,
      flags,
      async (reading) => {
        try {
          refuseTarget(target, reading.table.source);
        } catch (error) {
          throw new Fatal(error);
        }
        const all = await reading.start();
        const rows = await reading.matching(all, reading.filter ? 'Filtering' : 'Finding records');
        await reading.findAll();
        await rows.reach(Infinity);
        if (flags.strict) await reading.checkAll(all);
        const { failed, notes } = reading.conclude();
        if (failed) throw new BytegridError('data', [...(quiet ? notes : []), 'Its rows are left out.'].join(' '));
        const table = new TableWithFile(reading.table, file, firstRow);
        firstRow += table.count;
        // A bar would get in among rows that go to the same terminal.
        outcome = await use(
          table,
          { ...reading.job('fd' in target && isatty(1) ? undefined : 'Exporting'), table },
          rows,
        );
      },
      { session },
    );
    return outcome;
  }, quiet);
}

/** Runs work that puts a file's rows in the result. They cannot be taken out again, so its failure ends the command. */
async function pastRecall(table: Table, work: () => Promise<Damage | null>): Promise<void> {
  try {
    damageNotes(await work()).forEach(note);
    table.source.origin?.assertUnchanged();
  } catch (error) {
    const { kind, message } = toFault(error);
    throw new Fatal(table instanceof TableWithFile ? new BytegridError(kind, aboutFile(table.file, message)) : error);
  }
}

function refuseOtherColumns(names: string[], first: { file: string; names: string[] }): void {
  const own = new Set(names);
  const wanted = new Set(first.names);
  const missing = first.names.find((name) => !own.has(name));
  const extra = names.find((name) => !wanted.has(name));
  if (missing === undefined && extra === undefined) return;
  const difference = missing === undefined ? `has a column ${quoted(extra ?? '')}` : `has no column ${quoted(missing)}`;
  throw new BytegridError('data', `It ${difference}, unlike "${first.file}", so its rows are left out.`);
}

/** Groups are merged by their stored values, which must therefore mean the same in every file. */
function refuseOtherTypes(summary: SummaryTable, first: SummaryTable, file: string): void {
  const meaningIn = ({ base }: SummaryTable, name: string): unknown => {
    const column = base.columns.find((candidate) => candidate.name === name);
    const { storage, integer, show } = (first.grouping.raw ? column?.raw : column) ?? {};
    return { storage, signed: integer?.signed, show };
  };
  const used = [...first.columnsRead, ...summary.columnsRead];
  const name = used.find((each) => !isDeepStrictEqual(meaningIn(summary, each), meaningIn(first, each)));
  if (name === undefined) return;
  throw new BytegridError(
    'data',
    `Its column ${quoted(name)} has another type or scale than in "${file}", so its rows are left out.`,
  );
}
