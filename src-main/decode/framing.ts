/** Finds the extent of the record at an offset of the file, brings it into a frame, and tells whether it is valid. */
import { LIMITS } from '../layout/limits';
import type { Plan } from '../layout/plan';
import { grouped, plural } from '../messages/wording';
import type { Source } from '../source/source';
import { Checks } from './checks';
import { failureReason, subjectOf } from './damage';
import type { Escaping } from './escaping';
import { Frame, type Remembered } from './frame';
import { PointerReader } from './pointers';
import { BATCH_BYTES, type FoundRecord } from './record-batch';
import { RecordWalker } from './record-walker';

/** This verdict marks a whole record that passes its checks. */
export const SOUND = 0;
/** A whole record that fails a check. */
export const INVALID = 1;
/** A record whose length is known, but whose fields do not fit in it. */
export const DAMAGED = 2;
/** An empty frame, which is passed over. */
export const BLANK = 3;
/** Bytes in which the end of a record cannot be found. */
export const UNREADABLE = 4;
/** A valid record that is not as the layout requires, which shows that the layout is for another file. */
export const UNFIT = 5;

export type Verdict = typeof SOUND | typeof INVALID | typeof DAMAGED | typeof BLANK | typeof UNREADABLE | typeof UNFIT;

export abstract class Framer implements FoundRecord {
  readonly frame: Frame;
  readonly pointers: PointerReader;
  start = 0;
  taken = 0;
  spare = 0;
  verdict: Verdict = SOUND;
  /** The bytes of the file that the record takes. Of an unreadable one, it is those that were examined. */
  length = 0;
  /** How much of the file to load at a time. */
  readAhead = BATCH_BYTES;
  /** Off for records that are known to be valid. */
  checksRecords = true;
  /** Off when only the records' lengths are wanted, which leaves the frame's slots undefined. */
  locatesFields = true;
  readonly walker: RecordWalker;
  readonly checks: Checks;
  /** The words for what a field that is too long runs past, such as "the end of the file". */
  protected bound = '';
  /** Holds the bytes that have been loaded from the file. It is the frame itself unless records are escaped. */
  protected window: Frame;

  constructor(
    public source: Source,
    readonly plan: Plan,
    /** No record may reach past this offset. */
    public end: number,
  ) {
    this.pointers = new PointerReader(source);
    this.frame = new Frame(new Int32Array(plan.slotCount), this.pointers.fetch);
    this.window = this.frame;
    this.checks = new Checks(plan);
    this.walker = new RecordWalker(plan, this.checks.signature?.field);
  }

  /** Switches to another source, and forgets the bytes that were loaded. */
  use(source: Source, end: number): void {
    this.source = this.pointers.source = source;
    this.end = end;
    this.window.loaded = 0;
  }

  get isValid(): boolean {
    return this.verdict === SOUND;
  }

  /** Why the last record is not sound, as a clause. */
  get reason(): string {
    if (this.verdict === INVALID) return `${subjectOf(this.checks.failed)} fails its check`;
    const { unmet } = this.checks;
    if (this.verdict === UNFIT && unmet)
      return `${subjectOf(unmet)} is not as the layout requires, so the layout was made for another file`;
    return failureReason(this.frame.failure, this.bound);
  }

  /** Examines the record that would start at an offset. With `isHasty`, an invalid one need not have its length found. */
  examine(offset: number, row: number, remembered: Remembered, isHasty: boolean): Verdict {
    const { frame } = this;
    frame.row = row;
    frame.offset = offset;
    frame.usedEnd = false;
    this.verdict = this.find(offset, remembered, isHasty);
    frame.remembered = remembered;
    return this.verdict;
  }

  /**
   * Gets the frame ready for a run of records from an offset on, which lie in the window and end by the offset `until`.
   * Gives false if the window does not have the offset.
   */
  beginRun(offset: number, row: number, until: number): boolean {
    const { frame } = this;
    frame.row = row;
    frame.offset = offset;
    if (offset < this.window.origin || offset >= this.window.origin + this.window.loaded) return false;
    frame.limit = Math.min(this.window.loaded, until - this.window.origin) | 0;
    frame.end = this.end - this.window.origin;
    return true;
  }

