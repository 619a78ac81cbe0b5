import { Worker } from 'node:worker_threads';
import { onTestFinished, vi } from 'vitest';

/**
 * Keeps the tasks whose names match from reaching their threads, so that their job is certain to be running until
 * `release` or `kill`. To the pool, a thread whose task is held is busy with it.
 */
export function holdTasks(names: RegExp) {
  const { postMessage } = Worker.prototype;
  const held = [];
  const spy = vi.spyOn(Worker.prototype, 'postMessage').mockImplementation(function (request, transfer) {
    const post = () => postMessage.call(this, request, transfer);
    if (names.test(request.task ?? '')) held.push({ thread: this, post });
    else post();
  });
  const reached = () => vi.waitUntil(() => held.length > 0, { interval: 1, timeout: 60_000 });
  function release() {
    spy.mockRestore();
    for (const { post } of held.splice(0)) post();
  }
  onTestFinished(release);
  return {
    reached,
    release,
    /** Waits for a task to be held, and ends every thread that has one. */
    async kill() {
      await reached();
      spy.mockRestore();
      await Promise.all(held.splice(0).map(({ thread }) => thread.terminate()));
    },
  };
}
