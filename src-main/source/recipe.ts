/** How a source reaches another thread. */
import { FileSource } from './file';
import type { OpenSource, Source, SourceRecipe } from './source';

export function recipeOfSource({ recipe }: Source): SourceRecipe {
  if (!recipe) throw new Error('Bytes in memory cannot be read by another thread.');
  return recipe;
}

/** Opens the calling thread's own copy of a source. Throws `changed` if those bytes are no longer there. */
export function reopenSource(recipe: SourceRecipe): OpenSource {
  return FileSource.reopen(recipe.stamp);
}
