import { countFrom } from '../../decode/arrays';
import { sliceLength, type Batch, type RowSlice } from '../../decode/batch';
import { Table, type RowRange } from '../../decode/table';
import type { Vector } from '../../decode/vector';
import type { Column } from '../../layout/column';
import { LIMITS } from '../../layout/limits';
import { filterFor } from '../filter/filter-for';
import { cellAt, vectorOf, type SharedCells } from './cells';
import { partsOf, type Grouping } from './grouping';
import { StepKey } from './step-key';
import type { SummaryRows } from './tasks';

const BATCH_ROWS = 2048;
/** These bind less tightly than `&&`. */
const LOOSE_OPERATOR = /\|\||\bor\b|\?/i;

/** One row for each group of another table's rows. It has none until `fill` gives it all of them. */
export class SummaryTable extends Table {
  readonly kind = 'summary';
  readonly leaves = null;
  /** They are in shared memory, so a thread gets them with each task at no cost. */
  rows: SummaryRows | null = null;
  /** What was found to be wrong in reading the base table's rows. */
  notes: string[] = [];
  /** The names of the base table's columns that it is made from. */
  readonly columnsRead: Set<string>;

  /** Throws a usage error if the grouping does not suit the table. */
  constructor(
    /** The table whose rows are grouped. */
    readonly base: Table,
    readonly grouping: Grouping,
    name = 'summary',
  ) {
    const { columns, columnsRead } = partsOf(base, grouping);
    super(base.dataset, name, columns);
    this.columnsRead = columnsRead;
  }

  get count(): number {
    return this.rows?.count ?? 0;
  }

  get complete(): boolean {
    return this.rows !== null;
  }

  get expected(): number {
    return this.count;
  }

  fill(rows: SummaryRows): this {
    this.rows = rows;
    for (const column of this.columns) {
      // Parquet takes a numeral as a number only if its column is too narrow for digits that a double would lose.
      if (column.show.kind === 'numeral') Object.assign(column, { size: longestIn(rows.columns[column.index]) });
    }
    return this;
  }

  rowsIn(bytes: number): number {
    const textBytes = this.rows?.columns.reduce((sum, cells) => sum + cells.bytes.length, 0) ?? 0;
    return Math.max(1, Math.floor(bytes / (16 * this.columns.length + textBytes / Math.max(1, this.count))));
  }

  /** A summary's rows have no bytes in the file, so none lies at any offset. */
  rowsAt(): RowRange {
    return { first: 0, count: 0 };
  }

  *batches(slice: RowSlice): Generator<Batch> {
    for (let from = 0; from < sliceLength(slice); from += BATCH_ROWS) {
      const count = Math.min(BATCH_ROWS, sliceLength(slice) - from);
      const rows =
        'rows' in slice
          ? slice.rows.subarray(from, from + count)
          : countFrom(slice.first + from, new Float64Array(count));
      yield new SummaryBatch(this.rows?.columns ?? [], rows);
    }
  }

  /** A filter on the base table for the rows of a known row's group. It may be empty, and is null if there can be none. */
  filterBehind(row: number): string | null {
    const [batch] = this.batches({ first: row, count: 1 });
    const { keys } = partsOf(this.base, this.grouping);
    const conditions = keys.map((key, k) => {
      const vector = batch.read(this.columns[k]);
      return key instanceof StepKey ? key.filterFor(cellAt(vector, 0)) : filterFor(this.columns[k], vector, 0);
    });
    const { filter: own = '' } = this.grouping;
    const first = conditions.length > 0 && LOOSE_OPERATOR.test(own) ? `(${own})` : own;
    const filter = [first, ...conditions].filter(Boolean).join(' && ');
    return conditions.includes(null) || filter.length > LIMITS.expressionCharacters ? null : filter;
  }
}

function longestIn({ bounds }: SharedCells): number {
  return bounds.reduce((longest, end, i) => Math.max(longest, end - (bounds[i - 1] ?? 0)), 0);
}

class SummaryBatch implements Batch {
  readonly damage = null;
  readonly located = null;

  constructor(
    private readonly columns: SharedCells[],
    private readonly rows: Float64Array,
  ) {}

  get count(): number {
    return this.rows.length;
  }

  read(column: Column): Vector {
    return vectorOf(this.columns[column.index], column, this.rows);
  }

  part(indexes: Int32Array): Batch {
    return new SummaryBatch(
      this.columns,
      Float64Array.from(indexes, (index) => this.rows[index]),
    );
  }

  row(index: number): number {
    return this.rows[index];
  }

  offset(): number {
    return 0;
  }

  valid(): boolean {
    return true;
  }

  span(): null {
    return null;
  }
}
