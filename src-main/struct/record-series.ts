/** Reads records that follow one another, through the engine's cursor. It defines what the library gives and throws. */
import { Cursor, type Rules } from '../decode/cursor';
import { markAt } from '../decode/mark';
import { recordName } from '../decode/damage';
import type { Frame } from '../decode/frame';
import { DAMAGED, SOUND, UNFIT } from '../decode/framing';
import type { Tree } from '../decode/tree';
import { BytegridError } from '../messages/errors';
import { LIMITS } from '../layout/limits';
import type { Plan } from '../layout/plan';
import { plural } from '../messages/wording';
import { memorySource, type Source } from '../source/source';
import type { Extent, Flaw } from './extent';
import { valueReader } from './stored-values';

/** Where records lie unless the caller says otherwise. `end` and `count` may be infinite. */
export interface Bounds {
  start: number;
  end: number;
  count: number;
}

/** The place of a record, and its number among those that the caller asked for. */
export interface Place {
  offset: number;
  row: number;
}

const NO_BYTES = memorySource(new Uint8Array());

/** The records of a layout, or the elements of a section. */
export class RecordSeries {
  readonly #read: (frame: Frame) => Tree;
  /** A cursor that is not in use, as making one costs more than reading a record. */
  #spare: Cursor | null = null;

  /** With `isWrapped`, the value is that of the record's only member. */
  constructor(
    readonly plan: Plan,
    private readonly rules: Rules,
    readonly bounds: Bounds,
    readonly isWrapped: boolean,
  ) {
    const read = valueReader(plan.root);
    this.#read = isWrapped ? (frame) => Object.values(read(frame) as object)[0] : read;
  }

  /** The offset of the first record in `size` bytes, or null if there is none and that is allowed. */
  firstOffset(size: number, { offset: given, allowLeftover }: Extent): number | null {
    const { start } = this.bounds;
    if (given === undefined && start > size) {
      if (allowLeftover) return null;
      throw new BytegridError('data', `The records start at offset ${start}, past the ${plural(size, 'byte')}.`);
    }
    return given === undefined ? start : checkedOffset(given, size);
  }

  *records(source: Source, extent: Extent, from: Place): Generator<Tree, void> {
    const { count, allowLeftover = false, onFlaw } = extent;
    const { plan, bounds } = this;
    const cursor = this.#spare ?? new Cursor(source, plan, 0, this.rules);
    const { framer } = cursor;
    this.#spare = null;
    framer.use(source, Math.min(bounds.end, source.size));
    framer.readAhead = count === 1 ? (plan.stride ?? 256) : 64 * 1024;
    cursor.moveTo(markAt(from.offset, from.row));
    cursor.maxCount = count === undefined ? bounds.count : Infinity;
    cursor.wasted = 0;
    cursor.mostWasted = LIMITS.wasteBytes + LIMITS.wastePerByte * source.size;

    try {
      for (let left = (count ?? Infinity) - from.row; left > 0; left--) {
        const isFound = cursor.next();
        if (cursor.gapStart >= 0) onFlaw?.(gapOf(cursor));
        if (!isFound) return checkEnd(cursor, count !== undefined && left < Infinity, allowLeftover);
        if (framer.verdict !== SOUND) reportFlaw(cursor, onFlaw);
        yield this.#read(framer.frame);
      }
    } finally {
      framer.use(NO_BYTES, 0);
      this.#spare = cursor;
    }
  }
}

export function checkedOffset(offset: number, size: number): number {
  if (Number.isInteger(offset) && offset >= 0 && offset <= size) return offset;
  throw new BytegridError('usage', `The offset ${offset} is not within the ${plural(size, 'byte')}.`);
}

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
