import type { Panes } from '../../src-main/protocol';
import { call } from '../bridge';
import { plots } from '../plot/setup.svelte';
import { commands } from './commands';

/** In a window 1,024 pixels wide, these sizes leave room for lines of 16 bytes. */
export const USUAL_PANES: Panes = {
  editor: { size: 272, shown: true },
  bytes: { size: 168, shown: true },
  inspector: { size: 248, shown: true },
  plot: { size: 0 },
};

/** The sizes that the user chose. A small window shows less, and does not change them. */
export const panes: Panes = $state(structuredClone(USUAL_PANES));

export function rememberPanes(): void {
  void call('rememberPanes', { panes });
}

export function showPane(name: Exclude<keyof Panes, 'plot'>, shown: boolean): void {
  // The large plot has only covered the pane, so asking for it brings it back.
  panes[name].shown = shown || plots.isLarge;
  plots.large = false;
  rememberPanes();
}

/** Starts from the remembered panes, and answers the commands that show and hide them. Called once. */
export function keepPanes(remembered: Partial<Panes> | null): void {
  Object.assign(panes, remembered);
  commands.on({
    'toggle-editor': () => showPane('editor', !panes.editor.shown),
    'toggle-bytes': () => showPane('bytes', !panes.bytes.shown),
    'toggle-inspector': () => showPane('inspector', !panes.inspector.shown),
    'show-editor': () => showPane('editor', true),
  });
}
