/** Works out expressions over a file's first records, for a layout that the user is only considering. */
import { cellFormatter } from '../decode/cell-text';
import { openDataset } from '../decode/dataset';
import type { Task } from '../jobs/job';
import { BytegridError } from '../messages/errors';
import type { Field } from '../layout/format';
import { validateLayout } from '../layout/validate';
import type { Probe, Tally } from '../protocol';

/** Records are looked for in at most this much of the file. */
const SAMPLE_BYTES = 4 * 2 ** 20;
/** Every expression may go over every byte of a record, so many expressions get a smaller sample. */
const WORK_BYTES = 64 * 2 ** 20;
const STEP_BYTES = 16 * 1024;
const MOST_VALUES = 256;

export const probeTask: Task<Probe, Tally> = {
  name: 'probe',
  run({ source }, { layout: given, after, expressions, most }) {
    const layout = validateLayout(given);
    if (after >= layout.record.length) throw new BytegridError('usage', 'The record has no such field.');
    const probes = expressions.map((value, index): Field => [`probe of expression ${index}`, 'calc', { value }]);
    const dataset = openDataset(
      source,
      validateLayout({ ...layout, record: layout.record.toSpliced(after + 1, 0, ...probes) }),
    );
    const table = dataset.records ?? dataset.firstTable;
    const sampleBytes = Math.min(SAMPLE_BYTES, WORK_BYTES / expressions.length);
    for (let read = 0; read < sampleBytes && table.count < most && !dataset.complete; read += STEP_BYTES) {
      dataset.extend(dataset.scan(STEP_BYTES));
    }

    const records = Math.min(table.count, most, table.rowsIn(sampleBytes));
    const tallies = probes.map(([name]) => ({ column: table.column(name), counts: new Map<string, number>() }));
    for (const batch of table.batches({ first: 0, count: records })) {
      for (const { column, counts } of tallies) {
        const vector = batch.read(column);
        const format = cellFormatter(column);
        for (let i = 0; i < batch.count; i++) {
          const text = format(vector, i);
          if (text !== null) counts.set(text, (counts.get(text) ?? 0) + 1);
        }
      }
    }
    return { records, values: tallies.map(({ counts }) => commonest(counts)) };
  },
};

function commonest(counts: Map<string, number>): Tally['values'][number] {
  return Array.from(counts, ([text, count]) => ({ text, count }))
    .sort((a, b) => b.count - a.count)
    .slice(0, MOST_VALUES);
}
