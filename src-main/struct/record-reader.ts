/** Reads the records of a layout from bytes in memory, as objects of stored values. */
import { Cursor } from '../decode/cursor';
import { recordName } from '../decode/damage';
import type { Frame } from '../decode/frame';
import { RecordWalker } from '../decode/record-walker';
import { openTable } from '../decode/table';
import { treeReader, type Tree } from '../decode/tree';
import { storedGetter } from '../decode/values';
import { compilePlan } from '../layout/compile';
import { BytegridError } from '../layout/errors';
import type { Layout } from '../layout/format';
import type { Plan, ScalarNode } from '../layout/plan';
import { valueTypeOf } from '../layout/scope';
import { plural, quoted } from '../layout/wording';
import { memorySource } from '../source/source';

/** Where to read. What is left out comes from the layout, or else means all of the bytes. */
export interface Extent {
  /** The first byte of the first record. */
  offset?: number;
  count?: number;
  /** End quietly where the bytes make no whole record. Without this, that throws after the records before it. */
  allowLeftover?: boolean;
}

interface Prepared {
  walker: RecordWalker;
  read: (frame: Frame) => Tree;
  start: number;
  end: number;
  maxCount: number;
}

export class RecordReader {
  /** From one record to the next, or null if that depends on the bytes. */
  readonly size: number | null;
  /** Null for a layout that has to be compiled for each buffer, because it depends on its header or its size. */
  readonly #prepared: Prepared | null;

  /** Takes a valid layout. */
  constructor(readonly layout: Layout) {
    const isFixed = [layout.header, layout.start, layout.end, layout.count].every((part) => part === undefined);
    this.#prepared =
      isFixed && !JSON.stringify(layout).includes('$size')
        ? { ...readerOf(planOf(layout)), start: 0, end: Infinity, maxCount: Infinity }
        : null;
    this.size = this.#prepared ? this.#prepared.walker.plan.stride : strideInAnyBuffer(layout);
  }

  *records(bytes: Uint8Array, extent: Extent): Generator<Tree> {
    const { walker, read, start, end, maxCount } = this.#prepared ?? this.#prepare(bytes);
    const { offset = start, count = maxCount, allowLeftover = false } = extent;
    if (extent.offset === undefined && start > bytes.length) {
      if (allowLeftover) return;
      throw new BytegridError(
        'data',
        `The records start at offset ${start}, past the ${plural(bytes.length, 'byte')}.`,
      );
    }
    if (!Number.isInteger(offset) || offset < 0 || offset > bytes.length) {
      throw new BytegridError('usage', `The offset ${offset} is not within the ${plural(bytes.length, 'byte')}.`);
    }
    const cursor = new Cursor(memorySource(bytes), walker, Math.min(end, bytes.length));
    cursor.offset = offset;
    if (count === 1) cursor.readAhead = walker.plan.stride ?? 256;

    for (; cursor.row < count && (cursor.offset < cursor.end || count < Infinity); cursor.row++) {
      const size = sizeAt(cursor);
      if (typeof size === 'string') {
        if (allowLeftover) return;
        const left = Math.max(0, cursor.end - cursor.offset);
        const rest = `There ${left === 1 ? 'is' : 'are'} ${plural(left, 'byte')} left.`;
        throw new BytegridError('data', `${recordName(cursor)} cannot be read: ${size}. ${rest}`);
      }
      walker.locate(cursor.frame, cursor.start);
      yield read(cursor.frame);
      cursor.offset += size;
    }
  }

  #prepare(bytes: Uint8Array): Prepared {
    const { plan, start, end, maxCount } = openTable(memorySource(bytes), this.layout);
    return { ...readerOf(plan), start, end, maxCount };
  }
}

/** Arrays are best kept whole, which no limit on columns touches, but an expression such as `v[0]` needs them written out. */
function planOf(layout: Layout): Plan {
  try {
    return compilePlan(layout, 'record', new Map(), 0);
  } catch {
    return compilePlan(layout, 'record', new Map());
  }
}

/** A record that uses the header or `$size` does not compile without them, and so has none. */
function strideInAnyBuffer(layout: Layout): number | null {
  try {
    return planOf(layout).stride;
  } catch {
    return null;
  }
}

function readerOf(plan: Plan): Pick<Prepared, 'walker' | 'read'> {
  return { walker: new RecordWalker(plan), read: treeReader(plan.root, valueReader) };
}

/** The bytes from the current record to the next, or why it cannot be read. */
function sizeAt(cursor: Cursor): number | string {
  const { stride } = cursor.walker.plan;
  if (stride !== null && cursor.offset + stride > cursor.end) return `it needs ${plural(stride, 'byte')}`;
  const size = cursor.measure();
  if (size < 0) return cursor.problem.reason;
  if (stride !== null && size > stride) return `its fields take ${plural(size, 'byte')}, more than its size`;
  return stride ?? (size || 'it takes no bytes');
}

/** Each type has one JavaScript type, whatever its value. */
function valueReader(node: ScalarNode): (frame: Frame) => Tree {
  const { kind } = node.base;
  if (kind === 'bytes') {
    return (frame) => {
      const from = frame.startOf(node);
      return from < 0 ? null : frame.bytes.slice(from, frame.endOf(node, from));
    };
  }
  const get = storedGetter(node);
  const isBig = valueTypeOf(node) === 'integer' && (node.base.bits ?? Infinity) > 53;
  if (kind !== 'bool' && !isBig) return get;
  return (frame) => {
    const value = get(frame);
    if (typeof value === 'string') {
      throw new BytegridError('data', `${recordName(frame)}: field ${quoted(node.path)} is ${value}.`);
    }
    return value === null ? null : kind === 'bool' ? value !== 0 : BigInt(value);
  };
}
