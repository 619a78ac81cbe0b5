/** How a source reaches another thread. */
import { FileSource, originOf } from './file';
import type { OpenSource, SourceRecipe } from './source';
import { SpoolSource } from './spool-source';

/** Opens the calling thread's own copy of a source. Throws `changed` if those bytes are no longer there. */
export function reopenSource(recipe: SourceRecipe): OpenSource {
  if (recipe.kind === 'file') return FileSource.reopen(recipe.stamp);
  return new SpoolSource(recipe, recipe.stamp && originOf(recipe.stamp));
}
