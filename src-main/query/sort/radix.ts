/** A stable sort in memory. The built-in sorts are not used: with a comparison function they are ten times as slow. */
import { reusable } from '../../decode/arrays';
import { compareSuffixes, type Keys } from './keys';

const FEW = 24;
const MOST_BITS = 16;

const getOrder = reusable<Uint32Array>(Uint32Array);
const getSpare = reusable<Uint32Array>(Uint32Array);

/** The indexes of the keys in order, good until the next call. Equal keys stay as they came. */
export function sortedOrder({ high, low, suffixes }: Keys, descending: boolean): Uint32Array {
  const order = getOrder(high.length);
  const spare = getSpare(high.length);
  for (let i = 0; i < order.length; i++) order[i] = i;
  sortByBits(high, low, order, spare, 0, order.length);
  if (suffixes.length > 0) sortBySuffixes({ high, low, suffixes }, order, descending);
  return order;
}

/** Deals the entries into bins by the top bits in which they differ, and then sorts each bin. */
function sortByBits(
  high: Uint32Array,
  low: Uint32Array,
  order: Uint32Array,
  spare: Uint32Array,
  from: number,
  to: number,
): void {
  if (to - from <= FEW) return insertionSort(high, low, order, from, to);
  let words = high;
  let [least, most] = extent(high, order, from, to);
  if (least === most) [least, most] = extent((words = low), order, from, to);
  if (least === most) return;

  const bits = Math.min(MOST_BITS, 32 - Math.clz32(to - from));
  const shift = Math.max(0, 32 - Math.clz32(most - least) - bits);
  const ends = new Int32Array(((most - least) >>> shift) + 1);
  deal(words, least | 0, shift, ends, order, spare, from, to);
  for (let bin = 0, start = from; bin < ends.length; start = ends[bin++]) {
    if (ends[bin] - start > 1) sortByBits(high, low, order, spare, start, ends[bin]);
  }
}

function extent(words: Uint32Array, order: Uint32Array, from: number, to: number): [number, number] {
  let least = words[order[from]];
  let most = least;
  for (let i = from + 1; i < to; i++) {
    const word = words[order[i]];
    if (word < least) least = word;
    if (word > most) most = word;
  }
  return [least, most];
}

/** Leaves the end of each bin in `ends`. */
function deal(
  words: Uint32Array,
  least: number,
  shift: number,
  ends: Int32Array,
  order: Uint32Array,
  spare: Uint32Array,
  from: number,
  to: number,
): void {
  for (let i = from; i < to; i++) ends[((words[order[i]] | 0) - least) >>> shift]++;
  countsToStarts(ends, from);
  for (let i = from; i < to; i++) spare[ends[((words[order[i]] | 0) - least) >>> shift]++] = order[i];
  for (let i = from; i < to; i++) order[i] = spare[i];
}

function countsToStarts(counts: Int32Array, first: number): void {
  for (let i = 0, start = first; i < counts.length; i++) {
    const count = counts[i];
    counts[i] = start;
    start += count;
  }
}

function insertionSort(high: Uint32Array, low: Uint32Array, order: Uint32Array, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    const entry = order[i];
    let at = i;
    for (; at > from; at--) {
      const before = order[at - 1];
      if (high[before] < high[entry] || (high[before] === high[entry] && low[before] <= low[entry])) break;
      order[at] = before;
    }
    order[at] = entry;
  }
}

function sortBySuffixes({ high, low, suffixes }: Omit<Keys, 'rows'>, order: Uint32Array, descending: boolean): void {
  const compare = (a: number, b: number): number => compareSuffixes(suffixes[a], suffixes[b], descending) || a - b;
  for (let from = 0, to = 1; from < order.length; from = to++) {
    const first = order[from];
    let differ = false;
    for (; to < order.length && high[order[to]] === high[first] && low[order[to]] === low[first]; to++) {
      differ ||= suffixes[order[to]] !== suffixes[first];
    }
    if (differ) order.subarray(from, to).sort(compare);
  }
}
