/** Groups by steps of a number or a time. The entries of its vectors count whole steps from zero, or from 1970. */
import { reusable } from '../../decode/arrays';
import type { Stored } from '../../decode/cell-text';
import { floatText } from '../../decode/float-text';
import { timeText } from '../../decode/time-text';
import type { Vector } from '../../decode/vector';
import { floatFormatOf } from '../../layout/base-types';
import type { Column } from '../../layout/column';
import { decimalText, parseDecimal, unitsAt, type Decimal } from '../../layout/decimal';
import { BytegridError } from '../../messages/errors';
import { toInteger, type Integer } from '../../layout/expression/arithmetic';
import { nameReference } from '../../layout/expression/parse';
import { quoted } from '../../messages/wording';
import { doublesReader, type NumericVector } from '../doubles';
import { exactOf, floorDivide, nearestDouble, plus, shortText, times, type Exact } from '../exact';
import { parseTime } from '../filter/literals';
import { approximation, exactValue, numbersOf, type Columns, type Numbers } from '../shown';
import { decimalType, FLOAT, timeType, type ColumnType } from './columns';
import type { Key } from './keys';

const UNIT_SECONDS = new Map(
  Object.entries({ ns: '1e-9', us: '1e-6', µs: '1e-6', ms: '1e-3', s: '1', m: '60', min: '60', h: '3600', d: '86400' }),
);

/** Integers below this can be multiplied, added and divided in doubles with no rounding that changes a floor. */
const SMALL = 2 ** 51;

export class StepKey implements Key {
  readonly type: ColumnType;
  readonly #numbers: Numbers;
  /** It has the places that the summary's column shows. */
  readonly #step: Decimal;
  readonly #getSteps = reusable<Float64Array>(Float64Array);
  readonly #toDoubles = doublesReader();
  /** Values often lie on a step's edge again and again, and working one out exactly is slow. */
  readonly #settled = new Map<Stored, Integer>();

  /** Throws a usage error unless the step suits the column. */
  constructor(column: Column, written: string) {
    const numbers = numbersOf(column);
    if (!numbers || ['enum', 'flags', 'bool'].includes(column.show.kind)) {
      throw new BytegridError('usage', `Only a number or a time has steps, and ${quoted(column.name)} is neither.`);
    }
    const { scale, isTime } = numbers;
    const step = parseStep(written, numbers);
    const own = scale.kind === 'whole' ? scale.places : 0;
    const places = Math.max(own, isTime && step.places > own ? Math.ceil(step.places / 3) * 3 : step.places);
    this.#numbers = numbers;
    this.#step = { units: unitsAt(step, places), places };
    this.type = isTime
      ? timeType(places)
      : { ...(scale.kind === 'float' ? FLOAT : decimalType(places)), unit: column.unit };
  }

