import type { Layout } from '../layout/format';
import type { Plan } from '../layout/plan';
import type { Source } from '../source/source';
import type { Problem } from './damage';
import { ESCAPINGS } from './escaping';
import { NOTHING_REMEMBERED } from './frame';
import { BLANK, DAMAGED, EscapedFramer, PlainFramer, SOUND, UNFIT, UNREADABLE, type Framer } from './framing';
import { KnownRecords, type KnownUse } from './known-records';
import type { Mark } from './mark';
import { isPlainPlan } from './record-walker';
import { rememberer } from './walk';

/** How records are told apart, and what becomes of one that is invalid. */
export type Rules = Pick<Layout, 'framing' | 'invalid'>;

/** The one loop over records: the index, the tables and the library all step through a file with it. */
export class Cursor implements Mark {
  readonly framer: Framer;
  /** Whether the records follow one another with no gap, and nothing but its own bytes tells of each. */
  readonly isPlain: boolean;
  offset = 0;
  row = 0;
  remembered = NOTHING_REMEMBERED;
  gapStart = -1;
  gapEnd = -1;
  leftOut = 0;
  /** The most records to read, those that are left out included. */
  maxCount = Infinity;
  /** How many bytes have been examined for records that turned out to be none, and at how many `next` gives way. */
  wasted = 0;
  mostWasted = Infinity;
  /** The first place from which reading depended on where the file ends. */
  unsettled: Mark | null = null;
  /** The record that reading could not get past. */
  stop: Problem | null = null;
  #isOnRecord = false;
  /** It is undefined until it is first needed. */
  #known: KnownRecords | null | undefined;
  readonly #keeps: boolean;
  readonly #resyncs: boolean;
  readonly #isFramed: boolean;
  readonly #remember: ReturnType<typeof rememberer>;

  /** No record may reach past `end`. */
  constructor(source: Source, plan: Plan, end: number, { framing, invalid = 'keep' }: Rules) {
    this.framer = framing
      ? new EscapedFramer(source, plan, end, ESCAPINGS[framing])
      : new PlainFramer(source, plan, end);
    this.#keeps = invalid === 'keep';
    this.isPlain = this.#keeps && isPlainPlan(plan);
    this.#resyncs = invalid === 'resync';
    this.#isFramed = framing !== undefined;
    this.#remember = plan.memoryCount > 0 ? rememberer(plan.root, plan.memories) : null;
  }

  get mark(): Mark {
    const { offset, row, remembered, gapStart, gapEnd, leftOut } = this;
    return { offset, row, remembered, gapStart, gapEnd, leftOut };
  }

  /** Whether there can be no further record. It must have left the last one. */
  get isAtEnd(): boolean {
    return this.stop !== null || this.offset >= this.framer.end || this.row + this.leftOut >= this.maxCount;
  }

  moveTo(mark: Mark): void {
    this.offset = mark.offset;
    this.row = mark.row;
    this.remembered = mark.remembered;
    this.gapStart = mark.gapStart;
    this.gapEnd = mark.gapEnd;
    this.leftOut = mark.leftOut;
    this.unsettled = this.stop = null;
    this.#isOnRecord = false;
  }

  /**
   * Moves on to the next record, which is then in the framer's frame. Gives false if there is none, and also if skipping
   * has reached the offset `until` or wasted too much, in which case another call goes on from there.
   */
  next(until = Infinity): boolean {
    const { framer } = this;
    this.leave();
    while (this.offset < framer.end && this.row + this.leftOut < this.maxCount) {
      const verdict = framer.examine(this.offset, this.row, this.remembered, this.#resyncs);
      if (framer.frame.usedEnd) this.unsettled ??= this.mark;
      if (verdict === SOUND || (this.#keeps && verdict <= DAMAGED)) return (this.#isOnRecord = true);
      if (verdict === BLANK) {
        this.offset += framer.length;
      } else if (verdict !== UNFIT && (this.#resyncs || (!this.#keeps && (verdict !== UNREADABLE || this.#isFramed)))) {
        this.#skip();
      } else {
        this.stop = this.problem;
        return false;
      }
      if (this.offset >= until || this.wasted > this.mostWasted) return false;
    }
    return false;
  }

  /** Steps past the record that it is on, if any. */
  leave(): void {
    if (!this.#isOnRecord) return;
    const { framer } = this;
    if (this.#remember !== null && framer.isValid) {
      this.#remember(framer.frame, this.remembered);
      this.remembered = framer.frame.remembered;
    }
    this.offset += framer.length;
    this.row++;
    this.gapStart = -1;
    this.#isOnRecord = false;
  }

  /**
   * Steps quickly over some of the next records, without stopping at any: up to number `row` at most, and only those that
   * end by the offset `until`. Each is sound, and is given to `use`. It may pass none, and `next` takes whatever it leaves.
   */
  passOver(row: number, until = Infinity, use: KnownUse | null = null): void {
    const { framer } = this;
    const { frame } = framer;
    if (this.#known === undefined) this.#known = this.#isFramed ? null : KnownRecords.of(framer);
    const walks = this.isPlain && use === null;
    if (!walks && this.#known === null) return;
    this.leave();
    if (this.gapStart >= 0 || !framer.beginRun(this.offset, this.row, until)) return;
    const most = Math.min(row, this.maxCount - this.leftOut) - this.row;
    if (walks) framer.walker.walkRun(frame, (this.offset - frame.origin) | 0, most, false);
    else this.#known?.pass(most, use);
    this.row = frame.row;
    this.offset = frame.offset;
  }

  /** What is wrong with the record that was examined last. */
  get problem(): Problem {
    return { row: this.row, offset: this.offset, reason: this.framer.reason };
  }

  #skip(): void {
    const { framer } = this;
    if (this.gapStart < 0) this.gapStart = this.offset;
    if (this.#resyncs) this.wasted += framer.length;
    else this.leftOut++;
    this.gapEnd = this.offset = this.#resyncs ? framer.resume(this.offset) : this.offset + framer.length;
  }
}
