import type { Column } from '../layout/column';
import { BytegridError } from '../messages/errors';
import type { Field } from '../layout/format';
import type { Leaf } from '../layout/plan';
import { didYouMean, quoted } from '../messages/wording';
import type { Source } from '../source/source';
import type { Batch, RowSlice } from './batch';
import type { Dataset } from './dataset';

export type { RowSlice } from './batch';

export interface RowRange {
  first: number;
  count: number;
}

/** Rows with typed columns. The grid, filters, sorting, statistics, plots and exports know tables only through this. */
export abstract class Table {
  constructor(
    /** The file, through its layout, that the rows come from. */
    readonly dataset: Dataset,
    readonly name: string,
    readonly columns: Column[],
  ) {}

  /** A `field` is one with the option `table`, in the record or in the header. */
  abstract readonly kind: 'field' | 'records' | 'skipped' | 'summary';
  /** Where each column that has a place lies in the bytes of a batch. Null if the rows are not read from the file's bytes. */
  abstract readonly leaves: (Leaf | undefined)[] | null;
  /** The rows known so far. Known rows never change. */
  abstract readonly count: number;
  abstract readonly complete: boolean;
  /** The final count, or the best estimate of it. */
  abstract readonly expected: number;

  /** The slice's rows, which must be known, in its order, a cache-sized batch at a time. */
  abstract batches(slice: RowSlice): Iterable<Batch>;

  /** About how many rows are as much work as `bytes` of plain fields; at least one. */
  abstract rowsIn(bytes: number): number;

  /** The known rows whose records have any of the bytes from one offset up to another. */
  abstract rowsAt(from: number, to: number): RowRange;

  /** Whether the table's batches can report damage. */
  get mayShowDamage(): boolean {
    return false;
  }

  get source(): Source {
    return this.dataset.source;
  }

  /** The field of the layout that a column comes from, or null if it has none. */
  fieldOf(_column: Column): Field | null {
    return null;
  }

  /** Throws a usage error that suggests the nearest name. */
  column(name: string): Column {
    const column = this.columns.find((candidate) => candidate.name === name);
    if (column) return column;
    const names = this.columns.map((candidate) => candidate.name);
    throw new BytegridError('usage', `There is no column ${quoted(name)}.${didYouMean(name, names)}`);
  }
}
