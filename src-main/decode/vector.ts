/**
 * One column's stored values for the records of a batch. Every array has exactly one entry per record.
 *
 * `present` is null when every cell has a value. Otherwise it holds 0 for an empty cell, whose entry is meaningless.
 */
export type Vector = NumberVector | Int64Vector | SpanVector | BoxedVector;

/** Floats of every width, bools, and integers of up to 53 bits: a double holds all of these exactly. */
export interface NumberVector {
  storage: 'number';
  present: Uint8Array | null;
  values: Float64Array;
}

/** Integers of 54 to 64 bits. */
export interface Int64Vector {
  storage: 'int64';
  present: Uint8Array | null;
  values: BigInt64Array | BigUint64Array;
  /** A view of the values as low and high halves, for loops that must not make a BigInt. */
  words: Uint32Array;
}

/** Text, bytes and UUIDs, left where they are in `bytes`. Text is not yet cut at its NUL, trimmed or decoded. */
export interface SpanVector {
  storage: 'span';
  present: Uint8Array | null;
  bytes: Uint8Array;
  starts: Int32Array;
  lengths: Int32Array;
}

/**
 * Values with no fixed width: varints, mainframe numbers, numerals, `calc` and lists. An integer is a number while
 * that is exact, and a bigint beyond. In a numeric column, bytes that are no valid number give a string that says so.
 */
export interface BoxedVector {
  storage: 'boxed';
  present: Uint8Array | null;
  values: (number | bigint | string)[];
}
