/** The steps of a sample sort: sample the keys, choose borders, deal the rows into buckets, and sort each bucket. */
import { reusable } from '../../decode/arrays';
import type { RowSlice } from '../../decode/table';
import type { Task } from '../../jobs/job';
import { compareKeys, EMPTY, readKeys, VALUE, type Keys, type RankedKeys, type SortOrder } from './keys';
import { pack, unpack, type Packed, type Piece } from './pieces';
import { sortedOrder } from './radix';

/** The piece of the sampled rows that have a value. */
export const sampleTask: Task<{ by: SortOrder; rows: Float64Array }, Piece> = {
  name: 'sort-sample',
  run(table, { by, rows }) {
    const keys = readKeys(table, { rows }, by);
    const { bytes, starts, counts } = pack(keys, Uint16Array.from(keys.ranks), EMPTY + 1);
    return { block: bytes.slice(0, starts[1]), count: counts[VALUE] };
  },
};

/** One key in every so many of the sample, in order. They are the borders between buckets. */
export const bordersTask: Task<{ sample: Piece[]; every: number; descending: boolean }, Keys> = {
  name: 'sort-borders',
  run(_, { sample, every, descending }) {
    const keys = unpack(sample);
    const chosen = sortedOrder(keys, descending).filter((_, i) => i > 0 && i % every === 0);
    return {
      high: chosen.map((i) => keys.high[i]),
      low: chosen.map((i) => keys.low[i]),
      suffixes: keys.suffixes.length > 0 ? Array.from(chosen, (i) => keys.suffixes[i]) : [],
      rows: Float64Array.from(chosen, (i) => keys.rows[i]),
    };
  },
};

/** There is a bucket before each border and one after the last, then one for NaN and one for empty cells. */
export const dealTask: Task<{ by: SortOrder; borders: Keys; slice: RowSlice; room?: Uint8Array }, Packed> = {
  name: 'sort-deal',
  run(table, { by, borders, slice, room }) {
    const keys = readKeys(table, slice, by);
    return pack(keys, bucketsOf(keys, borders, by.descending), borders.rows.length + 1 + EMPTY, room);
  },
  transfer: ({ bytes: { buffer } }) => (buffer instanceof SharedArrayBuffer ? [] : [buffer]),
};

export const bucketTask: Task<{ pieces: Piece[]; descending: boolean }, Float64Array<ArrayBuffer>> = {
  name: 'sort-bucket',
  run(_, { pieces, descending }) {
    const keys = unpack(pieces);
    return picked(keys.rows, sortedOrder(keys, descending));
  },
  transfer: (rows) => [rows.buffer],
};

/** How many of the other rows come before the first. */
export const rankTask: Task<{ by: SortOrder; rows: Float64Array }, number> = {
  name: 'sort-rank',
  run(table, { by, rows }) {
    const keys = readKeys(table, { rows }, by);
    const { ranks } = keys;
    return rows.filter((_, i) => (ranks[i] - ranks[0] || compareKeys(keys, i, keys, 0, by.descending)) < 0).length;
  },
};

export const sortTasks = [sampleTask, bordersTask, dealTask, bucketTask, rankTask];

function picked(rows: Float64Array, order: Uint32Array): Float64Array<ArrayBuffer> {
  const result = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) result[i] = rows[order[i]];
  return result;
}

const getBuckets = reusable<Uint16Array>(Uint16Array);

/** The range of the borders' high words is cut into at most 2^this cells, most of which hold no border. */
const CELL_BITS = 14;

function bucketsOf(keys: RankedKeys, borders: Keys, descending: boolean): Uint16Array {
  const { high, ranks } = keys;
  const count = borders.high.length;
  const [least = 0, most = 0] = [borders.high.at(0), borders.high.at(-1)];
  const shift = Math.max(0, 32 - Math.clz32(most - least) - CELL_BITS);
  // For each cell, the number of borders before it.
  const before = new Uint16Array(((most - least) >>> shift) + 2);
  for (const word of borders.high) before[((word - least) >>> shift) + 1]++;
  for (let cell = 1; cell < before.length; cell++) before[cell] += before[cell - 1];

  const buckets = getBuckets(high.length);
  for (let i = 0; i < high.length; i++) {
    const word = high[i];
    const cell = ((word < least ? least : word > most ? most : word) - least) >>> shift;
    const first = before[cell];
    const end = before[cell + 1];
    if (ranks[i] !== VALUE) buckets[i] = count + ranks[i];
    else buckets[i] = first === end ? first : exactBucket(keys, i, borders, first, end, descending);
  }
  return buckets;
}

function exactBucket(
  keys: Keys,
  index: number,
  borders: Keys,
  first: number,
  end: number,
  descending: boolean,
): number {
  let from = first;
  for (let to = end; from < to;) {
    const middle = (from + to) >> 1;
    if (compareKeys(keys, index, borders, middle, descending) < 0) to = middle;
    else from = middle + 1;
  }
  return from;
}
