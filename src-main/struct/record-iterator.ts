import type { Tree } from '../decode/tree';
import { readBytes, type Source } from '../source/source';
import type { GeneratedReader } from './generated-reader';
import type { Place } from './record-series';

/** Some records, with the two ways to read them. */
export interface Reading {
  /** Gives the records from a place on, through the engine's cursor. */
  rest(from: Place): Iterator<Tree, void>;
  offset: number;
  /** The generated reader, if there is one. Its `count` and `end` are the most that it may read. */
  generated: { read: GeneratedReader; input: Uint8Array | Source; end: number; count: number } | null;
}

/** How much of a file is held at a time. A longer record is left to the cursor. */
const WINDOW_BYTES = 2 ** 20;
const NO_BYTES: Uint8Array = new Uint8Array();

/**
 * Gives records from a generated reader until that gives up, and the rest from the cursor. It behaves as a generator does,
 * and so does nothing until its first `next`. It is a class because resuming a generator takes longer than reading a record.
 */
export class RecordIterator<T> {
  /** The position of the next record in the window. The generated reader moves it on. */
  offset = 0;
  #row = 0;
  /** The generated reader is asked for the rows below this one. */
  #lastRow = 0;
  #read: GeneratedReader = () => undefined;
  /** The window: its bytes, their offset in the input, and how many of them may be read. */
  #bytes = NO_BYTES;
  #view: DataView | null = null;
  #origin = 0;
  #end = 0;
  #reading: Reading | undefined;
  #rest: Iterator<Tree, void> | undefined;
  #isDone = false;

  private constructor(private readonly open: () => Reading) {}

  static of<T>(open: () => Reading): Generator<T, void> {
    return new RecordIterator<T>(open) as unknown as Generator<T, void>;
  }

  next(): IteratorResult<T, void> {
    let value =
      this.#row < this.#lastRow ? this.#read(this.#bytes, this.#view, this.offset, this.#end, this) : undefined;
    if (value === undefined) value = this.#nextSlowly();
    else this.#row++;
    // With one result object for all paths, a loop that inlines this need not allocate it.
    return { value, done: this.#isDone } as IteratorResult<T, void>;
  }

  return(value: undefined): IteratorResult<T, void> {
    this.#isDone = true;
    this.#lastRow = 0;
    this.#rest?.return?.();
    return { value, done: true };
  }

  throw(error: unknown): never {
    this.return(undefined);
    throw error;
  }

  #nextSlowly(): Tree | undefined {
    if (this.#isDone) return undefined;
    try {
      if (!this.#rest) {
        const reading = (this.#reading ??= this.#start());
        const value = this.#readInNewWindow(reading);
        if (value !== undefined) return value;
        this.#lastRow = 0;
        this.#rest = reading.rest({ offset: this.#origin + this.offset, row: this.#row });
      }
      const result = this.#rest.next();
      if (!result.done) return result.value;
    } catch (error) {
      this.throw(error);
    }
    this.#isDone = true;
    return undefined;
  }

  #start(): Reading {
    const reading = this.open();
    this.#origin = reading.offset;
    return reading;
  }

  /** Moves the window to the next record, unless it has all of the input from there on already. */
  #readInNewWindow({ generated }: Reading): Tree | undefined {
    if (!generated || !(this.#row < generated.count) || this.#origin + this.#end >= generated.end) return undefined;
    const { read, input, end, count } = generated;
    const from = this.#origin + this.offset;
    const bytes = input instanceof Uint8Array ? input : readBytes(input, from, Math.min(WINDOW_BYTES, end - from));
    this.#origin = bytes === input ? 0 : from;
    this.offset = from - this.#origin;
    this.#end = Math.min(bytes.length, end - this.#origin);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#read = read;
    this.#lastRow = count;
    const value = read(bytes, this.#view, this.offset, this.#end, this);
    if (value !== undefined) this.#row++;
    return value;
  }
}

// The prototype of all iterators makes it iterable, and gives it `map`, `take` and the like where the runtime has those.
Object.setPrototypeOf(RecordIterator.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].values())));
