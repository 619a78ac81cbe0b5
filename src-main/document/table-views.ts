/** The filter and sort of each of a file's tables, and the rows that they give. */
import { isDeepStrictEqual } from 'node:util';
import { keepsRowsOf, type Dataset } from '../decode/dataset';
import type { Table } from '../decode/table';
import { BytegridError, toFault } from '../messages/errors';
import { quoted } from '../messages/wording';
import type { Sort, SummaryRequest, TableChoice } from '../protocol';
import { checkFilter } from '../query';
import { SummaryTable } from '../query/summary';
import { Selection, type SelectionHost } from './selection';
import { Shared } from './shared';
import { fillSummary, Summaries } from './summaries';

export interface Choice {
  filter: string;
  sort: Sort | null;
}

export interface ViewsHost extends SelectionHost {
  /** The name of the table on show, whose rows are always kept. */
  shown(): string | null;
  notify(message: string): void;
}

const PLAIN: Choice = { filter: '', sort: null };
/** The rows of so many tables are kept, so that going back to one need not filter and sort it again. */
const MOST_KEPT = 16;

export class TableViews {
  /**
   * The dataset is null with no layout or no file, and when the file has changed so that the layout does not fit it.
   */
  dataset: Dataset | null = null;
  /**
   * The choices by table name, kept for tables that have no selection and for those that the layout lacks at the
   * moment.
   */
  readonly #choices = new Map<string, Choice>();
  /** The selections by table name, the least recently used first. */
  readonly #selections = new Map<string, Shared<Selection>>();

  readonly summaries = new Summaries();
  /** A summary of the file before it grew, which stays on show until its successor is worked out, and the way to stop that. */
  #outgrown: { table: SummaryTable; controller: AbortController } | null = null;

  constructor(private readonly host: ViewsHost) {}

  /** A dataset's own tables, and then the summaries of them. */
  tablesIn(dataset: Dataset): Table[] {
    return [...dataset.tables, ...this.summaries.tablesIn(dataset)];
  }

