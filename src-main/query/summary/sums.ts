/** The aggregates that count and add. Empty cells, and those that hold no number, take no part. */
import { floatText } from '../../decode/float-text';
import type { Column } from '../../layout/column';
import { decimalText, type Decimal } from '../../layout/decimal';
import { toInteger } from '../../layout/expression/arithmetic';
import { nearestDouble, plus, quotient } from '../exact';
import { numbersOf, scaled, type Numbers } from '../shown';
import { widened, type Accumulator, type BatchRows } from './accumulator';
import type { Cell } from './cells';
import { COUNT, decimalType, FLOAT, NUMERAL, timeType, type ColumnType } from './columns';
import { orderOf, type Order } from './order';
import { termsReader, type Terms } from './terms';

/** The most rows that one accumulator may be given in batches, for its sums to stay exact. See `Terms`. */
export const MOST_ADDED_ROWS = 2 ** 20;

/** Counts a group's rows or, given a column, its values in that. */
export class Count implements Accumulator<{ counts: Float64Array }> {
  readonly type = COUNT;
  readonly state: { counts: Float64Array } = { counts: new Float64Array(0) };
  readonly #order: Order | null;

  constructor(private readonly column: Column | null) {
    this.#order = column && numbersOf(column) && orderOf(column);
  }

  reserve(groupCount: number): void {
    this.state.counts = widened(this.state.counts, groupCount);
  }

  add(batch: BatchRows, groups: Int32Array): void {
    const { counts } = this.state;
    const ranks = this.#order?.read(batch, batch.count).ranks;
    const present = this.column && batch.read(this.column).present;
    if (ranks) for (let i = 0; i < groups.length; i++) counts[groups[i]] += Number.isNaN(ranks[i]) ? 0 : 1;
    else if (present) for (let i = 0; i < groups.length; i++) counts[groups[i]] += present[i];
    else for (let i = 0; i < groups.length; i++) counts[groups[i]]++;
  }

  merge({ counts }: Count['state'], groups: Int32Array): void {
    groups.forEach((group, i) => (this.state.counts[group] += counts[i]));
  }

  result(group: number): Cell {
    return this.state.counts[group];
  }
}

/**
 * For integers and decimals, a group's sum is exactly high + low + its entry in `decimals`. For floats, `high` is the
 * rounded sum and `low` is what the rounding lost.
 */
interface Sums {
  counts: Float64Array;
  high: Float64Array;
  low: Float64Array;
  decimals: Map<number, Decimal>;
}

export class Sum implements Accumulator<Sums> {
  readonly type: ColumnType;
  readonly state: Sums = {
    counts: new Float64Array(0),
    high: new Float64Array(0),
    low: new Float64Array(0),
    decimals: new Map(),
  };
  protected readonly isFloat: boolean;
  readonly #read: (batch: BatchRows) => Terms;

  constructor(protected readonly numbers: Numbers) {
    const { scale, column } = numbers;
    this.isFloat = scale.kind === 'float' || scale.kind === 'clock';
    const type = scale.kind === 'whole' ? decimalType(scale.places) : this.isFloat ? FLOAT : NUMERAL;
    this.type = { ...type, unit: column.unit };
    this.#read = termsReader(numbers);
  }

  reserve(groupCount: number): void {
    for (const part of ['counts', 'high', 'low'] as const) this.state[part] = widened(this.state[part], groupCount);
  }

  add(batch: BatchRows, groups: Int32Array): void {
    const terms = this.#read(batch);
    if (this.isFloat) addFloats(this.state, terms.low, groups);
    else addExactly(this.state, terms, groups);
  }

