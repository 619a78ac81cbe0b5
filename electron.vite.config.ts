import { resolve } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import { assemblyScript } from './scripts/build/assemblyscript.mjs';
import { lazyEncodings } from './scripts/build/lazy-encodings.mjs';
import { license } from './scripts/build/notices.mjs';

// The targets are those of the oldest runtime, Electron 33. CommonJS starts faster than ES modules, and a sandboxed
// preload script can be nothing else.
const commonJs = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' } as const;

const entries = { app: 'src-main/app/main.ts', worker: 'src-main/worker/thread.ts', cli: 'src-main/cli/main.ts' };

export default defineConfig({
  main: {
    plugins: [assemblyScript(), lazyEncodings()],
    build: {
      target: 'node20',
      license,
      externalizeDeps: false,
      rolldownOptions: {
        input: entries,
        external: ['better-sqlite3'],
        output: commonJs,
      },
    },
  },
  preload: {
    build: {
      target: 'node20',
      license,
      externalizeDeps: false,
      rolldownOptions: { input: { preload: 'src-main/app/preload.ts' }, output: commonJs },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [svelte({ configFile: '../svelte.config.js' })],
    build: {
      target: 'chrome130',
      license,
      minify: true,
      // The content security policy allows no data: URLs.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      // Absolute, as the build reads it from the checkout and the development server from `root`.
      rolldownOptions: { input: resolve('src-renderer/index.html') },
    },
  },
});