  /** Throws a usage error if there is no such table. */
  table(name: string): Table {
    if (this.#outgrown?.table.name === name) return this.#outgrown.table;
    const summaries = this.summaries.setups.some((setup) => setup.name === name)
      ? this.summaries.tablesIn(this.#dataset)
      : [];
    return summaries.find((table) => table.name === name) ?? this.#dataset.table(name);
  }

  /** Gives the name of the new summary, which starts with no filter or sort. */
  addSummary(request: SummaryRequest): string {
    const name = this.summaries.add(this.#dataset, request);
    for (const each of [request.replaces ?? name, name]) this.#forget(each);
    return name;
  }

  removeSummary(name: string): void {
    this.summaries.remove(name);
    this.#forget(name);
  }

  choiceOf(name: string): Choice {
    const { filter, sort } = this.#selections.get(name)?.value ?? this.#choices.get(name) ?? PLAIN;
    return { filter, sort };
  }

  /** Lists each table that has a filter or a sort, even one that the layout lacks at the moment. */
  get choices(): TableChoice[] {
    return [...new Set([...this.#choices.keys(), ...this.#selections.keys()])]
      .sort()
      .map((table) => ({ table, ...this.choiceOf(table) }))
      .filter(({ filter, sort }) => filter !== '' || sort !== null);
  }

  /** Restores these choices, and takes the filter and sort from every other table. */
  restoreAll(choices: TableChoice[]): void {
    const wanted = new Map(this.choices.map(({ table }) => [table, PLAIN]));
    for (const { table, filter, sort } of choices) wanted.set(table, { filter, sort });
    for (const [table, choice] of wanted)
      if (!isDeepStrictEqual(choice, this.choiceOf(table))) this.restore(table, choice);
  }

  /** The table's selection if it has one, without starting any work. */
  kept(name: string): Shared<Selection> | undefined {
    return this.#selections.get(name);
  }

  /** Any table's rows under its own filter and sort, which are found on first use. Hold it for as long as a job needs it. */
  selectionOf(name: string): Shared<Selection> {
    const table = this.table(name);
    const kept = this.#selections.get(name);
    if (!kept) return this.#start(table, this.#stillValid(table));
    if (kept.value.table !== table) kept.value.grow(table);
    this.#selections.delete(name);
    this.#selections.set(name, kept);
    return kept;
  }

  /** Throws, and changes nothing, if the filter or sort does not suit the table. */
  select(name: string, change: Partial<Choice>): void {
    const table = this.table(name);
    const choice = { ...this.choiceOf(name), ...change };
    if (choice.filter) checkFilter(table, choice.filter);
    if (choice.sort) table.column(choice.sort.column);
    this.#start(table, choice, this.#selections.get(name)?.value);
  }

  /** Takes a remembered choice, even before there is a layout. What does not suit the table is dropped when it is used. */
  restore(name: string, choice: Choice): void {
    const wasKept = this.#selections.has(name);
    this.#drop(name);
    this.#choices.set(name, choice);
    if (!wasKept) return;
    const selection = this.selectionOf(name);
    this.host.reordered(selection.value);
  }

  /**
   * Goes over to another dataset, or to none. The table that will be on show keeps what it has found where that still
   * holds, and the choice that it had under the name `was`.
   */
  replace(dataset: Dataset | null, shown?: { name: string; was: string }): void {
    const earlier = shown && this.#selections.get(shown.was)?.hold();
    this.#dropOutgrown();
    for (const name of [...this.#selections.keys()]) this.#drop(name);
    this.dataset = dataset;
    if (dataset && shown) {
      const choice = this.choiceOf(shown.was);
      this.#choices.delete(shown.was);
      this.#choices.set(shown.name, choice);
      const table = this.table(shown.name);
      this.#start(table, this.#stillValid(table), earlier?.value);
    }
    earlier?.release();
  }

  /** Goes on with a dataset that has continued from this one. A selection catches up when it is next asked for. */
  grow(dataset: Dataset): void {
    this.dataset = dataset;
    for (const [name, { value }] of [...this.#selections]) {
      const { table } = value;
      if (value.busy || value.stopped) this.#drop(name);
      else if (table instanceof SummaryTable && name === this.host.shown()) void this.#catchUp(table);
      else if (table instanceof SummaryTable || !keepsRowsOf(dataset.table(name), table)) this.#drop(name);
    }
  }

  /** Lets a table whose work was stopped start it again when it is next asked for. */
  dropIfStopped(name: string): void {
    if (this.#selections.get(name)?.value.stopped) this.#drop(name);
  }

  /** Forgets the dataset and every choice. */
  clear(): void {
    this.replace(null);
    this.#choices.clear();
    this.summaries.restore([]);
  }

  get #dataset(): Dataset {
    if (!this.dataset) throw new BytegridError('usage', 'The file has no layout yet.');
    return this.dataset;
  }

  /** Works a summary out again for the file as it is now, and shows that when it is ready. */
  async #catchUp(table: SummaryTable): Promise<void> {
    const { name } = table;
    if (this.#outgrown?.table === table) return;
    this.#dropOutgrown();
    const controller = new AbortController();
    const { signal } = controller;
    const next = this.table(name) as SummaryTable;
    const outgrown = (this.#outgrown = { table, controller });
    const { jobs, runner } = this.host;
    const job = { kind: 'summary', label: 'Summarising', controller, quiet: true } as const;
    const [{ status }] = await Promise.allSettled([
      jobs.track(job, (progress) => fillSummary(next, { runner, signal, progress })),
    ]);
    if (this.#outgrown !== outgrown) return;
    this.#outgrown = null;
    // The file may have grown again. After a failure, the new selection tries once more and tells why it cannot.
    const isBehind = status === 'fulfilled' && next.dataset !== this.dataset;
    if (isBehind) void this.#catchUp(next);
    this.restore(name, this.choiceOf(name));
  }

  #dropOutgrown(): void {
    const outgrown = this.#outgrown;
    this.#outgrown = null;
    outgrown?.controller.abort();
    if (outgrown) this.#drop(outgrown.table.name);
  }

  #forget(name: string): void {
    if (this.#outgrown?.table.name === name) this.#dropOutgrown();
    this.#drop(name);
    this.#choices.delete(name);
  }

  #start(table: Table, { filter, sort }: Choice, earlier?: Selection): Shared<Selection> {
    const selection = new Shared(new Selection(table, filter, sort, this.host, earlier));
    this.#drop(table.name);
    this.#selections.set(table.name, selection);
    const oldest = [...this.#selections.keys()].find((name) => name !== this.host.shown());
    if (this.#selections.size > MOST_KEPT && oldest !== undefined) this.#drop(oldest);
    return selection;
  }

  /** The table's choice stays. An export may still hold the selection that goes. */
  #drop(name: string): void {
    this.#choices.set(name, this.choiceOf(name));
    this.#selections.get(name)?.release();
    this.#selections.delete(name);
  }

  /** The table's choice, less what its columns no longer allow. */
  #stillValid(table: Table): Choice {
    const { filter, sort: wanted } = this.choiceOf(table.name);
    const sort = table.columns.some(({ name }) => name === wanted?.column) ? wanted : null;
    try {
      if (filter) checkFilter(table, filter);
      return { filter, sort };
    } catch (error) {
      this.host.notify(
        `The filter ${quoted(filter)} no longer fits the layout, so it is off. ${toFault(error).message}`,
      );
      return { filter: '', sort };
    }
  }
}
