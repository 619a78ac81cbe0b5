/** NumPy arrays: the NPY format of numpy.lib.format, versions 1.0 to 3.0. */
import { nameReference } from '../../layout/expression/parse';
import { field, padding } from '../../layout/fields';
import type { Descriptor, FieldOptions, TimeUnit } from '../../layout/format';
import { LIMITS } from '../../layout/limits';
import { grouped, quoted } from '../../layout/wording';
import { Block, decoded } from '../block';
import { complex, Names } from '../fields';
import { damaged, notRead, type KnownFormat } from '../known-format';
import { parseLiteral, type Literal } from '../python-literal';

const LONGEST_HEADER = 2 ** 20;
const NOT_A_TIME = '-0x8000000000000000';

/** The units of datetime64 that count evenly, in a unit of the layout format. */
const TIMES = new Map<string, [TimeUnit, number]>(
  Object.entries({
    ...{ W: ['unix-s', 604_800], D: ['unix-s', 86_400], h: ['unix-s', 3600], m: ['unix-s', 60], s: ['unix-s', 1] },
    ...{ ms: ['unix-ms', 1], us: ['unix-us', 1], ns: ['unix-ns', 1] },
  }),
);

interface Dtype {
  type: string | Descriptor;
  size: number;
  options?: FieldOptions;
  /** Whether it can be NaT, which must not show as a number or a date. */
  isTime?: boolean;
}

export const format: KnownFormat = {
  hasSignature: true,
  read({ source, extension, head }) {
    if (extension === 'npz' && head.startsWith('PK')) throw notRead('an NPZ archive', 'Unzip it to get its NPY files.');
    if (!head.startsWith('\x93NUMPY')) return null;
    const opening = new Block(source, 'NPY', 0, 12);
    const version = opening.u8(6);
    if (version < 1 || version > 3) throw notRead(`an NPY file of version ${version}`, 'It reads versions 1 to 3.');
    const [at, length] = version === 1 ? [10, opening.u16(8)] : [12, opening.u32(8)];
    if (length > LONGEST_HEADER) throw damaged('NPY', `its header claims more than ${grouped(LONGEST_HEADER)} bytes`);
    const text = new Block(source, 'NPY', at, length).text(0, length);
    const entries = parseLiteral(version === 3 ? decoded(text) : text, (position) => {
      throw damaged('NPY', `its header makes no sense at character ${grouped(position)}`);
    });
    if (!(entries instanceof Map)) throw damaged('NPY', 'its header is not a dictionary');

    const [dtype, shape] = [dtypeOf(entries.get('descr')), shapeOf(entries.get('shape'))];
    // In Fortran order the values of one row lie far apart, so each value gets a row, with its indices.
    const isScattered = entries.get('fortran_order') === true && shape.filter((axis) => axis > 1).length > 1;
    const [rows = 1, ...cell] = isScattered ? [product(shape)] : shape;
    const rowSize = dtype.size * product(cell);
    if (rowSize === 0) throw notRead('an NPY array whose rows are empty', 'There is nothing to show.');
    const names = new Names();
    const isStruct = Array.isArray(entries.get('descr')) && cell.length === 0;
    const values = isStruct && Array.isArray(dtype.type) ? dtype.type : member(names, 'value', dtype, cell, 0);
    if (isStruct) for (const [name] of values) names.claim(name);
    return {
      name: 'NumPy array',
      ...(isScattered && { note: 'The array is in Fortran order, so each value has a row, with its indices.' }),
      // Without a count, the layout fits other arrays of the same type.
      ...(at + length + rows * rowSize !== source.size && { count: rows }),
      header: [
        padding(6),
        ['major_version', 'u8'],
        ['minor_version', 'u8'],
        ['length', version === 1 ? 'u16' : 'u32', { hidden: true }],
        ['description', 'char[length]', { encoding: version === 3 ? 'utf-8' : 'latin1', trim: true }],
      ],
      record: [...(isScattered ? indices(shape, names) : []), ...values],
    };
  },
};

function product(shape: number[]): number {
  return shape.reduce((all, axis) => all * axis, 1);
}

function shapeOf(value: Literal | undefined): number[] {
  const axes = Array.isArray(value) ? value : [value];
  const isShape = axes.length <= 64 && axes.every((axis): axis is number => typeof axis === 'number' && axis >= 0);
  if (isShape && Number.isSafeInteger(product(axes.map((axis) => axis || 1)))) return axes;
  throw damaged('NPY', 'its header has a shape that no array can have');
}

function indices(shape: number[], names: Names): Descriptor {
  return shape.map((axis, i) => {
    const value = `${i === 0 ? '$row' : `$row / ${product(shape.slice(0, i))}`} % ${axis}`;
    return [names.claim(`index${i}`), 'calc', { value }];
  });
}

function dtypeOf(descr: Literal | undefined): Dtype {
  if (typeof descr === 'string') return scalarOf(descr);
  if (!Array.isArray(descr)) throw damaged('NPY', 'its header does not give the type of its values');
  const names = new Names();
  let size = 0;
  const type = descr.flatMap((item): Descriptor => {
    const [label, inner, axes = []] = Array.isArray(item) ? item : [];
    const [title, name] = Array.isArray(label) ? label : [undefined, label];
    if (typeof name !== 'string') throw damaged('NPY', 'a field in its header has no name');
    const [dtype, shape, at] = [dtypeOf(inner), shapeOf(axes), size];
    size += dtype.size * product(shape);
    if (!Number.isSafeInteger(size)) throw damaged('NPY', `the field ${quoted(name)} is larger than any file`);
    if (size === at) return [];
    if (name === '' && typeof inner === 'string' && inner.includes('V')) return [padding(size - at)];
    const titled = typeof title === 'string' ? { ...dtype, options: { ...dtype.options, note: title } } : dtype;
    return member(names, name, titled, shape, at);
  });
  return { type, size };
}

/** The fields for one value, or an array of them, that lies `at` bytes into its struct. */
function member(names: Names, wanted: string, dtype: Dtype, shape: number[], at: number): Descriptor {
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

function scalarOf(descr: string): Dtype {
  const [, order, kind, digits, multiple, unit] =
    /^([<>|=]?)([a-zA-Z])(\d{0,12})(?:\[([1-9]\d{0,8})?([a-zA-Z]+)\])?$/.exec(descr) ?? [];
  if (kind === 'O') throw notRead('an NPY array of pickled Python objects', 'Save it with a type of fixed size.');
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
  if ((kind !== 'M' && kind !== 'm') || size !== 8) {
    throw notRead(`an NPY array of type ${quoted(descr)}`, 'It reads numbers, times, text and records of those.');
  }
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
