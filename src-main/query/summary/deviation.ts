import type { Numbers } from '../shown';
import { inShownUnits } from '../statistics/figures';
import { widened, type Accumulator, type BatchRows } from './accumulator';
import type { Cell } from './cells';
import { FLOAT, type ColumnType } from './columns';
import { termsReader, type Terms } from './terms';

const PARTS = ['counts', 'firstHigh', 'firstLow', 'means', 'squares'] as const;

/** Each group's mean is measured from its first value, so that large values which lie close together lose no digits. */
type Spreads = Record<(typeof PARTS)[number], Float64Array>;

/** The sample's standard deviation, by Welford's method. That of times is in seconds. */
export class Deviation implements Accumulator<Spreads> {
  readonly type: ColumnType;
  readonly state = Object.fromEntries(PARTS.map((part) => [part, new Float64Array(0) as Float64Array])) as Spreads;
  readonly #read: (batch: BatchRows) => Terms;

  constructor(private readonly numbers: Numbers) {
    this.type = { ...FLOAT, unit: numbers.isTime ? 's' : numbers.column.unit };
    this.#read = termsReader(numbers);
  }

  reserve(groupCount: number): void {
    for (const part of PARTS) this.state[part] = widened(this.state[part], groupCount);
  }

  add(batch: BatchRows, groups: Int32Array): void {
    const { high, low } = this.#read(batch);
    for (let i = 0; i < groups.length; i++) {
      if (!Number.isNaN(low[i])) join(this.state, groups[i], 1, high === null ? 0 : high[i], low[i], 0);
    }
  }

  merge({ counts, firstHigh, firstLow, means, squares }: Spreads, groups: Int32Array): void {
    groups.forEach((group, i) => {
      if (counts[i] > 0) join(this.state, group, counts[i], firstHigh[i], firstLow[i], means[i]);
      this.state.squares[group] += squares[i];
    });
  }

  result(group: number): Cell {
    const { counts, squares } = this.state;
    return counts[group] < 2 ? null : inShownUnits(this.numbers.scale, Math.sqrt(squares[group] / (counts[group] - 1)));
  }
}

/** Adds `count` values whose mean is high + low + rest to a group, by the formula of Chan, Golub and LeVeque. */
function join(spreads: Spreads, group: number, count: number, high: number, low: number, rest: number): void {
  const { counts, firstHigh, firstLow, means, squares } = spreads;
  const before = counts[group];
  if (before === 0) {
    firstHigh[group] = high;
    firstLow[group] = low;
  }
  const gap = high - firstHigh[group] + (low - firstLow[group]) + (rest - means[group]);
  const shift = (gap * count) / (before + count);
  counts[group] += count;
  means[group] += shift;
  squares[group] += before * shift * gap;
}
