/** The summaries that a window has beside its file's own tables. */
import { damageNotes } from '../decode/damage';
import type { Dataset } from '../decode/dataset';
import type { Job } from '../jobs/job';
import { BytegridError } from '../messages/errors';
import { RECORDS } from '../layout/table-names';
import type { SummaryRequest, SummarySetup } from '../protocol';
import { checkFilter } from '../query';
import { Summariser, SummaryTable } from '../query/summary';
import { withMatches } from './with-matches';

export class Summaries {
  #setups: SummarySetup[] = [];
  /** For each dataset, the table of each setup, or null if the setup does not suit its layout. */
  readonly #tables = new WeakMap<Dataset, Map<SummarySetup, SummaryTable | null>>();

  get setups(): SummarySetup[] {
    return this.#setups;
  }

  /** Takes remembered summaries, even before there is a layout. */
  restore(setups: SummarySetup[]): void {
    this.#setups = setups;
  }

  /** A summary that does not suit the layout is left out until it does again. A table has no rows until it is filled. */
  tablesIn(dataset: Dataset): SummaryTable[] {
    const known = this.#tables.get(dataset);
    const tables = new Map(this.#setups.map((setup) => [setup, known?.get(setup) ?? tableOrNull(dataset, setup)]));
    this.#tables.set(dataset, tables);
    return [...tables.values()].filter((table) => table !== null);
  }

  /** Gives the new summary's name. Throws, and changes nothing, if it does not suit its table. */
  add(dataset: Dataset, { replaces, ...request }: SummaryRequest): string {
    const others = this.#setups.filter(({ name }) => name !== replaces);
    const taken = new Set([RECORDS, ...[...dataset.tables, ...others].map(({ name }) => name)]);
    const subject = request.table === RECORDS ? '' : `${request.table} `;
    const stem = subject + (request.keys.length > 0 ? `by ${request.keys.join(', ')}` : 'totals');
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem} ${number}`;
    const setup = { ...request, name };
    tableOf(dataset, setup);
    const isReplacing = others.length < this.#setups.length;
    this.#setups = isReplacing
      ? this.#setups.map((each) => (each.name === replaces ? setup : each))
      : [...others, setup];
    return name;
  }

  remove(name: string): void {
    this.#setups = this.#setups.filter((setup) => setup.name !== name);
  }
}

export function setupOf({
  name,
  base,
  grouping: { keys, every, aggregates, filter = '' },
}: SummaryTable): SummarySetup {
  return { name, table: base.name, filter, keys, every, aggregates };
}

/** Throws a usage error if the summary does not suit the dataset. */
export function tableOf(dataset: Dataset, { name, table, ...grouping }: SummarySetup): SummaryTable {
  const base = dataset.table(table);
  if (grouping.filter) checkFilter(base, grouping.filter);
  return new SummaryTable(base, grouping, name);
}

function tableOrNull(dataset: Dataset, setup: SummarySetup): SummaryTable | null {
  try {
    return dataset.tables.some(({ name }) => name === setup.name) ? null : tableOf(dataset, setup);
  } catch (error) {
    if (error instanceof BytegridError) return null;
    throw error;
  }
}

/** Works out a summary's rows from the rows of its base table that pass its filter, and finds those as it goes. */
export async function fillSummary(summary: SummaryTable, job: Omit<Job, 'table'>): Promise<void> {
  const { base, grouping } = summary;
  const summariser = new Summariser(grouping);
  await withMatches({ ...job, table: base }, grouping.filter ?? '', (rows) =>
    summariser.add({ ...job, table: base }, rows),
  );
  summary.fill(await summariser.finish({ ...job, table: base }));
  summary.notes = damageNotes(summariser.damage);
}
