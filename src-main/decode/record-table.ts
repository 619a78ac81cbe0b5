import type { Column } from '../layout/column';
import { fieldAt, type Field } from '../layout/format';
import type { Leaf, TablePlan } from '../layout/plan';
import { sliceLength, type RowSlice } from './batch';
import type { Dataset } from './dataset';
import { IndexedRows } from './indexed-rows';
import { rowsBetweenOffsets, rowsOfRecord } from './navigation';
import { RecordBatch, type Subject } from './record-batch';
import { ROWS } from './record-index';
import type { Stream } from './stream';
import { StridedRecords } from './strided-records';
import { Table, type RowRange } from './table';

/** A row whose pointers must be followed one by one can be this much work, in bytes of plain fields. */
const POINTER_WORK = 4096;

/** The records of a stream, or the rows that a field within them gives. */
export class RecordTable extends Table {
  readonly kind: 'field' | 'records';
  readonly leaves: Leaf[];
  readonly plan: TablePlan;
  #loader: StridedRecords | IndexedRows | undefined;
  readonly #spareBatches: RecordBatch[] = [];

  constructor(
    dataset: Dataset,
    readonly stream: Stream,
    /** The table's number in the stream's plan. */
    readonly number: number,
    /** The part of the layout that the table's fields are in. */
    readonly part: 'header' | 'record',
    /** The table whose rows enclose this one's. */
    readonly parent: RecordTable | null,
  ) {
    const plan = stream.plan.tables[number];
    super(dataset, plan.name, plan.columns);
    this.kind = number === 0 && part === 'record' ? 'records' : 'field';
    this.leaves = plan.leaves;
    this.plan = plan;
  }

  get count(): number {
    return this.stream.index.progress.totals[ROWS + this.number];
  }

  get complete(): boolean {
    return this.stream.index.complete;
  }

  get expected(): number {
    return this.count === 0 ? 0 : Math.ceil(this.count / this.stream.fractionFound);
  }

  /** Records that are not scanned are first walked when they are read, and pointers are always followed only then. */
  override get mayShowDamage(): boolean {
    return (this.stream.uniform !== null && this.stream.plan.root.walked) || this.leaves.some(({ pointer }) => pointer);
  }

  /** The table of the stream's records, which is this one or encloses it. */
  get root(): RecordTable {
    return this.parent?.root ?? this;
  }

  get subject(): Subject {
    return { source: this.source, plan: this.stream.plan, table: this.plan, framing: this.stream.rules.framing };
  }

  override fieldOf({ field }: Column): Field {
    return fieldAt(this.dataset.layout[this.part] ?? [], field);
  }

  rowsIn(bytes: number): number {
    const { stream } = this;
    const size = (stream.reached - stream.start) / Math.max(1, this.count);
    const pointers = this.leaves.some(({ pointer }) => pointer && pointer.node.size === null) ? POINTER_WORK : 0;
    return Math.max(1, Math.floor(bytes / Math.max(size, pointers, this.columns.length, 4)));
  }

  *batches(slice: RowSlice): Generator<RecordBatch> {
    const { stream, number } = this;
    const loader = (this.#loader ??=
      number === 0 && stream.uniform ? new StridedRecords(stream) : new IndexedRows(stream, number));
    const batch = this.#spareBatches.pop() ?? new RecordBatch(this.subject);
    try {
      for (let from = 0; from < sliceLength(slice);) {
        loader.load(batch, slice, from);
        from += batch.count;
        yield* batch.completed();
      }
    } finally {
      this.#spareBatches.push(batch);
    }
  }

  rowsAt(from: number, to: number): RowRange {
    return rowsBetweenOffsets(this.stream, from, to)(this.number);
  }

  /** The row of the parent table that encloses a known row. */
  parentRow(row: number): number | null {
    const { parent } = this;
    if (!parent) return null;
    for (const rows of rowsOfRecord(this, row, [parent, this])) {
      if (rows.table === this && row < rows.first + rows.count) return rows.totals[ROWS + parent.number] - 1;
    }
    return null;
  }

  /** Gives this table's rows within a known row of its parent. */
  rowsOf(parentRow: number): RowRange {
    const { parent } = this;
    const range = { first: 0, count: 0 };
    for (const { table, first, count, totals } of parent ? rowsOfRecord(parent, parentRow, [parent, this]) : []) {
      if (table === parent && first === parentRow) range.first = totals[ROWS + this.number];
      if (table === this && totals[ROWS + (parent?.number ?? 0)] === parentRow + 1) range.count += count;
    }
    return range;
  }
}
