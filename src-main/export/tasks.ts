import type { Task } from '../jobs/job';
import { clipboardTask } from './clipboard';
import { rowGroupTask } from './parquet-group';
import { surveyTask } from './parquet-survey';
import { textTask } from './text-export';
import { togetherTask } from './together';
import { writeBytesTask } from './turns';

export const exportTasks: Task<never, unknown>[] = [
  writeBytesTask,
  textTask,
  togetherTask,
  clipboardTask,
  surveyTask,
  rowGroupTask,
];
