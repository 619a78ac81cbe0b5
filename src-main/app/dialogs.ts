/** Native dialogs. Electron no longer remembers their folder, so we keep one for each purpose. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { app, dialog, type BrowserWindow, type FileFilter, type OpenDialogOptions } from 'electron';
import { demoAt } from './demo';
import type { SavedWork } from './saved-work';

/** The window that a dialog belongs to. The path of its open file suggests the folder to start in. */
interface DialogOwner {
  readonly frame: BrowserWindow;
  readonly view: { readonly path: string | null };
}

export interface FileChoice {
  purpose: 'data' | 'layout' | 'c' | 'export';
  title: string;
  filter?: FileFilter;
}

export interface Question {
  message: string;
  detail: string;
  yes: string;
  /** The label of the button that declines, which is also the answer when the dialog is dismissed. */
  no: string;
  /** Whether Enter says yes, which it should only when that loses nothing. */
  safe?: boolean;
}

export async function confirm(parent: BrowserWindow | undefined, question: Question): Promise<boolean> {
  const { message, detail, yes, no, safe } = question;
  const options = {
    type: 'warning' as const,
    title: app.name,
    message,
    detail,
    buttons: [no, yes],
    cancelId: 0,
    defaultId: safe ? 1 : 0,
    noLink: true,
  };
  const { response } = await (parent ? dialog.showMessageBox(parent, options) : dialog.showMessageBox(options));
  return response === 1;
}

/** Asks for files to open, and gives none if the user cancels. Only data files can be chosen several at a time. */
export async function chooseFiles(window: DialogOwner, savedWork: SavedWork, choice: FileChoice): Promise<string[]> {
  const properties: OpenDialogOptions['properties'] = ['openFile'];
  if (choice.purpose === 'data') properties.push('multiSelections');
  const { canceled, filePaths } = await dialog.showOpenDialog(window.frame, {
    title: choice.title,
    defaultPath: startFolder(window, savedWork, choice),
    filters: filters(choice),
    properties,
  });
  if (canceled || filePaths.length === 0) return [];
  rememberFolder(savedWork, choice, filePaths[0]);
  return filePaths;
}

export async function chooseProjectFolder(window: DialogOwner, near: string | undefined): Promise<string | null> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window.frame, {
    title: "Choose the Project's Folder",
    defaultPath: near === undefined ? undefined : dirname(near),
    properties: ['openDirectory'],
  });
  return canceled ? null : (filePaths[0] ?? null);
}

/** Chooses a folder to write into, which may be made in the dialog. */
export async function chooseFolder(
  window: DialogOwner,
  savedWork: SavedWork,
  choice: FileChoice,
): Promise<string | null> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window.frame, {
    title: choice.title,
    defaultPath: startFolder(window, savedWork, choice),
    properties: ['openDirectory', 'createDirectory', 'promptToCreate'],
  });
  if (canceled || filePaths.length === 0) return null;
  rememberFolder(savedWork, choice, filePaths[0]);
  return filePaths[0];
}

/** The name is used as typed: adding an extension would skip the dialog's question about replacing that file. */
export async function chooseTarget(
  window: DialogOwner,
  savedWork: SavedWork,
  choice: FileChoice,
  name: string,
): Promise<string | null> {
  const { canceled, filePath } = await dialog.showSaveDialog(window.frame, {
    title: choice.title,
    defaultPath: join(startFolder(window, savedWork, choice), name),
    filters: filters(choice),
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled || !filePath) return null;
  rememberFolder(savedWork, choice, filePath);
  return filePath;
}

function filters({ filter }: FileChoice): FileFilter[] {
  return filter ? [filter, { name: 'All files', extensions: ['*'] }] : [];
}

function startFolder({ view }: DialogOwner, savedWork: SavedWork, { purpose }: FileChoice): string {
  const beside = view.path && !demoAt(view.path) ? dirname(view.path) : null;
  const last = savedWork.attempt(({ settings }) => settings.get(`folder.${purpose}`));
  const choices = purpose === 'data' ? [beside, last] : [last, beside];
  return choices.find((path): path is string => typeof path === 'string' && existsSync(path)) ?? app.getPath('home');
}

function rememberFolder(savedWork: SavedWork, { purpose }: FileChoice, path: string): void {
  savedWork.attempt(({ settings }) => settings.set(`folder.${purpose}`, dirname(path)));
}
