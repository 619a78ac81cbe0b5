import type { Task } from '../jobs/job';
import { clipboardTask } from './clipboard';
import { textTask } from './text-export';
import { togetherTask } from './together';
import { writeBytesTask } from './turns';

export const textTasks: Task<never, unknown>[] = [writeBytesTask, textTask, togetherTask, clipboardTask];
