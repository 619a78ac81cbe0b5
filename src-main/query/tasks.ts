import type { Task } from '../jobs/job';
import { countTask, matchTask } from './filter/matches';
import { findBytesTask } from './find-bytes';
import { findCellTask } from './find-cell';
import { plotTasks } from './plot/tasks';
import { sortTasks } from './sort/tasks';
import { frequentTask } from './statistics/frequent';
import { histogramTask } from './statistics/histogram';
import { tallyTask } from './statistics/tally';
import { summaryTasks } from './summary/tasks';

export const queryTasks: Task<never, unknown>[] = [
  countTask,
  matchTask,
  ...sortTasks,
  tallyTask,
  histogramTask,
  frequentTask,
  ...summaryTasks,
  ...plotTasks,
  findCellTask,
  findBytesTask,
];
