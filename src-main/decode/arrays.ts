/** Helpers for typed arrays on hot paths. */

/** Gives an array of exactly the length asked for, in memory that is reused from call to call. */
export function reusable<T extends Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array>(
  Type: new (length: number) => T,
): (length: number) => T {
  let whole = new Type(0);
  let last = whole;
  return (length) => {
    if (length > whole.length) whole = new Type(length);
    if (length !== last.length) last = whole.subarray(0, length) as T;
    return last;
  };
}

/** Views an array's memory as bytes, without copying it. */
export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** Fills the array with `first` and the numbers after it. */
export function countFrom(first: number, array: Float64Array): Float64Array {
  for (let i = 0; i < array.length; i++) array[i] = first + i;
  return array;
}

/** The first of the numbers below `count` that passes, or `count`. All after one that passes must pass too. */
export function firstWhere(count: number, passes: (index: number) => boolean): number {
  let from = 0;
  let to = count;
  while (from < to) {
    const middle = Math.floor((from + to) / 2);
    if (passes(middle)) to = middle;
    else from = middle + 1;
  }
  return from;
}
