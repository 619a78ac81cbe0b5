import { app, BrowserWindow, type BaseWindow, type WebContents } from 'electron';
import { toFault } from '../messages/errors';
import { cannot } from '../source/file-errors';
import { identityOf, statOrNothing } from '../source/stamp';
import { databaseFiles } from '../store/data-folder';
import type { Workers } from '../worker/workers';
import type { LayoutArgument, Launch } from './arguments';
import { chooseFiles } from './dialogs';
import { FileWindow } from './file-window';
import { offerBackup } from './restore';
import type { SavedWork } from './saved-work';
import { View } from './view';

/** Every window: one for each open file, and at most one that is empty. */
export class Windows {
  #windows: FileWindow[] = [];
  /** Files open one after another, so that two never take the same empty window. */
  #queue: Promise<void> = Promise.resolve();
  #closing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly workers: Workers,
    private readonly savedWork: SavedWork,
  ) {
    savedWork.on('changed', () => this.#windows.forEach(({ view }) => view.emit('storeChanged', null)));
    // The first failure comes while the first window is being made.
    savedWork.on('trouble', (message) => queueMicrotask(() => this.#current()?.view.notify('error', message)));
    savedWork.on('damage', (damage) => void offerBackup(this.of(), savedWork, damage));
    app.on('before-quit', (event) => {
      const exporting = this.#windows.find((window) => window.mustAsk);
      if (!exporting) return;
      // Asked before any window closes, so that a no leaves them all as they were.
      event.preventDefault();
      exporting.raise();
      void exporting.askToClose().then((agreed) => agreed && app.quit());
    });
  }

  /**
   * Finds the `FileWindow` of a native window. Failing that, it gives the window in front, or a new one if there is
   * none.
   */
  of(frame?: BaseWindow): FileWindow {
    return this.#windows.find((window) => window.frame === frame) ?? this.#current() ?? this.showEmpty();
  }

  showing(page: WebContents): FileWindow | undefined {
    return this.#windows.find(({ frame }) => !frame.isDestroyed() && frame.webContents === page);
  }

  showEmpty(): FileWindow {
    const window = this.#empty() ?? this.#add(new View(this.workers, this.savedWork));
    window.raise();
    return window;
  }

  launch({ files, layout, table }: Launch): void {
    // The first window's page loads while its file opens.
    const window = files.length === 0 || this.#windows.length === 0 ? this.showEmpty() : undefined;
    if (files.length > 0) void this.open(files, window, layout, table);
    else if (window && layout) void this.#enqueue(window, () => window.view.useLayout(layout));
  }

  /** A file that will not open gets a notice in the window that asked. */
  async open(paths: string[], asker?: FileWindow, layout: LayoutArgument | null = null, table?: string): Promise<void> {
    await Promise.all(paths.map((path) => this.#enqueue(asker, () => this.#open(path, layout, table))));
  }

  async openChosen(asker: FileWindow): Promise<void> {
    await this.open(await chooseFiles(asker, this.savedWork, { purpose: 'data', title: 'Open' }), asker);
  }

  /** Resolves when the documents of the windows closed so far have stopped their work. */
  async closed(): Promise<void> {
    await this.#closing;
  }

  #enqueue(asker: FileWindow | undefined, work: () => Promise<void>): Promise<void> {
    this.#queue = this.#queue.then(work).catch((error: unknown) => {
      const window = this.of(asker?.frame);
      window.view.notify('error', toFault(error).message);
      window.raise();
    });
    return this.#queue;
  }

  async #open(path: string, layout: LayoutArgument | null, table?: string): Promise<void> {
    refuseDatabaseFile(path);
    const holder = this.#holding(path);
    if (holder) {
      holder.raise();
      if (layout) await holder.view.useLayout(layout);
      if (table !== undefined) await holder.view.document.showTable({ name: table });
      return;
    }
    const empty = this.#empty();
    const view = empty?.view ?? new View(this.workers, this.savedWork);
    try {
      await view.open(path, layout, table);
    } catch (error) {
      if (!empty) await view.document.close();
      throw error;
    }
    const window = empty ?? this.#add(view);
    window.raise();
    app.addRecentDocument(path);
  }

  #add(view: View): FileWindow {
    const window = new FileWindow(view, this.savedWork);
    this.#windows.push(window);
    // First, because Electron's own listener may start quitting, which waits for `closed`.
    window.frame.prependOnceListener('closed', () => {
      this.#windows = this.#windows.filter((other) => other !== window);
      this.#closing = Promise.allSettled([this.#closing, view.document.close()]);
    });
    return window;
  }

  /** The window that has this file open, under any of its names. */
  #holding(path: string): FileWindow | undefined {
    const wanted = identity(path);
    return this.#windows.find(({ view }) => view.path !== null && identity(view.path) === wanted);
  }

  #empty(): FileWindow | undefined {
    return this.#windows.find(({ view }) => view.path === null);
  }

  #current(): FileWindow | undefined {
    const focused = BrowserWindow.getFocusedWindow();
    return this.#windows.find((window) => window.frame === focused) ?? this.#windows.at(-1);
  }
}

/** Falls back on the path for a file that is gone, or on a file system with no inode numbers. */
function identity(path: string): string {
  const stats = statOrNothing(path);
  return stats?.ino ? identityOf(stats) : path;
}

/** Closing any descriptor of a file drops all of the process's POSIX locks on it, and SQLite would then lose saves. */
function refuseDatabaseFile(path: string): void {
  if (!databaseFiles().map(identity).includes(identity(path))) return;
  throw cannot('read', path, 'Bytegrid keeps its saved layouts in it. Open a copy of it');
}
