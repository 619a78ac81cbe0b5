import { app, BrowserWindow, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { Command, RecentFile } from '../protocol';
import { DEMOS } from './demo';
import { encodingMenu } from './encoding-menu';
import { restoreBackup } from './restore';
import type { SavedWork } from './saved-work';
import type { Windows } from './windows';

const RECENT_SHOWN = 12;
const MAC = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };

/** Sets the native menu, and keeps its recent files up to date. */
export function showMenu(windows: Windows, savedWork: SavedWork): void {
  let shown: string | undefined;
  const update = (): void => {
    const recent = savedWork.attempt((store) => store.recent.list().slice(0, RECENT_SHOWN)) ?? [];
    const paths = JSON.stringify(recent.map((file) => file.path));
    // Setting a menu closes the one that is open.
    if (paths !== shown) Menu.setApplicationMenu(Menu.buildFromTemplate(template(windows, savedWork, recent)));
    shown = paths;
  };
  app.setAboutPanelOptions({ applicationName: app.name, applicationVersion: app.getVersion() });
  savedWork.on('changed', update);
  update();
}

function template(windows: Windows, savedWork: SavedWork, recent: RecentFile[]): Item[] {
  const command = (id: Command, label: string, accelerator?: string): Item => ({
    id,
    label,
    accelerator,
    click: (_, frame) => windows.of(frame).view.emit('command', id),
  });
  // On macOS, only the Edit menu carries these keys to a native dialog's text box. A role would do that, but it also
  // takes the place of `click`, which the grid and the layout's history need.
  const edit = (id: Command, label: string, accelerator: string, macAction: string): Item => ({
    ...command(id, label, accelerator),
    click(_, frame) {
      if (MAC && !isPageFocused()) Menu.sendActionToFirstResponder(macAction);
      else windows.of(frame).view.emit('command', id);
    },
  });
  const file = (label: string, path: string): Item => ({
    label,
    click: (_, frame) => void windows.open([path], windows.of(frame)),
  });
  const only = (condition: boolean, ...items: Item[]): Item[] => (condition ? items : []);

  return [
    ...only(MAC, { role: 'appMenu' }),
    {
      label: '&File',
      submenu: [
        { label: '&New Window', accelerator: 'CmdOrCtrl+N', click: () => windows.showEmpty() },
        {
          label: '&Open…',
          accelerator: 'CmdOrCtrl+O',
          click: (_, frame) => void windows.openChosen(windows.of(frame)),
        },
        {
          label: 'Open &Recent',
          enabled: recent.length > 0,
          submenu: recent.map((entry) => file(recentLabel(entry, recent), entry.path)),
        },
        file('Open the &Demo', DEMOS.rig.file),
        file('Open the &Serial Capture Demo', DEMOS.serial.file),
        SEPARATOR,
        encodingMenu(windows),
        command('export', '&Export…', 'CmdOrCtrl+E'),
        command('export-others', 'Export Other &Files with This Layout…'),
        SEPARATOR,
        { role: 'close', label: '&Close Window' },
        ...only(!MAC, { role: 'quit' }),
      ],
    },
    {
      label: '&Edit',
      submenu: [
        edit('undo', '&Undo', 'CmdOrCtrl+Z', 'undo:'),
        edit('redo', '&Redo', 'CmdOrCtrl+Shift+Z', 'redo:'),
        SEPARATOR,
        { role: 'cut' },
        edit('copy', '&Copy', 'CmdOrCtrl+C', 'copy:'),
        command('copy-with-header', 'Copy with Column &Names', 'CmdOrCtrl+Shift+C'),
        { role: 'paste' },
        edit('select-all', 'Select &All', 'CmdOrCtrl+A', 'selectAll:'),
        SEPARATOR,
        command('filter', 'Fi&lter', 'CmdOrCtrl+L'),
        command('find', '&Find…', 'CmdOrCtrl+F'),
        command('find-next', 'Find Ne&xt', 'F3'),
        command('go-to', '&Go to Row or Byte…', 'CmdOrCtrl+G'),
      ],
    },
    {
      label: '&Layout',
      submenu: [
        command('save-layout', '&Save Layout', 'CmdOrCtrl+S'),
        command('save-layout-as', 'Save Layout &As…', 'CmdOrCtrl+Shift+S'),
        SEPARATOR,
        command('import-description', 'From &C, ELF, COBOL or Python…'),
        command('guess', '&Guess from the Bytes…'),
        SEPARATOR,
        command('import-layout', '&Import Layout File…'),
        command('export-layout', '&Export Layout File…'),
        SEPARATOR,
        { label: '&Restore Layouts from Backup', click: (_, frame) => restoreBackup(windows.of(frame), savedWork) },
      ],
    },
    {
      label: '&View',
      submenu: [
        command('toggle-editor', '&Layout Pane', 'CmdOrCtrl+1'),
        command('toggle-bytes', '&Byte Pane', 'CmdOrCtrl+2'),
        command('toggle-inspector', '&Statistics Pane', 'CmdOrCtrl+3'),
        command('toggle-plot', '&Plot Pane', 'CmdOrCtrl+4'),
        SEPARATOR,
        command('plot', 'Plo&t the Selected Columns', 'CmdOrCtrl+P'),
        command('summarise', 'Su&mmarise…', 'CmdOrCtrl+U'),
        command('find-table', 'Find a &Table…', 'CmdOrCtrl+T'),
        command('next-table', '&Next Table', 'CmdOrCtrl+PageDown'),
        command('previous-table', '&Previous Table', 'CmdOrCtrl+PageUp'),
        SEPARATOR,
        command('columns', '&Columns…'),
        command('follow', '&Follow the End of the File'),
        SEPARATOR,
        { role: 'zoomIn' },
        // Plus needs Shift on most keyboards, and people leave it out.
        { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
        ...only(!app.isPackaged, SEPARATOR, { role: 'toggleDevTools' }),
      ],
    },
    ...only(MAC, { role: 'windowMenu' }),
    {
      role: 'help',
      label: '&Help',
      submenu: [command('shortcuts', '&Keyboard Shortcuts', 'CmdOrCtrl+/'), ...only(!MAC, { role: 'about' })],
    },
  ];
}

/** The page does not count as focused while a native dialog or the developer tools have the keyboard. */
function isPageFocused(): boolean {
  return BrowserWindow.getFocusedWindow()?.webContents.isDevToolsFocused() === false;
}

/** The name, or the path where two share it. A single `&` would mark a mnemonic. */
function recentLabel({ name, path }: RecentFile, all: RecentFile[]): string {
  return (all.filter((other) => other.name === name).length > 1 ? path : name).replaceAll('&', '&&');
}
