/** Questions and answers as plain data. protocol.ts passes them on to the window. */

export type Search =
  /** A cell whose shown text equals (`value`) or contains (`text`) the query; in any column when `column` is null. */
  | { kind: 'value' | 'text'; query: string; column: number | null; after: { position: number; column: number } | null }
  /** Bytes given in hex, anywhere in the file. */
  | { kind: 'bytes'; query: string; after: number | null };

export interface Statistics {
  /** Cells with a value other than NaN. */
  count: number;
  empty: number;
  nan: number;
  /**
   * These figures are text, in the column's own notation. Each is null where the column has none, as a column of text
   * has not.
   */
  min: string | null;
  max: string | null;
  mean: string | null;
  stddev: string | null;
  /** Equal bins from `from` to `to`; `most` is the greatest value in them. Times are in seconds since 1970. */
  histogram: { from: number; to: number; most: number; counts: number[] } | null;
  /**
   * The commonest values of a column of text, enums, flags or bools. Unless they are `exact`, the counts are lower
   * bounds.
   */
  frequent: { values: { text: string; count: number }[]; exact: boolean } | null;
}

/** The statistics of a column that one pass over its rows gives. */
export type Figures = Omit<Statistics, 'histogram' | 'frequent'>;
