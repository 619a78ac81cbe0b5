import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from '@playwright/test';
import { hasDisplay } from './scripts/setup/display.mjs';
import { root } from './scripts/setup/shell.mjs';

export default defineConfig({
  testDir: 'tests/e2e',
  testMatch: '**/*.spec.ts',
  globalSetup: './tests/e2e/global-setup.ts',
  // Windows on one display share its focus and its clipboard, so tests run at once only where each worker starts its own.
  workers: hasDisplay() ? 1 : Math.min(4, availableParallelism()),
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  reporter: [['list'], [join(root, 'tests/support/skips/playwright.ts')]],
  // These catch hangs, not slowness: a busy machine must not fail a test.
  timeout: 180_000,
  expect: { timeout: 30_000 },
});
