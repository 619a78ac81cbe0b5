/** The one door from a page to the main process. */
import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import { toFault } from '../messages/errors';
import type { Reply } from '../protocol';
import { documentCalls } from './calls/document';
import { exportCalls } from './calls/export';
import { fileCalls } from './calls/files';
import type { Handlers } from './calls/handlers';
import { importCalls } from './calls/import';
import { layoutCalls } from './calls/layouts';
import { CALL_CHANNEL, type Requests } from './channels';
import type { FileWindow } from './file-window';
import { PAGE_URL } from './page';
import type { SavedWork } from './saved-work';
import { REQUEST_CHECKS } from './checks';
import type { Windows } from './windows';

export function answerCalls(windows: Windows, savedWork: SavedWork): void {
  const byWindow = new WeakMap<FileWindow, Handlers>();

  function handlersFor({ sender, senderFrame }: IpcMainInvokeEvent): Handlers {
    const window = windows.showing(sender);
    // The frame is null once it has navigated or gone.
    if (!window || senderFrame?.parent !== null || senderFrame.url !== PAGE_URL) {
      throw new Error('a request came from an unknown page.');
    }
    const context = { window, windows, savedWork };
    const handlers = byWindow.get(window) ?? {
      ...documentCalls(context),
      ...fileCalls(context),
      ...layoutCalls(context),
      ...importCalls(context),
      ...exportCalls(context),
    };
    byWindow.set(window, handlers);
    return handlers;
  }

  async function answer(event: IpcMainInvokeEvent, name: unknown, args: unknown): Promise<Reply<unknown>> {
    try {
      const handlers = handlersFor(event);
      if (!isRequest(name)) throw new Error('an unknown request was made.');
      const parsed = REQUEST_CHECKS[name].safeParse(args);
      if (!parsed.success) {
        throw new Error(`a request was malformed (${[name, ...parsed.error.issues[0].path].join('.')}).`);
      }
      return { ok: true, value: await (handlers[name] as (args: unknown) => unknown)(parsed.data) };
    } catch (error) {
      return { ok: false, fault: toFault(error) };
    }
  }

  ipcMain.handle(CALL_CHANNEL, async (event, name: unknown, args: unknown) => {
    const reply = await answer(event, name, args);
    return { reply, eventsSent: windows.showing(event.sender)?.eventsSent ?? 0 };
  });
}

function isRequest(name: unknown): name is keyof Requests {
  return typeof name === 'string' && Object.hasOwn(REQUEST_CHECKS, name);
}
