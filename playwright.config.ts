import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'tests/e2e',
  testMatch: '**/*.spec.ts',
  globalSetup: './tests/e2e/global-setup.ts',
  // Windows on one display share its focus and its clipboard.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: [['list'], ['./tests/support/skips/playwright.ts']],
  // These catch hangs, not slowness: a busy machine must not fail a test.
  timeout: 180_000,
  expect: { timeout: 30_000 },
});
