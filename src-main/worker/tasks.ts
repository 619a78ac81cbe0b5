/** Every task that a thread can be asked to run. Loading the code of all of them would hold up each command. */
import { damageTask } from '../jobs/damage-scan';
import type { Task } from '../jobs/job';
import { indexTask } from '../jobs/table-rows';

type AnyTask = Task<never, unknown>;

const loaded = new Map<string, AnyTask>([indexTask, damageTask].map((task) => [task.name, task]));

/** These are loaded in turn until the wanted task turns up, so those of the commonest commands come first. */
const groups: (() => Promise<AnyTask[]>)[] = [
  async () => (await import('../export/tasks')).textTasks,
  async () => [
    (await import('../export/parquet-survey')).surveyTask,
    (await import('../export/parquet-group')).rowGroupTask,
  ],
  async () => (await import('../query/tasks')).queryTasks,
  async () => (await import('./cell-tasks')).cellTasks,
  async () => [(await import('./column-edits')).previewTask, ...(await import('./byte-tasks')).byteTasks],
];

/** Loads all tasks or, given a name, only until that one is there. */
export async function loadTasks(name?: string): Promise<void> {
  for (const load of groups) {
    if (name !== undefined && loaded.has(name)) return;
    for (const task of await load()) loaded.set(task.name, task);
  }
}

export async function taskNamed(name: string): Promise<AnyTask> {
  await loadTasks(name);
  const task = loaded.get(name);
  if (!task) throw new Error(`No task is named ${name}.`);
  return task;
}
