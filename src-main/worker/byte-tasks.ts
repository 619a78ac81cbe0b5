/** Bytes for the screen, and what they belong to. */
import { guess } from '../formats/guess';
import type { Recognition } from '../formats/recognise';
import type { Task } from '../jobs/job';
import type { BytePage, ByteRange, Guesses, Location } from '../protocol';
import { readBytes } from '../source/source';
import { flawsIn, marksIn, ownerOf, recordNear } from './byte-owners';
import { probeTask } from './probe';
import { interpretTask } from './readings';

export const bytesTask: Task<{ offset: number; length: number; marks: boolean }, Omit<BytePage, 'epoch'>> = {
  name: 'bytes',
  run: (table, { offset, length, marks }) => ({
    bytes: readBytes(table.source, offset, length),
    marks: marks ? marksIn(table, offset, offset + length) : [],
    flaws: marks ? flawsIn(table.dataset, offset, offset + length) : [],
  }),
};

export const locateTask: Task<{ row: number } | { offset: number }, Omit<Location, 'position'>> = {
  name: 'locate',
  run(table, place) {
    if ('row' in place) {
      const [batch] = table.batches({ first: place.row, count: 1 });
      return { table: table.name, row: place.row, column: null, offset: batch.offset(0) };
    }
    return { ...ownerOf(table, place.offset), offset: place.offset };
  },
};

export const recordTask: Task<number, ByteRange | null> = {
  name: 'record',
  run: ({ dataset }, offset) => recordNear(dataset, offset),
};

export const guessTask: Task<null, Guesses> = { name: 'guess', run: (table) => guess(table.source) };

export const recogniseTask: Task<{ name: string; reach: number }, Promise<Recognition | null>> = {
  name: 'recognise',
  run: async ({ source }, { name, reach }) => (await import('../formats/recognise')).recognise(source, name, { reach }),
};

export const byteTasks: Task<never, unknown>[] = [
  bytesTask,
  locateTask,
  recordTask,
  interpretTask,
  probeTask,
  guessTask,
  recogniseTask,
];
