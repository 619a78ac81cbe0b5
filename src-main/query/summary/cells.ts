/** A summary's cells: one at a time while it is worked out, and a column at a time in memory that all threads share. */
import type { Stored } from '../../decode/cell-text';
import type { Vector } from '../../decode/vector';
import type { Column } from '../../layout/column';

/** An entry of any vector, or null for an empty cell. A span's bytes are a string with one character for each. */
export type Cell = Stored | null;

export function cellAt(vector: Vector, index: number): Cell {
  if (vector.present?.[index] === 0) return null;
  if (vector.storage !== 'span') return vector.values[index];
  const { bytes, starts, lengths } = vector;
  return Buffer.from(bytes.buffer, bytes.byteOffset + starts[index], lengths[index]).toString('latin1');
}

/** A column's cells in shared memory, which passes to a thread without being copied. */
export interface SharedCells {
  kinds: Uint8Array;
  /** Holds 64-bit integers in place of doubles for a column that is stored so. */
  numbers: Float64Array;
  /** The bytes of cell i lie from `bounds[i]` up to `bounds[i + 1]`. There are no bounds if all cells are numbers. */
  bounds: Float64Array;
  bytes: Uint8Array;
}

const EMPTY = 0;
const NUMBER = 1;
const BIGINT = 2;
const STRING = 3;

export function shareCells(cells: Cell[], { storage }: Column): SharedCells {
  const encoding = storage === 'span' ? 'latin1' : 'utf-8';
  const isText = (cell: Cell): boolean => storage !== 'int64' && cell !== null && typeof cell !== 'number';
  const length = cells.reduce<number>(
    (sum, cell) => sum + (isText(cell) ? Buffer.byteLength(`${cell}`, encoding) : 0),
    0,
  );
  const kinds = new Uint8Array(new SharedArrayBuffer(cells.length));
  const numbers = new Float64Array(new SharedArrayBuffer(8 * cells.length));
  const integers = new BigInt64Array(numbers.buffer);
  const bounds = new Float64Array(new SharedArrayBuffer(length > 0 ? 8 * (cells.length + 1) : 0));
  const bytes = Buffer.from(new SharedArrayBuffer(length));
  let end = 0;
  cells.forEach((cell, i) => {
    if (isText(cell)) {
      kinds[i] = typeof cell === 'bigint' ? BIGINT : STRING;
      end += bytes.write(`${cell}`, end, encoding);
    } else if (cell !== null) {
      kinds[i] = NUMBER;
      if (storage === 'int64') integers[i] = BigInt(cell);
      else numbers[i] = Number(cell);
    }
    if (length > 0) bounds[i + 1] = end;
  });
  return { kinds, numbers, bounds, bytes };
}

/** The cells of some rows, as a vector of the column's own storage. */
export function vectorOf(cells: SharedCells, { storage, integer }: Column, rows: Float64Array): Vector {
  const { kinds, numbers, bounds } = cells;
  const count = rows.length;
  const marks = new Uint8Array(count);
  for (let i = 0; i < count; i++) marks[i] = kinds[rows[i]] === EMPTY ? 0 : 1;
  const present = marks.includes(0) ? marks : null;
  if (storage === 'number') return { storage, present, values: rows.map((row) => numbers[row]) };
  if (storage === 'int64') {
    const all = new Uint32Array(numbers.buffer);
    const words = new Uint32Array(2 * count);
    for (let i = 0; i < words.length; i++) words[i] = all[2 * rows[i >> 1] + (i & 1)];
    const values = integer?.signed ? new BigInt64Array(words.buffer) : new BigUint64Array(words.buffer);
    return { storage, present, values, words };
  }
  const bytes = Buffer.from(cells.bytes.buffer);
  const bytesOf = (row: number): Buffer => bytes.subarray(bounds[row] ?? 0, bounds[row + 1] ?? 0);
  if (storage === 'boxed') {
    const values = Array.from(rows, (row): Stored => {
      if (kinds[row] <= NUMBER) return numbers[row];
      return kinds[row] === BIGINT ? BigInt(bytesOf(row).toString()) : bytesOf(row).toString();
    });
    return { storage, present, values };
  }
  const spans = Array.from(rows, bytesOf);
  const lengths = Int32Array.from(spans, ({ length }) => length);
  const starts = new Int32Array(count);
  for (let i = 1; i < count; i++) starts[i] = starts[i - 1] + lengths[i - 1];
  return { storage, present, bytes: Buffer.concat([...spans, Buffer.alloc(8)]), starts, lengths };
}
