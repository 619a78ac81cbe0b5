import { existsSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { app, clipboard, shell } from 'electron';
import { csvSignsFor } from '../../export/locale';
import { makeFolder, resultNames } from '../../export/many-files';
import { BytegridError } from '../../messages/errors';
import { plural, quoted } from '../../messages/wording';
import type { ExportManner, FilesExported } from '../../protocol';
import type { OtherFiles } from '../../document/other-files';
import { chooseFiles, chooseFolder, chooseTarget, confirm, type Question } from '../dialogs';
import { writeWholeFile } from '../layout-file';
import type { CallContext, Handlers } from './handlers';

type Names =
  'exportRows' | 'exportTables' | 'exportFiles' | 'csvSigns' | 'revealExport' | 'savePlot' | 'copyCells' | 'copyText';

const FORMAT_NAMES = { csv: 'CSV', jsonl: 'JSON Lines', parquet: 'Parquet' };

const MOST_NAMED = 8;

export function exportCalls({ window, savedWork }: CallContext): Handlers<Names> {
  const { view } = window;
  let lastExport: string | null = null;

  const chooseOutput = (manner: ExportManner, stem: string): Promise<string | null> => {
    const extension = extensionOf(manner);
    const filter = { name: FORMAT_NAMES[manner.format], extensions: [extension] };
    return chooseTarget(window, savedWork, { purpose: 'export', title: 'Export', filter }, `${stem}.${extension}`);
  };

  return {
    async exportRows(choices) {
      if (!view.path) throw new BytegridError('usage', 'Open a file first.');
      const path = await chooseOutput(choices, parse(view.path).name);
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

    async exportFiles({ columns, result, ...manner }) {
      const paths = await chooseFiles(window, savedWork, { purpose: 'data', title: 'Choose the Files to Export' });
      if (paths.length === 0) return null;
      paths.sort(new Intl.Collator('en', { numeric: true }).compare);
      const run = async (
        place: string,
        work: (files: OtherFiles) => Promise<FilesExported>,
      ): Promise<FilesExported & { name: string }> => {
        const exported = await view.document.exportFiles(
          paths,
          { columns, manner, isKnownFormat: view.hasFormatLayout },
          work,
        );
        lastExport = place;
        return { ...exported, name: basename(place) };
      };
      if (result === 'joined') {
        const path = await chooseOutput(manner, 'joined');
        return path === null ? null : run(path, (files) => files.joined(path));
      }
      const folder = await chooseFolder(window, savedWork, { purpose: 'export', title: 'Export to a Folder' });
      if (!folder) return null;
      const ending = result === 'each' ? `.${extensionOf(manner)}` : '';
      const targets = resultNames(paths).map((name) => join(folder, name + ending));
      const existing = targets.filter((path) => existsSync(path));
      if (existing.length > 0 && !(await confirm(window.frame, replacing(existing, folder)))) return null;
      makeFolder(folder);
      return run(folder, (files) => (result === 'each' ? files.toFiles(targets) : files.toFolders(targets)));
    },

    csvSigns: () => csvSignsFor(app.getSystemLocale()),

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

function extensionOf({ format, delimiter }: ExportManner): string {
  return format === 'csv' && delimiter === '\t' ? 'tsv' : format;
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
