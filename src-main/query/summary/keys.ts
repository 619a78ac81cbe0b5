/** What rows are grouped by. */
import { spanReader, valueFormatter, type Stored } from '../../decode/cell-text';
import type { Vector } from '../../decode/vector';
import type { Column } from '../../layout/column';
import { exactOf, shortText } from '../exact';
import { numbersOf, type Columns } from '../shown';
import { typeOf, type ColumnType } from './columns';

export interface Key {
  readonly type: ColumnType;
  read(batch: Columns): Vector;
  /** Gives the same for two entries of its vectors if, and only if, they belong in one group. */
  identity(entry: Stored): Stored;
  /** The summary's cell for a group, from the entry of its first row. */
  result(entry: Stored): Stored;
}

/** Rows whose cells in the column are equal make a group. */
export function valueKey(column: Column): Key {
  return {
    type: typeOf(column),
    read: (batch) => batch.read(column),
    identity: identityIn(column),
    result: (entry) => (entry === 0 ? 0 : entry), // Zero and minus zero are one group, which shows as 0.
  };
}

function identityIn(column: Column): Key['identity'] {
  if (column.storage === 'span') {
    const read = spanReader(column.show);
    return (entry) => {
      const bytes = Buffer.from(entry as string, 'latin1');
      return read(bytes, 0, bytes.length);
    };
  }
  const scale = numbersOf(column)?.scale;
  const format = valueFormatter(column);
  if (scale?.kind === 'numeral') {
    return (entry) => {
      const value = exactOf(format(entry));
      return typeof value === 'number' ? format(entry) : shortText(value);
    };
  }
  const { show } = column;
  if (show.kind === 'linear')
    return (entry) => (typeof entry === 'string' ? entry : Number(entry) * show.scale + show.add);
  const showsAlike = scale?.kind === 'clock' || ('factor' in show && show.factor === 0n);
  return showsAlike ? format : (entry) => entry;
}
