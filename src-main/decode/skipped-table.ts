import type { Column } from '../layout/column';
import { SKIPPED } from '../layout/table-names';
import { firstWhere } from './arrays';
import { sliceLength, type Batch, type RowSlice, type Span } from './batch';
import type { Cursor } from './cursor';
import type { Dataset } from './dataset';
import { changed, enterBlock } from './indexed-rows';
import { BLOCK_BYTES, OFFSET } from './record-index';
import type { Block, Stream } from './stream';
import { Table, type RowRange } from './table';
import { ValueBatch, type ValueRow } from './value-batch';

const BATCH_ROWS = 1024;

function columnOf(index: number, name: string, isText: boolean): Column {
  const column: Omit<Column, 'raw'> = {
    index,
    name,
    type: isText ? 'text' : 'u56',
    field: [index],
    offset: null,
    size: null,
    storage: isText ? 'boxed' : 'number',
    integer: isText ? null : { bits: 53, signed: false },
    optional: false,
    show: isText ? { kind: 'text', encoding: 'utf-8', trim: false } : { kind: 'integer' },
  };
  return Object.assign(column, { raw: column as Column });
}

const COLUMNS = [columnOf(0, 'offset', false), columnOf(1, 'length', false), columnOf(2, 'reason', true)];

/** The bytes that belong to no valid record. Only their number is in the index: they are found again a block at a time. */
export class SkippedTable extends Table {
  readonly kind = 'skipped';
  readonly leaves = null;
  #cursors: { finder: Cursor; explainer: Cursor } | undefined;
  /** The rows of the block that was read last. */
  #gaps: ValueRow[] = [];

  constructor(
    dataset: Dataset,
    private readonly stream: Stream,
  ) {
    super(dataset, SKIPPED, COLUMNS);
  }

  get count(): number {
    return this.stream.index.progress.totals[this.stream.shape.gaps];
  }

  get complete(): boolean {
    return this.stream.index.complete;
  }

  get expected(): number {
    return this.count === 0 ? 0 : Math.ceil(this.count / this.stream.fractionFound);
  }

  rowsIn(bytes: number): number {
    const { reached, start } = this.stream;
    return Math.max(
      1,
      Math.floor(bytes / Math.max(256, Math.min(BLOCK_BYTES, (reached - start) / Math.max(1, this.count)))),
    );
  }

  *batches(slice: RowSlice): Generator<Batch> {
    for (let from = 0; from < sliceLength(slice); from += BATCH_ROWS) {
      const length = Math.min(BATCH_ROWS, sliceLength(slice) - from);
      const rowAt = (i: number): number => ('rows' in slice ? slice.rows[from + i] : slice.first + from + i);
      yield new ValueBatch(Array.from({ length }, (_, i) => this.#gap(rowAt(i))));
    }
  }

  rowsAt(from: number, to: number): RowRange {
    const first = this.#gapsBefore(from, ({ offset, length }) => offset + length > from);
    return { first, count: Math.max(0, this.#gapsBefore(to, ({ offset }) => offset >= to) - first) };
  }

  /** The number of the first gap that passes a test, which lies in the block of `offset` or later. */
  #gapsBefore(offset: number, passes: (gap: Span) => boolean): number {
    const { stream } = this;
    const block = stream.blockAt(OFFSET, offset);
    const first = block.before(stream.shape.gaps);
    return first + firstWhere(block.after(stream.shape.gaps) - first, (i) => passes(this.#gap(first + i).span as Span));
  }

  #gap(row: number): ValueRow {
    const known = (): ValueRow | undefined => this.#gaps[row - (this.#gaps[0]?.row ?? 0)];
    if (!known()) this.#gaps = this.#gapsOf(this.stream.blockAt(this.stream.shape.gaps, row));
    const gap = known();
    if (!gap) throw changed();
    return gap;
  }

  #gapsOf(block: Block): ValueRow[] {
    const { stream } = this;
    const { finder, explainer } = (this.#cursors ??= { finder: stream.newCursor(), explainer: stream.newCursor() });
    const first = block.before(stream.shape.gaps);
    const end = block.after(stream.shape.gaps);
    const gaps: ValueRow[] = [];
    enterBlock(finder, block, false);
    explainer.framer.readAhead = 4096;
    for (let isFound = true; isFound && first + gaps.length < end;) {
      // A gap that goes on this far is the block's last, whose end the index knows.
      isFound = finder.next(block.mark.offset + BLOCK_BYTES);
      const { gapStart: offset, row, remembered } = finder;
      if (offset < 0) continue;
      const isLast = first + gaps.length === end - 1;
      const length = (isLast ? block.after(stream.shape.gapEnd) : finder.gapEnd) - offset;
      explainer.framer.examine(offset, row, remembered, stream.rules.invalid === 'resync');
      gaps.push({
        row: first + gaps.length,
        values: [offset, length, explainer.framer.reason],
        span: { offset, length },
      });
    }
    return gaps;
  }
}
