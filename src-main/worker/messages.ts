/** What passes between the pool and its threads. */
import type { RecordIndex } from '../decode/record-index';
import type { Fault } from '../layout/errors';
import type { SourceRecipe } from '../source/source';

/** All that a thread needs to open its own copy of a table, so that a new thread can take over at any time. */
export interface TableRecipe {
  id: number;
  source: SourceRecipe;
  /** As JSON, which is quick to copy, and is parsed only by a thread that does not have the table yet. */
  layout: string;
}

export interface ThreadSettings {
  /** Whether the thread gives way to the window when the cores are busy. */
  background: boolean;
}

/** A task gets exactly one outcome. `close-tables` gets none. */
export type Request = { task: string; args: unknown; table: TableRecipe; index: RecordIndex } | 'close-tables';

export type Outcome = { result: unknown } | { fault: Fault };
