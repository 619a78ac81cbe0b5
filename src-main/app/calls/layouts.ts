import { basename } from 'node:path';
import { clipboard } from 'electron';
import { toCStruct, toNumpyDtype } from '../../c-import';
import { BytegridError } from '../../messages/errors';
import { formatLayout, layoutRange, parseLayoutText } from '../../layout/text';
import { validateLayout } from '../../layout/validate';
import { chooseFiles, chooseTarget } from '../dialogs';
import { readLayoutFile, writeWholeFile } from '../layout-file';
import type { CallContext, Handlers } from './handlers';

type Names =
  | `${'parse' | 'format' | 'load' | 'save' | 'rename' | 'duplicate' | 'delete' | 'undelete'}Layout`
  | `${'list' | 'deleted'}Layouts`
  | `layout${'Range' | 'Revisions'}`
  | `${'import' | 'export'}LayoutFile`
  | 'copyLayoutAs';

const LAYOUT_FILES = { name: 'Layouts', extensions: ['json', 'jsonc'] };

export function layoutCalls({ window, savedWork }: CallContext): Handlers<Names> {
  return {
    parseLayout: ({ text }) => parseLayoutText(text),
    formatLayout: ({ layout }) => formatLayout(layout),
    layoutRange: ({ text, path }) => layoutRange(text, path),

    listLayouts: () => savedWork.attempt(({ layouts }) => layouts.list()) ?? [],
    deletedLayouts: () => savedWork.attempt(({ layouts }) => layouts.deleted()) ?? [],
    loadLayout: ({ id }) => savedWork.store.layouts.load(id),
    layoutRevisions: ({ id }) => savedWork.store.layouts.revisions(id),
    saveLayout: ({ id, name, layout }) =>
      savedWork.change(({ layouts }) => layouts.save(id, name, validateLayout(layout))),
    renameLayout: ({ id, name }) => savedWork.change(({ layouts }) => layouts.rename(id, name)),
    duplicateLayout: ({ id }) => savedWork.change(({ layouts }) => layouts.duplicate(id)),
    deleteLayout: ({ id }) => savedWork.change(({ layouts }) => layouts.delete(id)),
    undeleteLayout: ({ id }) => savedWork.change(({ layouts }) => layouts.undelete(id)),

    async importLayoutFile() {
      const choice = { purpose: 'layout', title: 'Import Layout', filter: LAYOUT_FILES } as const;
      const [path] = await chooseFiles(window, savedWork, choice);
      if (!path) return null;
      const text = readLayoutFile(path);
      try {
        return parseLayoutText(text);
      } catch (error) {
        if (!(error instanceof BytegridError)) throw error;
        // The place is in that file, not in the editor, so it goes in the message.
        const line = error.place.range ? `, line ${error.place.range.line}` : '';
        throw new BytegridError(error.kind, `${basename(path)}${line}: ${error.message}`);
      }
    },

    async exportLayoutFile({ layout }) {
      const text = formatLayout(layout);
      const name = `${(layout.name || 'Untitled').replace(/[\p{Cc}\\/:*?"<>|]/gu, '_')}.layout.json`;
      const choice = { purpose: 'layout', title: 'Export Layout', filter: LAYOUT_FILES } as const;
      const path = await chooseTarget(window, savedWork, choice, name);
      if (!path) return null;
      await writeWholeFile(path, text, window.view.document.source);
      return { name: basename(path) };
    },

    async copyLayoutAs({ language }) {
      const plan = window.view.document.table?.dataset.records?.stream.plan;
      if (!plan) throw new BytegridError('usage', 'Open a file and give it a layout with a record first.');
      await clipboard.writeText(language === 'c' ? toCStruct(plan) : toNumpyDtype(plan));
    },
  };
}
