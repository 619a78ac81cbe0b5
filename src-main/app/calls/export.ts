import { existsSync } from 'node:fs';
import { basename, parse } from 'node:path';
import { clipboard, shell } from 'electron';
import { BytegridError } from '../../layout/errors';
import { plural, quoted } from '../../layout/wording';
import { chooseFolder, chooseTarget, confirm, type Question } from '../dialogs';
import { writeWholeFile } from '../layout-file';
import type { CallContext, Handlers } from './handlers';

type Names = 'exportRows' | 'exportTables' | 'revealExport' | 'savePlot' | 'copyCells' | 'copyText';

const FORMAT_NAMES = { csv: 'CSV', jsonl: 'JSON Lines', parquet: 'Parquet' };

const MOST_NAMED = 8;

export function exportCalls({ window, savedWork }: CallContext): Handlers<Names> {
  const { view } = window;
  let lastExport: string | null = null;

  return {
    async exportRows(choices) {
      if (!view.path) throw new BytegridError('usage', 'Open a file first.');
      const extension = choices.format === 'csv' && choices.delimiter === '\t' ? 'tsv' : choices.format;
      const filter = { name: FORMAT_NAMES[choices.format], extensions: [extension] };
      const name = `${parse(view.path).name}.${extension}`;
      const path = await chooseTarget(window, savedWork, { purpose: 'export', title: 'Export', filter }, name);
      if (!path) return null;
      const { rows, notes } = await view.document.exportRows(path, choices);
      lastExport = path;
      return { name: basename(path), rows, notes };
    },

    async exportTables(manner) {
      const folder = await chooseFolder(window, savedWork, {
        purpose: 'export',
        title: 'Export All Tables to a Folder',
      });
      if (!folder) return null;
      const existing = view.document.tablePaths(folder, manner.format).filter((path) => existsSync(path));
      if (existing.length > 0 && !(await confirm(window.frame, replacing(existing, folder)))) return null;
      const { firstPath, ...result } = await view.document.exportTables(folder, manner);
      lastExport = firstPath ?? folder;
      return { name: basename(folder), ...result };
    },

    revealExport() {
      if (lastExport) shell.showItemInFolder(lastExport);
    },

    async savePlot({ png }) {
      const filter = { name: 'PNG', extensions: ['png'] };
      const choice = { purpose: 'export', title: 'Save the Plot', filter } as const;
      const path = await chooseTarget(window, savedWork, choice, `${parse(view.path ?? 'plot').name}.png`);
      if (!path) return null;
      await writeWholeFile(path, Buffer.from(png, 'base64'), view.document.source);
      return { name: basename(path) };
    },

    async copyCells(args) {
      const { text, rows, guarded } = await view.document.cellsText(args);
      await clipboard.writeText(text);
      return { rows, guarded };
    },

    copyText: ({ text }) => clipboard.writeText(text),
  };
}

function replacing(paths: string[], folder: string): Question {
  const names = paths.slice(0, MOST_NAMED).map((path) => basename(path));
  const more = paths.length > MOST_NAMED ? `, and ${paths.length - MOST_NAMED} more` : '';
  return {
    message: `Replace ${plural(paths.length, 'file')} in ${quoted(basename(folder))}?`,
    detail: `The folder already has ${names.join(', ')}${more}.`,
    yes: 'Replace',
    no: 'Cancel',
  };
}
