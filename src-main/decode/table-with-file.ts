import type { Column } from '../layout/column';
import type { Field } from '../layout/format';
import type { Leaf } from '../layout/plan';
import type { Batch, RowSlice } from './batch';
import { Table, type RowRange } from './table';

/** A table with one more column in front, which holds the name of its file, for joining the rows of several files. */
export class TableWithFile extends Table {
  readonly kind: Table['kind'];
  readonly leaves: (Leaf | undefined)[] | null;

  constructor(
    readonly base: Table,
    readonly file: string,
    /** Its batches number their rows from this, which is the number of rows in the files before. */
    readonly firstRow: number,
  ) {
    super(base.dataset, base.name, [fileColumn(base), ...base.columns.map(shifted)]);
    this.kind = base.kind;
    this.leaves = base.leaves && [undefined, ...base.leaves];
  }

  get count(): number {
    return this.base.count;
  }

  get complete(): boolean {
    return this.base.complete;
  }

  get expected(): number {
    return this.base.expected;
  }

  override get mayShowDamage(): boolean {
    return this.base.mayShowDamage;
  }

  override fieldOf(column: Column): Field | null {
    return column.index === 0 ? null : this.base.fieldOf(column);
  }

  rowsIn(bytes: number): number {
    return this.base.rowsIn(bytes);
  }

  rowsAt(from: number, to: number): RowRange {
    return this.base.rowsAt(from, to);
  }

  *batches(slice: RowSlice): Generator<Batch> {
    for (const batch of this.base.batches(slice)) yield this.#widened(batch);
  }

  #widened(batch: Batch): Batch {
    const { count, damage, located } = batch;
    const innerColumn = (column: Column): Column => {
      const inner = this.base.columns[column.index - 1];
      return column === column.raw ? inner.raw : inner;
    };
    return {
      count,
      damage,
      located,
      read: (column, limit) =>
        column.index === 0
          ? { storage: 'boxed', present: null, values: new Array<string>(count).fill(this.file) }
          : batch.read(innerColumn(column), limit),
      part: (indexes) => this.#widened(batch.part(indexes)),
      row: (index) => this.firstRow + batch.row(index),
      offset: (index) => batch.offset(index),
      valid: (index) => batch.valid(index),
      span: (column, index) => (column.index === 0 ? null : batch.span(innerColumn(column), index)),
    };
  }
}

function fileColumn({ columns }: Table): Column {
  let name = 'file';
  while (columns.some((column) => column.name === name)) name = `_${name}`;
  const column: Omit<Column, 'raw'> = {
    index: 0,
    name,
    type: 'text',
    field: [],
    offset: null,
    size: null,
    storage: 'boxed',
    integer: null,
    optional: false,
    show: { kind: 'text', encoding: 'utf-8', trim: false },
  };
  return Object.assign(column, { raw: column as Column });
}

function shifted(column: Column): Column {
  const index = column.index + 1;
  const raw = { ...column.raw, index };
  raw.raw = raw;
  return column === column.raw ? raw : { ...column, index, raw };
}
