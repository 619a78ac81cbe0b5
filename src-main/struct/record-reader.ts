/** Reads the records of a layout from bytes in memory, as objects of stored values. */
import { Cursor, markAt } from '../decode/cursor';
import { recordName } from '../decode/damage';
import { openDataset } from '../decode/dataset';
import type { Frame } from '../decode/frame';
import { DAMAGED, SOUND, UNFIT } from '../decode/framing';
import { treeReader, type Tree } from '../decode/tree';
import { storedGetter } from '../decode/values';
import { compileRecord } from '../layout/compile';
import { BytegridError } from '../layout/errors';
import type { Layout } from '../layout/format';
import { LIMITS } from '../layout/limits';
import type { Node, Plan, ScalarNode } from '../layout/plan';
import { valueTypeOf } from '../layout/scope';
import { plural, quoted } from '../layout/wording';
import { memorySource, type Source } from '../source/source';

/** Bytes that are not what the layout says, which reading goes on after. */
export interface Flaw {
  /** An `invalid` record fails a check. A `damaged` one has a length that makes no sense, so its later fields are null. */
  kind: 'invalid' | 'damaged' | 'skipped';
  offset: number;
  length: number;
  message: string;
}

/** Where to read. What is left out comes from the layout, or else means all of the bytes. */
export interface Extent {
  /** The first byte of the first record. */
  offset?: number;
  count?: number;
  /** End quietly where the last bytes make no whole record. Without this, that throws after the records before it. */
  allowLeftover?: boolean;
  /** Hears of each flaw, before the record that it concerns or precedes. Without this, a damaged record throws. */
  onFlaw?(flaw: Flaw): void;
}

interface Prepared {
  plan: Plan;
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
  /** A cursor of the prepared plan that is not in use, as making one costs more than reading a record. */
  #spare: Cursor | null = null;

  /** Takes a valid layout. */
  constructor(readonly layout: Layout) {
    const isFixed = [layout.header, layout.start, layout.end, layout.count].every((part) => part === undefined);
    const plan = isFixed && !JSON.stringify(layout).includes('$size') ? planOf(layout) : null;
    this.#prepared = plan && {
      plan,
      read: treeReader(plan.root, valueReader),
      start: 0,
      end: Infinity,
      maxCount: Infinity,
    };
    this.size = plan ? plan.stride : strideInAnyBuffer(layout);
  }

  *records(bytes: Uint8Array, extent: Extent): Generator<Tree> {
    const source = memorySource(bytes);
    const { plan, read, start, end, maxCount } = this.#prepared ?? this.#prepare(source);
    const { offset = start, count, allowLeftover = false, onFlaw } = extent;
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
    const cursor = this.#spare ?? new Cursor(source, plan, 0, this.layout);
    const { framer } = cursor;
    this.#spare = null;
    framer.use(source, Math.min(end, bytes.length));
    framer.readAhead = count === 1 ? (plan.stride ?? 256) : 64 * 1024;
    cursor.moveTo(markAt(offset));
    cursor.maxCount = count === undefined ? maxCount : Infinity;
    cursor.wasted = 0;
    cursor.mostWasted = LIMITS.wasteBytes + LIMITS.wastePerByte * bytes.length;

    try {
      for (let left = count ?? Infinity; left > 0; left--) {
        const isFound = cursor.next();
        if (cursor.gapStart >= 0) onFlaw?.(gapOf(cursor));
        if (!isFound) return checkEnd(cursor, count !== undefined && left < Infinity, allowLeftover);
        if (framer.verdict !== SOUND) reportFlaw(cursor, onFlaw);
        yield read(framer.frame);
      }
    } finally {
      framer.use(NO_BYTES, 0);
      if (this.#prepared) this.#spare = cursor;
    }
  }

  #prepare(source: Source): Prepared {
    const dataset = openDataset(source, this.layout);
    const stream = dataset.records?.stream;
    if (!stream) throw new BytegridError('usage', 'The layout has only sections, and no records.');
    while (!stream.hasStarted) dataset.extend(dataset.scan(source.size + 1));
    const { plan, start, end, bounds } = stream;
    return { plan, read: treeReader(plan.root, valueReader), start, end, maxCount: bounds.count };
  }
}

const NO_BYTES = memorySource(new Uint8Array());

function gapOf({ gapStart: offset, gapEnd }: Cursor): Flaw {
  const length = gapEnd - offset;
  return { kind: 'skipped', offset, length, message: `Skipped ${plural(length, 'byte')} from offset ${offset}.` };
}

function reportFlaw(cursor: Cursor, onFlaw: Extent['onFlaw']): void {
  const { offset, framer } = cursor;
  const kind = framer.verdict === DAMAGED ? 'damaged' : 'invalid';
  const message = `${recordName(cursor)} is ${kind}: ${framer.reason}.`;
  if (onFlaw) onFlaw({ kind, offset, length: framer.length, message });
  else if (kind === 'damaged') throw new BytegridError('data', `${message} To read on past it, give onFlaw.`);
}

/** Throws unless the records ended where they may. `wantsMore` says that the caller asked for more of them. */
function checkEnd(cursor: Cursor, wantsMore: boolean, allowLeftover: boolean): void {
  const { framer, offset, row, leftOut, maxCount } = cursor;
  if (!cursor.isAtEnd) throw new BytegridError('data', `Too many false starts were examined, up to offset ${offset}.`);
  const isShort = wantsMore || (maxCount < Infinity && row + leftOut < maxCount);
  if ((allowLeftover && framer.verdict !== UNFIT) || (!cursor.stop && !isShort)) return;
  if (!cursor.stop) framer.examine(Math.min(offset, framer.end), row, cursor.remembered, false);
  const left = Math.max(0, framer.end - offset);
  const rest = `There ${left === 1 ? 'is' : 'are'} ${plural(left, 'byte')} left.`;
  throw new BytegridError('data', `${recordName(cursor)} cannot be read: ${framer.reason}. ${rest}`);
}

/**
 * Fixed arrays are best kept whole, which no limit on columns touches. But they must be written out as a table has them
 * for an expression such as `v[0]`, for `previous`, and for elements that can take no bytes.
 */
function planOf(layout: Layout): Plan {
  const tryCompiling = (longestColumnArray?: number): Plan | null => {
    try {
      return compileRecord(layout, new Map(), longestColumnArray);
    } catch {
      return null;
    }
  };
  const whole = tryCompiling(0);
  if (whole?.memoryCount === 0 && !hasVaryingArray(whole.root)) return whole;
  return tryCompiling() ?? whole ?? compileRecord(layout, new Map());
}

function hasVaryingArray(node: Node): boolean {
  if (node.kind === 'scalar') return false;
  if (node.kind !== 'list') return node.members.some((member) => hasVaryingArray(member.node));
  return (typeof node.count === 'number' && node.element.size === null) || hasVaryingArray(node.element);
}

/** A record that uses the header or `$size` does not compile without them, and so has none. */
function strideInAnyBuffer(layout: Layout): number | null {
  try {
    return planOf(layout).stride;
  } catch {
    return null;
  }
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
