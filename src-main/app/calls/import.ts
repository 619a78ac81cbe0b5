import { basename } from 'node:path';
import { isDescription, readDescription, runImporter } from '../../importers';
import type { Description } from '../../importers/importer';
import { kindOfText, KINDS } from '../../importers/kinds';
import type { DescriptionFile } from '../../protocol';
import { chooseFiles, chooseProjectFolder } from '../dialogs';
import type { CallContext, Handlers } from './handlers';

const DESCRIPTIONS = { name: 'Descriptions', extensions: Object.values(KINDS).flatMap((kind) => kind.extensions) };

type ImportCall = `${'open' | 'drop' | 'import'}Description` | 'chooseProjectFolder';

export function importCalls({ window, savedWork }: CallContext): Handlers<ImportCall> {
  /** The page never names a path: only a file that the user chose is read. */
  let opened: Omit<Description, 'text'> | null = null;
  /** The folders that the user chose or was offered. Includes are read from no others. */
  const folders = new Set<string>();

  function open(path: string): DescriptionFile {
    const { kind = 'c', text } = readDescription(path);
    const name = basename(path);
    opened = { kind, path, name };
    return { name, text: KINDS[kind].magic ? null : text };
  }

  function describe(text: string | null): Description {
    if (text === null && opened) return { ...opened, text: '' };
    const kind = kindOfText(text ?? '') ?? (opened && !KINDS[opened.kind].magic ? opened.kind : 'c');
    return { ...(kind === opened?.kind && opened), kind, text: text ?? '' };
  }

  return {
    async openDescription() {
      const choice = { purpose: 'c', title: 'Open a Description', filter: DESCRIPTIONS } as const;
      const [path] = await chooseFiles(window, savedWork, choice);
      return path ? open(path) : null;
    },

    dropDescription: ({ path }) => (isDescription(path) ? open(path) : null),

    async chooseProjectFolder() {
      const folder = await chooseProjectFolder(window, opened?.path);
      if (folder !== null) folders.add(folder);
      return folder;
    },

    async importDescription({ text, settings: asked, start }) {
      const settings = { ...asked, includeDir: asked.includeDir?.filter((folder) => folders.has(folder)) };
      const description = describe(text);
      const { source } = window.view.document;
      const data = source ? { source, start } : undefined;
      let imported = await runImporter(description, { settings, data });
      // An edit to the text may have removed a struct that was chosen.
      const { structs } = imported;
      const [struct, header] = [settings.struct, settings.header].map((name) =>
        structs.find((known) => known === name),
      );
      if (structs.length > 0 && (struct !== settings.struct || header !== settings.header)) {
        imported = await runImporter(description, { settings: { ...settings, struct, header }, data });
      }
      for (const folder of imported.offers.flatMap(({ change }) => change.includeDir ?? [])) folders.add(folder);
      return { ...imported, kind: description.kind };
    },
  };
}
