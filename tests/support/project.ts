import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Writes the files under a folder that is marked as the top of a project, and gives that folder. */
export function projectOf(root: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries({ ...files, '.git/HEAD': '' })) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return realpathSync.native(root);
}
