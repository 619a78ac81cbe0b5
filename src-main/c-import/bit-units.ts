/** Finds the plainest way to write bit-fields whose positions are known. */

export interface Bits {
  readonly bitOffset: number;
  readonly width: number;
  /** The size of the declared type, in bytes. */
  readonly size: number;
}

export interface Unit {
  readonly offset: number;
  readonly size: number;
  /** How many bit-fields share the unit. */
  readonly count: number;
}

/**
 * The whole integer that holds `fields[first]` and its neighbours, preferably of the declared type. It must not reach
 * into a bit-field that it does not hold, nor past the byte `limit`. There is none for fields that run on across bytes.
 */
export function findUnit(fields: readonly Bits[], first: number, limit: number): Unit | undefined {
  const offset = Math.floor(fields[first].bitOffset / 8);
  for (const size of [fields[first].size, 1, 2, 4, 8]) {
    const end = (offset + size) * 8;
    let next = first;
    while (next < fields.length && fields[next].bitOffset + fields[next].width <= end) next++;
    const isClear = (fields[next]?.bitOffset ?? limit * 8) >= end;
    if (next > first && isClear) return { offset, size, count: next - first };
  }
  return undefined;
}
