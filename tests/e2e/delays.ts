import type { App } from './harness';

/**
 * Makes each task of an export or an index reach its thread a fifth of a second late. A job on some gigabytes then
 * outlasts the test's time limit, however quick the engine is, and leaves the cores to the window.
 */
export function slowJobs(app: App) {
  return app.inMain(() => {
    const { prototype } = process.getBuiltinModule('node:worker_threads').Worker;
    const { postMessage } = prototype;
    prototype.postMessage = function (request, transfer) {
      const post = () => postMessage.call(this, request, transfer);
      if (/^(export-|index$)/.test(request.task)) setTimeout(post, 200);
      else post();
    };
  });
}

/**
 * Makes each reply and event of the main process reach its page late, in their usual order. A test that acts before a
 * reply has come then fails every time, and not only on a busy machine.
 */
export function slowReplies(app: App, milliseconds: number) {
  return app.inMain(({ app, ipcMain, webContents }, milliseconds) => {
    const pause = () => new Promise((resolve) => setTimeout(resolve, milliseconds));
    // Electron has no public way to reach a handler that is already registered.
    const handlers = ipcMain._invokeHandlers;
    handlers.get = (channel) => {
      const handler = Map.prototype.get.call(handlers, channel);
      return (...args) => handler(...args).finally(pause);
    };
    const slowEvents = (page) => {
      const send = page.send.bind(page);
      page.send = (...args) => void pause().then(() => page.isDestroyed() || send(...args));
    };
    webContents.getAllWebContents().forEach(slowEvents);
    app.on('web-contents-created', (_, page) => slowEvents(page));
  }, milliseconds);
}
