/** The packages of `npm run package`, used by an ordinary user with Chromium's sandbox on, and the real Save dialog. */
import { chownSync, existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { expect, type Page } from '@playwright/test';
import { root, run } from '../../scripts/setup/shell.mjs';
import { install } from '../../scripts/setup/system.mjs';
import { onPath } from '../../src-main/source/addon/locate.mjs';
import { typeLayout } from '../e2e/app-support';
import { csv, expectRows, layout, mapsLog, test, type User } from './user';

const ACCOUNT = 'bytegrid-check';

test.skip(
  process.env.BYTEGRID_TEST_SYSTEM !== '1' || process.getuid?.() !== 0,
  'These add and remove a package and an account, so they need root on Debian and BYTEGRID_TEST_SYSTEM=1.',
);

test.beforeAll(async () => {
  expect(existsSync(join(root, 'dist')), 'Run "npm run package" first').toBe(true);
  expect(existsSync('/opt/bytegrid'), 'Bytegrid is installed already, and the check would remove it').toBe(false);
  if (!onPath('xdotool')) await install('Typing into the Save dialog needs xdotool', ['xdotool']);
});

test.beforeEach(async ({ user }) => {
  await run('useradd', ['--no-create-home', '--home-dir', user.folder, ACCOUNT]);
  const [uid, gid] = await Promise.all(['-u', '-g'].map(async (flag) => Number(await run('id', [flag, ACCOUNT]))));
  chownSync(user.folder, uid, gid);
  // No Node is needed, and no setting of ours.
  const env = { HOME: user.folder, PATH: '/usr/bin:/bin', DISPLAY: process.env.DISPLAY };
  Object.assign(user.options, { uid, gid, env });
});

// Chromium's helpers outlive the app by a moment, and an account that has processes cannot be removed.
test.afterEach(() => expect(() => run('userdel', [ACCOUNT])).toPass({ timeout: 30_000 }));

function made(extension: string) {
  const dist = join(root, 'dist');
  return join(
    dist,
    readdirSync(dist).find((name) => name.endsWith(extension))!,
  );
}

/** A sandboxed renderer has a system-call filter more than the app, and cannot see the machine's network. */
async function expectSandbox(page: Page, pid: number) {
  const session = await page.context().browser()!.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const renderer = processInfo.find(({ type }) => type === 'renderer')!.id;
  const filters = (id: number) =>
    Number(/Seccomp_filters:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))![1]);
  expect(filters(renderer)).toBeGreaterThan(filters(pid));
  expect(readlinkSync(`/proc/${renderer}/ns/net`)).not.toBe(readlinkSync(`/proc/${pid}/ns/net`));
}

async function doMainJob(user: User) {
  await user.useWindow(['log.bin'], async (page, pid) => {
    await typeLayout(page, layout);
    await expectRows(page);
    await page.keyboard.press('Control+s');
    await page.getByRole('dialog').getByRole('textbox').fill('Mine');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('button', { name: 'Layout: Mine' })).toBeVisible();
    expect(mapsLog(pid)).toBe(true);
    await expectSandbox(page, pid);
  });
  await user.useWindow(['log.bin'], async (page) => {
    await expectRows(page);
    await page.keyboard.press('Control+e');
    await page.getByRole('dialog').getByRole('button', { name: 'Export…' }).click();
    await expect(async () => {
      await run('xdotool', ['search', '--onlyvisible', '--name', '^Export$', 'windowfocus', '--sync']);
      await run('xdotool', ['key', 'Return']);
      await expect.poll(() => existsSync(join(user.folder, 'log.csv')), { timeout: 5000 }).toBe(true);
    }).toPass({ timeout: 60_000 });
  });
  expect(user.read('log.csv')).toBe(csv);
  expect(await user.run(user.command, 'export', 'log.bin', '--layout', 'Mine')).toBe(csv);
}

test('the .deb does the main job', async ({ user }) => {
  await run('apt-get', ['install', '-y', made('.deb')]);
  try {
    await doMainJob(user);
    const entry = readFileSync('/usr/share/applications/app.bytegrid.desktop', 'utf8');
    const fuses = await getCurrentFuseWire(/^Exec=(\S+)/m.exec(entry)![1]);
    const isOn = (fuse: FuseV1Options) => String.fromCharCode(fuses[fuse]!) === '1';
    expect([FuseV1Options.EnableNodeCliInspectArguments, FuseV1Options.OnlyLoadAppFromAsar].map(isOn)).toEqual([
      false,
      true,
    ]);
  } finally {
    await run('apt-get', ['purge', '-y', 'bytegrid']);
  }
  expect(['/opt/bytegrid', '/usr/bin/bytegrid'].filter(existsSync)).toEqual([]);
});

test('the tarball runs where it is unpacked, and opens its demo', async ({ user }) => {
  await run('tar', ['-xzf', made('.tar.gz'), '--strip-components=1', '--one-top-level=my app'], { cwd: user.folder });
  user.command = join(user.folder, 'my app/bytegrid');
  await user.useCommandLine();
  await user.useWindow([], async (page, pid) => {
    await page.getByRole('button', { name: 'Try the demo' }).click();
    await expect(page.getByRole('gridcell').first()).not.toBeEmpty();
    await expectSandbox(page, pid);
  });
});
