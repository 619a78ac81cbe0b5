/** Bundles the part of out/ that its argument names. It runs in a process of its own, as Vite changes the environment. */
import { resolveConfig } from 'electron-vite';
import { build } from 'vite';
import { bundleLibrary, declareLibrary } from './library.mjs';

const part = /** @type {import('./parts.mjs').Part} */ (process.argv[2]);
if (part === 'library') {
  await bundleLibrary('out/library');
  await declareLibrary('out/library');
} else {
  const { config } = await resolveConfig({ logLevel: 'warn' }, 'build', 'production');
  await build(config?.[part]);
}
