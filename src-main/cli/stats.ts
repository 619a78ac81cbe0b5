import { isBareInJson } from '../decode/list-text';
import type { Column } from '../layout/column';
import { grouped } from '../messages/wording';
import { columnFigures } from '../query';
import { readColumnsFlag } from './choices';
import { read, type ReadingFlags } from './reading';
import { aligned, print } from './terminal';

export function statsCommand(file: string, flags: ReadingFlags & { json?: boolean; columns?: string }): Promise<void> {
  return read(file, flags, async (reading) => {
    const indexes = readColumnsFlag(reading.table, flags.columns);
    const all = await reading.start();
    const rows = await reading.matching(all);
    const allFigures = await columnFigures(reading.job('Reading'), rows, indexes);
    await reading.checkAll(all);
    reading.conclude();
    const found = allFigures.map((figures, i) => ({ column: reading.table.columns[indexes[i]], ...figures }));

    if (flags.json) {
      const columns = found.map(({ column, count, min, max, mean, stddev, nan, empty }) => ({
        name: column.name,
        count,
        min: extreme(column, min),
        max: extreme(column, max),
        mean: figure(mean),
        stddev: figure(stddev),
        nan,
        empty,
      }));
      return print(`${JSON.stringify({ columns }, null, 2)}\n`);
    }
    const lines = found.map(({ column, count, min, max, mean, stddev, nan }) => [
      column.name,
      grouped(count),
      ...[min, max, mean, stddev].map((text) => text ?? ''),
      grouped(nan),
    ]);
    print(aligned([['column', 'count', 'min', 'max', 'mean', 'stddev', 'NaN'], ...lines], [1, 2, 3, 4, 5, 6]));
  });
}

/** A JSON number where the text is one. Times, names and infinities stay text. */
function figure(text: string | null): number | string | null {
  return text !== null && isBareInJson('numeral', text) ? Number(text) : text;
}

/** Text too for a value that a double may not hold, so that no reader of the JSON can round it. */
function extreme(column: Column, text: string | null): number | string | null {
  const isFloat = column.show.kind === 'float' || column.show.kind === 'linear';
  const hasManyDigits = !isFloat && (text ?? '').replace(/\D/g, '').length > 15;
  return column.storage === 'int64' || hasManyDigits ? text : figure(text);
}
