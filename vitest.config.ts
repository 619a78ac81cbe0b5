import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig, type Plugin, type TestProjectInlineConfiguration } from 'vitest/config';
import { assemblyScript } from './scripts/build/assemblyscript.mjs';

/** `npm run test:windows` sets this to a folder with two caches, of which one holds the compiled addon. */
const wineCaches = process.env.BYTEGRID_TEST_CACHES;

/** The tests of these folders run under Wine, and a new file among them needs no change here. */
function wineProjects(caches: string): TestProjectInlineConfiguration[] {
  const project = (name: string, include: string[], env = {}): TestProjectInlineConfiguration => ({
    extends: true,
    test: { name, include, env: { BYTEGRID_CACHE: join(caches, name), ...env } },
  });
  const testsIn = (...folders: string[]): string[] =>
    folders.flatMap((folder) =>
      readdirSync(`tests/unit/${folder}`, { recursive: true, encoding: 'utf8' })
        .filter((name) => name.endsWith('.test.ts'))
        .map((name) => `tests/unit/${folder}/${name.replaceAll('\\', '/')}`),
    );
  // The addon only reads files. Tests that work in memory, or on what layouts mean, would show nothing new without it.
  const dependsOnAddon = (path: string): boolean =>
    !/\/(cases|limits)\.test\.ts$/.test(path) && /\b(sandbox|FileSource)\b/.test(readFileSync(path, 'utf8'));
  const withoutAddon = [...testsIn('source'), ...testsIn('cli', 'export').filter(dependsOnAddon)];
  return [
    project('addon', testsIn('cli', 'source', 'export', 'store')),
    project('no-addon', withoutAddon, { BYTEGRID_TEST_NO_ADDON: '1' }),
  ];
}

/** Adds to whichever reporters Vitest or the command line has chosen, which the `reporters` option would replace. */
const skipReporter: Plugin = {
  name: 'skip-reporter',
  configureVitest({ vitest, project }) {
    if (project === vitest.projects[0]) vitest.config.reporters.push(['./tests/support/skips/vitest.ts', {}]);
  },
};

export default defineConfig({
  plugins: [assemblyScript(), svelte(), skipReporter],
  test: {
    ...(wineCaches ? { projects: wineProjects(wineCaches) } : { include: ['tests/unit/**/*.test.ts'] }),
    maxWorkers: '100%',
    // Node reads extra certificates at each start, and the tests start it a thousand times. None of them uses TLS.
    env: { NODE_EXTRA_CA_CERTS: '' },
    // These catch hangs, not slowness: a busy machine must not fail a test.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
