/** A file that a command reads through a layout: its rows, its jobs, and what is left to say at the end. */
import { join } from 'node:path';
import { damageNote, type Damage } from '../decode/damage';
import { endingOf, type Ending } from '../decode/ending';
import { openTable, type Table } from '../decode/table';
import { findDamage } from '../jobs/damage-scan';
import { inlineRunner, type Job, type Runner } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import { TableRows } from '../jobs/table-rows';
import type { LayoutFlags } from './given-layout';
import { Input } from './input';
import { clearBar, progressBar } from './progress-bar';
import { note, withPlace } from './terminal';

export interface ReadingFlags extends LayoutFlags {
  where?: string;
  strict?: boolean;
}

interface Conclusion {
  /** Null unless all records have been found. */
  ending: Ending | null;
  notes: string[];
  /** Whether the notes make the command fail. */
  failed: boolean;
}

/** Below this, starting threads takes longer than they would save. */
const THREADS_FROM_BYTES = 2 * 2 ** 20;

/** Calls `use`, and then stops whatever is still running. */
export async function read(path: string, flags: ReadingFlags, use: (reading: Reading) => Promise<void>): Promise<void> {
  const input = new Input(path);
  try {
    const reading = new Reading(await open(input, flags), flags);
    await use(reading).finally(() => reading.close());
  } finally {
    input.close();
  }
}

async function open(input: Input, flags: ReadingFlags): Promise<Table> {
  const given = await input.layout(flags);
  const source = await input.contents(given.layout.unpack);
  input.noteIfCompressed(source);
  try {
    return openTable(source, given.layout);
  } catch (error) {
    throw given.placed(error);
  }
}

export class Reading {
  readonly controller = new AbortController();
  readonly filter: string | undefined;
  #runner: Runner & { close?(): Promise<void> } = inlineRunner;
  #damage: Damage | null = null;
  readonly #background: Promise<unknown>[] = [];
  readonly #closers: { close(): void }[] = [];

  constructor(
    readonly table: Table,
    private readonly flags: ReadingFlags,
  ) {
    this.filter = flags.where?.trim() ? flags.where : undefined;
  }

  /** Checks the filter, gets ready to read about `bytes`, and gives all the rows, which are found in the background. */
  async start(bytes = this.table.end - this.table.start): Promise<TableRows> {
    if (this.filter) await this.#checkFilter(this.filter);
    if (bytes >= THREADS_FROM_BYTES) {
      const pool = new (await import('../worker/pool')).Pool(join(import.meta.dirname, 'worker.cjs'));
      pool.warm();
      this.#runner = pool;
    }
    return new TableRows(this.table);
  }

  job(label?: string): Job {
    const progress = label ? progressBar(label) : () => {};
    return { table: this.table, runner: this.#runner, signal: this.controller.signal, progress };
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
    await all.reach(Infinity);
    this.#damage = await findDamage(this.job('Checking'), all);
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
    const ending = this.table.index.complete ? endingOf(this.table) : null;
    const { flaw } = this.table.source;
    const notes = [...(flaw ? [flaw.note] : []), ...(damage ? [damageNote(damage)] : []), ...(ending?.notes ?? [])];
    for (const text of notes) note(text);
    const isFaulty = ending?.verdict === 'faulty' || damage !== null || flaw !== undefined;
    const failed = [ending?.verdict, flaw?.verdict].includes('fatal') || (this.flags.strict === true && isFaulty);
    if (failed) process.exitCode = 1;
    return { ending, notes, failed };
  }

  async close(): Promise<void> {
    clearBar();
    this.controller.abort();
    await Promise.all(this.#background);
    for (const resource of this.#closers) resource.close();
    await this.#runner.close?.();
  }

  async #checkFilter(filter: string): Promise<void> {
    try {
      (await import('../query')).checkFilter(this.table, filter);
    } catch (error) {
      throw withPlace(error, '--where', filter);
    }
  }
}
