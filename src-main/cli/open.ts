import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BytegridError } from '../messages/errors';
import type { Layout } from '../layout/format';
import { checkTables } from '../layout/table-names';
import { didYouMean, nearest, quoted } from '../messages/wording';
import { packageRoot } from '../source/install';
import { findLayout, type LayoutFlags } from './given-layout';
import { Input, STANDARD_INPUT } from './input';

/** Windows allows a whole command line 32,767 characters. A longer layout goes through a file. */
const LONGEST_ARGUMENT = 8000;

/** Whatever is wrong with the files or the layout is said here, where the user typed them, before any window opens. */
export async function openCommand(
  files: string[],
  { table, ...flags }: LayoutFlags & { table?: string },
  electronArgs: string[],
  commands: string[],
): Promise<void> {
  if (files.includes(STANDARD_INPUT)) {
    throw new BytegridError('usage', 'The window cannot read standard input. Save the data to a file, and open that.');
  }
  const meant = files.length > 0 && !existsSync(files[0]) ? nearest(files[0], commands) : undefined;
  if (meant) throw new BytegridError('usage', `"${files[0]}" is no command or file. Did you mean "${meant}"?`);
  if (table !== undefined && files.length === 0) throw new BytegridError('usage', '--table needs a file.');
  const inputs = files.map((file) => new Input(file));
  const hasFlags = Object.keys(flags).length > 0;
  const given = hasFlags ? await (inputs[0]?.findLayout(flags) ?? findLayout(flags)) : null;
  for (const input of inputs) input.close();
  if (hasFlags && !given) throw new BytegridError('usage', `--${Object.keys(flags)[0]} needs a layout: add --layout.`);
  if (given && table !== undefined) assertTable(given.layout, table);

  const args = [
    ...electronArgs,
    ...files.map((file) => resolve(file)),
    ...(table === undefined ? [] : [`--table=${table}`]),
  ];
  if (!given) return launch(args);
  if (given.origin !== 'other') return launch([...args, `--layout=${flags.layout}`]);
  const json = JSON.stringify(given.layout);
  if (json.length <= LONGEST_ARGUMENT) return launch([...args, `--layout-json=${json}`]);
  const folder = mkdtempSync(join(tmpdir(), 'bytegrid-'));
  try {
    writeFileSync(join(folder, 'layout.json'), json);
    await launch([...args, `--layout-json=@${join(folder, 'layout.json')}`]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function assertTable(layout: Layout, name: string): void {
  const names = checkTables(layout);
  if (!names.has(name))
    throw new BytegridError('usage', `There is no table ${quoted(name)}.${didYouMean(name, names)}`);
}

async function launch(args: string[]): Promise<void> {
  const url = pathToFileURL(join(packageRoot(), 'scripts', 'launch.mjs')).href;
  const launcher = (await import(/* @vite-ignore */ url)) as { launch(args: string[]): Promise<number> };
  process.exitCode = await launcher.launch(args);
}
