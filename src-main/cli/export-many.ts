/** Exports many files, each to a file of its own in a folder or all to one table. */
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { inputGuard, makeFolder, resultNames } from '../export/many-files';
import { statOrNothing } from '../source/stamp';
import { exportEachTable, exportFile } from './export-file';
import { styleOf, type ExportFlags } from './export-flags';
import { exportJoined } from './export-joined';
import { FileList } from './file-list';
import { STANDARD_INPUT } from './input';
import type { Session } from './session';

export async function exportMany(
  given: string[],
  output: string | undefined,
  namesFolder: boolean,
  flags: ExportFlags,
  session: Session,
): Promise<void> {
  // A bar would get in among rows that go to the same terminal.
  const files = new FileList(given, session.controller.signal, output !== undefined || !isatty(1));
  const checkTarget = inputGuard(files.paths);
  if (output !== undefined && (namesFolder || flags.all || statOrNothing(output)?.isDirectory())) {
    const { format } = styleOf(flags, '');
    const names = resultNames(files.paths.map((path) => (path === STANDARD_INPUT ? 'stdin' : path)));
    if (files.paths.length > 0) makeFolder(output);
    await files.each((file, index) => {
      if (flags.all) return exportEachTable(file, join(output, names[index]), flags, session, checkTarget);
      const path = join(output, `${names[index]}.${format}`);
      checkTarget({ path });
      return exportFile(file, path, flags, session);
    });
  } else {
    checkTarget(output === undefined ? { fd: 1 } : { path: output });
    await exportJoined(files, output, flags, session);
  }
  files.conclude();
}
