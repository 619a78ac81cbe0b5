/** The aggregates that pick one of a group's own cells, and so keep their column's notation. */
import type { Stored } from '../../decode/cell-text';
import type { Column } from '../../layout/column';
import { widened, type Accumulator, type BatchRows } from './accumulator';
import { cellAt, type Cell } from './cells';
import { typeOf, type ColumnType } from './columns';
import { orderOf, type Order } from './order';

/** For each group, the cell that is picked so far, with its place in the order. A group with none has the rank NaN. */
interface Picked {
  ranks: Float64Array;
  entries: Stored[];
  cells: Cell[];
}

/** Picks the cell that comes first in an order or, with a `sign` of -1, last. */
abstract class Picker implements Accumulator<Picked> {
  readonly type: ColumnType;
  readonly state: Picked = { ranks: new Float64Array(0), entries: [], cells: [] };
  /** For each group, the index of its best row in the present batch, or -1. */
  protected best: Float64Array = new Float64Array(0);

  constructor(
    protected readonly column: Column,
    protected readonly sign: 1 | -1,
    protected readonly compare: Order['compare'],
  ) {
    this.type = typeOf(column);
  }

  abstract add(batch: BatchRows, groups: Int32Array): void;

  reserve(groupCount: number): void {
    const { state } = this;
    state.ranks = widened(state.ranks, groupCount, NaN);
    this.best = widened(this.best, groupCount, -1);
    while (state.cells.length < groupCount) state.cells.push(null);
    while (this.compare && state.entries.length < groupCount) state.entries.push(0);
  }

  merge({ ranks, entries, cells }: Picked, groups: Int32Array): void {
    groups.forEach((group, i) => this.offer(group, ranks[i], entries[i], cells[i]));
  }

  result(group: number): Cell {
    return this.state.cells[group];
  }

  protected offer(group: number, rank: number, entry: Stored, cell: Cell): void {
    const { state, sign, compare } = this;
    const held = state.ranks[group];
    if (Number.isNaN(rank) || sign * rank > sign * held) return;
    if (rank === held && !(compare && sign * compare(entry, state.entries[group]) < 0)) return;
    state.ranks[group] = rank;
    state.cells[group] = cell;
    if (compare) state.entries[group] = entry;
  }
}

/** The least value or, with a `sign` of -1, the greatest. */
export class Extreme extends Picker {
  readonly #order: Order;

  constructor(column: Column, sign: 1 | -1) {
    const order = orderOf(column);
    super(column, sign, order.compare);
    this.#order = order;
  }

  add(batch: BatchRows, groups: Int32Array): void {
    const { ranks, entryAt } = this.#order.read(batch, batch.count);
    const { best, sign, compare } = this;
    const held = this.state.ranks;
    const changed: number[] = [];
    for (let i = 0; i < groups.length; i++) {
      const group = groups[i];
      const rank = sign * ranks[i];
      if (rank > sign * held[group] || Number.isNaN(rank)) continue;
      const rival = best[group];
      if (rival < 0) changed.push(group);
      else if (rank > sign * ranks[rival]) continue;
      else if (ranks[i] === ranks[rival] && !(compare && sign * compare(entryAt(i), entryAt(rival)) < 0)) continue;
      best[group] = i;
    }
    for (const group of changed) {
      const i = best[group];
      this.offer(group, ranks[i], entryAt(i), cellAt(batch.read(this.column), i));
      best[group] = -1;
    }
  }
}

/** The first cell that is not empty or, with a `sign` of -1, the last. */
export class End extends Picker {
  constructor(column: Column, sign: 1 | -1) {
    super(column, sign, null);
  }

  add(batch: BatchRows, groups: Int32Array): void {
    const vector = batch.read(this.column);
    const { present } = vector;
    const { best, sign } = this;
    const changed: number[] = [];
    for (let i = sign > 0 ? 0 : groups.length - 1; i >= 0 && i < groups.length; i += sign) {
      if (best[groups[i]] >= 0 || (present !== null && present[i] === 0)) continue;
      best[groups[i]] = i;
      changed.push(groups[i]);
    }
    for (const group of changed) {
      this.offer(group, batch.row(best[group]), 0, cellAt(vector, best[group]));
      best[group] = -1;
    }
  }
}
