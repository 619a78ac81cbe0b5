/** This is enough for the groups of all but very wide tables, whose further arrays get memory of their own. */
const ARENA_BYTES = 32 * 2 ** 20;

interface ArrayType<T> {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

let memory: ArrayBuffer | undefined;

/**
 * The arrays of one row group, in memory that the thread's next group uses again. With new memory for each group, an
 * export spends a third of its time on page faults and on collecting the garbage. Only one arena can be in use at a time.
 */
export class Arena {
  readonly #memory = (memory ??= new ArrayBuffer(ARENA_BYTES));
  #used = 0;

  /** The array's contents are whatever an earlier group left there. */
  take<T>(Type: ArrayType<T>, length: number): T {
    const start = this.#used;
    const size = Math.ceil((length * Type.BYTES_PER_ELEMENT) / 8) * 8;
    if (start + size > ARENA_BYTES) return new Type(new ArrayBuffer(size), 0, length);
    this.#used += size;
    return new Type(this.#memory, start, length);
  }
}
