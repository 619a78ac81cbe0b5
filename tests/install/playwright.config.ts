import { defineConfig } from '@playwright/test';
import windowTests from '../../playwright.config';

export default defineConfig({
  ...windowTests,
  testDir: '.',
  outputDir: '../../test-results',
  globalSetup: '../e2e/global-setup.ts',
  // They share the checkout's tarball, and the system's packages and accounts.
  workers: 1,
  fullyParallel: false,
  timeout: 1_200_000,
});
