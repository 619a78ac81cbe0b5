import { app, BrowserWindow, Menu, nativeTheme, screen } from 'electron';
import { resourcePath } from '../source/install';
import { EVENT_CHANNEL } from './channels';
import { confirm } from './dialogs';
import { PAGE_URL } from './page';
import type { SavedWork } from './saved-work';
import { WEB_PREFERENCES } from './security';
import type { View } from './view';
import { MINIMUM, placeWindow } from './window-bounds';

/** A page that dies this often within a minute is not reloaded unasked. */
const MOST_CRASHES = 3;
const SETTLE_MS = 300;

/** A native window round a view. It keeps a page alive in it, and asks before closing stops an export. */
export class FileWindow {
  readonly frame: BrowserWindow;
  /** Events are numbered, so that a page can take a reply only after the events that came before it. */
  eventsSent = 0;
  #crashes: number[] = [];
  #asking: Promise<boolean> | null = null;
  #mayStopExport = false;

  constructor(
    readonly view: View,
    private readonly savedWork: SavedWork,
  ) {
    const { maximized, ...bounds } = placeWindow(
      savedWork.attempt(({ settings }) => settings.get('window')),
      [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map((display) => display.workArea),
      BrowserWindow.getAllWindows().map((other) => other.getBounds()),
    );
    this.frame = new BrowserWindow({
      ...bounds,
      minWidth: MINIMUM.width,
      minHeight: MINIMUM.height,
      backgroundColor: backgroundColor(),
      // Elsewhere the icon is the program's own.
      ...(process.platform === 'linux' && { icon: resourcePath('icon.png') }),
      webPreferences: WEB_PREFERENCES,
    });
    if (maximized) this.frame.maximize();
    this.#watchFrame();
    this.#watchPage();
    this.#loadPage();
  }

  raise(): void {
    if (this.frame.isMinimized()) this.frame.restore();
    // On macOS, focusing a window does not bring its app in front of the others.
    if (process.platform === 'darwin') app.focus({ steal: true });
    this.frame.focus();
  }

  get mustAsk(): boolean {
    return this.view.document.exporting && !this.#mayStopExport;
  }

  /** Closes the window if the user agrees to stop its export, and tells whether they did. */
  askToClose(): Promise<boolean> {
    this.#asking ??= confirm(this.frame, {
      message: 'Stop the export and close the window?',
      detail: 'The export has not finished. If you stop it, no file is written, and an earlier one of that name stays.',
      yes: 'Stop and Close',
      no: 'Keep Exporting',
    }).then((agreed) => {
      this.#asking = null;
      this.#mayStopExport = agreed;
      if (agreed && !this.frame.isDestroyed()) this.frame.close();
      return agreed;
    });
    return this.#asking;
  }

  #watchFrame(): void {
    const { frame } = this;
    const followTheme = (): void => frame.setBackgroundColor(backgroundColor());
    let settling: NodeJS.Timeout | undefined;
    const moved = (): void => {
      clearTimeout(settling);
      settling = setTimeout(() => this.#rememberBounds(), SETTLE_MS);
    };
    nativeTheme.on('updated', followTheme);
    frame.on('resize', moved).on('move', moved);
    frame.on('close', (event) => {
      this.#rememberBounds();
      if (!this.mustAsk) return;
      event.preventDefault();
      void this.askToClose();
    });
    frame.on('closed', () => {
      clearTimeout(settling);
      nativeTheme.off('updated', followTheme);
      this.view.disconnect();
    });
  }

  #watchPage(): void {
    const page = this.frame.webContents;
    // `send` can run waiting microtasks before it sends. Called at once, it would let a later event overtake this one.
    this.view.send = (event, payload) => {
      const number = ++this.eventsSent;
      queueMicrotask(() => page.isDestroyed() || page.send(EVENT_CHANNEL, event, payload, number));
    };
    page.on('did-navigate', () => this.view.disconnect());
    page.on('render-process-gone', (_, { reason }) => {
      this.view.disconnect();
      // Navigating from inside this event can crash the main process.
      if (reason !== 'clean-exit') setImmediate(() => void this.#revive());
    });
    page.on('context-menu', (_, { isEditable, editFlags }) => {
      if (!isEditable) return;
      Menu.buildFromTemplate([
        { role: 'cut', enabled: editFlags.canCut },
        { role: 'copy', enabled: editFlags.canCopy },
        { role: 'paste', enabled: editFlags.canPaste },
      ]).popup({ window: this.frame });
    });
  }

  async #revive(): Promise<void> {
    if (this.frame.isDestroyed()) return;
    const now = Date.now();
    this.#crashes = [...this.#crashes.filter((time) => now - time < 60_000), now];
    if (this.#crashes.length >= MOST_CRASHES) {
      const again = await confirm(this.frame, {
        message: 'This window keeps stopping.',
        detail: 'Your layout and your place in the file are kept, whichever you choose.',
        yes: 'Reload',
        no: 'Close Window',
        safe: true,
      });
      if (this.frame.isDestroyed()) return;
      if (!again) return this.frame.close();
    }
    this.view.notify('info', 'The window stopped unexpectedly, and was reloaded where you were.');
    this.#loadPage();
  }

  #loadPage(): void {
    // It rejects when the window closes or the page dies while loading, and both have their own events.
    this.frame.loadURL(PAGE_URL).catch(() => {});
  }

  #rememberBounds(): void {
    const placement = { ...this.frame.getNormalBounds(), maximized: this.frame.isMaximized() };
    this.savedWork.attempt(({ settings }) => settings.set('window', placement));
  }
}

/** The page's `--surface`, so that nothing flashes before it paints or while the window grows. */
function backgroundColor(): string {
  return nativeTheme.shouldUseDarkColors ? '#15171c' : '#ffffff';
}
