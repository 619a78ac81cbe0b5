/** Every task that a thread can be asked to run. */
import { exportTasks } from '../export/tasks';
import { damageTask } from '../jobs/damage-scan';
import type { Task } from '../jobs/job';
import { indexTask } from '../jobs/table-rows';
import { queryTasks } from '../query/tasks';
import { byteTasks } from './byte-tasks';
import { previewTask } from './column-edits';
import { cellTasks } from './cell-tasks';

const tasks: Task<never, unknown>[] = [
  indexTask,
  damageTask,
  ...cellTasks,
  previewTask,
  ...byteTasks,
  ...queryTasks,
  ...exportTasks,
];

export function taskNamed(name: string): Task<never, unknown> {
  const task = tasks.find((candidate) => candidate.name === name);
  if (!task) throw new Error(`No task is named ${name}.`);
  return task;
}
