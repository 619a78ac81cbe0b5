import type { JobInfo, Opened, Panes, Shape, Status, Vocabulary } from '../../src-main/protocol';
import { listen } from '../bridge';
import { commands } from './commands';
import { attempt, notices } from './notices.svelte';

const NO_FILE: Status = {
  epoch: -1,
  file: null,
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
  shape = $state.raw<Shape>({ layout: null, table: null });
  status = $state.raw(NO_FILE);
  opened = $state.raw<Opened | null>(null);
  vocabulary = $state.raw<Vocabulary>({ types: [], encodings: [], times: [], fieldOptions: [], layoutKeys: [] });
  platform = $state('');

  readonly layout = $derived(this.shape.layout);
  readonly table = $derived(this.shape.table);
  readonly columns = $derived(this.table?.columns ?? []);
  readonly epoch = $derived(this.status.epoch);
  readonly hasFile = $derived(this.status.file !== null);
  readonly size = $derived(this.status.file?.size ?? 0);
  readonly records = $derived(this.status.records);
  readonly positions = $derived(this.status.positions);
  readonly complete = $derived(this.status.complete);
  /** Also changed from outside the filter bar, by "Filter to this value". */
  readonly filter = $derived(this.status.filter);

  job(kind: JobInfo['kind']): JobInfo | undefined {
    return this.status.jobs.find((job) => job.kind === kind);
  }

  /** Starts listening, and gives the remembered panes. */
  async connect(): Promise<Panes | null> {
    // A shape waits for its status, so that columns and counts never disagree.
    let shape = this.shape;
    listen('shape', (next) => (shape = next));
    listen('status', (status) => {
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

export const doc = new OpenDocument();
