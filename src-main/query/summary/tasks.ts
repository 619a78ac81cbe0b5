/**
 * The work of a summary. Each slice of the rows is grouped by the bits that its keys store, which is quick. Merging these
 * partial summaries then joins the groups whose keys are shown alike, at one look-up a group and not one a row.
 */
import { deserialize, serialize } from 'node:v8';
import { countFrom } from '../../decode/arrays';
import type { Batch } from '../../decode/batch';
import type { RowSlice } from '../../decode/table';
import { mergeDamage, type Damage } from '../../decode/damage';
import type { Vector } from '../../decode/vector';
import type { Task } from '../../jobs/job';
import type { Column } from '../../layout/column';
import { BytegridError } from '../../messages/errors';
import { grouped } from '../../messages/wording';
import type { BatchRows } from './accumulator';
import { cellAt, shareCells, vectorOf, type Cell, type SharedCells } from './cells';
import { partsOf, type Grouping, type GroupingParts } from './grouping';
import { CellNumbers, combine, PairNumbers } from './numbering';
import { orderOf } from './order';

/** The summary of some rows. It is serialised, so that the main thread can pass it on without looking at it. */
export interface PartialSummary {
  groups: number;
  bytes: Uint8Array;
}

interface Groups {
  count: number;
  /** For each key, each group's entry. */
  entries: Cell[][];
  states: unknown[];
}

export interface SummaryRows {
  count: number;
  columns: SharedCells[];
}

interface Merge {
  grouping: Grouping;
  /** The partial summaries, in the order of their rows. */
  partials: PartialSummary[];
  mostGroups: number;
}

export const groupTask: Task<{ grouping: Grouping; slice: RowSlice }, PartialSummary & { damage: Damage | null }> = {
  name: 'group',
  run(table, { grouping, slice }) {
    const { keys, accumulators } = partsOf(table, grouping);
    const numberings = keys.map(() => new CellNumbers());
    const pairs = keys.slice(1).map(() => new PairNumbers());
    const entries = keys.map((): Cell[] => []);
    let count = 0;
    let damage: Damage | null = null;
    for (const batch of table.batches(slice)) {
      const rows = readingOnce(batch);
      const vectors = keys.map((key) => key.read(rows));
      const [groups = new Int32Array(batch.count), ...others] = vectors.map((vector, k) =>
        numberings[k].of(vector, batch.count),
      );
      others.forEach((numbers, k) => combine(pairs[k], groups, numbers));
      const known = pairs.at(-1)?.count ?? numberings.at(0)?.count ?? 1;
      // Groups are numbered in the order in which they first come.
      for (let i = 0; count < known && i < groups.length; i++) {
        if (groups[i] < count) continue;
        vectors.forEach((vector, k) => entries[k].push(cellAt(vector, i)));
        count++;
      }
      for (const accumulator of accumulators) {
        accumulator.reserve(count);
        accumulator.add(rows, groups);
      }
      damage = mergeDamage(damage, batch.damage);
    }
    return { ...packed({ count, entries, states: accumulators.map(({ state }) => state) }), damage };
  },
};

export const mergeTask: Task<Merge, PartialSummary> = {
  name: 'merge-groups',
  run: (table, merge) => packed(merged(partsOf(table, merge.grouping), merge)),
};

export const finishTask: Task<Merge, SummaryRows> = {
  name: 'finish-groups',
  run(table, merge) {
    const parts = partsOf(table, merge.grouping);
    const { keys, accumulators, columns } = parts;
    const { count, entries } = merged(parts, merge);
    const keyCells = keys.map((key, k) => entries[k].map((entry) => (entry === null ? null : key.result(entry))));
    const comparisons = keyCells.map((cells, k) => comparisonOf(cells, columns[k]));
    const order = Array.from({ length: count }, (_, group) => group).sort((a, b) => {
      let difference = 0;
      for (let k = 0; k < comparisons.length && difference === 0; k++) difference = comparisons[k](a, b);
      return difference;
    });
    const results = [
      ...keyCells.map((cells) => (group: number) => cells[group]),
      ...accumulators.map((accumulator) => (group: number) => accumulator.result(group)),
    ];
    return { count, columns: results.map((result, c) => shareCells(order.map(result), columns[c])) };
  },
};

export const summaryTasks: Task<never, unknown>[] = [groupTask, mergeTask, finishTask];

/** Several aggregates often read one column. */
function readingOnce(batch: Batch): BatchRows {
  const vectors = new Map<Column, Vector>();
  return {
    count: batch.count,
    row: (index) => batch.row(index),
    read(column) {
      if (!vectors.has(column)) vectors.set(column, batch.read(column));
      return vectors.get(column) as Vector;
    },
  };
}

function packed(groups: Groups): PartialSummary {
  return { groups: groups.count, bytes: serialize(groups) };
}

function merged({ keys, accumulators }: GroupingParts, { partials, mostGroups }: Merge): Groups {
  const numberings = keys.map(() => new CellNumbers());
  const pairs = keys.slice(1).map(() => new PairNumbers());
  const entries = keys.map((): Cell[] => []);
  // With no keys there is one group, even of no rows.
  let count = keys.length === 0 ? 1 : 0;
  for (const accumulator of accumulators) accumulator.reserve(count);
  for (const { bytes } of partials) {
    const part = deserialize(bytes) as Groups;
    const groups = new Int32Array(part.count);
    keys.forEach((key, k) => {
      part.entries[k].forEach((entry, i) => {
        const number = numberings[k].ofValue(entry === null ? null : key.identity(entry));
        groups[i] = k === 0 ? number : pairs[k - 1].numberOf(groups[i], number);
      });
    });
    groups.forEach((group, i) => {
      if (group < count) return;
      entries.forEach((cells, k) => cells.push(part.entries[k][i]));
      count++;
    });
    if (count > mostGroups) {
      const advice = 'Group by fewer columns or by longer steps, or filter the rows first.';
      throw new BytegridError(
        'data',
        `A summary can have ${grouped(mostGroups)} groups, and this one has more. ${advice}`,
      );
    }
    accumulators.forEach((accumulator, a) => {
      accumulator.reserve(count);
      accumulator.merge(part.states[a], groups);
    });
  }
  return { count, entries, states: accumulators.map(({ state }) => state) };
}

/** Compares two groups by one key: values come in rising order, then what is no number, and then the empty cell. */
function comparisonOf(cells: Cell[], column: Column): (a: number, b: number) => number {
  const vector = vectorOf(shareCells(cells, column), column, countFrom(0, new Float64Array(cells.length)));
  const { read, compare } = orderOf(column);
  const { ranks, entryAt } = read({ read: () => vector }, cells.length);
  const classOf = (group: number): number => (cells[group] === null ? 2 : Number(Number.isNaN(ranks[group])));
  return (a, b) => {
    if (ranks[a] < ranks[b]) return -1;
    if (ranks[a] > ranks[b]) return 1;
    if (ranks[a] === ranks[b]) return compare ? compare(entryAt(a), entryAt(b)) : 0;
    return classOf(a) - classOf(b) || (`${cells[a]}` < `${cells[b]}` ? -1 : Number(`${cells[a]}` > `${cells[b]}`));
  };
}
