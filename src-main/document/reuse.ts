/** Whether the rows found in one table hold for another, so that an edit to the layout need not filter and sort again. */
import { isDeepStrictEqual } from 'node:util';
import type { Table } from '../decode/table';
import { namesIn, parseExpression } from '../layout/expression/parse';
import { placesRecordsAlike } from '../layout/likeness';

export function holdsSameRecords(a: Table, b: Table): boolean {
  // Any change to a layout may change a summary's groups.
  if (a.kind === 'summary' || b.kind === 'summary') return a === b;
  return (
    a === b || (a.source === b.source && a.name === b.name && placesRecordsAlike(a.dataset.layout, b.dataset.layout))
  );
}

/** Tells whether a filter means the same in two tables that hold the same records. */
export function filtersAlike(a: Table, b: Table, filter: string): boolean {
  const names = filter === '' ? [] : namesIn(parseExpression(filter));
  return names.every(({ name }) => isDeepStrictEqual(meaningOf(a, name, 'filter'), meaningOf(b, name, 'filter')));
}

/** Tells whether a column sorts the same in two tables that hold the same records and both have it. */
export function sortsAlike(a: Table, b: Table, name: string): boolean {
  const isInPlace = a.column(name).index === b.column(name).index;
  return isInPlace && isDeepStrictEqual(meaningOf(a, name, 'sort'), meaningOf(b, name, 'sort'));
}

/** All of a column's field that a filter or a sort can depend on. Null for a name that is no column. */
function meaningOf(table: Table, name: string, use: 'filter' | 'sort'): unknown {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (!column) return null;
  const [, type, options] = table.fieldOf(column) ?? [];
  // Hex and binary keep the order of a number, unless they show the bits of a negative one.
  const display = use === 'sort' && column.integer?.signed === false ? undefined : options?.display;
  return [type, { ...options, display, unit: undefined, note: undefined }];
}
