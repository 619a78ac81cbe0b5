/** How a source reaches another thread. */
import { FileSource, originOf } from './file';
import type { OpenSource, Source, SourceRecipe } from './source';
import { SpoolSource } from './spool-source';

export function recipeOfSource({ recipe }: Source): SourceRecipe {
  if (!recipe) throw new Error('Bytes in memory cannot be read by another thread.');
  return recipe;
}

/** Opens the calling thread's own copy of a source. Throws `changed` if those bytes are no longer there. */
export function reopenSource(recipe: SourceRecipe): OpenSource {
  if (recipe.kind === 'file') return FileSource.reopen(recipe.stamp);
  return new SpoolSource(recipe, recipe.stamp && originOf(recipe.stamp));
}