  read(batch: Columns): Vector {
    const vector = this.#numbers.read(batch);
    const { present, values } = vector;
    const steps = this.#getSteps(values.length);
    if (this.#numbers.scale.kind === 'whole') this.#stepsOfIntegers(vector, steps);
    else this.#stepsOfOthers(vector, steps);
    // What is still NaN has to be worked out exactly, and may be too large for a double.
    let boxed: Stored[] | null = null;
    for (let i = 0; i < steps.length; i++) {
      if (!Number.isNaN(steps[i]) || present?.[i] === 0) continue;
      const step = this.#exactStep(values[i]);
      if (typeof step === 'number') steps[i] = step;
      else (boxed ??= [])[i] = step;
    }
    if (!boxed) return { storage: 'number', present, values: steps };
    return { storage: 'boxed', present, values: Array.from(steps, (step, i) => boxed[i] ?? step) };
  }

  identity(entry: Stored): Stored {
    return entry;
  }

  result(entry: Stored): Stored {
    const isFloat = this.type.storage === 'number';
    if (typeof entry === 'number' && !Number.isFinite(entry)) return isFloat ? entry : floatText(entry);
    const start = times(this.#step, BigInt(entry));
    return isFloat ? nearestDouble(start) : toInteger(start.units);
  }

  /** A filter for the rows of the step that starts at one of the summary's cells. Null if there can be none. */
  filterFor(cell: Stored | null): string | null {
    const { column, isTime } = this.#numbers;
    const name = nameReference(column.name);
    if (cell === null) return `empty(${name})`;
    const isFloat = this.type.storage === 'number';
    const start: Exact =
      isFloat || typeof cell === 'string'
        ? exactOf(typeof cell === 'string' ? cell : floatText(Number(cell)))
        : { units: BigInt(cell), places: this.#step.places };
    if (typeof start === 'number') return Number.isNaN(start) ? `isnan(${name})` : `${name} == ${floatText(start)}`;
    const ends = [start, plus(start, this.#step)].map(isTime ? timeText : decimalText);
    if (isTime && !ends.every(parseTime)) return null;
    const [from, to] = ends.map((end) => (isTime ? `"${end}"` : end));
    return `${name} >= ${from} && ${name} < ${to}`;
  }

  /** Measures the entries from the batch's first, which makes even nanosecond times small. Leaves NaN for the rest. */
  #stepsOfIntegers(vector: NumericVector, steps: Float64Array): void {
    const { scale } = this.#numbers;
    if (scale.kind !== 'whole') return;
    const { units, places } = this.#step;
    const finer = 10n ** BigInt(places - scale.places);
    const origin = vector.storage === 'int64' ? (vector.values[vector.present?.indexOf(1) ?? 0] ?? 0n) : 0n;
    const atOrigin = (origin * scale.factor + scale.addend) * finer;
    const before = floorDivide(atOrigin, units);
    const base = Number(before);
    const rest = Number(atOrigin - before * units);
    const factor = Number(scale.factor * finer);
    const size = Number(units);
    if (Math.abs(base) >= SMALL || size >= SMALL) return void steps.fill(NaN);
    const distances = (origin === 0n ? this.#toDoubles : doublesReader(origin))(vector);
    for (let i = 0; i < steps.length; i++) {
      const distance = distances[i] * factor;
      steps[i] = Math.abs(distance) < SMALL ? base + Math.floor((distance + rest) / size) : NaN;
    }
  }

  /** Leaves NaN for a value so near the edge of a step that its shown digits must decide: 0.3 is three steps of 0.1. */
  #stepsOfOthers(vector: NumericVector, steps: Float64Array): void {
    const { scale } = this.#numbers;
    const size = nearestDouble(this.#step);
    const valueOf = approximation(scale);
    const doubt = 2 ** (4 - (scale.kind === 'float' ? floatFormatOf(scale.width).precision : 50));
    // A time is shown to the nanosecond, and one that is counted from another epoch carries that one's rounding.
    const leastDoubt = scale.kind === 'clock' ? 1e-5 / size : 0;
    const entries = this.#toDoubles(vector);
    for (let i = 0; i < steps.length; i++) {
      const place = valueOf(entries[i]) / size;
      const isClear = Math.abs(place - Math.round(place)) > Math.abs(place) * doubt + leastDoubt;
      steps[i] = isClear ? Math.floor(place) : NaN;
    }
  }

  #exactStep(entry: Stored): Integer {
    const known = this.#settled.get(entry);
    if (known !== undefined) return known;
    const { scale, textOf } = this.#numbers;
    const value = scale.kind === 'float' ? exactOf(textOf(entry)) : exactValue(scale, entry);
    if (typeof value === 'number') return value;
    const places = Math.max(value.places, this.#step.places);
    const step = toInteger(floorDivide(unitsAt(value, places), unitsAt(this.#step, places)));
    this.#settled.set(entry, step);
    return step;
  }
}

/** Gives a time's step in seconds. */
function parseStep(written: string, { column, isTime }: Numbers): Decimal {
  const [, digits = '', unit = ''] = /^\s*(.*?)\s*([a-zµ]*)\s*$/s.exec(written) ?? [];
  const amount = parseDecimal(digits);
  const perUnit = parseDecimal((isTime ? UNIT_SECONDS.get(unit) : unit === '' && '1') || '');
  if (amount && perUnit && amount.units > 0n) {
    const step = { units: amount.units * perUnit.units, places: amount.places + perUnit.places };
    return parseDecimal(shortText(step)) ?? step;
  }
  const wanted = isTime
    ? 'a time, so its step is a length of time such as 10ms, 1s, 5m, 1h or 1d'
    : 'a number, so its step is a number above 0 such as 1000 or 0.5';
  throw new BytegridError('usage', `${quoted(column.name)} is ${wanted}, not ${quoted(written)}.`);
}
