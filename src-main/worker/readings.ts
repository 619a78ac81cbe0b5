/** The bytes at an offset, read as each common type. */
import { cellFormatter } from '../decode/cell-text';
import { openDataset } from '../decode/dataset';
import type { Task } from '../jobs/job';
import type { Endian, Field } from '../layout/format';
import type { Reading } from '../protocol';
import { memorySource, readBytes } from '../source/source';

interface Way {
  field: Field;
  size: number;
}

const USUAL_TEXT = 8;
/** Longer text is read only this far, to be shown. */
const TEXT_SHOWN = 64;

function numbers(kinds: string, size: number): Way[] {
  return [...kinds].map((kind) => ({ field: [`${kind}${size * 8}`, `${kind}${size * 8}`], size }));
}

/** Integers of an unusual width are offered only when just that many bytes are selected. */
function waysFor(length: number): Way[] {
  const textSize = length > 1 ? length : USUAL_TEXT;
  const integerSizes = [1, 2, 3, 4, 5, 6, 7, 8].filter((size) => size === length || Number.isInteger(Math.log2(size)));
  return [
    ...integerSizes.flatMap((size) => numbers('ui', size)),
    ...[2, 4, 8].flatMap((size) => numbers('f', size)),
    { field: ['binary', 'u8', { display: 'bin' }], size: 1 },
    { field: ['unix-s', 'u32', { time: 'unix-s' }], size: 4 },
    { field: ['unix-ms', 'i64', { time: 'unix-ms' }], size: 8 },
    { field: ['unix-ns', 'i64', { time: 'unix-ns' }], size: 8 },
    { field: ['text', `char[${textSize}]`], size: textSize },
  ];
}

export const interpretTask: Task<{ offset: number; length?: number }, Reading[]> = {
  name: 'interpret',
  run({ source }, { offset, length = 1 }) {
    const ways = waysFor(length).filter(({ size }) => offset + size <= source.size);
    if (ways.length === 0) return [];
    const bytes = readBytes(source, offset, TEXT_SHOWN);
    const fields = ways.map(({ field, size }): Field => (size > TEXT_SHOWN ? ['text', `char[${TEXT_SHOWN}]`] : field));
    const little = readEach(bytes, fields, 'little');
    const big = readEach(bytes, fields, 'big');
    return ways.map((way, i) => ({ ...way, type: way.field[0], little: little[i], big: big[i] }));
  },
};

function readEach(bytes: Uint8Array, fields: Field[], endian: Endian): string[] {
  const header = fields.map(([name, type, options]): Field => [name, type, { ...options, at: 0 }]);
  const { values } = openDataset(memorySource(bytes), { format: 1, endian, header, record: [['byte', 'u8']] }).header;
  return values.map(({ batch, column }) =>
    (cellFormatter(column)(batch.read(column), 0) ?? '').replace(/\p{Cc}/gu, '·'),
  );
}
