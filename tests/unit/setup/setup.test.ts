/** Set-up runs for real here, with a cache of its own and a server on this machine in place of every download. */
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { makeOnce } from '../../../scripts/setup/cache.mjs';
import { fallbackVersion, verifyFallback } from '../../../scripts/setup/fallback.mjs';
import { root } from '../../../scripts/setup/shell.mjs';
import { hasCompiler } from '../../../src-main/source/addon/locate.mjs';
import { needs, optional, posix, program } from '../../support/needs';
import { scratchFolder } from '../../support/scratch';

function node(script: string, env: Record<string, string> = {}) {
  const args = ['--input-type=module', '-e', script];
  return new Promise<{ failed: boolean; stdout: string; stderr: string }>((resolve) =>
    execFile(process.execPath, args, { cwd: root, env: { PATH: process.env.PATH, ...env } }, (error, stdout, stderr) =>
      resolve({ failed: error !== null, stdout: stdout.trim(), stderr }),
    ),
  );
}

describe('the cache', () => {
  const make = (target: string, during: string) => `
    import * as fs from 'node:fs';
    import { makeOnce } from './scripts/setup/cache.mjs';
    const target = ${JSON.stringify(target)};
    await makeOnce(target, async (scratch) => {
      console.log('made');
      fs.writeFileSync(scratch + '/result', 'who');
      ${during};
      fs.appendFileSync(scratch + '/result', 'le');
      return scratch + '/result';
    });`;

  test('of four processes, one does the work', async () => {
    const folder = scratchFolder();
    const othersWait = `while (fs.readdirSync(scratch + '/..').length < 5) await new Promise((go) => setTimeout(go, 10))`;
    const runs = await Promise.all([1, 2, 3, 4].map(() => node(make(join(folder, 'thing'), othersWait))));
    expect(runs.map(({ failed, stdout }) => `${failed} ${stdout}`).sort()).toEqual([
      ...Array(3).fill('false '),
      'false made',
    ]);
    expect(readdirSync(folder)).toEqual(['thing']);
  });

  test('a killed process leaves no result, and its lock holds no one up', async () => {
    const target = join(scratchFolder(), 'thing');
    await node(make(target, `process.kill(process.pid, 'SIGKILL')`));
    expect(existsSync(target)).toBe(false);
    await node(make(target, ''));
    expect(readFileSync(target, 'utf8')).toBe('whole');
  });

  test('nor does the lock of a dead process whose id is now ours, as happens in containers', async () => {
    const target = join(scratchFolder(), 'thing');
    mkdirSync(`${target}.lock`);
    writeFileSync(join(`${target}.lock`, String(process.pid)), '');
    await makeOnce(target, async (scratch) => scratch);
    expect(existsSync(target)).toBe(true);
  });
});

