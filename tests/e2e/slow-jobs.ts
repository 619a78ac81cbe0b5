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
