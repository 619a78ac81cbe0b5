/** NumPy's types as fields, for NPY files and for dtypes that people write. */
import { nameReference } from '../layout/expression/parse';
import { field } from '../layout/fields';
import type { Descriptor, FieldOptions, TimeUnit } from '../layout/format';
import { LIMITS } from '../layout/limits';
import { complex, Names } from './fields';

const NOT_A_TIME = '-0x8000000000000000';

/** The units of datetime64 that count evenly, in a unit of the layout format. */
const TIMES = new Map<string, [TimeUnit, number]>([
  ['W', ['unix-s', 604_800]],
  ['D', ['unix-s', 86_400]],
  ['h', ['unix-s', 3600]],
  ['m', ['unix-s', 60]],
  ['s', ['unix-s', 1]],
  ['ms', ['unix-ms', 1]],
  ['us', ['unix-us', 1]],
  ['ns', ['unix-ns', 1]],
]);

export interface Dtype {
  type: string | Descriptor;
  size: number;
  options?: FieldOptions;
  /** Whether it can be NaT, which must not show as a number or a date. */
  isTime?: boolean;
}

export function product(shape: number[]): number {
  return shape.reduce((all, axis) => all * axis, 1);
}

/** The fields for one value, or an array of them, that lies `at` bytes into its struct. */
export function member(names: Names, wanted: string, dtype: Dtype, shape: number[], at: number): Descriptor {
  const { type, options, isTime } = dtype;
  const name = names.claim(wanted);
  if (shape.length === 0) {
    if (!isTime) return [field(name, type, options)];
    const stored = names.claim(`${name}_stored`);
    return [
      [stored, type, { hidden: true }],
      field(name, type, { at, if: `${nameReference(stored)} != ${NOT_A_TIME}`, ...options }),
    ];
  }
  const count = product(shape);
  if (isTime) return [[name, member(new Names(), 'value', dtype, [], 0), { count }]];
  if (typeof type !== 'string' || type.endsWith(']')) return [field(name, type, { count, ...options })];
  // Too many values for columns make one cell, which takes a single index.
  const axes = count > LIMITS.arrayColumns || shape.length > 8 ? [count] : shape;
  return [field(name, `${type}${axes.map((axis) => `[${axis}]`).join('')}`, options)];
}

/** Takes a type as the array protocol writes it, such as `<f8`. Gives undefined for one that no field can hold. */
export function scalarOf(descr: string): Dtype | undefined {
  const [, order, kind, digits, multiple, unit] =
    /^([<>|=]?)([a-zA-Z])(\d{0,12})(?:\[([1-9]\d{0,8})?([a-zA-Z]+)\])?$/.exec(descr) ?? [];
  const size = Number(digits);
  const suffix = order === '>' && size > 1 ? 'be' : '';
  if (kind === 'b' && size === 1) return { type: 'bool', size };
  if (/^([iu]1|[iuf][248])$/.test(kind + digits)) return { type: `${kind}${size * 8}${suffix}`, size };
  if (kind === 'c' && (size === 8 || size === 16)) return { type: complex(`f${size * 4}${suffix}`), size };
  if (kind === 'S' || kind === 'a') return { type: `char[${size}]`, size };
  if (kind === 'V') return { type: `bytes[${size}]`, size };
  if (kind === 'U') {
    return {
      type: `char[${size * 4}]`,
      size: size * 4,
      options: { encoding: order === '>' ? 'utf-32be' : 'utf-32le' },
    };
  }
  if ((kind === 'f' || kind === 'c') && [12, 16, 24, 32].includes(size)) {
    return { type: `bytes[${size}]`, size, options: { note: 'Extended precision, as stored' } };
  }
  if ((kind !== 'M' && kind !== 'm') || size !== 8) return undefined;
  const [time, ticks = 1] = (kind === 'M' && TIMES.get(unit)) || [];
  const scale = ticks * Number(multiple ?? 1);
  const label = time || !unit ? undefined : kind === 'M' ? `${unit} since 1970` : unit;
  return {
    type: `i64${suffix}`,
    size,
    isTime: true,
    options: { time, scale: scale === 1 ? undefined : scale, unit: label },
  };
}
