/** The pyramids of the series that were plotted last, kept through a sort, a change of filter and back, and growth. */
import { isDeepStrictEqual } from 'node:util';
import type { Table } from '../decode/table';
import type { Series } from '../protocol';
import { Pyramid } from '../query/plot';
import { filtersAlike, holdsSameRecords, sortsAlike } from './reuse';
import type { Selection } from './selection';

/** Pyramids that are not on show are dropped when all together pass either limit. */
const MOST_BYTES = 192 * 2 ** 20;
const MOST_PYRAMIDS = 128;

interface Entry {
  series: Series;
  /** The selection that the pyramid was last used with, whose table changes as the file grows. */
  selection: Selection;
  pyramid: Pyramid;
}

export class PyramidCache {
  /** The one that was used last comes first. */
  #entries: Entry[] = [];

  /** The columns of the series must be in the selection's table. */
  pyramidOf(series: Series, selection: Selection): Pyramid {
    const found = this.#entries.find((entry) => isDeepStrictEqual(entry.series, series) && holds(entry, selection));
    const pyramid = found?.pyramid ?? new Pyramid();
    this.#entries = [{ series, selection, pyramid }, ...this.#entries.filter((entry) => entry !== found)];
    return pyramid;
  }

  /** Keeps the `inUse` that were used last, and as many more as fit. */
  trim(inUse: number): void {
    let bytes = 0;
    this.#entries = this.#entries.filter(({ pyramid }, index) => {
      bytes += pyramid.bytes;
      return index < inUse || (bytes <= MOST_BYTES && index < MOST_PYRAMIDS);
    });
  }
}

/** Whether the points of an entry's series are the same in another selection. */
function holds({ series, selection: earlier }: Entry, selection: Selection): boolean {
  if (earlier === selection) return true;
  const tables: [Table, Table] = [earlier.table, selection.table];
  const columns = typeof series.x === 'string' ? [series.column] : [series.column, series.x.column];
  return (
    earlier.filter === selection.filter &&
    holdsSameRecords(...tables) &&
    filtersAlike(...tables, selection.filter) &&
    columns.every((name) => sortsAlike(...tables, name))
  );
}
