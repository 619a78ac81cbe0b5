/** Tests of numeric columns. A literal is turned once into the column's own units, so that cells need no conversion. */
import type { Stored } from '../../decode/cell-text';
import type { Decimal } from '../../layout/decimal';
import { toInteger } from '../../layout/expression/arithmetic';
import type { Comparison } from '../../layout/expression/parse';
import { compareExact, exactOf, floorDivide, nearestDouble, type Exact } from '../exact';
import { doublesReader, isSigned, type NumericVector } from '../doubles';
import { exactValue, type Numbers, type Scale } from '../shown';
import { roundToWidth } from './literals';
import { FALSE, markEmpty, MIRRORED, negated, TRUE, verdict, verdictsOf, type Test } from './truth';

/** `== NaN` asks for NaN, so that it too can be copied from a cell. */
export function numberTest(numbers: Numbers, operator: Comparison, value: Exact): Test {
  if (Number.isNaN(value) && operator === '==') return nanTest(numbers);
  if (Number.isNaN(value) && operator === '!=') return negated(nanTest(numbers));
  let compare: Comparer | undefined; // Made late, so that only checking a filter costs nothing.
  return (batch, out) => {
    const vector = numbers.read(batch);
    (compare ??= comparer(numbers.scale, operator, value))(vector, out);
    markEmpty(vector.present, out);
  };
}

export function nanTest(numbers: Numbers): Test {
  const toDoubles = doublesReader();
  return (batch, out) => {
    const vector = numbers.read(batch);
    const values = toDoubles(vector);
    for (let i = 0; i < out.length; i++) out[i] = Number.isNaN(values[i]) ? TRUE : FALSE;
    markEmpty(vector.present, out);
  };
}

/** Compares two columns, neither of floats, by their exact values. */
export function columnsTest(left: Numbers, operator: Comparison, right: Numbers): Test {
  const verdicts = verdictsOf(operator);
  const a = left.scale;
  const b = right.scale;
  const isAlike =
    a.kind === 'whole' &&
    b.kind === 'whole' &&
    a.factor > 0n &&
    [a.factor, a.addend, a.places].join() === [b.factor, b.addend, b.places].join();
  const compare = (x: Stored, y: Stored): number => {
    if (isAlike && typeof x !== 'string' && typeof y !== 'string') return x < y ? -1 : x > y ? 1 : x >= y ? 0 : NaN;
    return compareExact(exactValue(a, x), exactValue(b, y));
  };
  return (batch, out) => {
    const x = left.read(batch);
    const y = right.read(batch);
    for (let i = 0; i < out.length; i++) {
      const order = compare(x.values[i], y.values[i]);
      out[i] = verdict(verdicts, order >= 0, order <= 0);
    }
    markEmpty(x.present, out);
    markEmpty(y.present, out);
  };
}

type Comparer = (vector: NumericVector, out: Uint8Array) => void;

function comparer(scale: Scale, operator: Comparison, value: Exact): Comparer {
  const verdicts = verdictsOf(scale.kind === 'whole' && scale.factor < 0n ? MIRRORED[operator] : operator);
  if (scale.kind === 'numeral') return numeralComparer(value, verdicts);
  if (scale.kind === 'float') {
    const rounded = roundToWidth(value, scale.width);
    return boundsComparer(rounded, rounded, verdicts);
  }
  if (typeof value === 'number') {
    const entry = scale.kind === 'whole' && scale.factor < 0n ? -value : value;
    return boundsComparer(entry, entry, verdicts);
  }
  if (scale.kind === 'clock') return boundsComparer(...clockBounds(scale.timeOf, value), verdicts);
  const unit = 10n ** BigInt(value.places);
  const above = value.units * 10n ** BigInt(scale.places) - scale.addend * unit;
  const below = scale.factor * unit;
  return boundsComparer(-floorDivide(-above, below), floorDivide(above, below), verdicts);
}

/** Entries from `ceiling` up are at least the literal, and those up to `floor` are at most the literal. */
function boundsComparer(ceiling: number | bigint, floor: number | bigint, verdicts: number): Comparer {
  const [least, most] = [ceiling, floor].map((bound) => (typeof bound === 'bigint' ? toInteger(bound) : bound));
  const [leastWords, mostWords] = [ceiling, floor].map((bound) =>
    typeof bound === 'bigint' ? [Number(bound >> 32n), Number(bound & 0xffffffffn)] : [bound, 0],
  );
  return (vector, out) => {
    if (vector.storage === 'number') return compareDoubles(vector.values, Number(least), Number(most), verdicts, out);
    if (vector.storage === 'int64') {
      return compareWords(vector.words, isSigned(vector), leastWords, mostWords, verdicts, out);
    }
    vector.values.forEach((entry, i) => {
      const value = typeof entry === 'string' ? NaN : entry;
      out[i] = verdict(verdicts, value >= least, value <= most);
    });
  };
}

function compareDoubles(values: Float64Array, least: number, most: number, verdicts: number, out: Uint8Array): void {
  for (let i = 0, count = out.length, low = +least, high = +most, table = verdicts | 0; i < count; i++) {
    const value = values[i];
    out[i] = verdict(table, value >= low, value <= high);
  }
}

function compareWords(
  words: Uint32Array,
  signed: boolean,
  [leastHigh, leastLow]: number[],
  [mostHigh, mostLow]: number[],
  verdicts: number,
  out: Uint8Array,
): void {
  for (let i = 0; i < out.length; i++) {
    const high = signed ? words[2 * i + 1] | 0 : words[2 * i + 1];
    const low = words[2 * i];
    // These differences may be rounded, but never to another sign.
    const overLeast = (high - leastHigh) * 2 ** 32 + (low - leastLow);
    const overMost = (high - mostHigh) * 2 ** 32 + (low - mostLow);
    out[i] = verdict(verdicts, overLeast >= 0, overMost <= 0);
  }
}

function numeralComparer(value: Exact, verdicts: number): Comparer {
  const near = nearestDouble(value);
  const toDoubles = doublesReader();
  return (vector, out) => {
    toDoubles(vector).forEach((double, i) => {
      const order = double === near ? compareExact(exactOf(vector.values[i]), value) : double - near;
      out[i] = verdict(verdicts, order >= 0, order <= 0);
    });
  };
}

/** Bisects the doubles for the first that shows at least the time, and the last that shows at most the time. */
function clockBounds(timeOf: (entry: number) => Decimal, time: Decimal): [number, number] {
  const first = (passes: (order: number) => boolean): bigint => {
    let from = -LAST_RANK;
    let to = LAST_RANK + 1n;
    while (from < to) {
      const middle = (from + to) >> 1n;
      if (passes(compareExact(timeOf(doubleAt(middle)), time))) to = middle;
      else from = middle + 1n;
    }
    return from;
  };
  return [doubleAt(first((order) => order >= 0)), doubleAt(first((order) => order > 0) - 1n)];
}

/** The rank of the largest finite double. */
const LAST_RANK = 0x7fef_ffff_ffff_ffffn;

/** The doubles in order, counted from zero. */
function doubleAt(rank: bigint): number {
  return rank < 0n ? -doubleAt(-rank) : new Float64Array(BigInt64Array.of(rank).buffer)[0];
}
