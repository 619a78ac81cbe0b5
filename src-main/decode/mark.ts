import { NOTHING_REMEMBERED, type Remembered } from './frame';

/** A place between records, with all that is needed to go on from there. */
export interface Mark {
  offset: number;
  /** The number of the next record. */
  row: number;
  remembered: Remembered;
  /** The skipped bytes since the last record. `gapStart` is -1 if there are none. */
  gapStart: number;
  gapEnd: number;
  /** How many invalid records have been left out, which the layout's `count` includes. */
  leftOut: number;
}

export function markAt(offset: number, row = 0, remembered = NOTHING_REMEMBERED): Mark {
  return { offset, row, remembered, gapStart: -1, gapEnd: -1, leftOut: 0 };
}
