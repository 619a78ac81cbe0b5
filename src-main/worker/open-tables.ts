/** A thread's own copies of datasets. They are only a cache: any of them can be opened again from its recipe. */
import { openDataset, type Dataset } from '../decode/dataset';
import type { Layout } from '../layout/format';
import { reopenSource } from '../source/recipe';
import type { OpenSource } from '../source/source';
import type { DatasetRecipe } from './messages';

const MOST_DATASETS = 4;

/** The least recently used comes first. */
const datasets = new Map<number, { dataset: Dataset; source: OpenSource }>();

export function datasetFor(recipe: DatasetRecipe): Dataset {
  const entry = datasets.get(recipe.id) ?? open(recipe);
  datasets.delete(recipe.id);
  datasets.set(recipe.id, entry);
  closeTables(MOST_DATASETS);
  return entry.dataset;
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
