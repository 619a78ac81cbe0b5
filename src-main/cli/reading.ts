/** A file that a command reads through a layout: its rows, its jobs, and what is left to say at the end. */
import { damageNotes, type Damage } from '../decode/damage';
import { openDataset, type Dataset } from '../decode/dataset';
import { endingOf, indexNotes, type Ending } from '../decode/ending';
import { RecordTable } from '../decode/record-table';
import type { Table } from '../decode/table';
import { findDamage } from '../jobs/damage-scan';
import { inlineRunner, type Job, type Runner } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import { findRows, TableRows } from '../jobs/table-rows';
import { BytegridError } from '../messages/errors';
import { grouped, quoted } from '../messages/wording';
import type { Source } from '../source/source';
import { firstRows } from './first-rows';
import type { GivenLayout, LayoutFlags } from './given-layout';
import { Input } from './input';
import { clearBar, progressBar } from './progress-bar';
import { Fatal, inSession, type Session, THREADS_FROM_BYTES } from './session';
import { note, withPlace } from './terminal';

export interface ReadingFlags extends LayoutFlags {
  table?: string;
  /** Whether the command is about all the tables, and so needs none to be chosen. */
  all?: boolean;
  where?: string;
  strict?: boolean;
}

interface Conclusion {
  /** How the records end. It is null unless all of them have been found. */
  ending: Ending | null;
  notes: string[];
  /** Whether the notes make the command fail. */
  failed: boolean;
}

const NOTED_TABLES = 8;

/** Work on the first rows of a packed file or a pipe, which need not wait until the rest is unpacked. */
export interface EarlyUse {
  /** How many rows the command needs. */
  rows: number;
  /** The table has at least that many, but not all. Gives whether the command is done. */
  use(table: Table): Promise<boolean>;
}

/** Calls `use`, and then stops whatever is still running. */
export async function read(
  path: string,
  flags: ReadingFlags,
  use: (reading: Reading) => Promise<void>,
  { early, session }: { early?: EarlyUse; session?: Session } = {},
): Promise<void> {
  if (!session) return inSession((own) => read(path, flags, use, { early, session: own }));
  const input = new Input(path);
  const choose = (dataset: Dataset): Table => chosenTable(dataset, flags);
  try {
    const given = await layoutOf(input, flags, session);
    const first = early && (await firstRows(input, given.layout, choose, early.rows));
    if (first) input.noteIfCompressed(first.source);
    if (first && (await early.use(first))) return;
    const source = await input.contents(given.layout.unpack);
    if (!first) input.noteIfCompressed(source);
    const reading = new Reading(choose(open(source, given)), flags, session);
    await use(reading).finally(() => reading.close());
    // Whoever wrote a layout knows its tables, but a file that opened by itself may hold more than was expected.
    if (flags.layout === undefined && flags.table === undefined && !flags.all) noteOtherTables(reading.table);
  } finally {
    input.close();
  }
}

/** What --layout names is read once, and a mistake in it would be the same for every file. */
async function layoutOf(input: Input, flags: ReadingFlags, session: Session): Promise<GivenLayout> {
  if (flags.layout === undefined) return input.layout(flags);
  try {
    return (session.layout ??= await input.layout(flags));
  } catch (error) {
    throw error instanceof BytegridError && (error.kind === 'layout' || error.kind === 'usage')
      ? new Fatal(error)
      : error;
  }
}

function chosenTable(dataset: Dataset, { table, all }: ReadingFlags): Table {
  if (all && table === undefined) return dataset.main ?? dataset.records ?? dataset.firstTable;
  try {
    return dataset.table(table);
  } catch (error) {
    if (table !== undefined || !(error instanceof BytegridError)) throw error;
    throw new BytegridError('usage', `${error.message} Name one with --table, or export them all with --all -o DIR.`);
  }
}

