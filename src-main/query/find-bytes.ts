import { SLICE_BYTES, type Job, type Task } from '../jobs/job';
import { BytegridError } from '../messages/errors';
import { quoted } from '../messages/wording';
import { hexDigits } from './filter/column-test';
import { mapSteps } from './steps';

/** Small enough to stay in the processor's cache between the copy and the search. */
const WINDOW_BYTES = 256 * 1024;

/** The first match that starts from `from` up to but not including `to`. */
export const findBytesTask: Task<{ wanted: Uint8Array; from: number; to: number }, number | null> = {
  name: 'find-bytes',
  run({ source }, { wanted, from, to }) {
    const window = Buffer.allocUnsafe(WINDOW_BYTES + wanted.length - 1);
    const end = Math.min(source.size, to + wanted.length - 1);
    for (let at = from; at < to; at += WINDOW_BYTES) {
      const bytes = window.subarray(0, end - at);
      source.read(at, bytes);
      const found = bytes.indexOf(wanted);
      if (found >= 0) return at + found;
    }
    return null;
  },
};

/** The offset of the first match that starts after `after`, going round past the end. */
export async function findBytes(job: Job, hex: string, after: number | null): Promise<number | null> {
  const digits = hexDigits(hex);
  if (!digits) {
    throw new BytegridError('usage', `${quoted(hex)} is not bytes. Write two hex digits for each, as in de ad be ef.`);
  }
  const wanted = new Uint8Array(Buffer.from(digits, 'hex'));
  const { size } = job.table.source;
  const start = Math.min(size, (after ?? -1) + 1);
  const stepsToEnd = Math.ceil((size - start) / SLICE_BYTES);
  const search = (step: number): Promise<number | null> => {
    const [from, end] =
      step < stepsToEnd ? [start + step * SLICE_BYTES, size] : [(step - stepsToEnd) * SLICE_BYTES, start];
    return job.runner.run(job.table, findBytesTask, { wanted, from, to: Math.min(end, from + SLICE_BYTES) });
  };
  for await (const found of mapSteps(job, stepsToEnd + Math.ceil(start / SLICE_BYTES), search)) {
    if (found !== null) return found;
  }
  return null;
}