  merge(other: Sums, groups: Int32Array): void {
    const { counts, high, low } = this.state;
    groups.forEach((group, i) => {
      const sum = high[group] + other.high[i];
      counts[group] += other.counts[i];
      low[group] += other.low[i] + (this.isFloat ? lostIn(high[group], other.high[i], sum) : 0);
      high[group] = sum;
      // One more merge could round either part, so both move to where there is room for any sum.
      const isFull = Math.abs(low[group]) > 2 ** 52 || Math.abs(sum) > 2 ** 84;
      if (this.isFloat || !isFull || !Number.isFinite(low[group])) return;
      addDecimal(this.state, group, { units: BigInt(sum) + BigInt(low[group]), places: 0 });
      high[group] = low[group] = 0;
    });
    for (const [i, value] of other.decimals) addDecimal(this.state, groups[i], value);
  }

  result(group: number): Cell {
    if (this.state.counts[group] === 0) return null;
    const sum = this.sumOf(group);
    if (typeof sum === 'number') return this.isFloat ? sum : floatText(sum);
    return this.numbers.scale.kind === 'whole' ? toInteger(sum.units) : decimalText(sum);
  }

  /** Gives a double for floats, and for numerals that include an infinity. */
  protected sumOf(group: number): Decimal | number {
    const { counts, decimals } = this.state;
    const high = this.state.high[group];
    const low = this.state.low[group];
    if (this.isFloat) return Number.isFinite(high) ? high + low : high;
    if (!Number.isFinite(low)) return low;
    const whole = { units: BigInt(high) + BigInt(low), places: 0 };
    const rest = decimals.get(group);
    const sum = rest ? plus(whole, rest) : whole;
    const { scale } = this.numbers;
    return scale.kind === 'whole' ? scaled(scale, sum, counts[group]) : sum;
  }
}

/** The mean of times is a time, and any other is a double. */
export class Mean extends Sum {
  override readonly type: ColumnType;
  readonly #timePlaces: number;

  constructor(numbers: Numbers) {
    super(numbers);
    const { scale, isTime, column } = numbers;
    this.#timePlaces = scale.kind === 'whole' ? scale.places : scale.kind === 'clock' && scale.seconds < 1e-6 ? 9 : 6;
    this.type = isTime ? timeType(this.#timePlaces) : { ...FLOAT, unit: column.unit };
  }

  override result(group: number): Cell {
    const count = this.state.counts[group];
    if (count === 0) return null;
    const { scale, isTime } = this.numbers;
    const sum = this.sumOf(group);
    const places = this.#timePlaces;
    if (typeof sum === 'number') {
      if (scale.kind === 'clock') return toInteger(quotient(scale.timeOf(sum / count), 1, places).units);
      return isTime ? null : sum / count;
    }
    if (isTime) return toInteger(quotient(sum, count, places).units);
    const dividend = Number(sum.units);
    const divisor = count * 10 ** sum.places;
    const isExact = Number.isSafeInteger(dividend) && Number.isSafeInteger(divisor);
    return isExact ? dividend / divisor : nearestDouble(quotient(sum, count, sum.places + 40));
  }
}

/** What rounding took from `sum`, which is a + b. This is Knuth's two-sum. */
function lostIn(a: number, b: number, sum: number): number {
  const ofB = sum - a;
  return a - (sum - ofB) + (b - ofB);
}

function addFloats({ counts, high, low }: Sums, values: Float64Array, groups: Int32Array): void {
  for (let i = 0, { length } = groups; i < length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    const group = groups[i];
    const before = high[group];
    const sum = before + value;
    low[group] += lostIn(before, value, sum);
    high[group] = sum;
    counts[group]++;
  }
}

function addExactly(sums: Sums, terms: Terms, groups: Int32Array): void {
  const { counts, high, low } = sums;
  for (let i = 0; i < groups.length; i++) {
    if (Number.isNaN(terms.low[i])) continue;
    const group = groups[i];
    const decimal = terms.decimals?.[i];
    counts[group]++;
    if (decimal) {
      addDecimal(sums, group, decimal);
    } else {
      low[group] += terms.low[i];
      if (terms.high !== null) high[group] += terms.high[i];
    }
  }
}

function addDecimal({ decimals }: Sums, group: number, value: Decimal): void {
  const held = decimals.get(group);
  decimals.set(group, held ? plus(held, value) : value);
}
