/** How a table reaches another thread, which has its own copy of the dataset. */
import type { Table } from '../decode/table';
import type { TableWithFile } from '../decode/table-with-file';
import type { SummaryTable } from '../query/summary';
import type { TableRecipe } from './messages';

const ids = new WeakMap<Table, number>();
let lastId = 0;

const hasFile = (table: Table): table is TableWithFile => 'file' in table;

export function recipeOfTable(table: Table): TableRecipe {
  if (!hasFile(table) && table.kind !== 'summary') return table.name;
  const id = ids.get(table) ?? ++lastId;
  ids.set(table, id);
  if (hasFile(table)) return { id, base: recipeOfTable(table.base), file: table.file, firstRow: table.firstRow };
  const { base, name, grouping, rows } = table as SummaryTable;
  return { id, base: recipeOfTable(base), name, grouping, rows };
}
