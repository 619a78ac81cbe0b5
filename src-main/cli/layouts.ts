/** The `bytegrid layouts` commands, which manage saved layouts. */
import { parse } from 'node:path';
import { readDescription, runImporter } from '../importers';
import { BytegridError, fromFault } from '../messages/errors';
import { formatLayout } from '../layout/text';
import { didYouMean, plural, quoted } from '../messages/wording';
import { findLayout, type GivenLayout, type LayoutFlags } from './given-layout';
import { findSaved, withStore } from './saved';
import { note, print, printable } from './terminal';

export async function list({ deleted }: { deleted?: boolean }): Promise<void> {
  const saved = await findSaved(({ layouts }) => (deleted ? layouts.deleted() : layouts.list()));
  print((saved ?? []).map(({ name }) => `${printable(name)}\n`).join(''));
}

export async function show(name: string): Promise<void> {
  print(formatLayout(await withStore(({ layouts }) => layouts.load(layouts.named(name).id))));
}

export async function save(file: string, flags: LayoutFlags & { name?: string }): Promise<void> {
  const { layout } = (await findLayout({ ...flags, layout: file })) as GivenLayout;
  const name = flags.name ?? layout.name ?? parse(file).name.replace(/\.layout$/, '');
  const saved = await withStore(({ layouts }) => layouts.put(name, layout));
  note(`Saved ${quoted(saved.name)}.`);
}

/** Prints the names that `--struct` takes, or those of them that hold `word` in any letter case. */
export async function structs(file: string, word = ''): Promise<void> {
  const { kind = 'c', text } = readDescription(file);
  const { structs, result } = await runImporter({ kind, text, path: file, name: file }, { settings: {} });
  if (!result.ok && structs.length === 0) throw fromFault(result.fault);
  const found = structs.filter((name) => name.toLowerCase().includes(word.toLowerCase()));
  print(found.map((name) => `${printable(name)}\n`).join(''));
}

export async function remove(name: string): Promise<void> {
  const saved = await withStore(({ layouts }) => {
    const found = layouts.named(name);
    layouts.delete(found.id);
    return found;
  });
  note(`Deleted ${quoted(saved.name)}. "bytegrid layouts undelete" brings it back.`);
}

export async function undelete(name: string): Promise<void> {
  const saved = await withStore(({ layouts }) => {
    const deleted = layouts.deleted();
    const found = deleted.find((other) => other.name === name);
    if (found) return layouts.undelete(found.id);
    const names = deleted.map((other) => other.name);
    throw new BytegridError('usage', `No deleted layout is called ${quoted(name)}.${didYouMean(name, names)}`);
  });
  note(`${quoted(saved.name)} is back.`);
}

export async function restoreBackup(): Promise<void> {
  const { length } = await withStore((store) => store.restoreBackup());
  note(length > 0 ? `Restored ${plural(length, 'layout')}.` : 'Every layout in the backup is already here.');
}
