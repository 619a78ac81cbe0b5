/** What passes between the pool and its threads. */
import type { DatasetIndex } from '../decode/dataset';
import type { Fault } from '../layout/errors';
import type { SourceRecipe } from '../source/source';

/** All that a thread needs to open its own copy of a dataset, so that a new thread can take over at any time. */
export interface DatasetRecipe {
  id: number;
  source: SourceRecipe;
  /** As JSON, which is quick to copy, and is parsed only by a thread that does not have the dataset yet. */
  layout: string;
}

export interface ThreadSettings {
  /** Whether the thread gives way to the window when the cores are busy. */
  background: boolean;
}

/** A task gets exactly one outcome. `close-tables` gets none. */
export type Request =
  { task: string; args: unknown; dataset: DatasetRecipe; index: DatasetIndex; table: string } | 'close-tables';

export type Outcome = { result: unknown } | { fault: Fault };
