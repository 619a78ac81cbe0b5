/** Extends the layout of a log that defines its own messages, whenever reading meets a definition that it lacks. */
import { basename } from 'node:path';
import type { Table } from '../decode/table';
import type { Status } from '../protocol';
import { recogniseTask } from '../worker/byte-tasks';
import { outlivingThreads } from '../worker/pool';
import type { Workers } from '../worker/workers';
import { draftOf, type AutomaticDraft } from './first-layout';

/** Each search goes this many times as far as reading got, so that all the restarts together cost little more than one pass. */
const REACH_FACTOR = 4;
const LEAST_REACH = 32 * 2 ** 20;

export interface DefinitionsHost {
  table(): Table | null;
  /** The layout on show, if it is the one that the file's format gave and has not been edited. */
  automatic(): AutomaticDraft | null;
  adopt(longer: AutomaticDraft): Promise<void>;
  /** This is called when searching further has not helped, so that the status says why reading stopped. */
  gaveUp(): void;
}

export class LaterDefinitions {
  #isSearching = false;
  /** The dataset for which looking further found nothing new. */
  #hopeless: unknown = null;

  constructor(
    private readonly workers: Workers,
    private readonly host: DefinitionsHost,
  ) {}

  /** Starts a search if one is due. While it runs, the rows are not final, and why they end is of no interest. */
  review(status: Status): Status {
    const table = this.host.table();
    const stop = table?.dataset.records?.stream.index.stop;
    const automatic = this.host.automatic();
    if (!table || !automatic || stop?.cause !== 'unfit' || table.dataset === this.#hopeless) return status;
    if (!this.#isSearching) void this.#search(table, automatic, stop.offset, status.file?.path ?? '');
    return { ...status, complete: false, notes: [] };
  }

  async #search(table: Table, automatic: AutomaticDraft, offset: number, path: string): Promise<void> {
    const args = { name: basename(path), reach: Math.max(LEAST_REACH, offset * REACH_FACTOR) };
    this.#isSearching = true;
    const known = await outlivingThreads(() => this.workers.runner.run(table, recogniseTask, args)).catch(() => null);
    const longer = known && draftOf(known);
    this.#isSearching = false;
    if (
      longer &&
      longer.draft.text !== automatic.draft.text &&
      this.host.automatic() === automatic &&
      this.host.table()
    ) {
      return this.host.adopt(longer);
    }
    this.#hopeless = table.dataset;
    this.host.gaveUp();
  }
}
