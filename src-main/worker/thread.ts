/** The entry of a worker thread, which runs one task at a time. */
import { constants, setPriority } from 'node:os';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { toFault } from '../messages/errors';
import type { Outcome, Request, ThreadSettings } from './messages';
import { closeTables, datasetFor, tableFor } from './open-tables';
import { loadTasks, taskNamed } from './tasks';

const port = parentPort as MessagePort;
const settings = workerData as ThreadSettings;

// Only on Linux does this change one thread and not the whole process.
if (settings.background && process.platform === 'linux') {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The process was started with a lower priority still.
  }
}

if (settings.preloads) void loadTasks();

port.on('message', async (request: Request) => {
  if (request === 'close-tables') return closeTables();
  try {
    const task = await taskNamed(request.task);
    const dataset = datasetFor(request.dataset);
    dataset.index = request.index;
    const result = await task.run(tableFor(dataset, request.table), request.args as never);
    port.postMessage({ result } satisfies Outcome, task.transfer?.(result));
  } catch (error) {
    const fault = toFault(error);
    if (fault.kind === 'internal') console.error(error);
    port.postMessage({ fault } satisfies Outcome);
  }
});
