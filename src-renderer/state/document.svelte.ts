import { tick } from 'svelte';
import type { JobInfo, Opened, Panes, Shape, Status, TableEntry, Vocabulary } from '../../src-main/protocol';
import { listen } from '../bridge';
import { colourIn } from '../field-colour';
import { commands } from './commands';
import { attempt, notices } from './notices.svelte';

const NO_FILE: Status = {
  epoch: -1,
  file: null,
  tables: [],
  records: 0,
  positions: 0,
  complete: true,
  filter: '',
  sort: null,
  notes: [],
  jobs: [],
};

/**
 * The window's copy of what the main process pushes. `status` is replaced many times a second during a job, so an
 * effect should read one of the derived values, which change only when their own value does.
 */
class OpenDocument {
  shape = $state.raw<Shape>({ layout: null, tables: [], shown: null, table: null });
  status = $state.raw(NO_FILE);
  opened = $state.raw<Opened | null>(null);
  vocabulary = $state.raw<Vocabulary>({
    types: [],
    filterFunctions: [],
    encodings: [],
    times: [],
    fieldOptions: [],
    layoutKeys: [],
    crcs: [],
  });
  platform = $state('');
  /** How often another table has come on show. A table that an edit has only renamed is not another. */
  switches = $state(0);

  readonly layout = $derived(this.shape.layout);
  readonly tables = $derived(this.shape.tables);
  readonly tableName = $derived(this.shape.shown);
  readonly shown = $derived(this.tables.find(({ name }) => name === this.tableName));
  /** What a row of the table on show is called. */
  readonly rowNoun = $derived(this.shown?.kind === 'records' ? 'record' : 'row');
  readonly table = $derived(this.shape.table);
  readonly columns = $derived(this.table?.columns ?? []);
  readonly epoch = $derived(this.status.epoch);
  readonly hasFile = $derived(this.status.file !== null);
  readonly size = $derived(this.status.file?.size ?? 0);
  readonly records = $derived(this.status.records);
  readonly positions = $derived(this.status.positions);
  readonly complete = $derived(this.status.complete);
  /** The filter's text, which "Filter to this value" also changes from outside the filter bar. */
  readonly filter = $derived(this.status.filter);

  job(kind: JobInfo['kind']): JobInfo | undefined {
    return this.status.jobs.find((job) => job.kind === kind);
  }

  /** Resolves once the window has the table. */
  async showTable(name: string): Promise<void> {
    if (name !== this.tableName) await attempt('showTable', { name });
    await tick();
  }

  /** The part of the layout that a table's fields lie in. Null stands for the header's own values. */
  sectionOf(table: string | null): TableEntry['section'] {
    return this.tables.find(({ name }) => name === table)?.section ?? 'header';
  }

  /** The colour of a column's field, in the table on show unless another is named. */
  colourOf(field: number[], table = this.tableName): string {
    const kind = this.tables.find(({ name }) => name === table)?.kind;
    if (kind === 'skipped') return 'var(--skipped)';
    // A summary's columns are no fields, so they share one colour.
    if (kind === 'summary') return 'var(--accent-text)';
    return colourIn(this.layout?.[this.sectionOf(table)], field);
  }

  /** Starts listening, and gives the remembered panes. */
  async connect(): Promise<Partial<Panes> | null> {
    // A shape waits for its status, so that columns and counts never disagree.
    let shape = this.shape;
    listen('shape', (next) => (shape = next));
    listen('status', (status) => {
      if (isAnotherTable(this.shape, shape)) this.switches++;
      this.shape = shape;
      this.status = status;
    });
    listen('opened', (opened) => (this.opened = opened));
    listen('notice', ({ level, message }) => notices.show(message, { level }));
    listen('command', (command) => commands.raise(command));
    const ready = await attempt('ready');
    if (!ready) return null;
    this.vocabulary = ready.vocabulary;
    this.platform = ready.platform;
    return ready.panes;
  }
}

function isAnotherTable(before: Shape, after: Shape): boolean {
  const has = ({ tables }: Shape, name: string): boolean => tables.some((table) => table.name === name);
  if (before.shown === null || after.shown === null || before.shown === after.shown) return false;
  return has(after, before.shown) || has(before, after.shown) || before.tables.length !== after.tables.length;
}

export const doc = new OpenDocument();
