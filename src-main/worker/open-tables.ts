/** A thread's own copies of datasets. They are only a cache: any of them can be opened again from its recipe. */
import { openDataset, type Dataset } from '../decode/dataset';
import type { Table } from '../decode/table';
import { TableWithFile } from '../decode/table-with-file';
import type { Layout } from '../layout/format';
import { SummaryTable } from '../query/summary';
import { reopenSource } from '../source/recipe';
import type { OpenSource } from '../source/source';
import type { DatasetRecipe, TableRecipe } from './messages';

const MOST_DATASETS = 4;

/** The datasets that this thread has open, the least recently used first. */
const datasets = new Map<number, { dataset: Dataset; source: OpenSource }>();

export function datasetFor(recipe: DatasetRecipe): Dataset {
  const entry = datasets.get(recipe.id) ?? open(recipe);
  datasets.delete(recipe.id);
  datasets.set(recipe.id, entry);
  closeTables(MOST_DATASETS);
  return entry.dataset;
}

/** For each dataset, the table that was last made from one of its own. Tasks keep what they set up for a table with it. */
const madeTables = new WeakMap<Dataset, { id: number; table: Table }>();

export function tableFor(dataset: Dataset, recipe: TableRecipe): Table {
  if (typeof recipe === 'string') return dataset.table(recipe);
  let made = madeTables.get(dataset);
  if (made?.id !== recipe.id || !made.table.complete) {
    const base = tableFor(dataset, recipe.base);
    const table =
      'file' in recipe
        ? new TableWithFile(base, recipe.file, recipe.firstRow)
        : new SummaryTable(base, recipe.grouping, recipe.name);
    if (table instanceof SummaryTable && 'rows' in recipe && recipe.rows) table.fill(recipe.rows);
    madeTables.set(dataset, (made = { id: recipe.id, table }));
  }
  return made.table;
}

export function closeTables(keep = 0): void {
  for (const [id, { source }] of datasets) {
    if (datasets.size <= keep) return;
    source.close();
    datasets.delete(id);
  }
}

function open(recipe: DatasetRecipe): { dataset: Dataset; source: OpenSource } {
  const source = reopenSource(recipe.source);
  try {
    return { dataset: openDataset(source, JSON.parse(recipe.layout) as Layout), source };
  } catch (error) {
    source.close();
    throw error;
  }
}
