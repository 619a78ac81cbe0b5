/** A thread's own copies of tables. They are only a cache: any of them can be opened again from its recipe. */
import { openTable, type Table } from '../decode/table';
import type { Layout } from '../layout/format';
import { reopenSource } from '../source/recipe';
import type { OpenSource } from '../source/source';
import type { TableRecipe } from './messages';

const MOST_TABLES = 4;

/** The least recently used comes first. */
const tables = new Map<number, { table: Table; source: OpenSource }>();

export function tableFor(recipe: TableRecipe): Table {
  const entry = tables.get(recipe.id) ?? open(recipe);
  tables.delete(recipe.id);
  tables.set(recipe.id, entry);
  closeTables(MOST_TABLES);
  return entry.table;
}

export function closeTables(keep = 0): void {
  for (const [id, { source }] of tables) {
    if (tables.size <= keep) return;
    source.close();
    tables.delete(id);
  }
}

function open(recipe: TableRecipe): { table: Table; source: OpenSource } {
  const source = reopenSource(recipe.source);
  try {
    return { table: openTable(source, JSON.parse(recipe.layout) as Layout), source };
  } catch (error) {
    source.close();
    throw error;
  }
}
