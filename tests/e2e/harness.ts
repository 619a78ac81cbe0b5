/** Runs the real app for a test, with a data folder, a temporary folder and a folder for files that are all its own. */
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, type ElectronApplication, expect, type Page } from '@playwright/test';
import { runtimeEnvironment, runtimeSwitches } from '../../scripts/setup/runtime.mjs';
import { root } from '../../scripts/setup/shell.mjs';
import { slowReplies } from './delays';
import { type DialogAnswer, type DialogKind, type Dialogs, replaceDialogs } from './dialogs';
import { testWithDisplay } from './display';

export { expect };

export class App {
  /** For the test's own files, and the app's working folder. */
  readonly folder: string;
  /** BYTEGRID_HOME. */
  readonly home: string;
  /** The app's temporary folder. */
  readonly temp: string;
  /** The environment of the app. Give it to the command line to share the app's data. */
  readonly env: Record<string, string>;
  electron!: ElectronApplication;
  /** The first window of the latest launch. */
  page!: Page;
  /** What the app has printed, and its pages' uncaught errors. Attached to a test that fails. */
  log = '';
  private running = new Set<ElectronApplication>();

  constructor(scratch: string) {
    [this.folder, this.home, this.temp] = ['files', 'home', 'tmp'].map((name) => join(scratch, name));
    for (const folder of [this.folder, this.home, this.temp]) mkdirSync(folder);
    const { home, temp } = this;
    this.env = { ...runtimeEnvironment(), BYTEGRID_HOME: home, TMPDIR: temp, TMP: temp, TEMP: temp };
  }

  /** A path in the test's folder. With `content`, the file is written too. */
  file(name: string, content?: Uint8Array | string) {
    const path = join(this.folder, name);
    if (content !== undefined) writeFileSync(path, content);
    return path;
  }

  /** The program and arguments that start the app, for a test that starts a second one itself. */
  command(args: string[] = []) {
    return { executablePath: process.env.BYTEGRID_TEST_ELECTRON!, args: [root, ...runtimeSwitches(), ...args] };
  }

  async launch(args: string[] = [], env: Record<string, string> = {}) {
    this.electron = await _electron.launch({
      ...this.command(args),
      cwd: this.folder,
      env: { ...this.env, ...env },
      // Leaves light or dark to the app, until a test calls `page.emulateMedia`.
      colorScheme: null,
      timeout: 120_000,
    });
    const { electron } = this;
    this.running.add(electron);
    electron.on('close', () => this.running.delete(electron));
    this.electron.process().stderr?.on('data', (text) => (this.log += text));
    this.electron.context().on('weberror', (error) => (this.log += `${error.error().stack}\n`));
    await this.inMain(replaceDialogs);
    if (process.env.BYTEGRID_TEST_LAG) await slowReplies(this, Number(process.env.BYTEGRID_TEST_LAG));
    this.page = await this.electron.firstWindow({ timeout: 120_000 });
    await this.page.waitForLoadState();
    return this.page;
  }

  /**
   * Runs a function in the main process, from its event loop. Playwright's own `evaluate` can run it in the middle of
   * other code, such as a window's destruction, and then loses the result if garbage is collected before that code ends.
   */
  readonly inMain = ((run: unknown, argument: unknown) =>
    this.electron.evaluate(
      async (electron, { source, argument }) => {
        await new Promise((resolve) => setImmediate(resolve));
        // eslint-disable-next-line no-eval -- A function can reach another process only as text, and this is a test's own.
        return (0, eval)(`(${source})`)(electron, argument);
      },
      { source: String(run), argument },
    )) as ElectronApplication['evaluate'];

  /** Gives the id of a page's `BrowserWindow`. */
  async windowId(page = this.page) {
    const session = await page.context().newCDPSession(page);
    const { targetInfo } = await session.send('Target.getTargetInfo');
    await session.detach();
    return this.inMain(
      ({ BrowserWindow, webContents }, target) =>
        BrowserWindow.fromWebContents(webContents.fromDevToolsTargetId(target)!)!.id,
      targetInfo.targetId,
    );
  }

  /** Quits as a user would, so a question that the app asks first needs its answer queued. */
  async quit() {
    await this.electron.close();
  }

  /** Ends the app with no warning, as a crash would. */
  async kill() {
    for (const electron of this.running) {
      const closed = electron.waitForEvent('close');
      const { pid } = electron.process();
      // Playwright starts the app as the leader of a process group, except on Windows.
      process.kill(process.platform === 'win32' ? pid! : -pid!, 'SIGKILL');
      await closed;
    }
  }

  async restart(args: string[] = []) {
    await this.quit();
    return this.launch(args);
  }

  /** Queues the file that the next Open dialog chooses. Null cancels it, as does having no answer queued. */
  answerOpen(path: string | string[] | null) {
    return this.answer('open', path);
  }

  /** Queues the file that the next Save dialog chooses. */
  answerSave(path: string | null) {
    return this.answer('save', path);
  }

  /** Queues the button, by label or index, that is pressed in the next message box. With none it is dismissed. */
  answerMessage(button: string | number) {
    return this.answer('message', button);
  }

  /** The native dialogs shown since the launch, each with its `kind` and the options that the app gave it. */
  dialogs() {
    return this.inMain(() => (globalThis as unknown as Dialogs).shownDialogs);
  }

  /** Clicks an item of the native menu, named by its id or by its label without `&` and `…`. */
  async menu(name: string, page = this.page) {
    await this.inMain(
      ({ BrowserWindow, Menu }, { name, windowId }) => {
        const window = BrowserWindow.fromId(windowId)!;
        const all = (menu?: Electron.Menu | null): Electron.MenuItem[] =>
          (menu?.items ?? []).flatMap((item) => (item.submenu ? all(item.submenu) : [item]));
        const plain = (label: string) => label.replace(/&|…|\.\.\./g, '');
        const item = all(Menu.getApplicationMenu()).find(
          ({ id, label }) => id === name || plain(label) === plain(name),
        );
        if (!item?.enabled) throw new Error(`The menu has no enabled item "${name}".`);
        item.click(undefined, window, window.webContents);
      },
      { name, windowId: await this.windowId(page) },
    );
  }

  /** Sets the size of the window's content. */
  async resize(width: number, height: number, page = this.page) {
    await this.inMain(
      ({ BrowserWindow }, [id, width, height]) => BrowserWindow.fromId(id)!.setContentSize(width, height),
      [await this.windowId(page), width, height],
    );
    await expect.poll(() => page.evaluate(() => innerWidth)).toBe(width);
  }

  private async answer(kind: DialogKind, answer: DialogAnswer) {
    await this.inMain((_, { kind, answer }) => (globalThis as unknown as Dialogs).dialogAnswers[kind].push(answer), {
      kind,
      answer,
    });
  }
}

export const test = testWithDisplay.extend<{ app: App }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
  app: async ({}, use, testInfo) => {
    const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'bytegrid-')));
    const app = new App(scratch);
    await use(app);
    if (testInfo.status !== testInfo.expectedStatus) {
      await testInfo.attach('log', { body: app.log });
      // The window may be what failed, and then there is no picture to take.
      await app.page?.screenshot({ path: testInfo.outputPath('window.png'), timeout: 5000 }).catch(() => {});
    }
    await app.kill();
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  },
});
