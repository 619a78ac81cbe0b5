/** The menu that reads a file of a known format again in another encoding, as --encoding does. */
import type { BaseWindow, MenuItemConstructorOptions as Item } from 'electron';
import { toFault } from '../messages/errors';
import type { Windows } from './windows';

/** The usual encodings of each script, under the names that layouts give them. A layout can name many more. */
const SCRIPTS: Record<string, string[]> = {
  'Western European': ['windows-1252', 'latin1', 'iso-8859-15', 'cp437', 'cp850', 'macroman'],
  'Central European': ['windows-1250', 'iso-8859-2', 'cp852'],
  Baltic: ['windows-1257', 'cp775'],
  Cyrillic: ['windows-1251', 'cp866', 'koi8-r', 'koi8-u', 'iso-8859-5'],
  Greek: ['windows-1253', 'cp737'],
  Turkish: ['windows-1254', 'cp857'],
  Hebrew: ['windows-1255', 'cp862'],
  Arabic: ['windows-1256', 'cp864'],
  Thai: ['windows-874'],
  Vietnamese: ['windows-1258'],
  Chinese: ['gbk', 'gb18030', 'big5'],
  Japanese: ['shift_jis', 'euc-jp'],
  Korean: ['euc-kr'],
  EBCDIC: ['cp037', 'cp500'],
};

export function encodingMenu(windows: Windows): Item {
  const choose = (encoding: string | undefined, frame: BaseWindow | undefined): void => {
    const { view } = windows.of(frame);
    view.useEncoding(encoding).catch((error: unknown) => view.notify('error', toFault(error).message));
  };
  const item = (encoding: string): Item => ({ label: encoding, click: (_, frame) => choose(encoding, frame) });
  return {
    label: '&Text Encoding',
    submenu: [
      { label: '&Automatic', click: (_, frame) => choose(undefined, frame) },
      item('utf-8'),
      { type: 'separator' },
      ...Object.entries(SCRIPTS).map(([label, encodings]) => ({ label, submenu: encodings.map(item) })),
    ],
  };
}