test(
  'a compile that has failed is repeated only on request',
  needs(program('g++', hasCompiler()), posix('CC')),
  async () => {
    const env = { BYTEGRID_CACHE: scratchFolder(), CC: 'false' };
    const launch = () => node("import { tryAddon } from './scripts/setup/addons.mjs'; await tryAddon('mmap')", env);
    expect((await launch()).stderr).toMatch(/Compiling.*did not compile/s);
    const { stderr } = await launch();
    expect(stderr).not.toContain('Compiling');
    expect(stderr).toMatch(/did not compile.*build-addon\.mjs" mmap.*without a memory map/s);
    const again = "import { buildAddon } from './scripts/setup/addons.mjs'; await buildAddon('mmap')";
    expect((await node(again, env)).stderr).toContain('Compiling');
  },
);

const linuxX64 = optional('x86-64 Linux', process.platform === 'linux' && process.arch === 'x64');

describe('the choice of Electron', needs(linuxX64), () => {
  /** A cache whose fallback is a month old, and a mirror that answers every request with `status`, or hangs up on 0. */
  async function machine(status: number, body: string | Buffer = 'not Electron') {
    const requests: string[] = [];
    const server = createServer((request, response) => {
      requests.push(request.url!);
      if (status) response.writeHead(status).end(body);
      else response.destroy();
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close());

    const cache = scratchFolder();
    const fallback = join(cache, `electron-${fallbackVersion}-linux-x64`);
    const monthAgo = Date.now() / 1000 - 30 * 24 * 3600;
    mkdirSync(fallback);
    symlinkSync('/bin/sh', join(fallback, 'electron'));
    utimesSync(fallback, monthAgo, monthAgo);
    const env = {
      BYTEGRID_CACHE: cache,
      ELECTRON_MIRROR: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    };
    const script = (base: string) => `
      import { ensureRuntime } from ${JSON.stringify(join(base, 'scripts/setup/runtime.mjs'))};
      console.log((await ensureRuntime()).version)`;
    const choose = (BYTEGRID_RUNTIME = '', base = root) => node(script(base), { ...env, BYTEGRID_RUNTIME });
    return { cache, env, requests, choose };
  }

  /** A copy of set-up whose `electron` package vouches for a zip of ours, which holds a shell as its program. */
  function withOwnRelease(version: string) {
    const base = scratchFolder();
    for (const path of ['scripts/setup', 'src-main/source/addon'])
      cpSync(join(root, path), join(base, path), { recursive: true });
    copyFileSync('/bin/sh', join(base, 'electron'));
    execFileSync('python3', ['-m', 'zipfile', '-c', 'release.zip', 'electron'], { cwd: base });
    const zip = readFileSync(join(base, 'release.zip'));
    const sums = { [`electron-v${version}-linux-x64.zip`]: createHash('sha256').update(zip).digest('hex') };
    mkdirSync(join(base, 'node_modules/electron'), { recursive: true });
    writeFileSync(join(base, 'node_modules/electron/package.json'), JSON.stringify({ version }));
    writeFileSync(join(base, 'node_modules/electron/checksums.json'), JSON.stringify(sums));
    for (const scope of ['node_modules/@electron', 'node_modules/@electron-internal'])
      symlinkSync(join(root, scope), join(base, scope));
    return { base, zip };
  }

  test('a download with the right checksum is unpacked, can run, and is fetched once', async () => {
    const { base, zip } = withOwnRelease('45.0.0');
    const { cache, requests, choose } = await machine(200, zip);
    expect(await choose('', base)).toMatchObject({ stdout: '45.0.0', stderr: expect.not.stringContaining('third') });
    expect(await choose('', base)).toMatchObject({ stdout: '45.0.0', stderr: '' });
    expect(requests).toHaveLength(1);
    const program = join(cache, 'electron-45.0.0-linux-x64/electron');
    expect(execFileSync(program, ['-c', 'echo ran'], { encoding: 'utf8' })).toBe('ran\n');
  });

  test('the download goes through the proxy that the environment names', async () => {
    const { env, requests, choose } = await machine(404);
    const asked: string[] = [];
    const proxy = createServer((request, response) => (asked.push(request.url!), response.writeHead(502).end()));
    proxy.on('connect', (request, socket) => (asked.push(request.url!), socket.end('HTTP/1.1 502 No\r\n\r\n')));
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void proxy.close());
    Object.assign(env, { HTTP_PROXY: `http://127.0.0.1:${(proxy.address() as AddressInfo).port}` });
    await choose('official');
    expect([asked, requests]).toEqual([[expect.stringContaining(new URL(env.ELECTRON_MIRROR).host)], []]);
  });

  test('a lost connection is named as the cause', async () => {
    const { choose } = await machine(0);
    expect((await choose('official')).stderr).toMatch(/could not be downloaded.*(closed|ECONNRESET)/);
  });

  test('the official build is tried first, the fallback is announced, and the next run does not wait', async () => {
    const { requests, choose } = await machine(404);
    const first = await choose();
    expect(first.stdout).toBe(fallbackVersion);
    expect(first.stderr).toMatch(/could not be downloaded.*404.*no longer gets security fixes/s);
    expect((await choose()).stdout).toBe(fallbackVersion);
    expect(requests).toEqual([expect.stringMatching(/electron-v[\d.]+-linux-x64\.zip$/)]);
  });

  test('"official" forbids the fallback, and refuses a download that fails its checksum', async () => {
    const { choose } = await machine(200);
    expect(await choose('official')).toMatchObject({ failed: true, stderr: expect.stringMatching(/checksum/i) });
  });

  test('"registry" asks for nothing else, and any other word is an error', async () => {
    const { requests, choose } = await machine(404);
    expect((await choose('registry')).stdout).toBe(fallbackVersion);
    expect((await choose('offical')).stderr).toContain('can only be "official" or "registry"');
    expect(requests).toEqual([]);
  });

  test('a fallback that fails its checksum is refused', async () => {
    await expect(verifyFallback(import.meta.filename)).rejects.toThrow('does not match its checksum');
  });
});
