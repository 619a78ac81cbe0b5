import { expect, test } from 'vitest';
import config from '../../../electron-builder.config.mjs';
import { desktopEntry } from '../../../scripts/package/linux.mjs';
import manifest from '../../../package.json';

test('the desktop entry names the class that each Electron gives its windows', () => {
  const classes = (fallback) => desktopEntry({ fallback }).match(/(?<=^StartupWMClass=).*/gm);
  expect([classes(false), classes(true)]).toEqual([[config.appId], [manifest.productName]]);
});

test('on macOS the Dock takes any file, and no file gets Bytegrid as its program', () => {
  expect(config.mac.extendInfo.CFBundleDocumentTypes).toMatchObject([
    { LSItemContentTypes: ['public.data'], LSHandlerRank: 'Alternate' },
  ]);
});
