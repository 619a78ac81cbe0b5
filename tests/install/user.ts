/** Someone who has installed Bytegrid, in a folder far from the checkout, and knows it only by its command. */
import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, expect, type Page } from '@playwright/test';
import { run } from '../../scripts/setup/shell.mjs';
import { testWithDisplay } from '../e2e/display';

export const layout = '[["id", "u16"], ["reading", "f32"]]';
export const csv = 'id,reading\n1,0.5\n2,-1.25\n513,1024\n';

/** The user's log as gzip, zstd and xz wrote it, in base64. */
const PACKED_LOGS = {
  'log.gz': 'H4sIAAAAAAAAA2NkAAJ7JiCxYD8jkGpwAQDrmqXDEgAAAA==',
  'log.zst': 'KLUv/SQSkQAAAQAAAAA/AgAAAKC/AQIAAIBEL2Jszw==',
  'log.xz': '/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQARAQAAAAA/AgAAAKC/AQIAAIBEAAAAaOHK26jN24YAASoSSwhUvB+2830BAAAAAARZWg==',
};

export class User {
  command = 'bytegrid';
  readonly options: SpawnOptions & { env: NodeJS.ProcessEnv };

  constructor(readonly folder: string) {
    // What npm sets for its scripts would point another npm back at the checkout.
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry)/.test(name)),
    );
    this.options = { cwd: folder, env: { ...env, BYTEGRID_HOME: join(folder, 'home') } };
    this.write('log.bin', Buffer.from('0100' + '0000003f' + '0200' + '0000a0bf' + '0102' + '00008044', 'hex'));
    // In UTF-16, so that reading it takes the tables of encodings, which are installed as a file of their own.
    this.write('log.json', Buffer.from(`\ufeff${layout}`, 'utf16le'));
  }

  write(name: string, content: string | Uint8Array) {
    writeFileSync(join(this.folder, name), content);
  }

  read(name: string) {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  run(command: string, ...args: string[]) {
    return run(command, args, this.options);
  }

  /** Exports the file, and compressed copies of it, by a layout that it saves as `Log`. */
  async useCommandLine() {
    await this.run(this.command, 'layouts', 'save', 'log.json', '--name', 'Log');
    expect(await this.run(this.command, 'layouts', 'list')).toContain('Log');
    await this.run(this.command, 'export', 'log.bin', '--layout', 'Log', '-o', 'log.csv');
    expect(this.read('log.csv')).toBe(csv);
    for (const [name, packed] of Object.entries(PACKED_LOGS)) {
      this.write(name, Buffer.from(packed, 'base64'));
      await this.run(this.command, 'export', name, '--layout', 'Log', '--unpack', 'auto', '-o', `${name}.csv`);
      expect(this.read(`${name}.csv`)).toBe(csv);
    }
  }

  /** Runs `bytegrid open` with `args`, gives the page and the app's process id to `use`, then closes the window. */
  async useWindow(args: string[], use: (page: Page, pid: number) => Promise<void>) {
    const app = spawn(this.command, ['open', ...args, '--', '--remote-debugging-port=0'], this.options);
    const ended = once(app, 'exit');
    try {
      const endpoint = await new Promise<string>((resolve, reject) => {
        let printed = '';
        app.stderr!.on('data', (text) => {
          const found = /ws:\S+(?=\n)/.exec((printed += text));
          if (found) resolve(found[0]);
        });
        void ended.then(() => reject(new Error(`The app ended before it had a window:\n${printed}`)));
      });
      const browser = await chromium.connectOverCDP(endpoint);
      const [context] = browser.contexts();
      const page = context.pages()[0] ?? (await context.waitForEvent('page'));
      const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
      await use(page, processInfo.find(({ type }) => type === 'browser')!.id);
      await page.close();
      expect(await ended).toEqual([0, null]);
    } finally {
      app.kill();
      await ended;
    }
  }
}

export async function expectRows(page: Page) {
  await expect(page.getByRole('gridcell', { name: '-1.25', exact: true })).toBeVisible();
}

/** Whether a running process has the user's data file in its memory map. */
export function mapsLog(pid: number) {
  return readFileSync(`/proc/${pid}/maps`, 'utf8').includes('/log.bin');
}

export const test = testWithDisplay.extend<{ user: User }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
  user: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'bytegrid-user-'));
    chmodSync(folder, 0o755);
    await use(new User(folder));
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },
});
