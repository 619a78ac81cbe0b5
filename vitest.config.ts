import { join } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig, type Plugin, type TestProjectInlineConfiguration } from 'vitest/config';
import { assemblyScript } from './scripts/build/assemblyscript.mjs';

/** `npm run test:windows` sets this to a folder with two caches, of which one holds the compiled addon. */
const wineCaches = process.env.BYTEGRID_TEST_CACHES;

function underWine(name: string, folders: string[], env = {}): TestProjectInlineConfiguration {
  return {
    extends: true,
    test: {
      name,
      include: folders.map((folder) => `tests/unit/${folder}/**/*.test.ts`),
      env: { BYTEGRID_CACHE: join(wineCaches ?? '', name), ...env },
    },
  };
}

const wineProjects = [
  underWine('addon', ['cli', 'source', 'export', 'store']),
  underWine('no-addon', ['cli', 'source', 'export'], { BYTEGRID_TEST_NO_ADDON: '1' }),
];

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
    ...(wineCaches ? { projects: wineProjects } : { include: ['tests/unit/**/*.test.ts'] }),
    maxWorkers: '100%',
    // These catch hangs, not slowness: a busy machine must not fail a test.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