  /** The next offset at which a record can start, after the one at `offset` has turned out to be none. */
  abstract resume(offset: number): number;

  protected abstract find(offset: number, remembered: Remembered, isHasty: boolean): Verdict;

  /** Takes a record that has been walked. `passedEarly` says whether it passed the checks that need no walk. */
  protected judge(passedEarly: boolean, remembered: Remembered): Verdict {
    const { checks, frame } = this;
    if (!passedEarly) return INVALID;
    if (checks.others === null || !this.checksRecords) return SOUND;
    frame.remembered = remembered;
    checks.unmet = null;
    return !checks.others(frame) ? INVALID : checks.unmet === null ? SOUND : UNFIT;
  }

  /** Runs the checks that need no walk on the record at `start`, whose first `minBytes` must be there. */
  protected passesEarlyChecks(start: number): boolean {
    const { early } = this.checks;
    if (early === null || !this.checksRecords) return true;
    this.frame.slots[this.plan.root.position.slot] = start;
    return early(this.frame);
  }

  /** Moves the window to an offset. */
  protected load(offset: number, wanted: number): void {
    const { window } = this;
    const length = Math.max(0, Math.min(wanted, LIMITS.recordBytes, this.end - offset));
    window.loaded = 0; // In case the read fails.
    window.reserve(length);
    this.source.read(offset, window.bytes.subarray(0, length));
    window.origin = offset;
    window.loaded = length | 0;
  }

  protected get endName(): string {
    return this.end === this.source.size ? 'the end of the file' : 'the end of the records';
  }
}

const RECORD_LIMIT = `the limit of ${grouped(LIMITS.recordBytes)} bytes`;

/** Records that are the file's own bytes. Each ends after the layout's stride or, without one, where its walk ends. */
export class PlainFramer extends Framer {
  private readonly stride: number | null;

  /** A record that `isAlone`, as the header is, has no stride and may take no bytes. */
  constructor(
    source: Source,
    plan: Plan,
    end: number,
    private readonly isAlone = false,
  ) {
    super(source, plan, end);
    this.stride = isAlone ? null : plan.stride;
  }

  resume(offset: number): number {
    const { signature } = this.checks;
    if (signature === null) return offset + 1;
    const { bytes, origin, loaded } = this.frame;
    const { allowed } = signature;
    let at = offset + 1 - origin + signature.offset;
    while (at < loaded && allowed[bytes[at]] === 0) at++;
    return origin + at - signature.offset;
  }

