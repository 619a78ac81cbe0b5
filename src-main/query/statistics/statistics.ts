import { scan, type Job } from '../../jobs/job';
import type { Rows } from '../../jobs/rows';
import { stage } from '../steps';
import type { Statistics, Figures } from '../answers';
import { numbersOf } from '../shown';
import { addFrequencies, frequentTask, hasFrequentValues, mostFrequent, type Frequencies } from './frequent';
import { binsOf, histogramTask, type Bins } from './histogram';
import { figuresOf } from './figures';
import { addTally, newTally, tallyTask, type Tally } from './tally';

/** Gives the figures of all the columns in one pass over the rows. */
export async function columnFigures(job: Job, rows: Rows, columns: number[]): Promise<Figures[]> {
  const tallies = await tallyAll(job, rows, columns);
  return columns.map((column, i) => figuresOf(job.table.columns[column], tallies[i]));
}

/** Two passes: the second is for the histogram or the frequent values. */
export async function statistics(job: Job, rows: Rows, index: number): Promise<Statistics> {
  const column = job.table.columns[index];
  const [tally] = await tallyAll(stage(job, 0, 0.5), rows, [index]);
  const figures = figuresOf(column, tally);
  const rest = stage(job, 0.5, 1);
  if (hasFrequentValues(column)) return { ...figures, histogram: null, frequent: await frequent(rest, rows, index) };
  const numbers = numbersOf(column);
  const bins = numbers && tally.finite && binsOf(numbers, tally.finite);
  return { ...figures, histogram: bins && (await histogram(rest, rows, index, bins)), frequent: null };
}

async function tallyAll(job: Job, rows: Rows, columns: number[]): Promise<Tally[]> {
  const totals = columns.map(newTally);
  for await (const parts of scan(job, rows, tallyTask, { columns })) {
    parts.forEach((part, i) => addTally(totals[i], part));
  }
  return totals;
}

async function histogram(job: Job, rows: Rows, column: number, bins: Bins): Promise<Statistics['histogram']> {
  const counts = new Array<number>(bins.count).fill(0);
  for await (const part of scan(job, rows, histogramTask, { column, bins })) {
    part.forEach((count, bin) => (counts[bin] += count));
  }
  return { from: bins.from, to: bins.to, most: bins.most, counts };
}

async function frequent(job: Job, rows: Rows, column: number): Promise<Statistics['frequent']> {
  const total: Frequencies = { seen: new Map(), exact: true };
  for await (const part of scan(job, rows, frequentTask, { column })) addFrequencies(total, part);
  return mostFrequent(total);
}
