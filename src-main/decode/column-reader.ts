/** Turns the records of a batch into one column's vector. */
import type { Column } from '../layout/column';
import type { Value } from '../layout/expression/evaluate';
import { isComputed, lastSlotOf, type ListNode, type ScalarNode } from '../layout/plan';
import { int64Loop, numberLoop } from './column-loops';
import type { Frame } from './frame';
import { jsonWriter } from './list-text';
import { missingMask } from './missing';
import { pascalLength } from './text';
import { reusable } from './arrays';
import { scaledGetter, storedGetter } from './values';
import type { BoxedVector, Int64Vector, Vector } from './vector';

/** Records whose bytes and slots are in a frame. */
export interface Located {
  readonly frame: Frame;
  readonly count: number;
  readonly slotCount: number;
  /** Puts the frame on a record. */
  select(index: number): void;
}

/**
 * Reads one column of some records. The vector is valid until the next call. Long text, bytes and lists may be cut
 * short past `limit` characters.
 */
export type ColumnReader = (records: Located, limit: number) => Vector;

/** No encoding takes more bytes than this for a character. */
const WIDEST_CHARACTER = 4;

export function columnReader(column: Column, node: ScalarNode | ListNode): ColumnReader {
  const isRaw = column === column.raw;
  if (node.kind === 'list') {
    const write = jsonWriter(node, isRaw);
    return computed(column, (frame, limit) =>
      frame.endOf(node, frame.startOf(node)) < 0 ? null : write(frame, limit),
    );
  }
  if (node.scaling && !isRaw) return computed(column, scaledGetter(node, node.scaling));
  const read = storedReader(column, node);
  if (isRaw || node.missing === null) return read;
  const mask = missingMask(node);
  // Text that is cut short must not pass for the missing text.
  const leastLimit = String(node.missing).length;
  return (records, limit) => mask(read(records, Math.max(limit, leastLimit)));
}

function storedReader(column: Column, node: ScalarNode): ColumnReader {
  if (column.storage === 'boxed' || isComputed(node)) return computed(column, storedGetter(node));
  if (column.storage === 'span') return spans(node);
  return column.storage === 'number' ? numbers(node) : int64s(node, column.integer?.signed === true);
}

interface Places {
  starts: Int32Array;
  offset: number;
  present: Uint8Array | null;
}

/** Where each record has the node. A record without it points at byte 0, which is safe to read. */
function placesOf(node: ScalarNode): (records: Located) => Places {
  const getStarts = reusable<Int32Array>(Int32Array);
  const getPresent = reusable<Uint8Array>(Uint8Array);
  const { slot, offset } = node.position;
  const lastSlot = lastSlotOf(node);
  return ({ frame: { slots }, count, slotCount }) => {
    if (slotCount === 1) return { starts: slots, offset, present: null };
    const starts = getStarts(count);
    const present = getPresent(count);
    let found = 0;
    for (let i = 0, base = 0; i < count; i++, base += slotCount) {
      const isThere = slots[base + lastSlot] >= 0;
      starts[i] = isThere ? slots[base + slot] + offset : 0;
      found += present[i] = isThere ? 1 : 0;
    }
    return { starts, offset: 0, present: found === count ? null : present };
  };
}

function numbers(node: ScalarNode): ColumnReader {
  const locate = placesOf(node);
  const loop = numberLoop(node);
  const getValues = reusable<Float64Array>(Float64Array);
  return (records) => {
    const { starts, offset, present } = locate(records);
    const values = getValues(records.count);
    loop(records.frame.view, starts, offset, values);
    return { storage: 'number', present, values };
  };
}

function int64s(node: ScalarNode, signed: boolean): ColumnReader {
  const locate = placesOf(node);
  const loop = int64Loop(node);
  const getMemory = reusable<Float64Array>(Float64Array);
  return (records) => {
    const { count } = records;
    const { starts, offset, present } = locate(records);
    const { buffer } = getMemory(count);
    const values = signed ? new BigInt64Array(buffer, 0, count) : new BigUint64Array(buffer, 0, count);
    const vector: Int64Vector = { storage: 'int64', present, values, words: new Uint32Array(buffer, 0, count * 2) };
    loop(records.frame.view, starts, offset, vector);
    return vector;
  };
}

function spans(node: ScalarNode): ColumnReader {
  const locate = placesOf(node);
  const getStarts = reusable<Int32Array>(Int32Array);
  const getLengths = reusable<Int32Array>(Int32Array);
  const endSlot = node.sizing?.slot;
  return (records, limit) => {
    const { frame, count, slotCount } = records;
    const places = locate(records);
    const { present } = places;
    const starts = getStarts(count);
    const lengths = getLengths(count);
    // Trimming can drop any number of bytes, so trimmed text is never cut.
    const most = node.trim ? Infinity : (limit + 1) * WIDEST_CHARACTER;
    for (let i = 0, from = places.starts, by = places.offset | 0; i < count; i++) starts[i] = (from[i] + by) | 0;
    if (endSlot === undefined) lengths.fill(Math.min(most, node.minBytes));
    else for (let i = 0; i < count; i++) lengths[i] = Math.min(most, frame.slots[i * slotCount + endSlot] - starts[i]);
    if (node.base.kind === 'pstring') {
      for (let i = 0; i < count; i++) lengths[i] = pascalLength(frame.bytes, starts[i]++, lengths[i]);
    }
    if (present) for (let i = 0; i < count; i++) lengths[i] *= present[i];
    return { storage: 'span', present, bytes: frame.bytes, starts, lengths };
  };
}

/** Makes the reader of a column whose values are worked out one record at a time. */
function computed(column: Column, get: (frame: Frame, limit: number) => Value): ColumnReader {
  const getPresent = reusable<Uint8Array>(Uint8Array);
  const getNumbers = reusable<Float64Array>(Float64Array);
  return (records, limit) => {
    const marks = getPresent(records.count);
    const values: BoxedVector['values'] = [];
    for (let i = 0; i < records.count; i++) {
      records.select(i);
      const value = get(records.frame, limit);
      marks[i] = value === null ? 0 : 1;
      values.push(value ?? 0);
    }
    const present = marks.includes(0) ? marks : null;
    if (column.storage === 'boxed') return { storage: 'boxed', present, values };
    if (column.storage === 'int64') {
      const integers = new (column.integer?.signed ? BigInt64Array : BigUint64Array)(values.map(BigInt));
      return { storage: 'int64', present, values: integers, words: new Uint32Array(integers.buffer) };
    }
    const floats = getNumbers(records.count);
    values.forEach((value, i) => (floats[i] = Number(value)));
    return { storage: 'number', present, values: floats };
  };
}