  protected find(offset: number, remembered: Remembered, isHasty: boolean): Verdict {
    const { frame, stride, plan } = this;
    const left = this.end - offset;
    if (stride !== null && stride > left) {
      frame.usedEnd = true;
      frame.wrong(plan.root, `needs ${plural(stride, 'byte')}`);
      this.length = 0;
      return UNREADABLE;
    }
    const most = stride ?? left;
    const least = stride !== null && plan.hasChecksums ? stride : Math.min(plan.root.minBytes, most);
    if (offset < frame.origin || offset + least > frame.origin + frame.loaded)
      this.load(offset, Math.max(least, this.readAhead));
    let start = (offset - frame.origin) | 0; // A position in the window is small.
    const passedEarly = plan.root.minBytes > most || this.passesEarlyChecks(start);
    this.length = 0;
    if (!passedEarly && isHasty) return INVALID;

    for (;;) {
      frame.limit = most < frame.loaded - start ? (start + most) | 0 : frame.loaded;
      frame.end = start + left;
      frame.top = this.spare = frame.loaded + 1;
      frame.remembered = remembered;
      this.start = start;
      const size = this.locatesFields ? this.walker.locate(frame, start) : this.walker.measure(frame, start);
      if (size === 0 && stride === null && !this.isAlone) frame.failure = { kind: 'empty' };
      else if (size >= 0) {
        frame.size = this.length = stride ?? size;
        this.taken = stride !== null && plan.hasChecksums ? frame.limit - start : size;
        return this.judge(passedEarly, remembered);
      }
      if (!this.#widen(offset, most)) break;
      start = 0;
    }
    if (stride === null) return UNREADABLE;
    frame.size = this.length = stride;
    this.taken = frame.limit - start;
    return DAMAGED;
  }

  /** Loads more if that could mend the frame's `failure`. A garbage length is refused before anything is allocated for it. */
  #widen(offset: number, most: number): boolean {
    const { frame, start } = this;
    const { failure } = frame;
    if (failure.kind !== 'short') return false;
    const held = frame.limit - start;
    const needed = failure.end === null ? held + 1 : failure.end - start;
    if (failure.end === null) this.length = held;
    if (needed > most || needed > LIMITS.recordBytes) {
      this.bound = needed <= most ? RECORD_LIMIT : this.stride === null ? this.endName : 'the end of the record';
      frame.usedEnd ||= this.stride === null && needed <= LIMITS.recordBytes;
      return false;
    }
    this.load(offset, Math.max(needed + Math.min(needed, 4096), held * 2, this.readAhead));
    return true;
  }
}

/** Records that lie between delimiters, and are unescaped before they are read. */
export class EscapedFramer extends Framer {
  constructor(
    source: Source,
    plan: Plan,
    end: number,
    private readonly escaping: Escaping,
  ) {
    super(source, plan, end);
    this.window = new Frame(new Int32Array(0), () => {});
  }

  resume(offset: number): number {
    return offset + this.length;
  }

  protected find(offset: number, remembered: Remembered): Verdict {
    const { frame, plan } = this;
    const delimiter = this.#delimiterAfter(offset);
    const from = offset - this.window.origin;
    if (delimiter < 0) {
      this.length = this.window.loaded - from;
      frame.usedEnd = offset + this.length === this.end;
      this.bound = frame.usedEnd ? this.endName : RECORD_LIMIT;
      frame.short(plan.root, 0, null);
      return UNREADABLE;
    }
    this.length = delimiter + 1 - from;
    if (delimiter === from) return BLANK;
    frame.reserve(this.length);
    const size = this.escaping.unescape(this.window.bytes, from, delimiter, frame.bytes);
    if (size === 0) return BLANK;
    frame.size = frame.limit = frame.end = this.taken = Math.max(0, size);
    frame.top = this.spare = frame.limit + 1;
    frame.remembered = remembered;
    this.bound = 'the end of its frame';
    const passedEarly = plan.root.minBytes > size || this.passesEarlyChecks(0);
    frame.slots[0] = 0;
    frame.clear(1, plan.slotCount);
    const isWhole = size < 0 ? frame.wrong(plan.root, 'is a malformed frame') >= 0 : this.walker.locate(frame, 0) >= 0;
    const verdict = isWhole ? this.judge(passedEarly, remembered) : DAMAGED;
    // The frame's end is not the file's, so only a pointer can have depended on that.
    frame.usedEnd &&= plan.pointers.length > 0;
    return verdict;
  }

  /** The position in the window of the first delimiter from an offset on, or -1. */
  #delimiterAfter(offset: number): number {
    const { window } = this;
    const { delimiter } = this.escaping;
    if (offset < window.origin || offset >= window.origin + window.loaded) this.load(offset, this.readAhead);
    for (;;) {
      const { bytes } = window;
      const from = (offset - window.origin) | 0;
      for (let at = from; at < window.loaded; at++) if (bytes[at] === delimiter) return at;
      const held = window.loaded - from;
      if (held >= Math.min(this.end - offset, LIMITS.recordBytes)) return -1;
      this.load(offset, Math.max(held * 2, this.readAhead, 256));
    }
  }
}
