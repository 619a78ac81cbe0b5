/**
 * One app runs for each data folder, and later launches hand it their arguments. They go through a file, because
 * Electron's own message holds 32 KB at most on Linux and macOS, which a layout can pass, and reorders switches.
 */
import { spawnSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app } from 'electron';
import * as z from 'zod/mini';
import { dataFolder } from '../store/data-folder';
import { switchesOf, type Launch } from './arguments';

/** An older launch than this was left by a crash. */
const STALE_MS = 5 * 60_000;

/** Electron's message has the whole command line in it. If that is cut short, the running app is killed as hung. */
const LONGEST_COMMAND_BYTES = 24_000;

const LAUNCH: z.ZodMiniType<Launch> = z.object({
  files: z.array(z.string()),
  layout: z.nullable(z.union([z.object({ name: z.string(), path: z.string() }), z.object({ json: z.string() })])),
  table: z.optional(z.string()),
});

/** Gives false if another process has taken over the launch. It must be called before anything uses `userData`. */
export function becomeFirstInstance(launch: Launch): boolean {
  app.setPath('userData', userDataFolder());
  const note = join(inbox(), `${Date.now()}-${process.pid}.json`);
  try {
    mkdirSync(inbox(), { recursive: true });
    writeFileSync(`${note}.partial`, JSON.stringify(launch));
    renameSync(`${note}.partial`, note);
  } catch {
    // A full or read-only disk must not keep a file from opening, so this launch gets an app of its own.
    return true;
  }
  if (Buffer.byteLength(process.argv.join(' ')) > LONGEST_COMMAND_BYTES) {
    // This launch has no files of its own, and finds the note or points the running app to it.
    const args = [...(process.defaultApp ? [app.getAppPath()] : []), ...switchesOf(process.argv)];
    process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;
    return false;
  }
  if (!app.requestSingleInstanceLock()) return false;
  rmSync(note, { force: true });
  return true;
}

/** Call it after whatever may refuse a quit has begun to listen. */
export function onLaterLaunch(listener: (launch: Launch) => void): void {
  const collect = (): void => takeLaunches().forEach(listener);
  app.on('second-instance', collect);
  // Windows take a while to close, and a launch that came to this app by then would be lost with them.
  app.on('before-quit', (event) => event.defaultPrevented || app.releaseSingleInstanceLock());
  collect();
}

function userDataFolder(): string {
  const folder = join(dataFolder(), 'window');
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return folder;
  } catch {
    return mkdtempSync(join(tmpdir(), 'bytegrid-window-'));
  }
}

function inbox(): string {
  return join(app.getPath('userData'), 'launches');
}

function takeLaunches(): Launch[] {
  const launches: Launch[] = [];
  try {
    for (const name of readdirSync(inbox()).sort()) {
      if (!name.endsWith('.json')) continue;
      const note = join(inbox(), name);
      const text = Date.now() - statSync(note).mtimeMs < STALE_MS && readFileSync(note, 'utf8');
      rmSync(note);
      if (text) launches.push(LAUNCH.parse(JSON.parse(text)));
    }
  } catch {
    // With no folder for them, later launches run on their own.
  }
  return launches;
}
