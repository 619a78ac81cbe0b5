import { test } from '@playwright/test';
import { ensureDisplay } from '../../scripts/setup/display.mjs';

/** Playwright's `test`, with an Xvfb display for each worker on a machine that has no display. */
export const testWithDisplay = test.extend<object, { display: undefined }>({
  display: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
    async ({}, use) => {
      const stop = await ensureDisplay();
      await use(undefined);
      stop();
    },
    { scope: 'worker', auto: true },
  ],
});
