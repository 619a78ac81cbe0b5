/** The `export` command, which chooses between one file and many. */
import { sep } from 'node:path';
import { BytegridError } from '../messages/errors';
import type { ExportFlags } from './export-flags';
import { inSession } from './session';
import { isPattern } from './wildcards';

export async function exportCommand(files: string[], flags: ExportFlags): Promise<void> {
  const path = flags.output === '-' ? undefined : flags.output;
  const isOne = files.length === 1 && !isPattern(files[0]);
  const namesFolder = path !== undefined && (path.endsWith('/') || path.endsWith(sep));
  if (flags.all) {
    (await import('./export-flags')).refuseOneTableFlags(flags);
    if (path === undefined)
      throw new BytegridError('usage', '--all writes a file for each table. Name a folder with -o.');
  }
  if (flags.every !== undefined && flags.groupBy === undefined) {
    throw new BytegridError('usage', '--every is the step of the first column of --group-by, which is missing.');
  }
  return inSession(async (session) => {
    // The threads take as long to start as the engine takes to load.
    if (isOne && flags.rows === undefined) await session.prepareFor(files[0]);
    const { exportEachTable, exportFile } = await import('./export-file');
    if (isOne && flags.all) return exportEachTable(files[0], path ?? '', flags, session);
    if (isOne && !namesFolder) return exportFile(files[0], path, flags, session);
    return (await import('./export-many')).exportMany(files, path, namesFolder, flags, session);
  });
}
