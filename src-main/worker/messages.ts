/** What passes between the pool and its threads. */
import type { DatasetIndex } from '../decode/dataset';
import type { Fault } from '../messages/errors';
import type { Grouping } from '../query/summary/grouping';
import type { SummaryRows } from '../query/summary/tasks';
import type { SourceRecipe } from '../source/source';

/** All that a thread needs to open its own copy of a dataset, so that a new thread can take over at any time. */
export interface DatasetRecipe {
  id: number;
  source: SourceRecipe;
  /** The layout as JSON, which is quick to copy, and is parsed only by a thread that does not have the dataset yet. */
  layout: string;
}

/** One of the dataset's own tables is known by its name. Any other is made from a table, and has a number of its own. */
export type TableRecipe =
  | string
  | { id: number; base: TableRecipe; file: string; firstRow: number }
  | { id: number; base: TableRecipe; name: string; grouping: Grouping; rows: SummaryRows | null };

export interface ThreadSettings {
  /** Whether the thread gives way to the window when the cores are busy. */
  background: boolean;
  /** Whether it loads the code of all tasks at once, so that none has to wait for that. */
  preloads: boolean;
}

/** A task gets exactly one outcome. `close-tables` gets none. */
export type Request =
  { task: string; args: unknown; dataset: DatasetRecipe; index: DatasetIndex; table: TableRecipe } | 'close-tables';

export type Outcome = { result: unknown } | { fault: Fault };
