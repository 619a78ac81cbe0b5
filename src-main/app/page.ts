/** Serves the page from a scheme of its own: one that came from file: could read other files. */
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { protocol, session } from 'electron';

const SCHEME = 'bytegrid';

/** Vite's server under `npm run dev`. A release build has no such branch, whatever the environment says. */
export const DEV_SERVER = import.meta.env.MODE === 'development' ? process.env.ELECTRON_RENDERER_URL : undefined;

const ORIGIN = DEV_SERVER ?? `${SCHEME}://app`;
const DEV_SOCKET = DEV_SERVER?.replace(/^http/, 'ws');

export const PAGE_URL = `${ORIGIN}/index.html`;

/** CodeMirror and Svelte write inline styles. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data:",
  `connect-src ${DEV_SOCKET ?? "'none'"}`,
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

export function isOwnUrl(url: string): boolean {
  return [ORIGIN, DEV_SOCKET].some((origin) => origin !== undefined && url.startsWith(`${origin}/`));
}

/** This must be called before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
}

export function servePage(): void {
  protocol.handle(SCHEME, (request) => respond(request.url));
  if (!DEV_SERVER) return;
  session.defaultSession.webRequest.onHeadersReceived(({ responseHeaders }, callback) =>
    callback({ responseHeaders: { ...responseHeaders, 'Content-Security-Policy': [POLICY] } }),
  );
}

async function respond(url: string): Promise<Response> {
  // The path is not decoded, and no part of it starts with a dot, so it cannot leave the folder.
  const { pathname } = new URL(url);
  const type = /^(\/[\w-][\w.-]*)+$/.test(pathname) && TYPES[extname(pathname)];
  const body = type && (await readFile(join(import.meta.dirname, '..', 'renderer', pathname)).catch(() => null));
  if (!body) return new Response(null, { status: 404 });
  return new Response(body, {
    headers: { 'Content-Type': type, 'Content-Security-Policy': POLICY, 'X-Content-Type-Options': 'nosniff' },
  });
}
