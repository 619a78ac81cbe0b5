import { once } from 'node:events';
import { createServer } from 'node:http';
import { createSocket } from 'node:dgram';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../../scripts/setup/shell.mjs';
import { counting, expectColumn, layoutArgs, oneField } from './app-support';
import { expect, test } from './harness';

test('the page reaches no server, other page, window, file or permission', async ({ app }) => {
  let contacts = 0;
  const server = createServer((_, response) => response.end('reached')).listen(0, '127.0.0.1');
  const datagrams = createSocket('udp4').bind(0, '127.0.0.1');
  await Promise.all([once(server, 'listening'), once(datagrams, 'listening')]);
  server.on('connection', () => contacts++).unref();
  datagrams.on('message', () => contacts++).unref();
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const url = `http://${host}/`;
  const file = pathToFileURL(app.file('other.js', 'window.ran = true')).href;

  const page = await app.launch();
  await expect(page.getByRole('button', { name: 'Try the demo' })).toBeVisible();
  const home = page.url();

  const outcomes = await page.evaluate(
    async ({ url, host, file, udpPort }) => {
      const add = (tag: string, properties: object) =>
        new Promise((resolve) => {
          const handlers = { onload: () => resolve('loaded'), onerror: () => resolve('refused') };
          document.body.append(Object.assign(document.createElement(tag), properties, handlers));
        });
      const refusal = (promise: Promise<unknown>) => promise.then(() => 'allowed').catch(() => 'refused');
      void add('script', { textContent: 'window.ran = true' });
      void add('iframe', { src: url });
      void add('link', { rel: 'preconnect', href: url });
      const urls = [`stun:127.0.0.1:${udpPort}`, `turn:${host}?transport=tcp`];
      const peer = new RTCPeerConnection({ iceServers: [{ urls, username: 'test', credential: 'test' }] });
      peer.createDataChannel('test');
      await peer.setLocalDescription();
      return {
        fetch: await refusal(fetch(url, { mode: 'no-cors' })),
        fetchFile: await refusal(fetch(file, { mode: 'no-cors' })),
        image: await add('img', { src: url }),
        script: await add('script', { src: file }),
        socket: await refusal(
          new Promise((onopen, onerror) => Object.assign(new WebSocket(`ws://${host}`), { onopen, onerror })),
        ),
        window: String(open(url)),
        notifications: await Notification.requestPermission(),
        clipboard: await refusal(navigator.clipboard.readText()),
        globals: ['ran', 'require', 'process', 'Buffer', 'ipcRenderer'].filter((name) => name in window),
      };
    },
    { url, host, file, udpPort: datagrams.address().port },
  );
  expect(outcomes).toEqual({
    ...{ fetch: 'refused', fetchFile: 'refused', image: 'refused', script: 'refused', socket: 'refused' },
    ...{ window: 'null', notifications: 'denied', clipboard: 'refused', globals: [] },
  });

  // The guards behind the page's policy, each on its own.
  const behind = await app.inMain(
    async ({ session, BrowserWindow }, { url, file }) => {
      const get = (url: string, from = session.defaultSession) =>
        from.fetch(url).then(
          (response) => response.status,
          (error) => error.message,
        );
      const page = BrowserWindow.getAllWindows()[0].webContents;
      const navigation = new Promise((resolve) => page.once('will-frame-navigate', (e) => resolve(e.defaultPrevented)));
      await page.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
      return {
        navigationPrevented: await navigation,
        address: page.getURL(),
        request: await get(url),
        resolver: await get(url, session.fromPartition('unguarded')),
        outsideThePage: await get('bytegrid://app/..%2flibrary/types/index.js'),
        dictionaries: session.defaultSession.getSpellCheckerLanguages(),
        windows: BrowserWindow.getAllWindows().length,
        // The main process's own fetch of a file passes no guard, so a window has to ask.
        file: await new BrowserWindow({ show: false }).loadURL(file).catch((error) => error.code),
      };
    },
    { url, file },
  );
  expect(behind).toEqual({
    navigationPrevented: true,
    address: home,
    request: 'net::ERR_BLOCKED_BY_CLIENT',
    file: 'ERR_BLOCKED_BY_CLIENT',
    resolver: 'net::ERR_NAME_NOT_RESOLVED',
    outsideThePage: 404,
    dictionaries: [],
    windows: 1,
  });

  // The test's own request is the only one that arrives.
  expect(await (await fetch(url)).text()).toBe('reached');
  expect(contacts).toBe(1);
  server.closeAllConnections();
  server.close();
  datagrams.close();
});

test('the main process checks the shape and the sender of a message, and markup stays text', async ({ app }) => {
  const markup = '<img src=x onerror=ran=1><b>';
  const page = await app.launch([app.file('a.bin', counting(4)), ...layoutArgs(oneField(markup, { name: markup }))]);
  await expectColumn(page, markup);
  await expect(page.locator('img[src=x]')).toHaveCount(0);

  const messages = await page.evaluate(
    async (path) => {
      const loose = window.bytegrid as unknown as Record<
        string,
        (args?: unknown) => ReturnType<typeof window.bytegrid.guess>
      >;
      const replies = await Promise.all([
        loose.page({ from: -1, to: 1, columns: [0] }),
        loose.bytes({ offset: 0, length: 2 ** 40, marks: false }),
        loose.openRecent({ id: path }),
        loose.openDialog({ path }),
        loose.setLayout(),
        loose.openDropped({ path }),
        loose.openDropped(new File([], path)),
        loose.interpret({ offset: 0 }),
      ]);
      return replies.map((reply) => (reply.ok ? 'answered' : reply.fault.message));
    },
    app.file('other.bin', 'text'),
  );
  expect(messages).toEqual([
    expect.stringContaining('malformed (page.from)'),
    expect.stringContaining('malformed (bytes.length)'),
    expect.stringContaining('malformed (openRecent.id)'),
    expect.stringContaining('malformed (openDialog)'),
    expect.stringContaining('malformed (setLayout)'),
    expect.stringContaining('File'),
    expect.stringContaining('not a file on a disk'),
    'answered',
  ]);

  const fromStranger = await app.inMain(
    async ({ BrowserWindow }, { preload, url }) => {
      const stranger = new BrowserWindow({ show: false, webPreferences: { preload } });
      await stranger.loadURL(url);
      return stranger.webContents.executeJavaScript('bytegrid.recentFiles()');
    },
    { preload: join(root, 'out/preload/preload.cjs'), url: page.url() },
  );
  expect(fromStranger).toMatchObject({ ok: false, fault: { message: expect.stringContaining('unknown page') } });
});
