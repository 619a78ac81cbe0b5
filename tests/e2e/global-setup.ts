import { appParts } from '../../scripts/build/parts.mjs';
import { setUpApp } from '../../scripts/setup/checkout.mjs';
import { hasDisplay } from '../../scripts/setup/display.mjs';
import { ensureXvfb } from '../../scripts/setup/system.mjs';

/** Builds the app, and finds Electron and, if there is no display, Xvfb. */
export default async function globalSetup() {
  process.env.BYTEGRID_TEST_ELECTRON = (await setUpApp(appParts)).executable;
  if (!hasDisplay()) await ensureXvfb();
}
