/** NumPy arrays: the NPY format of numpy.lib.format, versions 1.0 to 3.0. */
import { padding } from '../../layout/fields';
import type { Descriptor } from '../../layout/format';
import { grouped, quoted } from '../../messages/wording';
import { Block, decoded } from '../block';
import { Names } from '../fields';
import { damaged, notRead, type KnownFormat } from '../known-format';
import { type Dtype, member, product, scalarOf } from '../numpy-types';
import { parseLiteral, type Literal } from '../python-literal';

const LONGEST_HEADER = 2 ** 20;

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

    const dtype = dtypeOf(entries.get('descr'));
    const shape = shapeOf(entries.get('shape'));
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
  if (typeof descr === 'string') return scalarIn(descr);
  if (!Array.isArray(descr)) throw damaged('NPY', 'its header does not give the type of its values');
  const names = new Names();
  let size = 0;
  const type = descr.flatMap((item): Descriptor => {
    const [label, inner, axes = []] = Array.isArray(item) ? item : [];
    const [title, name] = Array.isArray(label) ? label : [undefined, label];
    if (typeof name !== 'string') throw damaged('NPY', 'a field in its header has no name');
    const dtype = dtypeOf(inner);
    const shape = shapeOf(axes);
    const at = size;
    size += dtype.size * product(shape);
    if (!Number.isSafeInteger(size)) throw damaged('NPY', `the field ${quoted(name)} is larger than any file`);
    if (size === at) return [];
    if (name === '' && typeof inner === 'string' && inner.includes('V')) return [padding(size - at)];
    const titled = typeof title === 'string' ? { ...dtype, options: { ...dtype.options, note: title } } : dtype;
    return member(names, name, titled, shape, at);
  });
  return { type, size };
}

function scalarIn(descr: string): Dtype {
  if (/^[<>|=]?O\d*$/.test(descr))
    throw notRead('an NPY array of pickled Python objects', 'Save it with a type of fixed size.');
  const dtype = scalarOf(descr);
  if (dtype) return dtype;
  throw notRead(`an NPY array of type ${quoted(descr)}`, 'It reads numbers, times, text and records of those.');
}
