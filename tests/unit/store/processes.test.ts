import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packageRoot } from '../../../src-main/source/install';
import { isWine } from '../../support/needs';
import { scratchFolder } from '../../support/scratch';
import { names, openStore } from './support';

let bundle: string;

// The bundle goes inside the package, where it can find SQLite.
beforeAll(async () => {
  mkdirSync(join(packageRoot(), 'out'), { recursive: true });
  bundle = mkdtempSync(join(packageRoot(), 'out', 'writer-'));
  await build({
    configFile: false,
    logLevel: 'error',
    build: {
      ssr: join(import.meta.dirname, 'writer.ts'),
      outDir: bundle,
      rolldownOptions: { output: { format: 'cjs', entryFileNames: 'writer.cjs' } },
    },
  });
});

afterAll(() => rmSync(bundle, { recursive: true, force: true }));

/** Gives the names that the writer acknowledged. With `killAfterMs`, it is killed that long after the first. */
async function write(folder: string, prefix: string, count: number, killAfterMs?: number) {
  const child = spawn(process.execPath, [join(bundle, 'writer.cjs'), folder, prefix, String(count)], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  if (killAfterMs !== undefined) child.stdout.once('data', () => setTimeout(() => child.kill('SIGKILL'), killAfterMs));
  expect(await once(child, 'close')).toEqual(killAfterMs === undefined ? [0, null] : [null, 'SIGKILL']);
  return output.split('\n').slice(0, -1);
}

/** A process takes five times as long to start under Wine. */
const KILLS = isWine ? 40 : 200;

test(`${KILLS} kills during saves lose no acknowledged layout`, async () => {
  const folder = scratchFolder();
  const acknowledged: string[] = [];
  const lanes = [0, 1, 2, 3].map(async (lane) => {
    for (let kill = lane; kill < KILLS; kill += 4)
      acknowledged.push(...(await write(folder, `k${kill}`, 1e6, kill % 13)));
  });
  await Promise.all(lanes);

  const { layouts, damage } = openStore(folder);
  expect(damage).toBeNull();
  expect(acknowledged.length).toBeGreaterThanOrEqual(KILLS);
  const fields = new Map(layouts.list().map(({ id, name }) => [name, layouts.load(id).record[0][0]]));
  const revisions = new Set(layouts.revisions(layouts.named('shared').id).map(({ layout }) => layout.record[0][0]));
  expect(acknowledged.filter((name) => fields.get(name) !== name || !revisions.has(name))).toEqual([]);
}, 600_000);

test.each([
  ['make the database', undefined, 0],
  ['find it damaged', 'no database has this header, or anything like it', 1],
])('six processes that %s at once all get every save in', async (_, contents, setAside) => {
  const folder = scratchFolder();
  if (contents) writeFileSync(join(folder, 'library.db'), contents);
  const written = (await Promise.all([...'abcdef'].map((prefix) => write(folder, prefix, 10)))).flat();

  const { layouts } = openStore(folder);
  expect(written).toHaveLength(60);
  expect(names(layouts.list()).sort()).toEqual([...written, 'shared'].sort());
  expect(layouts.revisions(layouts.named('shared').id)).toHaveLength(60);
  expect(readdirSync(folder).filter((name) => name.startsWith('damaged'))).toHaveLength(setAside);
});