/** Names the tables with rows that the command passed over. Those that enclose the one that it read add little. */
function noteOtherTables(table: Table): void {
  const encloses = (other: Table, inner: Table | null): boolean =>
    inner instanceof RecordTable && (inner === other || encloses(other, inner.parent));
  const others = table.dataset.tables.filter(
    (other) => other.kind !== 'skipped' && other.count > 0 && !encloses(other, table),
  );
  if (others.length === 0) return;
  const more = others.length > NOTED_TABLES ? [`${grouped(others.length - NOTED_TABLES)} more`] : [];
  const names = [...others.slice(0, NOTED_TABLES).map(({ name }) => quoted(name)), ...more].join(', ');
  note(`This was the table ${quoted(table.name)}. The file also has ${names}. --table chooses another.`);
}

function open(source: Source, given: GivenLayout): Dataset {
  try {
    return openDataset(source, given.layout);
  } catch (error) {
    throw given.placed(error);
  }
}

export class Reading {
  readonly #controller = new AbortController();
  readonly #abort = (): void => this.#controller.abort();
  readonly filter: string | undefined;
  #runner: Runner = inlineRunner;
  #damage: Damage | null = null;
  readonly #background: Promise<unknown>[] = [];
  readonly #closers: { close(): void }[] = [];

  constructor(
    readonly table: Table,
    private readonly flags: ReadingFlags,
    private readonly session: Session,
  ) {
    session.controller.signal.throwIfAborted();
    session.controller.signal.addEventListener('abort', this.#abort);
    this.filter = flags.where?.trim() ? flags.where : undefined;
  }

  /** Checks the filter, gets ready to read about `bytes`, and gives all the rows, which are found in the background. */
  async start(bytes = this.table.source.size): Promise<TableRows> {
    if (this.filter) await this.#checkFilter(this.filter);
    if (bytes >= THREADS_FROM_BYTES) this.#runner = await this.session.threads();
    return new TableRows(this.table);
  }

  job(label?: string): Job {
    const progress = label ? progressBar(label) : () => {};
    return { table: this.table, runner: this.#runner, signal: this.#controller.signal, progress };
  }

  /** The rows that pass the filter. They are found in the background, and a failure shows to whoever waits for them. */
  async matching(all: TableRows, label?: string): Promise<Rows> {
    this.inBackground(all.find(this.job(this.filter ? undefined : label)));
    if (!this.filter) return all;
    const matches = this.closing(new (await import('../query')).Matches(this.filter));
    this.inBackground(matches.find(this.job(label), all));
    return matches;
  }

  /** Looks at every record, whichever rows the command reads, so that `conclude` knows of all that is wrong. */
  async checkAll(all: TableRows): Promise<void> {
    await this.findAll();
    await all.reach(Infinity);
    this.#damage = await findDamage(this.job('Checking'), all);
  }

  /** Waits until the rows of every table have been found. */
  findAll(label?: string): Promise<void> {
    return findRows(this.job(label));
  }

  inBackground(work: Promise<unknown>): void {
    this.#background.push(Promise.allSettled([work]));
  }

  closing<T extends { close(): void }>(resource: T): T {
    this.#closers.push(resource);
    return resource;
  }

  /** Throws if the file has changed. Otherwise prints what is wrong with it, as far as it has been read. */
  conclude(seen: Damage | null = null): Conclusion {
    const damage = (this.#damage ??= seen);
    this.table.source.origin?.assertUnchanged();
    clearBar();
    const { dataset } = this.table;
    const ending = dataset.complete ? endingOf(dataset) : null;
    const { flaw } = dataset.source;
    const notes = [...(flaw ? [flaw.note] : []), ...damageNotes(damage), ...(ending?.notes ?? indexNotes(dataset))];
    for (const text of notes) note(text);
    const isFaulty = ending?.verdict === 'faulty' || damage !== null || flaw !== undefined;
    const failed = [ending?.verdict, flaw?.verdict].includes('fatal') || (this.flags.strict === true && isFaulty);
    if (failed) process.exitCode = 1;
    return { ending, notes, failed };
  }

  async close(): Promise<void> {
    clearBar();
    this.#abort();
    this.session.controller.signal.removeEventListener('abort', this.#abort);
    await Promise.all(this.#background);
    for (const resource of this.#closers) resource.close();
  }

  async #checkFilter(filter: string): Promise<void> {
    try {
      (await import('../query')).checkFilter(this.table, filter);
    } catch (error) {
      throw withPlace(error, '--where', filter);
    }
  }
}
