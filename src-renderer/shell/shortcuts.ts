import { commands, type PageCommand } from '../state/commands';
import { doc } from '../state/document.svelte';
import { inDialog, isTextField } from '../state/focus';

export interface Shortcut {
  /** `Mod` is Ctrl, or Command on macOS. */
  keys: string;
  command: PageCommand;
  label: string;
  /** Whether a text field that has the focus keeps these keys for itself. */
  editing?: true;
}

export const SHORTCUTS: Record<string, Shortcut[]> = {
  File: [
    { keys: 'Mod+O', command: 'open', label: 'Open a file' },
    { keys: 'Mod+S', command: 'save-layout', label: 'Save the layout' },
    { keys: 'Mod+Shift+S', command: 'save-layout-as', label: 'Save the layout as' },
    { keys: 'Mod+E', command: 'export', label: 'Export' },
  ],
  Edit: [
    { keys: 'Mod+Z', command: 'undo', label: 'Undo a layout edit', editing: true },
    { keys: 'Mod+Shift+Z', command: 'redo', label: 'Redo', editing: true },
    { keys: 'Mod+C', command: 'copy', label: 'Copy', editing: true },
    { keys: 'Mod+Shift+C', command: 'copy-with-header', label: 'Copy with column names' },
    { keys: 'Mod+A', command: 'select-all', label: 'Select all', editing: true },
  ],
  Search: [
    { keys: 'Mod+L', command: 'filter', label: 'Filter' },
    { keys: 'Mod+F', command: 'find', label: 'Find' },
    { keys: 'F3', command: 'find-next', label: 'Find next' },
    { keys: 'Mod+G', command: 'go-to', label: 'Go to a row or byte' },
  ],
  Tables: [
    { keys: 'Mod+U', command: 'summarise', label: 'Summarise' },
    { keys: 'Mod+T', command: 'find-table', label: 'Find a table' },
    { keys: 'Mod+PageDown', command: 'next-table', label: 'Next table' },
    { keys: 'Mod+PageUp', command: 'previous-table', label: 'Previous table' },
  ],
  View: [
    { keys: 'Mod+1', command: 'toggle-editor', label: 'Layout pane' },
    { keys: 'Mod+2', command: 'toggle-bytes', label: 'Byte pane' },
    { keys: 'Mod+3', command: 'toggle-inspector', label: 'Statistics pane' },
    { keys: 'Mod+4', command: 'toggle-plot', label: 'Plot pane' },
    { keys: 'Mod+P', command: 'plot', label: 'Plot the selected columns' },
    { keys: 'F6', command: 'next-part', label: 'Next part of the window' },
    { keys: 'Shift+F6', command: 'previous-part', label: 'Previous part' },
    { keys: 'Mod+/', command: 'shortcuts', label: 'Keyboard shortcuts' },
  ],
};

/** The keys that the grid answers to, for the shortcut sheet. */
export const GRID_KEYS = [
  { keys: 'Mod+Home', label: 'First cell' },
  { keys: 'Mod+End', label: 'Last cell' },
  { keys: 'Mod+Arrows', label: 'To the edge' },
  { keys: 'Shift+Arrows', label: 'Select a range' },
  { keys: 'Shift+Space', label: 'Select the row' },
  { keys: 'Ctrl+Space', label: 'Select the column' },
  { keys: 'Enter', label: 'Show the whole value' },
  { keys: 'Shift+F10', label: 'Cell menu' },
  { keys: 'Alt+Down', label: 'Column menu' },
  { keys: 'Alt+Left', label: 'Narrow the column' },
  { keys: 'Alt+Right', label: 'Widen the column' },
];

/** The keys that the plot answers to, for the shortcut sheet. */
export const PLOT_KEYS = [
  { keys: 'Left+Right', label: 'Step along' },
  { keys: 'Up+Down', label: 'Highest, lowest' },
  { keys: 'Shift+Down', label: 'Next series' },
  { keys: 'Enter', label: 'Go to the row' },
  { keys: '=+-', label: 'Zoom in, out' },
  { keys: 'PgUp+PgDn', label: 'Pan' },
  { keys: '0', label: 'Show all' },
  { keys: 'F', label: 'Filter to the range' },
];

/** The keys as this platform writes them. */
export function keyNames(keys: string): string {
  if (doc.platform !== 'darwin') return keys.replaceAll('Mod', 'Ctrl');
  return keys.replaceAll('Mod+', '⌘').replaceAll('Shift+', '⇧').replaceAll('Alt+', '⌥').replaceAll('Ctrl+', '⌃');
}

const ALL = Object.values(SHORTCUTS).flat();

/** A tooltip for the button that raises a command. */
export function withKeys(command: PageCommand): string | undefined {
  const shortcut = ALL.find((candidate) => candidate.command === command);
  return shortcut && `${shortcut.label} (${keyNames(shortcut.keys)})`;
}

/**
 * Raises the command for a key press that nothing else has taken. Electron gives the native menu only the key presses
 * that the page leaves alone, so preventing the default keeps a command from firing twice.
 */
export function runShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.altKey) return;
  const mod = doc.platform === 'darwin' ? event.metaKey : event.ctrlKey;
  const keys = `${mod ? 'Mod+' : ''}${event.shiftKey ? 'Shift+' : ''}${event.key}`.toUpperCase();
  const shortcut = ALL.find((candidate) => candidate.keys.toUpperCase() === keys);
  if (!shortcut || (shortcut.editing && isTextField(event.target))) return;
  event.preventDefault();
  if (shortcut.editing || !inDialog()) commands.raise(shortcut.command);
}
